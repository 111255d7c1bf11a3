"""A model as scalar variables and equations, with no classes, arrays or functions left."""

from __future__ import annotations

from dataclasses import dataclass, field

from orchestrator.compiler.embedded.faults import Place
from orchestrator.compiler.embedded.terms import Choice, Kind, Scalar, Symbol, Variability, apply


class Variable(Symbol):
    """A declared scalar. Its attributes are filled in when the model is flattened."""

    __slots__ = (
        "attributes",
        "binding",
        "causality",
        "description",
        "discrete",
        "place",
        "start_depth",
        "tunable",
    )

    def __init__(
        self, name: str, kind: Kind, variability: Variability, place: Place, description: str
    ) -> None:
        super().__init__(name, kind, variability)
        self.place, self.description = place, description
        self.causality = "local"
        self.attributes: dict[str, Scalar] = {}
        self.binding: Scalar = None
        """Of a parameter. None if the initial equations determine it."""
        self.tunable = False
        """Whether a parameter can be set at run time."""
        self.discrete = variability == Variability.DISCRETE
        self.start_depth = 0
        """How deep in the model the start value was given. Among aliases the outermost counts."""

    @property
    def start(self) -> Scalar:
        return self.attributes.get("start", default_start(self.kind))


def default_start(kind: Kind) -> Scalar:
    if isinstance(kind, str):
        return {"Real": 0.0, "Integer": 0, "Boolean": False, "String": ""}[kind]
    return Choice.of(kind, 1)


@dataclass
class Equation:
    left: Scalar
    right: Scalar
    place: Place | None
    assigns: bool = False
    """Whether it can only be solved for its left side, as in a when-clause or an algorithm."""


@dataclass
class Held:
    """A value that changes only at events, such as that of a relation."""

    symbol: Symbol
    live: Scalar
    """What the value would be now. An event is due when the two differ."""
    margin: Scalar
    """The difference in a relation, or the argument of a rounding."""
    distance: Scalar
    """Falls to zero as the event comes near."""
    place: Place | None
    size: Scalar = 0.0
    """Of the numbers that are compared, which sets their rounding error."""
    instant: Scalar = None
    """What ``time`` is compared with, if that is the relation."""

    @classmethod
    def of_relation(
        cls, live: Scalar, left: Scalar, right: Scalar, time: Symbol, place: Place | None
    ) -> Held:
        symbol = Symbol("relation", "Boolean", Variability.DISCRETE)
        instant = right if left is time else left if right is time else None
        margin, size = apply("-", left, right), apply("+", apply("abs", left), apply("abs", right))
        return cls(symbol, live, margin, apply("abs", margin), place, size, instant)

    @classmethod
    def of_rounding(cls, live: Scalar, operator: str, value: Scalar, place: Place | None) -> Held:
        symbol = Symbol(operator, "Integer", Variability.DISCRETE)
        edges = (symbol, apply("+" if operator == "floor" else "-", symbol, 1))
        distance = apply("min", *(apply("abs", apply("-", value, edge)) for edge in edges))
        return cls(symbol, live, value, distance, place, apply("abs", value))


@dataclass
class Sampler:
    symbol: Symbol
    start: Scalar
    interval: Scalar


@dataclass
class Assertion:
    holds: Scalar
    message: tuple[Scalar, ...]
    """Pieces of text, and the values that go between them."""
    place: Place | None
    warning: bool = False
    in_when: bool = False


def _flag(name: str) -> Symbol:
    return Symbol(name, "Boolean", Variability.DISCRETE)


@dataclass
class FlatModel:
    name: str
    description: str = ""
    experiment: dict[str, float] = field(default_factory=dict)
    time: Symbol = field(default_factory=lambda: Symbol("time", "Real", Variability.CONTINUOUS))
    initial: Symbol = field(default_factory=lambda: _flag("initial()"))
    at_event: Symbol = field(default_factory=lambda: _flag("event"))
    variables: list[Variable] = field(default_factory=list)
    frozen: dict[Variable, Scalar] = field(default_factory=dict)
    """The parameters that decided the model's structure, and their values."""
    derivatives: dict[Variable, Symbol] = field(default_factory=dict)
    previous: dict[Variable, Symbol] = field(default_factory=dict)
    """The symbol for ``pre()`` of a variable."""
    conditions: list[tuple[Symbol, Scalar]] = field(default_factory=list)
    """The conditions of when-clauses, each with the symbol for its value before the event."""
    equations: list[Equation] = field(default_factory=list)
    initial_equations: list[Equation] = field(default_factory=list)
    held: list[Held] = field(default_factory=list)
    samplers: list[Sampler] = field(default_factory=list)
    resets: list[tuple[Variable, Scalar, Scalar]] = field(default_factory=list)
    """``reinit``: the state, when it is reset, and to what."""
    assertions: list[Assertion] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
