"""The stepping interface: all that the engine knows about a plant, whatever is behind it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Value = float | int | bool | str | bytes
Kind = Literal["real", "integer", "int64", "boolean", "enumeration", "string", "binary"]
Causality = Literal["input", "output", "parameter", "calculated", "local"]

BUFFERED_KINDS = frozenset({"real", "integer", "boolean", "enumeration"})
"""The kinds that a float64 holds exactly. Only these pass through ``reader`` and ``writer``."""


@dataclass(frozen=True)
class Variable:
    """One scalar of a model. An array appears as its elements: ``T[1]``, ``A[2,3]``."""

    name: str
    causality: Causality
    kind: Kind = "real"
    unit: str | None = None
    description: str = ""
    start: Value | None = None
    minimum: float | None = None
    maximum: float | None = None
    nominal: float | None = None
    settable: bool = False
    """Whether a value can be given before initialisation: a free parameter, an input or a start value."""
    tunable: bool = False
    """Whether it is a parameter that can also be set between steps."""
    items: Mapping[str, int] = field(default_factory=dict)
    """An enumeration's literals."""
    relative: bool = False
    """Whether it is a difference, so that a unit's offset does not apply to it."""
    structural: bool = False
    """Whether setting it may resize arrays, and so replace the model's description. Set these first."""


@dataclass(frozen=True)
class Description:
    """What a model offers, known without running it."""

    name: str
    variables: Mapping[str, Variable]
    feedthrough: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """For each output, the inputs that it depends on directly, with no state between them."""
    can_restore: bool = False
    details: Mapping[str, str] = field(default_factory=dict)
    """Facts for people and for ``run.json``: FMI version, interface in use, generating tool."""
    warnings: tuple[str, ...] = ()
    """``begin`` may add to these."""
    feedthrough_declared: bool = True
    """False if some output lists no dependencies, so that it is only assumed to depend on every input."""


class Model(ABC):
    """One running instance of a plant.

    The calls come in this order: ``set`` of parameters and start values; ``begin``; ``get`` and ``set`` until
    the initial values agree across plants; ``initialize``; any number of reads, writes and steps; ``close``.
    Failures raise ``RunError`` with the cause. The engine adds the plant's name and the time.
    """

    description: Description

    @abstractmethod
    def begin(self, time: float) -> None:
        """Enter initialisation at ``time`` seconds, which is negative in a run with warm-up."""

    @abstractmethod
    def initialize(self) -> None:
        """Leave initialisation, ready for the first step."""

    @abstractmethod
    def get(self, name: str) -> Value:
        """Read any variable."""

    @abstractmethod
    def set(self, name: str, value: Value) -> None:
        """Write a variable. Raise ``InputError`` if it cannot be set now, or not to this value."""

    @abstractmethod
    def reader(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Callable[[], None]:
        """A call that copies these variables into ``buffer``, which is contiguous and stays in place."""

    @abstractmethod
    def writer(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Callable[[], None]:
        """A call that copies ``buffer`` to these inputs."""

    @abstractmethod
    def step(self, time: float, size: float) -> float | None:
        """Advance from ``time`` by ``size`` seconds. If the model ends the run, return the time reached."""

    @abstractmethod
    def save_state(self) -> object:
        """The whole state, if ``description.can_restore``. It is freed when dropped, or on ``close``."""

    @abstractmethod
    def restore_state(self, state: object) -> None:
        """Return to a saved state, as often as wanted."""

    @abstractmethod
    def close(self) -> None:
        """Free the instance and its temporary files. Safe at any stage, and more than once."""
