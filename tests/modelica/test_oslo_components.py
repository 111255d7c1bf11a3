import numpy as np
import pytest

from tests.modelica.models import trajectory


@pytest.fixture(scope="module")
def ramp():
    names = [
        "demand.y",
        "QSpace",
        "QHotWater",
        "QDistrict",
        "TReturn",
        "space.outlet.m_flow",
        "header.outlet.m_flow",
    ]
    return trajectory("OsloIHCS.Examples.Substations", 2000, step=20, log=names)


def test_a_substation_meets_its_demand_until_its_pump_is_at_its_limit(ramp):
    within = ramp.loc[:1200]
    assert within["QSpace"].to_numpy() == pytest.approx(within["demand.y"], abs=5)
    assert ramp.loc[1000, "space.outlet.m_flow"] == pytest.approx(1e6 / (4184 * 13), rel=1e-6)
    # 30 % more flow, at the transfer units that eq. 7 leaves of the design's 6.5.
    units = 6.5 * 1.3 ** (0.63 - 1)
    assert ramp["QSpace"].max() == pytest.approx(1.3e6 * 15 / 13 * units / (1 + units), rel=1e-6)


def test_district_heat_fills_the_gap_up_to_its_connection(ramp):
    gap = 1.1 * ramp["demand.y"] - ramp["QSpace"] - ramp["QHotWater"]
    assert ramp["QDistrict"].to_numpy() == pytest.approx(np.minimum(gap, 5e5), abs=1)
    assert gap.max() > 5e5


def test_the_return_gives_up_the_heat_that_the_buildings_get(ramp):
    given = 4184 * ramp["header.outlet.m_flow"] * (328.15 - ramp["TReturn"])
    assert given.to_numpy() == pytest.approx(ramp["QSpace"] + ramp["QHotWater"], abs=0.01)
    assert ramp["header.outlet.m_flow"].min() == pytest.approx(1)


def test_solar_heat_goes_where_it_is_sent_with_the_collectors_ten_kelvin_above_the_tank():
    day = trajectory(
        "OsloIHCS.Examples.SolarDay",
        86400,
        step=300,
        log=["TCollectors", "TTank", "THeating", "mGround_flow"],
    )
    morning, afternoon = day.loc[11 * 3600], day.loc[14 * 3600]
    assert morning["THeating"] > 311 and morning["mGround_flow"] == 0
    assert afternoon["THeating"] == pytest.approx(308.15) and afternoon["mGround_flow"] > 0.3
    assert afternoon["TCollectors"] - afternoon["TTank"] == pytest.approx(10, abs=1.5)
