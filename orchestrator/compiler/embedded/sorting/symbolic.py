"""Terms as CasADi expressions."""

from collections.abc import Iterable

import casadi

from orchestrator.compiler.embedded.sorting.model import SX
from orchestrator.compiler.embedded.terms import Scalar, Symbol, Term, Variability, variability_of, walk

_BINARY = {
    "+": casadi.OP_ADD,
    "-": casadi.OP_SUB,
    "*": casadi.OP_MUL,
    "/": casadi.OP_DIV,
    "^": casadi.OP_POW,
    "<": casadi.OP_LT,
    "<=": casadi.OP_LE,
    "==": casadi.OP_EQ,
    "<>": casadi.OP_NE,
    "and": casadi.OP_AND,
    "or": casadi.OP_OR,
    "min": casadi.OP_FMIN,
    "max": casadi.OP_FMAX,
    "atan2": casadi.OP_ATAN2,
}
_MIRRORED = {">": casadi.OP_LT, ">=": casadi.OP_LE}


class Translator:
    def __init__(self) -> None:
        self._done: dict[Term, SX] = {}
        self._reciprocals = False
        self._constants: dict[float, SX] = {}

    def __call__(self, value: Scalar) -> SX:
        for term in walk([value], self._done):
            self._done[term] = casadi.SX.sym(term.name) if isinstance(term, Symbol) else self._operation(term)
        return self._known(value)

    def with_reciprocals(self) -> "Translator":
        """One with the same symbols that multiplies by ``1/p`` where this one divides by a parameter.

        The reciprocal is computed once, so it is faster, but it can change the last digit.
        """
        other = Translator()
        other._done = {term: value for term, value in self._done.items() if isinstance(term, Symbol)}
        other._reciprocals = True
        return other

    def column(self, values: Iterable[Scalar]) -> SX:
        return casadi.vertcat(casadi.SX(0, 1), *map(self, values))

    def _known(self, value: Scalar) -> SX:
        if isinstance(value, Term):
            return self._done[value]
        if value not in self._constants:
            self._constants[value] = casadi.SX(float(value))
        return self._constants[value]

    def _operation(self, term: Term) -> SX:
        op, args = term.op, [self._known(arg) for arg in term.args]
        if (
            op == "/"
            and self._reciprocals
            and variability_of(term.args[1]) <= Variability.PARAMETER < term.variability
        ):
            return casadi.SX.binary(casadi.OP_MUL, args[0], casadi.SX.unary(casadi.OP_INV, args[1]))
        if op in _BINARY:
            return casadi.SX.binary(_BINARY[op], *args)
        if op in _MIRRORED:
            return casadi.SX.binary(_MIRRORED[op], *reversed(args))
        if op in ("real", "ordinal"):
            return args[0]
        if op == "if":
            return casadi.if_else(*args)
        if op == "log10":
            return casadi.log10(*args)
        return casadi.SX.unary(getattr(casadi, "OP_FABS" if op == "abs" else f"OP_{op.upper()}"), *args)
