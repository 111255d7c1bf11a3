"""Whole years against the figures of Rohde, Andresen and Nord (2018)."""

import numpy as np
import pytest

from orchestrator import simulate


@pytest.fixture(scope="module")
def five_years():
    return simulate("oslo", case="five-years")


@pytest.fixture(scope="module")
def year(five_years):
    return five_years.kpis_by("year").iloc[0]


def test_the_demands_have_the_published_totals(five_years):
    totals = five_years.signals.filter(like="demand.").iloc[:8760].sum() / 1e6
    published = {"space_heating": 2109, "hot_water": 1255, "snow_melting": 198, "space_cooling": 1213}
    for name, total in (published | {"product_cooling": 372}).items():
        assert totals[f"demand.{name}"] == pytest.approx(total, rel=0.002)


@pytest.mark.parametrize(
    ("kpi", "published", "tolerance"),
    [
        ("pump_electricity", 109, 0.01),
        ("cop_system", 3.77, 0.05),
        ("cop_system_storage", 3.38, 0.07),
        ("btes_balance", -469, 0.15),
        ("solar_heat", 91, 0.15),
        ("district_heat", 577, 0.15),
    ],
)
def test_the_first_year_is_near_the_paper(year, kpi, published, tolerance):
    assert year[kpi] == pytest.approx(published, rel=tolerance)


def test_the_balance_closes_and_the_demand_is_met(five_years):
    kpis = five_years.kpis
    assert five_years.kpis_by("month")["energy_balance_error"].max() < 1e-3
    assert kpis["heating_unmet"] < 0.005 * kpis["heating_delivered"]
    assert kpis["cooling_unmet"] < 0.005 * kpis["cooling_delivered"]
    assert not five_years.warnings


def test_five_years_cool_the_ground_and_lower_both_cops(five_years):
    assert -3.7 < five_years.kpis["ground_temperature_change"] < -2.3
    assert (np.diff(five_years.kpis_by("year")[["cop_system", "cop_system_storage"]], axis=0) < 0).all()


def test_the_ground_cools_by_the_heat_that_its_meter_shows(five_years):
    capacity = 62 * 300 * np.pi * 4.5**2 * 2600 * 850 / 3.6e9
    kpis = five_years.kpis
    assert kpis["ground_temperature_change"] == pytest.approx(kpis["btes_balance"] / capacity, rel=0.01)


def test_about_830_collectors_balance_the_ground(year):
    balance = simulate("oslo", case="more-collectors").kpis["btes_balance"]
    assert np.polyval(np.polyfit([year["btes_balance"], balance], [140, 830], 1), 0) == pytest.approx(
        830, rel=0.2
    )
