"""The Xanthi controllers, judged by what they make the plant do."""

import pytest
from pytest import approx

from controllers.xanthi import Predictive, RuleBased
from orchestrator import InputError, RunWarning, Simulation, simulate

TWO_DAYS = {"run.duration": "2d"}


def switches(command):
    """Where a command rises, and where it falls."""
    return command.diff() > 0, command.diff() < 0


def test_boiler_and_pumps_switch_at_the_published_thresholds():
    signals = simulate("xanthi", overrides=TWO_DAYS).signals
    on, off = switches(signals["thermal.boilerFiring"])
    assert signals["thermal.TSupply"][on].max() == approx(353.1, abs=0.05)
    assert signals["thermal.TSupply"][off].min() == approx(363.2, abs=0.05)
    lead = signals["thermal.TCollector[2]"] - signals["thermal.TSecondTank"]
    on, off = switches(signals["thermal.secondaryPump[2]"])
    assert lead[on].min() >= 7
    assert lead[off].max() <= 4
    assert signals["thermal.TCollector[2]"][signals["thermal.primaryPump[2]"] > 0].min() > 298.15


def test_the_boiler_starts_at_65_degrees_for_the_chiller():
    signals = simulate(
        "xanthi", case="summer-cooling", overrides=TWO_DAYS | {"thermal.field.nParallel": 0}
    ).signals
    on, _ = switches(signals["thermal.boilerFiring"])
    assert signals["thermal.TSupply"][on].max() == approx(338.1, abs=0.05)


def test_the_orc_runs_from_near_the_limit_to_80_percent_and_half_the_load_is_shed_without_it():
    heavy = TWO_DAYS | {"demand.options.electricity": 11e3}
    backed = simulate("xanthi", case="june-orc", overrides=heavy).signals
    on, off = switches(backed["thermal.PORCSet"])
    assert backed["microgrid.SoC"][on].max() == approx(0.78, abs=1e-3)
    assert backed["microgrid.SoC"][off].min() == approx(0.80, abs=2e-3)
    alone = simulate("xanthi", case="june-reference", overrides=heavy).signals
    shedding = alone[alone["microgrid.loadShare"] < 1]
    assert set(shedding["microgrid.loadShare"]) == {0.5}
    assert shedding["microgrid.SoC"].max() < 0.76


def test_mpc_starts_the_orc_early_enough_to_shed_less():
    heavy = TWO_DAYS | {"demand.options.electricity": 10e3}
    rules, mpc = (
        simulate("xanthi", name, case="june-orc", overrides=heavy).kpis for name in ("rule-based", "mpc")
    )
    assert mpc["load_shed"] < 0.1 * rules["load_shed"]


def test_the_rules_take_over_when_there_is_no_plan():
    hours = {"run.duration": "3h"}
    with pytest.warns(RunWarning, match="fall|fell"):
        late = simulate("xanthi", Predictive(time_limit=1e-9, spread=10), overrides=hours)
    assert late.kpis == approx(simulate("xanthi", overrides=hours).kpis)


def test_mpc_replays_from_a_snapshot():
    overrides = {"run.duration": "3h", "run.step": "20min"}
    with Simulation("xanthi", "mpc", overrides=overrides, compiler="embedded") as simulation:
        simulation.advance()
        snapshot, ends = simulation.snapshot(), []
        for _ in range(2):
            simulation.restore(snapshot)
            while not simulation.done:
                obs = simulation.advance()
            ends.append(dict(obs))
    assert ends[0] == ends[1]


@pytest.mark.parametrize("controller", [RuleBased, Predictive])
@pytest.mark.parametrize(
    "options", [{"boiler_on": 80}, {"boiler_off": 340}, {"pump_off": 9}, {"spread": "10"}]
)
def test_senseless_options_are_refused_by_name(controller, options):
    with pytest.raises(InputError, match=next(iter(options))):
        controller(**options)
