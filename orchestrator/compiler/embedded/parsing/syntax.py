"""The syntax tree of Modelica classes, reduced to what bears on a simulation."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeAlias

from orchestrator.compiler.embedded.faults import Place

Name: TypeAlias = tuple[str, ...]
"""A dotted name. One that is looked up from the top starts with an empty part."""


@dataclass(frozen=True)
class Literal:
    value: bool | int | float | str


@dataclass(frozen=True)
class Reference:
    name: Name
    subscripts: tuple[tuple[Expression, ...], ...]
    """The subscripts of each part of the name."""


@dataclass(frozen=True)
class Operation:
    """An operator and its operands.

    Besides Modelica's own signs there are ``neg``, ``if`` (condition, then, else), ``range``, ``array``,
    ``row`` and ``rows`` of a matrix, ``tuple``, ``index``, ``field``, ``end``, ``:`` and ``nothing``.
    """

    operator: str
    operands: tuple[Expression, ...] = ()


@dataclass(frozen=True)
class Call:
    function: Name
    arguments: tuple[Expression, ...]
    named: tuple[tuple[str, Expression], ...] = ()
    partial: bool = False


@dataclass(frozen=True)
class Comprehension:
    body: Expression
    iterators: tuple[tuple[str, Expression], ...]


Expression: TypeAlias = Literal | Reference | Operation | Call | Comprehension


@dataclass(frozen=True)
class Equality:
    """An equation, or in an algorithm an assignment."""

    place: Place | None
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Connect:
    place: Place | None
    left: Reference
    right: Reference


@dataclass(frozen=True)
class Invoke:
    place: Place | None
    call: Call


@dataclass(frozen=True)
class For:
    place: Place | None
    iterator: str
    values: Expression
    body: tuple[Clause, ...]


@dataclass(frozen=True)
class Branches:
    """An ``if``, ``when`` or ``while``."""

    place: Place | None
    keyword: str
    branches: tuple[tuple[Expression, tuple[Clause, ...]], ...]
    otherwise: tuple[Clause, ...] = ()


@dataclass(frozen=True)
class Jump:
    """A ``break`` or ``return``."""

    place: Place | None
    keyword: str


Clause: TypeAlias = Equality | Connect | Invoke | For | Branches | Jump


@dataclass
class Modification:
    value: Expression | None = None
    children: dict[str, Modification] = field(default_factory=dict)
    each: bool = False
    final: bool = False
    redeclared: Name | None = None
    dimensions: tuple[Expression, ...] = ()
    """Of a redeclared component, if it gives its own."""


@dataclass
class Declaration:
    name: str
    place: Place
    type: Name
    dimensions: tuple[Expression, ...]
    prefixes: frozenset[str]
    """Such as ``parameter``, ``input``, ``flow``, ``inner`` and ``protected``; and ``evaluate``."""
    modification: Modification
    constraint: Modification
    """The modifiers of its ``constrainedby`` clause."""
    constrained: bool
    condition: Expression | None
    description: str


@dataclass
class Extends:
    place: Place
    base: Name
    modification: Modification
    protected: bool


@dataclass(eq=False)
class Class:
    name: str
    place: Place
    kind: str
    prefixes: frozenset[str] = frozenset()
    """Such as ``partial`` and ``input``; ``short`` for ``A = B``, and ``external``."""
    description: str = ""
    dimensions: tuple[Expression, ...] = ()
    literals: tuple[str, ...] = ()
    imports: dict[str, Name] = field(default_factory=dict)
    wildcards: list[Name] = field(default_factory=list)
    extends: list[Extends] = field(default_factory=list)
    classes: dict[str, Class] = field(default_factory=dict)
    components: dict[str, Declaration] = field(default_factory=dict)
    equations: tuple[Clause, ...] = ()
    initial_equations: tuple[Clause, ...] = ()
    algorithms: tuple[tuple[Clause, ...], ...] = ()
    initial_algorithms: tuple[tuple[Clause, ...], ...] = ()
    experiment: dict[str, Expression] = field(default_factory=dict)
    refusal: str = ""
    """A construct in this class that cannot be compiled. It is refused only if the class is used."""
