"""The check of a strategy's numeric options."""

from orchestrator import InputError

HEATING_RANGE = (318.15, 331.15)
"""The heating supply temperatures that the plant accepts, in K."""
COOLING_RANGE = (274.15, 283.15)
"""The same for space cooling."""


def within(name: str, value: float, low: float, high: float, unit: str = "") -> float:
    """``value``, if it is a number in the range. The plant would hold it there in silence."""
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float)
        or not low - 1e-9 <= value <= high + 1e-9
    ):
        raise InputError(
            f"'{name}' must be a number from {low:g} to {high:g}{unit and ' '}{unit}, not {value!r}."
        )
    return float(value)
