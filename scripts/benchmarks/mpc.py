"""One MPC step on ``uib``, against building the same Pyomo model anew for each step."""

import time
from pathlib import Path

import pyomo.environ as pyo

from benchmarks.measure import Ratio
from controllers.uib import Predictive
from orchestrator import Commands, Observation, RunContext, simulate


class _BothWays(Predictive):
    """Takes each decision twice, from the forecast to the commands, and controls with the usual one."""

    def start(self, context: RunContext) -> None:
        super().start(context)
        self.context = context
        self.kept: list[float] = []
        self.rebuilt: list[float] = []

    def step(self, obs: Observation) -> Commands | None:
        began = time.perf_counter()
        commands = super().step(obs)
        between = time.perf_counter()
        model = self.build(self.context)
        self.update(model, obs)
        pyo.SolverFactory("highs").solve(model)
        self.commands(model, obs)
        self.kept.append(between - began)
        self.rebuilt.append(time.perf_counter() - between)
        # The objective counts kWh at the mean price. HiGHS's 1e-7 on thousands of kWh leaves about 1e-3.
        if (gap := abs(model.cost() - self.model.cost())) > 1e-2:
            raise AssertionError(f"The two ways found optima {gap:g} apart at {obs.timestamp}.")
        return commands


def measure(folder: Path) -> list[Ratio]:
    both = _BothWays()
    simulate(
        "uib", controller=both, overrides={"run.start": "2023-07-10", "run.duration": "4d", "run.step": "1h"}
    )
    # The first step of each way loads and translates, once in a run.
    rebuilt, kept = (sum(times[1:]) / len(times[1:]) for times in (both.rebuilt, both.kept))
    return [Ratio("One MPC step on uib", "model rebuilt", rebuilt, "model kept", kept, at_least=6)]
