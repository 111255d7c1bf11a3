"""Arithmetic that carries units along, and the zero point of temperatures."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from orchestrator.errors import InputError
from orchestrator.units import conversion, is_temperature

Compute = Callable[[Mapping[str, Any]], Any]


@dataclass(frozen=True)
class Level:
    """How a value moves with the zero point of its temperature scale."""

    scale: str | None = None
    weight: float = 0.0
    """1 for a temperature, 0 for a difference, 0.5 for half a temperature."""
    guessed: bool = False
    """A plain number was subtracted. It was taken as a temperature, but may be a difference."""
    mixed: bool = False
    """Temperatures of two scales went into it, so the weight has to be right."""

    def offset(self, scale: str | None) -> float:
        """From this scale's zero to the other's."""
        return conversion(self.scale, scale)[1] if self.scale and scale else 0.0


@dataclass(frozen=True)
class Formula:
    compute: Compute
    unit: str | None
    """None if something in it declares no unit."""
    names: frozenset[str] = frozenset()
    level: Level = Level()
    plain: bool = False
    """A number without a unit, which takes that of what it is added to or compared with."""
    factors: tuple[float, ...] = ()
    """The plain numbers that it was multiplied by."""

    def to(self, unit: str) -> "Formula":
        gain, _ = conversion(self.unit or unit, unit, relative=True)
        level, offset = self.level, 0.0
        if level.scale and is_temperature(unit):
            # Above 1 it is a temperature plus a difference that the model does not declare as one.
            offset = level.offset(unit) * min(level.weight, 1)
            level = replace(level, scale=unit)
        return replace(self, compute=lambda v: self.compute(v) * gain + offset, unit=unit, level=level)

    def checked(self) -> "Formula":
        if self.level.mixed and round(self.level.weight, 2) not in (0, 1):
            raise _unclear()
        return self


def named(name: str, unit: str | None, *, relative: bool = False) -> Formula:
    level = Level(unit, 1.0) if not relative and (unit is None or is_temperature(unit)) else Level()
    return Formula(lambda values: values[name], unit, frozenset({name}), level)


def number(value: float, unit: str | None = None) -> Formula:
    # Assumed: no plant is colder than 100 K, so fewer kelvin are a difference.
    typed = named("", unit or "1", relative=unit == "K" and value < 100)
    return Formula(lambda _: np.float64(value), typed.unit, level=typed.level, plain=unit is None)


def negative(operand: Formula) -> Formula:
    level = replace(operand.level, weight=-operand.level.weight)
    return replace(operand, compute=lambda values: -operand.compute(values), level=level)


def align(function: Any, left: Formula, right: Formula) -> Formula:
    """A sum, difference, comparison, minimum or maximum, in the unit of the left side."""
    sign = {np.add: 1, np.subtract: -1}.get(function, 0)
    if left.plain or right.plain:
        typed = right if left.plain else left
        unit, level = typed.unit, typed.level
        if sign and level.weight:
            cancels = sign < 0 and level.weight == 1
            level = replace(level, weight=float(not cancels), guessed=cancels)
    else:
        unit, (right, level) = right.unit and left.unit, _levelled(left, right, sign)
    return Formula(
        lambda values: function(left.compute(values), right.compute(values)),
        unit,
        left.names | right.names,
        level,
        left.plain and right.plain,
        left.factors + right.factors,
    )


def product(left: Formula, right: Formula, *, divide: bool) -> Formula:
    function = np.divide if divide else np.multiply
    factors = left.factors + (() if divide else right.factors)
    if right.plain or (left.plain and not divide):
        scaled, plain = (left, right) if right.plain else (right, left)
        with np.errstate(all="ignore"):
            factor = float(function(1.0, plain.compute({})))
        weight = round(scaled.level.weight * factor, 12) if math.isfinite(factor) else 0.0
        unit, level, factors = scaled.unit, replace(scaled.level, weight=weight), (*factors, factor)
    else:
        unit = left.unit and right.unit and f"({left.unit}){'*/'[divide]}({right.unit})"
        # A temperature keeps its zero point in a flow-weighted mean, but not in a ratio.
        levels = [side.level for side in (left, right) if side.level.weight]
        level = levels[0] if len(levels) == 1 and not (divide and right.level.weight) else Level()
    return Formula(
        lambda values: function(left.compute(values), right.compute(values)),
        unit,
        left.names | right.names,
        level,
        left.plain and right.plain,
        factors,
    )


def _levelled(left: Formula, right: Formula, sign: int) -> tuple[Formula, Level]:
    """The right side in the left's unit and temperature scale, and the level of the two combined."""
    own, other = left.level, right.level
    if left.unit is None or right.unit is None:
        return right, Level(None, own.weight + sign * other.weight)
    gain, _ = conversion(right.unit, left.unit, relative=True)
    apart = bool(other.offset(own.scale))
    if not sign and own.weight != other.weight:
        # What is compared is of one kind, whatever a plain number or an undeclared difference made of it.
        known = other if own.guessed else own if other.guessed else min(own, other, key=lambda x: x.weight)
        own, other = (replace(side, weight=known.weight) for side in (own, other))
    offset, mixed = 0.0, own.mixed or other.mixed
    if apart and sign and ((own.guessed and other.weight) or (other.guessed and own.weight)):
        raise _unclear()
    if apart and own.weight and other.weight:
        if abs(other.weight) > 1 or not is_temperature(left.unit):
            raise _unclear()
        offset, mixed = other.offset(own.scale) * other.weight, True
    scale = own.scale if own.weight else other.scale or own.scale
    level = Level(scale, round(own.weight + sign * other.weight, 12), mixed=mixed)
    return replace(right, compute=lambda values: right.compute(values) * gain + offset), level


def _unclear() -> InputError:
    return InputError(
        "it mixes temperature scales, and it is not clear which terms are differences. Subtract the "
        "temperatures first, write numbers as '5 K' or '20 degC', and give a signal that is a difference "
        "the unit delta_degC."
    )
