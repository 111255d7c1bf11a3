"""Arithmetic on signals or KPIs, as written in a scenario, with units carried along."""

import ast
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from orchestrator.errors import InputError, unknown
from orchestrator.units import conversion

Compute = Callable[[Mapping[str, Any]], Any]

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


@dataclass(frozen=True)
class Formula:
    compute: Compute
    unit: str | None
    """None if something in it declares no unit."""
    names: frozenset[str] = frozenset()
    relative: bool = False
    """Whether it is a difference, to which the offset of degC does not apply."""

    def to(self, unit: str) -> "Formula":
        gain, offset = conversion(self.unit or unit, unit, relative=self.relative)
        return replace(self, compute=lambda values: self.compute(values) * gain + offset, unit=unit)


def named(name: str, unit: str | None, *, relative: bool = False) -> Formula:
    return Formula(lambda values: values[name], unit, frozenset({name}), relative)


def parse(text: str, known: Mapping[str, Formula], what: str) -> Formula:
    """Read ``+ - * / **``, one comparison at a time, ``abs``, ``min`` and ``max`` over the known names.

    In sums, comparisons, ``min`` and ``max`` the right side is converted to the left side's unit, and a
    plain number is in the unit of the other side.
    """
    if text.strip() in known:
        return known[text.strip()]
    # Names such as `my-plant.T[1]` are not Python, so each is swapped for one that is.
    present = sorted((name for name in known if name in text), key=len, reverse=True)
    pattern = rf"(?<![\w.])(?:{'|'.join(map(re.escape, present)) or '(?!)'})(?![\w.\[(])"
    source = re.sub(pattern, lambda match: f"_{present.index(match[0])}_", text).strip()
    operands = {f"_{index}_": known[name] for index, name in enumerate(present)}

    def read(node: ast.expr) -> Formula:
        match node:
            case ast.Name(id=name) if name in operands:
                return operands[name]
            case ast.Name() | ast.Attribute() | ast.Subscript():
                raise unknown(
                    what, re.sub(r"\b_(\d+)_", lambda m: present[int(m[1])], ast.unparse(node)), known
                )
            case ast.Constant(value=int() | float() as number):
                return Formula(lambda _: np.float64(number), "1")
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return _apply(np.negative, read(operand))
            case ast.Call(func=ast.Name(id="abs"), args=[operand], keywords=[]):
                return _apply(np.abs, read(operand))
            case ast.Call(func=ast.Name(id="min" | "max" as name), args=[left, right], keywords=[]):
                return _align(_FUNCTIONS[name], read(left), read(right))
            case ast.Compare(left=left, ops=[operator], comparators=[right]) if (
                type(operator) in _COMPARISONS
            ):
                test = _align(_COMPARISONS[type(operator)], read(left), read(right))
                return Formula(lambda values: test.compute(values) * 1.0, "1", test.names)
            case ast.BinOp(left=left, op=ast.Add(), right=right):
                return _align(np.add, read(left), read(right))
            case ast.BinOp(left=left, op=ast.Sub(), right=right):
                return _align(np.subtract, read(left), read(right))
            case ast.BinOp(left=left, op=ast.Mult() | ast.Div() as operator, right=right):
                return _product(read(left), read(right), divide=isinstance(operator, ast.Div))
            case ast.BinOp(left=left, op=ast.Pow(), right=ast.Constant(value=int() as power)) if (
                1 < power < 10
            ):
                base = read(left)
                unit = base.unit and f"({base.unit})**{power}"
                return Formula(lambda values: base.compute(values) ** power, unit, base.names, True)
        raise InputError(f"'{text}' may use only + - * /, whole powers, comparisons, abs, min and max.")

    try:
        if len(text) <= _LONGEST:
            return read(ast.parse(" ".join(source.split()), mode="eval").body)
    except (SyntaxError, RecursionError, ValueError):
        pass
    raise InputError(f"'{text:.200}' is neither a {what} nor a formula that can be read.")


def _apply(function: Any, operand: Formula) -> Formula:
    return replace(operand, compute=lambda values: function(operand.compute(values)))


def _align(function: Any, left: Formula, right: Formula) -> Formula:
    both = bool(left.names and right.names)
    if both and left.unit and right.unit:
        adds = function in (np.add, np.subtract)
        right = replace(right, relative=right.relative or (left.relative and not adds)).to(left.unit)
    unit = (left.unit and right.unit) if both else (left if left.names else right).unit
    relative = all(side.relative for side in (left, right) if side.names)
    if function is np.subtract and not (both and right.relative):
        relative = True
    return Formula(
        lambda values: function(left.compute(values), right.compute(values)),
        unit,
        left.names | right.names,
        relative,
    )


def _product(left: Formula, right: Formula, *, divide: bool) -> Formula:
    function = np.divide if divide else np.multiply
    if not right.names or (not left.names and not divide):
        scaled = right if right.names else left
        unit, relative = scaled.unit, scaled.relative
    else:
        unit, relative = left.unit and right.unit and f"({left.unit}){'*/'[divide]}({right.unit})", True
    return Formula(
        lambda values: function(left.compute(values), right.compute(values)),
        unit,
        left.names | right.names,
        relative,
    )
