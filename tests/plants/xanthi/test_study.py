"""The built-in scenario against the figures of the Xanthi study."""

from functools import cache

import pytest
from pytest import approx

from orchestrator import load_data, load_scenario, simulate

pytestmark = pytest.mark.filterwarnings("error::orchestrator.RunWarning")


@cache
def kpis(case=None, controller=None):
    return simulate("xanthi", controller, case=case).kpis


def test_generated_demands_have_the_published_totals():
    year = load_data(load_scenario("xanthi", case="year", overrides={"run.step": "1h"})).iloc[:-1].sum() / 1e6
    assert year["demand.heating"] + year["demand.hot_water"] == approx(1900, rel=0.005)
    assert year["demand.cooling"] == approx(25.6, rel=0.005)
    assert year["demand.electricity"] == approx(8, rel=0.01)
    assert kpis()["heating_delivered"] == approx(80.2, rel=0.005)


def test_the_existing_system_is_within_four_points_of_the_published_solar_fraction():
    assert kpis()["solar_fraction"] == approx(0.1264, abs=0.04)
    assert kpis()["biomass_fuel"] == approx(kpis()["biomass"] / 0.87, rel=1e-6)


def test_the_validation_month_is_within_15_percent_of_the_published_solar_heat():
    october = kpis("october")
    assert october["solar_heat"] + october["biomass"] == approx(63, rel=0.01)
    assert october["solar_heat"] == approx(47.8, rel=0.15)


def test_measure_3_is_the_best_alone_and_measure_8_the_best_of_all():
    runs = {number: kpis(f"measure-{number}") for number in range(1, 9)}
    assert sorted(runs, key=lambda number: runs[number]["solar_fraction"])[-2:] == [3, 8]
    assert max(run["heating_unmet"] for run in runs.values()) < 0.01


def test_smoothing_moves_heat_within_the_day_and_keeps_its_total():
    assert kpis("measure-4")["heating_delivered"] == approx(kpis()["heating_delivered"], rel=1e-6)


@pytest.mark.parametrize("case", ["june-orc", "june-li-ion"])
def test_both_microgrid_measures_raise_generation_and_remove_most_shedding(case):
    before, after = kpis("june-reference"), kpis(case)
    assert before["orc_generation"] == 0
    assert after["pv_generation"] + after["orc_generation"] > 1.02 * before["pv_generation"]
    assert after["load_shed"] < 0.25 * before["load_shed"]
    assert after["energy_balance_error"] < 1e-4


def test_the_chiller_serves_the_summer_mostly_from_the_sun():
    summer = kpis("summer-cooling")
    assert summer["cooling_delivered"] == approx(25.6, rel=0.01)
    assert summer["solar_fraction"] == approx(0.94, abs=0.04)


def test_mpc_burns_5_percent_less_within_the_same_limits_and_with_stored_heat_counted():
    rules, mpc = kpis(), kpis(controller="mpc")
    assert mpc["biomass"] - mpc["heat_stored"] < 0.95 * (rules["biomass"] - rules["heat_stored"])
    assert mpc["heating_unmet"] <= rules["heating_unmet"]
    assert 80 <= mpc["supply_min"] < mpc["supply_max"] <= rules["supply_max"]


def test_a_year_of_real_weather_closes_the_energy_balance(real_data):
    weather = real_data / "weather" / "GRC_Thessaloniki.166220_IWEC.epw"
    year = simulate("xanthi", case="year", overrides={"weather.file": str(weather)}).kpis
    assert year["energy_balance_error"] < 1e-3
    assert year["heating_delivered"] == approx(1900, rel=0.03)
    assert year["heating_unmet"] < 1
