"""The sorted symbolic model: CasADi expressions, free of both Modelica and C.

With the time ``t``, states ``x``, iterated unknowns ``z`` and the knowns, the model between events is

    dx/dt = derivatives(t, x, z, knowns),    0 = loops.residuals(t, x, z, knowns).

Booleans, Integers and enumerations are numbers here.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import casadi

from orchestrator.compiler.embedded.faults import Place
from orchestrator.compiler.embedded.terms import Kind

SX: TypeAlias = Any
"""A column of ``casadi.SX``."""


@dataclass(frozen=True)
class Signal:
    """A variable as it is seen from outside."""

    name: str
    kind: Kind
    causality: str
    variability: str
    value: SX
    description: str
    attributes: dict[str, Any]
    derivative_of: str | None = None


@dataclass(frozen=True)
class Loops:
    """Unknowns that must be found by iteration, in blocks that each need only the earlier ones."""

    unknowns: SX
    residuals: SX
    guesses: SX
    nominals: list[float]
    block_ends: list[int]


@dataclass(frozen=True)
class Initialisation:
    """Where things start, as expressions of time, the knowns and the unknowns of ``loops``."""

    loops: Loops
    states: SX
    free_parameters: SX
    memory: SX
    guesses: SX
    """For the unknowns of the model's own loops."""


@dataclass(frozen=True)
class Events:
    held: SX
    """Values of relations and roundings. An event is due when one differs from its entry in ``live``."""
    live: SX
    margins: SX
    """The difference in each relation, and the argument of each rounding."""
    distances: SX
    sizes: SX
    """Of the numbers that are compared, where they carry the rounding error of states. Else zero."""
    places: list[Place | None]
    memory: SX
    """Values from before an event: of continuous variables, then discrete ones, then conditions."""
    remembered: SX
    continuous_memory: int
    samples: SX
    sample_starts: SX
    sample_intervals: SX
    instants: SX
    """Times at which a relation on time changes, known in advance."""
    initial: SX
    at_event: SX
    reset_states: SX
    """The states after ``reinit``."""


@dataclass(frozen=True)
class Check:
    holds: SX
    message: tuple[Any, ...]
    """Pieces of text, and the expressions that go between them."""
    place: Place | None
    warning: bool
    in_when: bool


@dataclass(frozen=True)
class SortedModel:
    name: str
    description: str
    experiment: dict[str, float]
    time: SX
    states: SX
    nominals: list[float]
    derivatives: SX
    loops: Loops
    parameters: SX
    free_parameters: SX
    """Those that the initial equations determine."""
    inputs: SX
    defaults: list[float]
    """Of the parameters, then the inputs."""
    initialisation: Initialisation
    events: Events
    checks: list[Check]
    signals: list[Signal]
    warnings: list[str]

    @property
    def knowns(self) -> SX:
        events = self.events
        return casadi.vertcat(
            *(self.parameters, self.inputs, self.free_parameters),
            *(events.held, events.memory, events.samples, events.initial, events.at_event),
        )

    def between_events(self, expression: SX) -> SX:
        """The expression with everything removed that acts only at the start or at events."""
        flags = casadi.vertcat(self.events.samples, self.events.initial, self.events.at_event)
        return casadi.substitute(expression, flags, casadi.SX.zeros(flags.numel()))
