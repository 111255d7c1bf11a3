"""Checks for the options of a controller or a generator, which come from a scenario as they were typed."""

import math
import numbers

from orchestrator.errors import InputError

_ROUNDING = 1e-9


def within(name: str, value: float, low: float = 0.0, high: float = math.inf, unit: str = "") -> float:
    """``value``, if it is a finite number in the range."""
    number = isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value)
    if not (number and low - _ROUNDING <= value <= high + _ROUNDING):
        limits = f"of at least {low:g}" if math.isinf(high) else f"from {low:g} to {high:g}"
        raise InputError(f"'{name}' must be a number {limits}{unit and ' '}{unit}, not {value!r}.")
    return float(value)


def flag(name: str, value: bool) -> bool:
    """``value``, if it is true or false. A word such as "no" would otherwise count as true."""
    if value not in (True, False):
        raise InputError(f"'{name}' must be true or false, not {value!r}.")
    return bool(value)
