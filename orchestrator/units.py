"""Unit conversion, for units as Modelica, FMI and data files spell them."""

import re
from functools import cache
from typing import Any

from orchestrator.errors import InputError

# Each currency is a dimension of its own, as no exchange rate is right for every date.
CURRENCIES = (
    *("AUD", "BRL", "CAD", "CHF", "CNY", "CZK", "DKK", "EUR", "GBP", "HUF", "INR", "ISK", "JPY", "KRW"),
    *("MXN", "NOK", "NZD", "PLN", "RON", "SEK", "TRY", "USD", "ZAR"),
)
_SYMBOLS = {"€": "EUR", "£": "GBP", "$": "USD", "º": "°", "℃": "°C", "·": "*", "⋅": "*", "^": "**"}
_NAMED_SI = ("1", "K", "J", "W", "Pa", "V", "A", "C", "N")
_LONGEST = 200
_TEMPERATURE = re.compile(r"K|℃|(?:deg|degree|[°º])[CFKR]|(?:degree_)?(?i:celsius|fahrenheit|kelvin)")
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.].*)")
# Pint evaluates arithmetic, so nothing but a unit's own syntax may reach it.
_EXPONENT = r"\*\*\s*(?:[-+]?\d{1,2}|\([-+]?\d{1,2}\))(?![\d.])(?!\s*\*\*)"
_GRAMMAR = re.compile(rf"(?:[^\W\d]|[°%‰/() ⁻]|\*(?!\*)|1(?![\d.]|\s*\*\*)|{_EXPONENT})+")


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(on_redefinition="ignore")
    for currency in CURRENCIES:
        registry.define(f"{currency} = [{currency}]")
    for definition in ("Ohm = ohm", "rev = revolution", "var = watt", "Wp = watt", "kmh = km / hour"):
        registry.define(definition)
    registry.define("MMBtu = 1e6 * Btu")
    return registry


@cache
def _parse(unit: str) -> Any:
    text = unit.strip()
    for symbol, name in _SYMBOLS.items():
        text = text.replace(symbol, name)
    text = re.sub(r"(?<=[A-Za-z)])([-+]?\d+)", r"**\1", text).replace(".", "*")
    if text in {"", "-"}:
        text = "1"
    if len(text) <= _LONGEST and _GRAMMAR.fullmatch(text):
        try:
            return _registry().parse_units(text)
        except Exception:  # Pint lets its tokenizer's and evaluator's errors through, of many kinds
            pass
    raise InputError(f"'{unit}' is not a known unit. Write units like 'kW', 'degC', 'W/(m2.K)', 'EUR/MWh'.")


def is_unit(text: str) -> bool:
    """Whether the text names a unit."""
    try:
        _parse(text)
    except InputError:
        return False
    return True


def is_temperature(unit: str) -> bool:
    """Whether the unit is a temperature scale, with a zero point of its own."""
    return bool(_TEMPERATURE.fullmatch(unit.strip()))


def quantity(text: str) -> tuple[float, str] | None:
    """The number and the unit in a text such as ``"3 kW"``, if it is one."""
    found = _QUANTITY.fullmatch(text)
    return (float(found[1]), found[2].strip()) if found and is_unit(found[2]) else None


@cache
def conversion(source: str, target: str, *, relative: bool = False) -> tuple[float, float]:
    """``(gain, offset)`` such that a value in ``target`` is ``gain * value + offset``.

    With ``relative`` the value is a difference, so 1 degC is 1 K.
    """
    if source == target:
        return 1.0, 0.0
    old, new = _parse(source), _parse(target)
    if old.dimensionality != new.dimensionality:
        raise InputError(f"'{source}' cannot be converted to '{target}': they measure different things.")
    (old_gain, old_offset), (new_gain, new_offset) = _to_base(old), _to_base(new)
    offset = 0.0 if relative else (old_offset - new_offset) / new_gain
    return _tidy(old_gain / new_gain), _tidy(offset)


@cache
def si_unit(unit: str) -> str:
    """The coherent SI unit of the same dimension: ``"J"`` for ``"kWh"``, ``"EUR/J"`` for ``"EUR/MWh"``."""
    if unit in _NAMED_SI:
        return unit
    dimension = _parse(unit).dimensionality
    currency = next((name for name in CURRENCIES if f"[{name}]" in dimension), None)
    names = [*_NAMED_SI, *([currency, f"{currency}/J"] if currency else ["W/m2", "J/m2", "W/K", "J/K"])]
    for name in names:
        if _parse(name).dimensionality == dimension:
            return name
    return f"{_registry().get_base_units(_parse(unit))[1]:~C}"


def _to_base(unit: Any) -> tuple[float, float]:
    zero, one = (_registry().Quantity(value, unit) for value in (0.0, 1.0))
    return float((one - zero).to_base_units().magnitude), float(zero.to_base_units().magnitude)


def _tidy(factor: float) -> float:
    """Drop the rounding error of chained factors, so that kW to W is exactly 1000."""
    short = float(f"{factor:.12g}")
    return short if abs(short - factor) <= 4e-15 * abs(factor) else factor
