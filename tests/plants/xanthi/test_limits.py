"""Whatever it is told and however it is sized, the plant keeps its limits and its energy."""

import numpy as np
import pytest
from pytest import approx

from orchestrator import InputError, load_scenario, simulate
from orchestrator.scenario.spec import ConnectionSpec

pytestmark = pytest.mark.filterwarnings("ignore::orchestrator.RunWarning")

SUMMER = {
    "run.start": "2023-07-10",
    "run.duration": "2d",
    "run.step": "10min",
    "demand.options.electricity": 12e3,
}
PUMPS = [f"thermal.{side}Pump[{loop}]" for side in ("primary", "secondary") for loop in range(1, 5)]
SHARES = [*PUMPS, "thermal.storeShare", "thermal.boilerFiring", "thermal.chiller", "microgrid.loadShare"]
RANGES = dict.fromkeys(SHARES, 1) | {
    "thermal.TBoilerSet": 400,
    "thermal.PORCSet": 7e3,
    "thermal.heatingSpread": 50,
}


def check(result, floor=0.75):
    kpis, signals = result.kpis, result.signals
    assert np.isfinite(list(kpis.values())).all()
    assert kpis["energy_balance_error"] < 1e-3
    assert 0 <= kpis["solar_fraction"] <= 1
    assert signals[["thermal.TSupply", "thermal.TStoreTop"]].max().max() < 273.15 + 96
    assert signals["microgrid.SoC"].between(floor - 1e-4, 1 + 1e-4).all()
    assert signals["thermal.PORC"].between(0, 7e3 + 1e-6).all()
    asked = signals.iloc[:-1].mean() * signals.index[-1] / 3.6e9
    heat = asked["demand.heating"] + asked["demand.hot_water"]
    assert kpis["heating_delivered"] + kpis["heating_unmet"] == approx(heat, rel=1e-6)
    assert kpis["load_served"] + kpis["load_shed"] == approx(asked["demand.electricity"], rel=1e-6)


@pytest.mark.parametrize(("seed", "start", "lithium"), [(0, "2023-07-10", False), (1, "2023-01-10", True)])
def test_random_and_absurd_commands_break_no_limit(seed, start, lithium):
    random = np.random.default_rng(seed)

    def reckless(obs):
        return {
            name: size * random.choice([-1e9, 0, random.random(), 1, 1e9]) for name, size in RANGES.items()
        }

    overrides = SUMMER | {"run.start": start, "run.duration": "5d", "microgrid.lithiumIon": lithium}
    check(simulate("xanthi", reckless, overrides=overrides), floor=0.2 if lithium else 0.75)


@pytest.mark.parametrize("level", [0, 1e9])
def test_everything_off_or_everything_on_breaks_no_limit(level):
    check(simulate("xanthi", lambda obs: dict.fromkeys(RANGES, level), overrides=SUMMER))


def test_without_fire_or_sun_the_heat_goes_unmet():
    kpis = simulate("xanthi", lambda obs: {}, overrides={"run.step": "1h"}).kpis
    assert kpis["biomass"] == kpis["solar_fraction"] == 0
    # The tanks and the boiler hold 3.3 MWh above room temperature.
    assert kpis["heating_unmet"] > 80.2 - 3.3


@pytest.mark.parametrize("controller", ["rule-based", "mpc"])
@pytest.mark.parametrize(
    "sizes",
    [
        {"thermal.field.nParallel": 0, "microgrid.pv.PPeak": 0, "thermal.orc.P_nominal": 0},
        {"thermal.field.nParallel": 200, "thermal.store.V": 0.5, "microgrid.pv.PPeak": 1e6},
        {"thermal.boiler.Q_flow_nominal": 0, "thermal.field.mSecondary_flow": 0, "demand.options.scale": 20},
        {"thermal.store.V": 5000, "microgrid.leadAcid.nParallel": 1, "demand.options.scale": 0},
    ],
)
def test_other_sizes_break_no_limit(sizes, controller):
    result = simulate("xanthi", controller, overrides=SUMMER | {"run.duration": "16h"} | sizes)
    check(result)
    assert result.statistics[controller].get("fallbacks", 0) == 0


@pytest.mark.parametrize("step", ["5min", "15min", "1h"])
def test_a_coarse_step_changes_little(step):
    fine, coarse = (simulate("xanthi", overrides={"run.step": size}).kpis for size in ("2min", step))
    assert coarse["biomass"] == approx(fine["biomass"], rel=0.03)
    assert coarse["heating_unmet"] == 0


def test_the_balance_notices_electricity_from_nowhere():
    """The ORC's power is metered as heat in one FMU and as load in the other, so doubling it must show."""
    scenario = load_scenario("xanthi", overrides=SUMMER)
    doubled = scenario.connections | {"microgrid.PORC": ConnectionSpec(source="thermal.PORC", gain=2)}
    kpis = simulate(scenario.model_copy(update={"connections": doubled})).kpis
    assert kpis["orc_generation"] > 0.01
    assert kpis["energy_balance_error"] * kpis["energy_in"] == approx(kpis["orc_generation"], rel=0.1)


@pytest.mark.parametrize(("option", "value"), [("scale", -1), ("smoothing", 2), ("electricity", "much")])
def test_a_senseless_demand_option_is_refused_by_name(option, value):
    with pytest.raises(InputError, match=option):
        simulate("xanthi", overrides={f"demand.options.{option}": value})
