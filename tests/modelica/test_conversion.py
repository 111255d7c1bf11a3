"""LocalEnergy.Conversion against CoolProp and the data sheets in the Xanthi study."""

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from tests.modelica.models import final

CYCLES = "LocalEnergy.Conversion.Validation.RankineCycles"
CHILLER = "LocalEnergy.Conversion.Validation.ChillerRating"
CYCLE = ("m_flow", "filling", "PShaft", "Q_flow", "P", "pHigh", "TVapour", "E", "EHeat", "ERejected")


def cycle(name, parameters=None):
    end = final(CYCLES, "20min", parameters, log=[f"{name}.{variable}" for variable in CYCLE])
    return {variable: end[f"{name}.{variable}"] for variable in CYCLE}


def coolprop(quantity, fluid, bar, celsius):
    return PropsSI(quantity, "P", bar * 1e5, "T", celsius + 273.15, fluid)


@pytest.mark.parametrize(
    ("fluid", "pumped", "vapour", "expanded"),
    [("R245fa", (7.773, 35.6), (7.7, 84), (3.103, 62.3)), ("R134a", (20, 35.6), (20, 77.5), (10.5, 52.2))],
)
def test_the_cycle_is_within_3_percent_of_coolprop_at_the_published_states(fluid, pumped, vapour, expanded):
    ours = cycle(fluid.lower(), {"r245fa.P_nominal": 1e4, "full.k": 6e3})
    h2, h3, h4 = (coolprop("H", fluid, *state) for state in (pumped, vapour, expanded))
    flow = coolprop("D", fluid, *vapour) * ours["filling"] * 47 / 3600
    assert ours["P"] == approx(6e3, rel=1e-4)
    assert ours["m_flow"] == approx(flow, rel=0.03)
    assert ours["PShaft"] == approx(flow * (h3 - h4), rel=0.03)
    assert ours["Q_flow"] == approx(flow * (h3 - h2), rel=0.03)
    assert ours["EHeat"] == approx(ours["E"] + ours["ERejected"], rel=1e-5)


def test_cooler_water_lowers_the_pressure_along_the_boiling_curve():
    ours = cycle("r245fa", {"hot.k": 353.15})
    assert ours["pHigh"] == approx(PropsSI("P", "T", ours["TVapour"] - 5, "Q", 1, "R245fa"), rel=0.01)
    assert 3e3 < ours["P"] < 5e3


@pytest.mark.parametrize(
    ("changes", "power"), [({}, 7e3), ({"hot.k": 340}, 0), ({"flowRate.k": 0}, 0), ({"full.k": -5e3}, 0)]
)
def test_the_cycle_gives_no_more_than_its_rating_and_its_water_allow(changes, power):
    assert cycle("r245fa", changes)["P"] == approx(power, abs=1)


def test_the_chiller_meets_its_data_sheet():
    water = ["chiller.hotIn.T", "chiller.hotOut.T", "chiller.coolingIn.T", "chiller.coolingOut.T"]
    heat = ["chiller.QDriving_flow", "chiller.QRejected_flow", "boiler.Q_flow"]
    end = final(CHILLER, "1h", log=[*water, *heat, "chiller.chilledOut.T"])
    assert end["cooling"] == approx(316e3, rel=0.002)
    assert end["cooling"] / end["chiller.QDriving_flow"] == approx(0.78, rel=0.005)
    assert end["chiller.QRejected_flow"] == approx(720.5e3, rel=0.01)
    assert list(end[[*water, "chiller.chilledOut.T"]] - 273.15) == approx([90, 80, 29, 36, 7], abs=0.5)
    assert end["fuel"] == approx(end["chiller.QDriving_flow"] / 0.87, rel=1e-3)


@pytest.mark.parametrize(
    "changes", [{"hot.k": 325}, {"coolingPump.m_flow_nominal": 0}, {"hotPump.m_flow_nominal": 0}]
)
def test_the_chiller_needs_hot_water_and_cooling_water(changes):
    assert final(CHILLER, "6h", changes)["cooling"] == approx(0, abs=2e3)


def test_the_boiler_stops_at_its_safety_limit_whatever_the_set_point():
    end = final(CHILLER, "1h", {"hot.k": 1000, "chilledFlow.k": 0}, log=["boiler.T"])
    assert 368 < end["boiler.T"] < 368.16
