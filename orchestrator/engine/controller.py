"""The controller interface: what a controller is told, what it sees and what it answers."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from orchestrator.durations import Duration

if TYPE_CHECKING:
    import pandas as pd

Commands = Mapping[str, Any]
"""Values for plant inputs, by signal name, in each input's own unit."""


class Observation(Mapping[str, Any]):
    """The run at one communication point: ``obs["room.T"]``.

    It lists the logged signals, and keeps their values when the run moves on. Until then, any other variable
    or parameter of a plant can be read by name too.
    """

    __slots__ = ()

    time: float
    """Seconds since the start, negative during warm-up."""

    @property
    @abstractmethod
    def timestamp(self) -> "pd.Timestamp":
        """The calendar time, in the run's time zone."""

    @abstractmethod
    def forecast(
        self,
        signals: str | Sequence[str],
        horizon: Duration,
        step: Duration | None = None,
        *,
        average: bool = False,
    ) -> "pd.DataFrame":
        """Data from now on: a column a signal, and a row for each step that begins within the horizon.

        The index is seconds since the start, and ``step`` defaults to the controller's period. A row holds
        the value at its time or, with ``average``, the mean that the plant will be given over its step.
        """


@dataclass(frozen=True)
class RunContext:
    """What a controller may want to know before the first step."""

    period: float
    """Seconds between two calls of this controller."""
    step: float
    """Seconds between two communication points."""
    duration: float
    """Seconds from the start to the end, without warm-up."""
    seed: int
    parameter: Callable[[str], Any]
    """Reads a plant's parameter after overrides: ``context.parameter("room.UA")``."""
    unit: Callable[[str], str | None]
    """The unit of a signal."""

    def __deepcopy__(self, memo: object) -> "RunContext":
        return self


class Controller(ABC):
    """Base class of controllers. Only ``step`` is required; options arrive as keyword arguments."""

    horizon: Duration = 0
    """How far ahead the controller asks for forecasts. The data is checked against it before the run."""

    def start(self, context: RunContext) -> None:  # noqa: B027
        """Prepare for a run. Called once, after the plants are initialised and before the first step."""

    @abstractmethod
    def step(self, obs: Observation) -> Commands | None:
        """Decide. Each value holds until it is changed, so unchanged ones may be left out."""

    def statistics(self) -> Mapping[str, float]:
        """Counts and timings for the result. The run warns if ``fallbacks`` is among them and not zero."""
        return {}

    def save_state(self) -> object:
        """All that the controller remembers, for ``Simulation.snapshot``."""
        return copy.deepcopy(vars(self))

    def restore_state(self, state: Any) -> None:
        """Return to a state from ``save_state``, which must stay usable for later returns."""
        vars(self).clear()
        vars(self).update(copy.deepcopy(state))
