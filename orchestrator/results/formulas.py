"""Formulas over signals or KPIs, as a scenario writes them."""

import ast
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial, reduce
from itertools import pairwise
from typing import Any

import numpy as np

from orchestrator.errors import InputError, unknown
from orchestrator.results.arithmetic import Formula, align, negative, number, product
from orchestrator.units import quantity

_FUNCTIONS: dict[str, Any] = {"min": np.minimum, "max": np.maximum}
_COMPARISONS: dict[type, Any] = {
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
}
_LONGEST = 4000


def parse(text: str, known: Mapping[str, Formula], what: str) -> Formula:
    """Read ``+ - * / **``, comparisons, ``and``, ``or``, ``abs``, ``min`` and ``max`` over the known names.

    In sums, comparisons, ``min`` and ``max`` the right side is converted to the left side's unit, and a
    plain number is in the unit of the other side. A number in quotes has its own: ``'0.25 EUR/kWh'``.
    """
    if text.strip() in known:
        return known[text.strip()]
    # Names such as `my-plant.T[1]` are not Python, so each is swapped for one that is.
    present = sorted((name for name in known if name in text), key=len, reverse=True)
    pattern = rf"(?<![\w.])({'|'.join(map(re.escape, present)) or '(?!)'})(?![\w.\[(])|'[^']*'|\"[^\"]*\""
    source = re.sub(pattern, lambda match: f"_{present.index(match[1])}_" if match[1] else match[0], text)
    operands = {f"_{index}_": known[name] for index, name in enumerate(present)}

    def read(node: ast.expr) -> Formula:
        match node:
            case ast.Name(id=name) if name in operands:
                return operands[name]
            case ast.Name() | ast.Attribute() | ast.Subscript():
                raise unknown(
                    what, re.sub(r"\b_(\d+)_", lambda m: present[int(m[1])], ast.unparse(node)), known
                )
            case ast.Constant(value=int() | float() as value):
                return number(value)
            case ast.Constant(value=str() as written):
                if amount := quantity(written):
                    return number(*amount)
                raise InputError(f"'{written}' is not a number with a known unit, such as '0.25 EUR/kWh'.")
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return negative(read(operand))
            case ast.Call(func=ast.Name(id="abs"), args=[operand], keywords=[]):
                inner = read(operand)
                return replace(inner, compute=lambda values: np.abs(inner.compute(values)))
            case ast.Call(func=ast.Name(id="min" | "max" as name), args=[_, _, *_] as args, keywords=[]):
                return reduce(partial(align, _FUNCTIONS[name]), map(read, args))
            case ast.Compare(left=left, ops=ops, comparators=rest) if {*map(type, ops)} <= {*_COMPARISONS}:
                pairs = zip(ops, pairwise(map(read, [left, *rest])), strict=True)
                return _truth(np.logical_and, [align(_COMPARISONS[type(op)], *pair) for op, pair in pairs])
            case ast.BoolOp(op=op, values=tests):
                return _truth(
                    np.logical_and if isinstance(op, ast.And) else np.logical_or, [*map(read, tests)]
                )
            case ast.BinOp(left=left, op=ast.Add(), right=right):
                return align(np.add, read(left), read(right))
            case ast.BinOp(left=left, op=ast.Sub(), right=right):
                return align(np.subtract, read(left), read(right))
            case ast.BinOp(left=left, op=ast.Mult() | ast.Div() as operator, right=right):
                return product(read(left), read(right), divide=isinstance(operator, ast.Div))
            case ast.BinOp(left=left, op=ast.Pow(), right=ast.Constant(value=int() as power)) if (
                1 < power < 10
            ):
                base = read(left)
                unit = base.unit if base.plain else base.unit and f"({base.unit})**{power}"
                return Formula(
                    lambda values: base.compute(values) ** power, unit, base.names, plain=base.plain
                )
        raise InputError(
            f"'{text}' may use only + - * /, whole powers, comparisons, and, or, abs, min and max."
        )

    try:
        if len(text) <= _LONGEST:
            return read(ast.parse(" ".join(source.replace("^", "**").split()), mode="eval").body).checked()
    except (SyntaxError, RecursionError, ValueError, OverflowError):
        pass
    raise InputError(f"'{text:.200}' is neither a {what} nor a formula that can be read.")


def _truth(join: Any, tests: list[Formula]) -> Formula:
    """1 where the tests hold, and else 0."""
    return Formula(
        lambda values: reduce(join, (test.compute(values) for test in tests)) * 1.0,
        "1",
        frozenset().union(*(test.names for test in tests)),
    )
