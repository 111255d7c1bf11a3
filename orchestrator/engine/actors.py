"""The controllers of one run: chosen, made from their options, and given their periods."""

import copy
import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from orchestrator import references
from orchestrator.durations import format_duration, nanoseconds
from orchestrator.engine.controller import Commands, Controller, Observation
from orchestrator.errors import InputError, unknown
from orchestrator.scenario import ControllerSpec, Scenario

OneController = str | Controller | Callable[[Observation], Commands | None]
ControllerChoice = OneController | Sequence[OneController] | None
"""A name from the scenario, an instance, a function of ``obs``, or a list of these that act together."""


class _Adapter(Controller):
    """A function of ``obs``, or any object with a ``step`` method."""

    def __init__(self, target: Any, options: Mapping[str, Any]) -> None:
        self.target, self.options = target, options

    def step(self, obs: Observation) -> Commands | None:
        commands: Commands | None = getattr(self.target, "step", self.target)(obs, **self.options)
        return commands


class Actor:
    """A controller with its name, its period in nanoseconds, and its timings."""

    def __init__(self, name: str, controller: Controller, period: int) -> None:
        self.name, self.controller, self.period = name, controller, period
        self.calls, self.total_time, self.longest_time = 0, 0.0, 0.0

    @property
    def step(self) -> Callable[[Observation], Commands | None]:
        controller = self.controller
        if (
            isinstance(controller, _Adapter)
            and inspect.isfunction(controller.target)
            and not controller.options
        ):
            return controller.target  # one call less in every step
        return controller.step

    @property
    def horizon(self) -> int:
        # A user's class may have an attribute of this name for its own ends. Forecasts check coverage too.
        with suppress(InputError):
            return nanoseconds(self.controller.horizon)
        return 0

    def statistics(self, warnings: list[str]) -> dict[str, float | None]:
        timing = {"call_time_mean": self.total_time / max(self.calls, 1), "call_time_max": self.longest_time}
        try:
            own = dict(self.controller.statistics())
        except Exception as error:  # the run is over, and its result is worth more than these counts
            warnings.append(
                f"The statistics of controller '{self.name}' failed: {references.describe(error)}"
            )
            own = {}
        return {"calls": self.calls, **timing, **own}


def make_actors(scenario: Scenario, choice: ControllerChoice, warnings: list[str]) -> list[Actor]:
    chosen = scenario.acting if choice is None else choice if isinstance(choice, list | tuple) else [choice]
    shared = dict(scenario.controller_options)
    period = shared.pop("period", None)
    unused = set(shared)
    actors: dict[str, Actor] = {}
    for one in (part for each in chosen for part in _parts(each, scenario)):
        name = name_of(one)
        spec = scenario.controllers[one] if isinstance(one, str) else ControllerSpec(**{"class": one})
        try:
            maker = _maker(spec)
            taken = {key: value for key, value in shared.items() if _takes(maker, key)}
            unused -= taken.keys()
            controller = _make(maker, spec.options | taken, own_copy=isinstance(one, str))
            length = _period(period if period is not None else spec.period or scenario.run.step, scenario)
        except InputError as error:
            raise InputError(f"Controller '{name}': {error}") from error
        while name in actors:
            name += "'"
        actors[name] = Actor(name, controller, length)
    for option in sorted(unused):
        _refuse_unless_known(option, scenario)
        acting = " + ".join(actors) or "a run with no controller"
        warnings.append(f"controller.{option} has no effect here: it is not an option of {acting}.")
    return list(actors.values())


def name_of(one: Any) -> str:
    return one if isinstance(one, str) else str(getattr(one, "__name__", type(one).__name__))


def _parts(one: Any, scenario: Scenario) -> Iterator[Any]:
    """``"a+b"`` names two controllers that act together."""
    names = one.split("+") if isinstance(one, str) and one not in scenario.controllers else [one]
    for name in names:
        if isinstance(name, str) and name not in scenario.controllers:
            raise unknown("controller", name, scenario.controllers)
        yield name


def _maker(spec: ControllerSpec) -> Any:
    return references.resolve(spec.class_) if isinstance(spec.class_, str) else spec.class_


def _options(maker: Any) -> list[str] | None:
    """The options of a class, or of a function after ``obs``. None if it takes any."""
    if not (inspect.isclass(maker) or inspect.isfunction(maker)):
        return []
    names = references.keywords(maker)
    return names if names is None or inspect.isclass(maker) else names[1:]


def _takes(maker: Any, option: str) -> bool:
    names = _options(maker)
    return names is None or option in names


def _make(maker: Any, options: dict[str, Any], *, own_copy: bool) -> Controller:
    for option in options:
        if not _takes(maker, option):
            raise unknown("option", option, _options(maker) or ())
    options = copy.deepcopy(options)
    if inspect.isclass(maker):
        maker, options = references.call_with_options(maker, options), {}
    elif own_copy:  # an instance within a scenario serves many runs
        maker = copy.deepcopy(maker)
    if isinstance(maker, Controller):
        return maker
    if not callable(getattr(maker, "step", maker)):
        raise InputError(f"{maker!r:.80} is not a Controller, and cannot be called with obs.")
    return _Adapter(maker, options)


def _period(period: Any, scenario: Scenario) -> int:
    length, step = nanoseconds(period), nanoseconds(scenario.run.step)
    if length == 0 or length % step:
        raise InputError(
            f"its period of {format_duration(length / 1e9)} is not a whole multiple of the step of "
            f"{format_duration(scenario.run.step)}."
        )
    return length


def _refuse_unless_known(option: str, scenario: Scenario) -> None:
    """Another controller's option is allowed, so that one setting serves a whole comparison."""
    makers = [_maker(spec) for spec in scenario.controllers.values()]
    if not any(_takes(maker, option) for maker in makers):
        raise unknown(
            "controller option", option, {"period", *(n for m in makers for n in _options(m) or ())}
        )
