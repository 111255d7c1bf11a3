import pandas as pd
import pytest

from orchestrator import Controller, InputError, Simulation, simulate
from tests.engine.plants import scenario


class Counter(Controller):
    def start(self, context):
        self.context, self.history = context, []

    def step(self, obs):
        self.history.append(obs)
        return {"room.QHeat": 100.0 * len(self.history)}


def finish(sim):
    while not sim.done:
        sim.advance()
    return sim.result()


@pytest.mark.parametrize("steps", [0, 5, 12, 20])
def test_a_branch_leaves_no_trace(house, steps):
    overrides = {"run.duration": "2h", "run.warmup": "1h"}
    with Simulation(house, Counter(), overrides=overrides, compiler="embedded") as sim:
        for _ in range(steps):
            sim.advance()
        snapshot = sim.snapshot()
        for _ in range(2):
            while not sim.done:
                sim.advance({"room.QHeat": 9e9})
            assert sim.restore(snapshot).time == snapshot.time
        branched = finish(sim)
    straight = simulate(house, Counter(), overrides=overrides, compiler="embedded")
    pd.testing.assert_frame_equal(branched.signals, straight.signals, check_exact=True)
    assert (branched.kpis, branched.warnings) == (straight.kpis, [])


def test_a_snapshot_can_be_restored_from_another_branch():
    with Simulation(scenario(run={"duration": 4})) as sim:
        root = sim.snapshot()
        sim.advance({"m.u": 1})
        sim.advance()
        first = sim.snapshot()
        sim.restore(root)
        sim.advance({"m.u": 50})
        sim.restore(first)
        assert finish(sim).signals["m.E"].tolist() == [0, 1, 2, 3, 4]
        with Simulation(scenario()) as other, pytest.raises(InputError, match="another simulation"):
            other.restore(root)
