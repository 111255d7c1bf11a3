"""The plant under commands, weather and sizes that nobody planned for."""

import numpy as np
import pytest

from orchestrator import simulate

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

RANGES = {
    "coolingMode": (0, 1),
    "THeatingSet": (318, 331),
    "TCoolingSet": (274, 283),
    "hotWaterShare": (0, 1),
    "districtShare": (0, 1),
    "QIceCharge": (0, 87e3),
    "QIceDischarge": (0, 100e3),
    "solarToHeating": (0, 1),
    "TSolarSet": (273, 350),
}
LIMITS = {
    "hp12.P": 280e3,
    "hp3.P": 59e3,
    "hp45.P": 46e3,
    "hp12.QEvaporator_flow": 929e3,
    "district.QSpace_flow": 1.5e6,
}
WATCHED = [*LIMITS, "hp12.evaporatorOut.T", "hp12.condenserOut.T", "hp3.condenserOut.T"]


def absurd(seed):
    generator = np.random.default_rng(seed)

    def commands(obs):
        return {
            f"plant.{name}": generator.choice([-1e9, 0, generator.uniform(*span), 1e9])
            for name, span in RANGES.items()
        }

    return commands


def days(start, controller=None, **overrides):
    run = {"run.start": start, "run.duration": "4d", "run.log": [f"plant.{name}" for name in WATCHED]}
    return simulate("oslo", controller=controller, overrides=run | overrides)


def assert_within_limits(result):
    signals = result.signals.rename(columns=lambda name: name.removeprefix("plant."))
    for name, limit in LIMITS.items():
        assert signals[name].between(0, limit * (1 + 1e-9)).all(), name
    assert signals["hp12.evaporatorOut.T"].min() > 273.14
    assert signals[["hp12.condenserOut.T", "hp3.condenserOut.T"]].max(axis=None) < 341
    assert signals["TSolarTank"].max() < 373.15
    assert signals["EIce"].between(-1e6, 400 * 3.6e6 + 1e6).all()
    assert result.kpis["energy_balance_error"] < 1e-6


def assert_demand_is_accounted_for(result):
    asked = result.signals.filter(like="demand.").iloc[:-1].mean() * result.signals.index[-1] / 3.6e9
    kpis = result.kpis
    heating = kpis["heating_delivered"] + kpis["district_heat"] + kpis["heating_unmet"]
    cooling = kpis["cooling_delivered"] + kpis["cooling_unmet"]
    assert cooling == pytest.approx(asked.filter(like="cooling").sum(), rel=1e-3, abs=1e-3)
    assert heating + cooling == pytest.approx(asked.sum(), rel=1e-3, abs=1e-3)


@pytest.mark.parametrize("start", ["2023-01-20", "2023-05-02", "2023-07-15"])
def test_absurd_commands_break_no_limit(start):
    result = days(start, absurd(seed=1))
    assert_within_limits(result)
    assert_demand_is_accounted_for(result)


@pytest.mark.parametrize("controller", ["rule-based", "mpc"])
@pytest.mark.parametrize(
    ("start", "overrides"),
    [
        ("2023-01-20", {"demand.options.heating_scale": 0, "demand.options.cooling_scale": 0}),
        ("2023-01-20", {"demand.options.cooling_scale": 0, "plant.nCollectors": 0}),
        ("2023-07-15", {"demand.options.heating_scale": 0, "plant.nCollectors": 5000}),
        ("2023-01-20", {"plant.nBoreholes": 2, "plant.ice.capacity": 0}),
        ("2023-07-15", {"plant.nBoreholes": 2, "plant.areaFactor": 0.1}),
        ("2023-05-02", {"run.step": "6h"}),
        ("2023-05-02", {"run.step": "8min"}),
    ],
)
def test_other_sizes_and_steps_break_no_limit(start, overrides, controller):
    result = days(start, controller, **overrides)
    assert_within_limits(result)
    assert_demand_is_accounted_for(result)
    assert not result.statistics[controller].get("fallbacks")


def test_heating_beyond_the_plant_and_the_district_connection_is_unmet():
    result = days("2023-01-20", **{"demand.options.heating_scale": 8})
    assert_within_limits(result)
    assert_demand_is_accounted_for(result)
    assert result.kpis["heating_unmet"] > 50
    assert result.signals["plant.QDistrict"].max() == pytest.approx(1.5e6)


def test_cooling_beyond_the_heat_pumps_is_unmet():
    result = days("2023-07-15", **{"demand.options.cooling_scale": 8})
    assert_within_limits(result)
    assert_demand_is_accounted_for(result)
    assert result.kpis["cooling_unmet"] > 50


@pytest.mark.parametrize(("start", "mode"), [("2023-01-20", 1.0), ("2023-06-01", 0.0)])
def test_the_wrong_mode_still_supplies_the_buildings(start, mode):
    kpis = days(start, lambda obs: {"plant.coolingMode": mode}).kpis
    assert kpis["heating_unmet"] == 0
    assert kpis["cooling_unmet"] < 0.05 * kpis["cooling_delivered"]
