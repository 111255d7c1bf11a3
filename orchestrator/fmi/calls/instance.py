"""What is asked of an instantiated FMU, whichever version of the standard or library is behind it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orchestrator.fmi.manifest import Interface, Manifest

Call = Callable[[], None]
Stepper = Callable[[float, float], float | None]

OK, WARNING, DISCARD, ERROR, FATAL = range(5)
LAST_SUCCESSFUL_TIME, TERMINATED = 2, 3
"""The ``fmi2StatusKind`` values that explain a discarded step."""


@dataclass(frozen=True)
class Setup:
    """All that is needed to instantiate an FMU."""

    manifest: Manifest
    interface: Interface
    name: str
    folder: Path
    log: Callable[[str], None]

    @property
    def capabilities(self) -> Any:
        """FMPy's record of what the chosen interface can do."""
        return self.manifest.interfaces[self.interface]


class Instance(ABC):
    """An instantiated FMU. A ``type`` is named as in the standard's functions: ``Real``, ``Float64``."""

    def dtype(self, type: str) -> np.dtype[Any]:
        """The C type of a number."""
        return np.dtype(np.float64 if type == "Real" else np.int32)

    @abstractmethod
    def getter(self, type: str, references: Sequence[int], values: NDArray[Any]) -> Call:
        """A call that reads numbers into ``values``."""

    @abstractmethod
    def setter(self, type: str, references: Sequence[int], values: NDArray[Any]) -> Call:
        """A call that writes numbers from ``values``."""

    @abstractmethod
    def get_bytes(self, type: str, reference: int, size: int) -> list[bytes]:
        """The elements of a string or binary variable."""

    @abstractmethod
    def set_bytes(self, type: str, reference: int, values: Sequence[bytes]) -> None:
        """Write all elements of a string or binary variable."""

    def configure(self, write: Call) -> None:
        """Write a structural parameter."""
        write()

    @abstractmethod
    def enter_initialization(self, time: float, tolerance: float | None) -> None:
        """The stop time stays undefined: OpenModelica compares it exactly, and fails on a rounding error."""

    @abstractmethod
    def exit_initialization(self) -> None:
        """Leave initialisation mode."""

    @abstractmethod
    def stepper(self) -> Stepper:
        """A co-simulation's ``Model.step``."""

    @abstractmethod
    def save(self) -> object:
        """A handle on a copy of the state."""

    @abstractmethod
    def restore(self, handle: object) -> None:
        """Return to a saved state."""

    @abstractmethod
    def release(self, handle: object) -> None:
        """Free a saved state."""

    @abstractmethod
    def close(self, *, terminate: bool) -> None:
        """Free the instance. ``terminate`` says that it was initialised."""
