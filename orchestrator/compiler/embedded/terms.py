"""Scalar expressions. A constant is a plain Python value, and operations on constants are done at once."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeAlias

from orchestrator.compiler.embedded.faults import ModelError


class Variability(IntEnum):
    CONSTANT = 0
    PARAMETER = 1
    DISCRETE = 2
    CONTINUOUS = 3


@dataclass(frozen=True)
class Enumeration:
    name: str
    literals: tuple[str, ...]

    def __str__(self) -> str:
        return self.name


Kind: TypeAlias = str | Enumeration
"""``Real``, ``Integer``, ``Boolean``, ``String`` or an enumeration."""


class Choice(int):
    """A literal of an enumeration, numbered from 1."""

    kind: Enumeration

    @staticmethod
    def of(kind: Enumeration, number: int) -> Choice:
        choice = Choice(number)
        choice.kind = kind
        return choice


class Term:
    """An operation on other scalars. Terms are told apart by identity."""

    __slots__ = ("args", "kind", "op", "variability")

    def __init__(self, op: str, args: tuple[Scalar, ...], kind: Kind, variability: Variability) -> None:
        self.op, self.args, self.kind, self.variability = op, args, kind, variability


class Symbol(Term):
    __slots__ = ("name",)

    def __init__(self, name: str, kind: Kind, variability: Variability) -> None:
        super().__init__("symbol", (), kind, variability)
        self.name = name

    def __repr__(self) -> str:
        return self.name


Scalar: TypeAlias = Any
"""A term, or a bool, int, float, str or Choice."""

RELATIONS = ("<", "<=", ">", ">=", "==", "<>")
ELEMENTARY = (
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "exp",
    "log",
    "log10",
    "sqrt",
)
_FOLD: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "<>": operator.ne,
    "and": operator.and_,
    "or": operator.or_,
    "not": operator.not_,
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "floor": math.floor,
    "ceil": math.ceil,
    "sign": lambda x: (x > 0) - (x < 0),
    "real": float,
    "ordinal": int,
    **{name: getattr(math, name) for name in (*ELEMENTARY, "atan2", "asinh", "acosh", "atanh", "erf")},
}
_LOGIC = frozenset(("and", "or", "not"))
_KEEPS_INTEGER = frozenset(("+", "-", "*", "neg", "abs", "min", "max"))
_MAKES_INTEGER = frozenset(("floor", "ceil", "sign"))
_KINDS = {bool: "Boolean", int: "Integer", float: "Real", str: "String"}
NUMERIC = ("Real", "Integer")


def kind_of(value: Scalar) -> Kind:
    kind: Kind | None = _KINDS.get(type(value)) or getattr(value, "kind", None)
    if kind is None:
        raise ModelError("A scalar value is needed here, not an array or a record.")
    return kind


def variability_of(*values: Scalar) -> Variability:
    return max(
        (value.variability for value in values if isinstance(value, Term)), default=Variability.CONSTANT
    )


def common_kind(first: Scalar, second: Scalar) -> Kind:
    one, other = kind_of(first), kind_of(second)
    if one == other:
        return one
    if one in NUMERIC and other in NUMERIC:
        return "Real"
    raise ModelError(f"The types {one} and {other} do not match.")


def _result_kind(op: str, args: tuple[Scalar, ...]) -> Kind:
    kind = common_kind(args[0], args[-1])
    if op in RELATIONS:
        return "Boolean"
    if op == "ordinal":
        return "Integer"
    if op in ("min", "max") or (op in _LOGIC and kind == "Boolean"):
        return kind
    if op in _LOGIC or kind not in NUMERIC:
        raise ModelError(f"'{op}' cannot be applied to a value of type {kind}.")
    return kind if op in _KEEPS_INTEGER else "Integer" if op in _MAKES_INTEGER else "Real"


def apply(op: str, *args: Scalar) -> Scalar:
    """The result of an operation, simplified where that is exact."""
    if op == "if":
        return choose(*args)
    kind = _result_kind(op, args)
    first, last = args[0], args[-1]
    if not isinstance(first, Term) and not isinstance(last, Term):
        try:
            value = _FOLD[op](*args)
        except (ArithmeticError, ValueError):
            # Harmless in a branch that is never taken; elsewhere it is reported as not finite.
            return math.nan
        return float(value) if kind == "Real" else value
    simpler = _simplify(op, first, last)
    if simpler is not None:
        return simpler if kind_of(simpler) == kind else apply("real", simpler)
    return Term(op, args, kind, variability_of(first, last))


def _simplify(op: str, first: Scalar, last: Scalar) -> Scalar:
    if op in ("+", "*", "and", "or") and isinstance(last, Term):
        first, last = last, first
    if op == "neg" and first.op == "neg":
        return first.args[0]
    if op == "real" and first.kind == "Real":
        return first
    if op == "-" and (first == 0 or first is last):
        return 0 if first is last else apply("neg", last)
    if isinstance(last, Term):
        return None
    if op in ("and", "or"):
        return first if last == (op == "and") else last
    if (last == 0 and op in ("+", "-")) or (last == 1 and op in ("*", "/", "^")):
        return first
    if last == -1 and op in ("*", "/"):
        return apply("neg", first)
    return 0 if last == 0 and op == "*" else None


def choose(condition: Scalar, then: Scalar, otherwise: Scalar) -> Scalar:
    if kind_of(condition) != "Boolean":
        raise ModelError(f"A condition must be Boolean, not {kind_of(condition)}.")
    if not isinstance(condition, Term):
        return then if condition else otherwise
    kind = common_kind(then, otherwise)
    if then is otherwise or (not isinstance(then, Term) and then == otherwise):
        return then
    if kind == "String":
        raise ModelError("A String cannot depend on a value that changes at run time.")
    return Term("if", (condition, then, otherwise), kind, variability_of(condition, then, otherwise))


def total(op: str, values: Iterable[Scalar], empty: Scalar) -> Scalar:
    """Combine the values from left to right."""
    result = None
    for value in values:
        result = value if result is None else apply(op, result, value)
    return empty if result is None else result


def walk(roots: Iterable[Scalar], known: Container[Term] = ()) -> Iterator[Term]:
    """Each term under ``roots`` once, after its arguments, and not looking under those that are ``known``."""
    seen: set[Term] = set()
    stack: list[tuple[Term | None, Iterator[Scalar]]] = [(None, iter(roots))]
    while stack:
        for term in stack[-1][1]:
            if isinstance(term, Term) and term not in seen and term not in known:
                seen.add(term)
                if term.args:
                    stack.append((term, iter(term.args)))
                    break
                yield term
        else:
            if finished := stack.pop()[0]:
                yield finished


def symbols_in(*roots: Scalar) -> list[Symbol]:
    return [term for term in walk(roots) if isinstance(term, Symbol)]


class Substitution:
    """Replaces symbols, keeping shared terms shared from one call to the next."""

    def __init__(self, values: Mapping[Any, Scalar]) -> None:
        self._done: dict[Term, Scalar] = dict(values)

    def define(self, symbol: Symbol, value: Scalar) -> None:
        """Add a replacement. No term that holds the symbol may have been substituted yet."""
        self._done[symbol] = value

    def open_symbols(self, value: Scalar) -> list[Symbol]:
        """The symbols in a value that have no replacement yet."""
        return [term for term in walk([value], self._done) if isinstance(term, Symbol)]

    def __call__(self, value: Scalar) -> Scalar:
        done = self._done
        if not isinstance(value, Term):
            return value
        for term in () if value in done else walk([value], done):
            args = [done[arg] if isinstance(arg, Term) else arg for arg in term.args]
            done[term] = term if all(map(operator.is_, args, term.args)) else apply(term.op, *args)
        return done[value]
