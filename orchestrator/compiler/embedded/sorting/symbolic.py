"""Terms as CasADi expressions."""

from collections.abc import Iterable

import casadi

from orchestrator.compiler.embedded.sorting.model import SX
from orchestrator.compiler.embedded.terms import Scalar, Symbol, Term, walk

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
        self._constants: dict[float, SX] = {}

    def __call__(self, value: Scalar) -> SX:
        for term in walk([value], self._done):
            self._done[term] = casadi.SX.sym(term.name) if isinstance(term, Symbol) else self._operation(term)
        return self._known(value)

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
