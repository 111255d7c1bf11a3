import numpy as np
import pytest

from controllers.oslo import Predictive, RuleBased
from orchestrator import InputError, simulate

JULY = {"run.start": "2023-07-14", "run.duration": "3d", "run.warmup": "1d"}
JANUARY = {"run.start": "2023-01-20", "run.duration": "3d"}


@pytest.fixture(scope="module")
def july():
    # No heating at all, so that the cool nights do not end cooling mode.
    return simulate("oslo", overrides=JULY | {"demand.options.heating_scale": 0}).signals.iloc[:-1]


def test_winter_runs_in_heating_mode_at_the_published_supplies():
    signals = simulate("oslo", overrides=JANUARY).signals.iloc[6:]
    assert (signals[["plant.coolingMode", "plant.EIce"]] == 0).all(axis=None)
    assert signals["plant.THeatingSupply"].to_numpy() == pytest.approx(328.15, abs=0.3)
    assert signals["plant.TCoolingSupply"].to_numpy() == pytest.approx(279.15, abs=0.5)
    assert (signals["plant.QGround"] < 0).all()


def test_summer_runs_in_cooling_mode_at_the_published_supplies(july):
    assert (july["plant.coolingMode"] == 1).all()
    assert (july["plant.solarToHeating"] == 0).all()
    assert july["plant.THeatingSupply"].to_numpy() == pytest.approx(324.15, abs=1.5)
    assert july["plant.TCoolingSupply"].to_numpy() == pytest.approx(279.15, abs=0.1)


def test_ice_is_made_from_midnight_and_melted_around_the_peak(july):
    day = july.iloc[:24].reset_index(drop=True)
    peak = day["demand.space_cooling"].idxmax()
    assert day["plant.QIceCharge"][:6].to_numpy() == pytest.approx([87e3] * 4 + [52e3, 0], abs=2e3)
    melting = day["plant.QIceDischarge"][peak - 3 : peak + 4].to_numpy()
    assert melting == pytest.approx(1e3 * np.array([25, 50, 75, 100, 75, 50, 25]))


@pytest.mark.parametrize("controller", ["rule-based", "mpc"])
def test_the_district_heat_case_leaves_winter_hot_water_to_district_heat(controller):
    kpis = simulate("oslo", controller=controller, case="more-district-heat", overrides=JANUARY).kpis
    assert kpis["hot_water"] == pytest.approx(0, abs=1e-6)
    assert kpis["district_hot_water"] == pytest.approx(1255 * 3 / 365, rel=0.01)


def test_mpc_spares_the_ground_when_its_heat_is_dear():
    cheap, dear = (
        simulate("oslo", controller=Predictive(ground_price=price), overrides=JANUARY).kpis
        for price in (0, 5)
    )
    assert cheap["btes_balance"] < -10 and dear["btes_balance"] > 0
    assert cheap["cost"] < dear["cost"]
    assert dear["heating_unmet"] == dear["cooling_unmet"] == 0


@pytest.mark.parametrize(
    ("strategy", "options"),
    [
        (RuleBased, {"heating_supply": 55}),
        (RuleBased, {"setback": "some"}),
        (Predictive, {"ground_price": float("nan")}),
        (Predictive, {"cooling_range": (283.15, 275.15)}),
    ],
)
def test_an_option_out_of_range_is_refused_by_name(strategy, options):
    with pytest.raises(InputError, match=next(iter(options))):
        strategy(**options)


@pytest.mark.filterwarnings("ignore:.*NO1")
def test_mpc_costs_three_percent_less_on_real_weather_and_prices(real_data):
    files = {
        "weather.file": str(real_data / "weather" / "NOR_OS_Oslo.Blindern.014920_TMYx.epw"),
        "prices.file": str(real_data / "prices" / "NO1_2023_hourly.csv"),
    }
    rules, mpc = (simulate("oslo", controller=name, overrides=files).kpis for name in ("rule-based", "mpc"))
    assert mpc["cost"] <= 0.97 * rules["cost"]
    assert mpc["btes_balance"] >= rules["btes_balance"]
    for kpi in ("heating_unmet", "cooling_unmet"):
        assert mpc[kpi] <= rules[kpi] + 1e-6
