"""A plant written as a Python class."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, TypeVar

T = TypeVar("T", bool, int, float, str)


@dataclass
class Declaration(Generic[T]):
    """A variable of a ``PythonPlant``. On an instance it reads and is assigned as a plain attribute.

    It is a real number, a boolean or a text, as its start value is. Whole numbers need ``integer=True``.
    """

    start: T
    _: KW_ONLY
    unit: str | None = None
    description: str = ""
    minimum: float | None = None
    maximum: float | None = None
    integer: bool = False

    def __get__(self, plant: object, owner: type | None = None) -> T:
        return self.start


@dataclass
class Input(Declaration[T]):
    """A value that connections and controllers write, and that holds over a step."""


@dataclass
class Parameter(Declaration[T]):
    """A value that a scenario may set before the run. A ``tunable`` one may also change between steps."""

    _: KW_ONLY
    tunable: bool = False


@dataclass
class Output(Declaration[T]):
    """A value that the plant computes. ``depends_on`` names the inputs that act on it without delay."""

    _: KW_ONLY
    depends_on: Sequence[str] = ()


class PythonPlant(ABC):
    """Subclass this, declare the variables in the class body, and write ``step``::

    class Room(PythonPlant):
        C = Parameter(1e7, unit="J/K")
        QHeat = Input(0.0, unit="W", minimum=0)
        T = Output(293.15, unit="K")

        def step(self, time, size):
            self.T += size * self.QHeat / self.C
    """

    finished = False
    """Set this in ``step`` to end the run when that step is over."""

    def initialize(self, time: float) -> None:  # noqa: B027
        """Set the initial state from parameters and inputs. Called again whenever initial inputs change."""

    @abstractmethod
    def step(self, time: float, size: float) -> None:
        """Advance the state from ``time`` by ``size`` seconds."""

    def update(self, time: float) -> None:  # noqa: B027
        """Compute the outputs that follow from the state and the inputs. It must not change the state."""

    def save_state(self) -> Any:
        """A copy of every attribute. Override this and ``restore_state`` if some cannot be copied."""
        return copy.deepcopy(vars(self), {id(self): self})

    def restore_state(self, state: Any) -> None:
        """Return to a saved state, leaving it fit to be used again."""
        self.__dict__ = copy.deepcopy(state, {id(self): self})

    def close(self) -> None:  # noqa: B027
        """Release whatever the plant holds."""
