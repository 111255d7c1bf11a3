"""Any scenario as a Gymnasium environment."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orchestrator.durations import Duration, format_duration, nanoseconds
from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.controller import Observation
from orchestrator.engine.simulation import Simulation
from orchestrator.errors import InputError, unknown
from orchestrator.fmi.model import BUFFERED_KINDS, Variable
from orchestrator.scenario import ScenarioSource, load_scenario

try:
    import gymnasium
except ImportError as error:
    raise ImportError(
        "Gymnasium is not installed. Get it with: pip install 'fmu-orchestrator[gym]'"
    ) from error

Vector = NDArray[np.float64]
Reward = Callable[[Observation, Observation], float]

_UNBOUNDED = float(np.finfo(np.float32).max)  # Agents that work in float32 can still hold the bounds.


class ScenarioEnv(gymnasium.Env[Vector, Vector]):
    """An episode is one run. Actions and observations are vectors in the model's own units.

    Args:
        scenario: A path, a built-in name or a ``Scenario``.
        actions: The inputs that the agent sets, or a mapping of them to ``(low, high)``. By default every
            number that no connection feeds. Whole numbers, booleans and enumerations are rounded.
        observations: Signals, and ``"time"`` for the seconds since the start. By default outputs and data.
        forecast: Data signals whose forecast over ``horizon`` is appended to the observation, one by one.
        reward: A function of the observations before and after a step. Or the name of a KPI, whose negative
            is paid at the last step. By default the KPI ``cost``, or nothing if there is no such KPI.
        period: The time that an action holds. By default the run's step.
        controller: Controllers that act beside the agent, and alone during the warm-up.
    """

    def __init__(
        self,
        scenario: ScenarioSource,
        *,
        actions: Sequence[str] | Mapping[str, tuple[float, float]] | None = None,
        observations: Sequence[str] | None = None,
        forecast: Sequence[str] = (),
        horizon: Duration = "24h",
        reward: Reward | str | None = None,
        period: Duration | None = None,
        controller: ControllerChoice = None,
        case: str | None = None,
        overrides: Mapping[str, Any] | None = None,
        compiler: str = "auto",
    ) -> None:
        self.scenario = load_scenario(scenario, case=case, overrides=overrides)
        self.simulation: Simulation | None = None
        """The run of the current episode. Its ``result()`` has the signals and KPIs."""
        self._controller, self._compiler = controller, compiler
        self._forecast, self._horizon = _names(forecast), horizon
        self._period = self.scenario.run.step if period is None else period
        self._steps_per_action()
        self._reward = "cost" if reward is None and "cost" in self.scenario.kpis else reward
        if isinstance(self._reward, str) and self._reward not in self.scenario.kpis:
            raise unknown("KPI", self._reward, self.scenario.kpis)
        self._seeded = False

        with Simulation(self.scenario, controller, compiler=compiler) as probe:
            free = {name: each for name, each in probe.free_inputs.items() if each.kind in BUFFERED_KINDS}
            self.action_names = list(free) if actions is None else _names(actions)
            if strangers := [name for name in self.action_names if name not in free]:
                raise unknown("numeric input that no connection feeds:", strangers[0], free)
            self._inputs = [free[name] for name in self.action_names]
            numbers = [each for each in probe.signals.values() if each.kind in BUFFERED_KINDS]
            default = [each.name for each in numbers if each.role in ("output", "data")] or ["time"]
            self.observation_names = default if observations is None else _names(observations)
            size = len(self._observe(probe.obs))
        given = actions if isinstance(actions, Mapping) else {}
        bounds = [_bounds(name, free[name], given.get(name)) for name in self.action_names]
        low, high = np.array(bounds, dtype=float).reshape(-1, 2).T
        self._bounds = low, high
        self.action_space = gymnasium.spaces.Box(low, high, dtype=np.float64)
        self.observation_space = gymnasium.spaces.Box(-_UNBOUNDED, _UNBOUNDED, (size,), np.float64)

    def _steps_per_action(self, step: float | None = None) -> int:
        step = step or self.scenario.run.step
        count, rest = divmod(nanoseconds(self._period), nanoseconds(step))
        if rest or not count:
            raise InputError(f"The period must be a whole multiple of the step of {format_duration(step)}.")
        return count

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Vector, dict[str, Any]]:
        """Start a run, and pass its warm-up. ``options={"overrides": {...}}`` apply to this episode.

        ``seed`` becomes ``run.seed``, and later episodes draw theirs from it.
        """
        super().reset(seed=seed)
        if strangers := set(options or {}) - {"overrides"}:
            raise unknown("option", strangers.pop(), ["overrides"])
        if seed is None and self._seeded:
            seed = int(self.np_random.integers(2**31))
        self._seeded = seed is not None
        overrides = {**({} if seed is None else {"run.seed": seed}), **(options or {}).get("overrides", {})}
        self.close()
        run = Simulation(self.scenario, self._controller, overrides=overrides, compiler=self._compiler)
        self.simulation, self._repeats = run, self._steps_per_action(run.scenario.run.step)
        while run.time < 0:
            run.advance()
        return self._observe(run.obs), {"time": run.time}

    def step(self, action: Vector) -> tuple[Vector, float, bool, bool, dict[str, Any]]:
        """An episode is truncated at the run's duration, and terminated if a plant ends it sooner."""
        if (run := self.simulation) is None:
            raise gymnasium.error.ResetNeeded("Call reset before step.")
        values = np.asarray(action, dtype=float)
        if values.shape != (len(self._inputs),) or not np.isfinite(values).all():
            raise InputError(f"An action is a finite number for each of {self.action_names}, not {action!r}.")
        commands = map(_command, self._inputs, np.clip(values, *self._bounds).tolist())
        held, before = dict(zip(self.action_names, commands, strict=True)), run.obs
        for _ in range(self._repeats):
            after = run.advance(held)
            if run.done:
                break
        info: dict[str, Any] = {"time": run.time} | ({"kpis": dict(run.result().kpis)} if run.done else {})
        if callable(self._reward):
            reward = float(self._reward(before, after))
        else:
            reward = -info["kpis"][self._reward] if run.done and self._reward else 0.0
        terminated = run.done and run.time < run.scenario.run.duration
        return self._observe(after), reward, terminated, run.done and not terminated, info

    def _observe(self, obs: Observation) -> Vector:
        now = [obs.time if name == "time" else obs[name] for name in self.observation_names]
        if texts := [
            name
            for name, value in zip(self.observation_names, now, strict=True)
            if isinstance(value, str | bytes)
        ]:
            raise InputError(f"'{texts[0]}' is not a number, so it cannot be observed.")
        if self._forecast:
            now += obs.forecast(self._forecast, self._horizon, self._period).to_numpy().T.ravel().tolist()
        return np.array(now, dtype=float)

    def close(self) -> None:
        if self.simulation:
            self.simulation.close()


def _names(names: Sequence[str] | Mapping[str, Any]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _bounds(name: str, variable: Variable, given: tuple[float, float] | None) -> tuple[float, float]:
    choices = (0, 1) if variable.kind == "boolean" else variable.items.values()
    low = min(choices, default=-math.inf) if variable.minimum is None else variable.minimum
    high = max(choices, default=math.inf) if variable.maximum is None else variable.maximum
    if given and not low <= given[0] <= given[1] <= high:
        raise InputError(f"The bounds {given} of '{name}' must be in order, and within {low:g} to {high:g}.")
    return given or (low, high)


def _command(variable: Variable, value: float) -> float:
    if variable.items:
        return min(variable.items.values(), key=lambda choice: abs(choice - value))
    return value if variable.kind == "real" else round(value)


gymnasium.register("orchestrator/Scenario-v0", entry_point="orchestrator.gym:ScenarioEnv")
