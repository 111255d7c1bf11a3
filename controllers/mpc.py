"""The base of model predictive controllers: one Pyomo model, updated and solved at every call."""

import copy
import time
from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from orchestrator import Commands, Controller, InputError, Observation, RunContext, RunError
from orchestrator.durations import Duration, nanoseconds, seconds


def fill(parameter: Any, values: Iterable[float]) -> None:
    """Set a mutable indexed Pyomo parameter from an array or a forecast's column, in the index's order."""
    numbers = values.tolist() if hasattr(values, "tolist") else list(values)
    indices = list(parameter.index_set())
    if len(numbers) != len(indices):
        raise InputError(f"Parameter '{parameter.name}' takes {len(indices)} values, not {len(numbers)}.")
    parameter.store_values(dict(zip(indices, numbers, strict=True)))


class _Function(Controller):
    def __init__(self, function: Callable[[Observation], Commands | None]) -> None:
        self.function = function

    def step(self, obs: Observation) -> Commands | None:
        return self.function(obs)


class MPC(Controller):
    """Subclass it with ``build``, ``update`` and ``commands``.

    The model may be linear, mixed-integer linear, or linear with a convex quadratic objective. When it has
    no optimum, or the solve takes longer than ``time_limit``, ``fallback`` acts for that call; without
    one the run fails. ``solver_options`` go to HiGHS, such as ``{"mip_rel_gap": 0.01}``.
    """

    steps: int
    """Periods that begin within the horizon: the rows of ``obs.forecast(signals, self.horizon)``."""
    period: float
    """Seconds between two calls."""
    model: Any
    """The Pyomo model, with the last plan in its variables."""
    _total_time: float
    _longest_time: float

    def __init__(
        self,
        horizon: Duration = "24h",
        fallback: Controller | Callable[[Observation], Commands | None] | None = None,
        time_limit: Duration = "60s",
        solver_options: Mapping[str, Any] | None = None,
    ) -> None:
        if nanoseconds(horizon) == 0:
            raise InputError("An MPC's horizon must be above zero.")
        if not (fallback is None or isinstance(fallback, Controller)):
            if isinstance(fallback, type) or not callable(fallback):
                raise InputError(
                    f"An MPC's fallback is a controller instance or a function of obs, not {fallback!r}."
                )
            fallback = _Function(fallback)
        self.horizon = horizon
        self.fallback = fallback
        self.time_limit = seconds(time_limit)
        self.solver_options = dict(solver_options or {})
        self._reset_counts()

    @abstractmethod
    def build(self, context: RunContext) -> Any:
        """The ``ConcreteModel`` over ``self.steps`` periods, with mutable parameters for all that changes."""

    @abstractmethod
    def update(self, model: Any, obs: Observation) -> None:
        """Put the measurements and forecasts into the model's parameters."""

    @abstractmethod
    def commands(self, model: Any, obs: Observation) -> Commands | None:
        """The plant inputs for the first period of the solved model."""

    def start(self, context: RunContext) -> None:
        from controllers.solver import Solver

        self.period = context.period
        self.steps = -(-nanoseconds(self.horizon) // nanoseconds(context.period))
        self.model = self.build(context)
        if not hasattr(self.model, "component_objects"):
            raise InputError(f"{type(self).__name__}.build must return a Pyomo model, not {self.model!r}.")
        self._solver = Solver(self.model, self.solver_options)
        self._reset_counts()
        if self.fallback is not None:
            self.fallback.start(context)

    def step(self, obs: Observation) -> Commands | None:
        self.update(self.model, obs)
        began = time.perf_counter()
        failure = self._solver.solve(self.time_limit)
        elapsed = time.perf_counter() - began
        self._solves += 1
        self._total_time += elapsed
        self._longest_time = max(self._longest_time, elapsed)
        # HiGHS looks at its clock only now and then, so a small problem can finish late unnoticed.
        if failure is None and elapsed > self.time_limit:
            failure = "time limit reached"
        if failure is None:
            return self.commands(self.model, obs)
        if self.fallback is None:
            raise RunError(
                f"{type(self).__name__} found no plan ({failure}), and has no fallback controller."
            )
        self._fallbacks += 1
        return self.fallback.step(obs)

    def statistics(self) -> Mapping[str, float]:
        """Solves tried, how many of them fell back, and their times in seconds."""
        return {
            "solves": self._solves,
            "fallbacks": self._fallbacks,
            "solve_time_mean": self._total_time / max(self._solves, 1),
            "solve_time_max": self._longest_time,
        }

    def save_state(self) -> object:
        # The solver remembers nothing, and the model is saved as its numbers.
        own = {key: value for key, value in vars(self).items() if key not in ("model", "_solver", "fallback")}
        numbers = [(number, number.value, getattr(number, "fixed", None)) for number in self._numbers()]
        return self._copy(own), numbers, self.fallback and self.fallback.save_state()

    def restore_state(self, state: Any) -> None:
        own, numbers, fallback = state
        restored = self._copy(own) | {"model": self.model, "_solver": self._solver, "fallback": self.fallback}
        vars(self).clear()
        vars(self).update(restored)
        for number, value, fixed in numbers:
            if number.is_variable_type():
                number.set_value(value, skip_validation=True)
                number.fixed = fixed
            else:
                number.set_value(value)
        if self.fallback is not None:
            self.fallback.restore_state(fallback)

    def _copy(self, attributes: dict[str, Any]) -> dict[str, Any]:
        """A deep copy in which references to the fallback, the model or its parts stay as they are."""
        shared = [self.fallback, self.model, *self.model.component_objects(), *self._numbers()]
        return copy.deepcopy(attributes, {id(part): part for part in shared})

    def _numbers(self) -> list[Any]:
        import pyomo.environ as pyo

        parameters = [part for part in self.model.component_objects(pyo.Param) if part.mutable]
        return [
            *self.model.component_data_objects(pyo.Var),
            *(
                entry
                for part in parameters
                for entry in part.sparse_values()
                if entry(exception=False) is not None
            ),
        ]

    def _reset_counts(self) -> None:
        self._solves = self._fallbacks = 0
        self._total_time = self._longest_time = 0.0
