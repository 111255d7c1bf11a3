"""A user's hourly file, as the columns that the storage methods take."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from orchestrator.data import find_column
from orchestrator.data.files.headers import stem
from orchestrator.durations import Duration
from orchestrator.errors import InputError
from orchestrator.planning.columns import in_kilowatts, matching
from orchestrator.planning.demands import demand_values, finite_values, listed, step_of
from orchestrator.planning.files import in_unit, power_units, read_noted
from orchestrator.units import conversion

_DEMANDS = {"cooling", "heating"}


def read_site(
    path: Path,
    powers: Mapping[str, str | None],
    *,
    price: str | None = None,
    temperature: str | None = None,
    unit: str | None = None,
    price_unit: str | None = None,
    step: Duration | None = None,
    settings: Mapping[str, Any] | None = None,
    notes: list[str],
) -> pd.DataFrame:
    """``surplus`` and, where given, ``cooling`` and ``heating`` in kW, ``price`` per kWh and ``temperature``.

    ``powers`` maps ``cooling``, ``heating``, ``surplus``, ``pv`` and ``load`` to a header, or to a pattern
    whose columns are summed. If none of a kind is named, columns called by those words are taken.
    The price's currency is in ``attrs``.
    """
    chosen: dict[str, list[str]] = {}

    def choose(headers: list[str]) -> list[str]:
        chosen.update(_power_columns(headers, powers))
        others = (find_column(pd.DataFrame(columns=headers), name) for name in (price, temperature) if name)
        used = [*(header for group in chosen.values() for header in group), *others]
        if twice := [header for header in dict.fromkeys(used) if used.count(header) > 1]:
            raise InputError(f"{listed(twice)} would be used for two different things.")
        return used

    table = read_noted(path, notes, choose, settings)
    seconds = step_of(table.index, step)
    units = power_units(table, [header for group in chosen.values() for header in group], unit, notes)
    site = pd.DataFrame(index=table.index)
    for role, group in chosen.items():
        values = (demand_values if role in _DEMANDS else finite_values)(table[group], "column")
        site[role] = sum(in_kilowatts(values[header], units[header], seconds) for header in group)
    if "surplus" not in site:
        site["surplus"] = site.pop("pv") - site.pop("load")
    if temperature:
        site["temperature"] = in_unit(table, find_column(table, temperature), "degC")
    if price:
        site["price"], site.attrs["currency"] = _price(table, find_column(table, price), price_unit)
    if isinstance(site.index, pd.RangeIndex):
        site.index = pd.to_timedelta(site.index * seconds, unit="s")
    return site


def _power_columns(headers: list[str], powers: Mapping[str, str | None]) -> dict[str, list[str]]:
    plain = {stem(header).lower() for header in headers}
    patterns = {role: pattern for role, pattern in powers.items() if pattern}
    if not patterns.keys() & _DEMANDS:
        patterns |= {role: role for role in sorted(_DEMANDS & plain)}
    if not patterns.keys() & _DEMANDS:
        raise InputError(f"Name the demand with --cooling or --heating. The file has {listed(headers)}.")
    if "surplus" not in patterns:
        by_parts = "surplus" not in plain or patterns.keys() - _DEMANDS
        patterns = {
            role: role for role in (("pv", "load") if by_parts else ("surplus",)) if role in plain
        } | patterns
    if patterns.keys() - _DEMANDS not in ({"surplus"}, {"pv", "load"}):
        raise InputError(f"Give either --surplus, or both --pv and --load. The file has {listed(headers)}.")
    return {role: list(matching(headers, pattern, role).values()) for role, pattern in patterns.items()}


def _price(table: pd.DataFrame, header: str, given: str | None) -> tuple["pd.Series[float]", str]:
    stated = table.attrs["units"].get(header)
    if not (unit := stated or given):
        raise InputError(f"The header '{header}' names no unit. Give one with --price-unit, such as EUR/MWh.")
    if stated and given and conversion(stated, given) != (1, 0):
        raise InputError(f"The price's unit is given as {given}, but its header names {stated}.")
    currency = unit.partition("/")[0].strip()
    values = finite_values(table[[header]], "price")[header]
    return values * conversion(unit, f"{currency}/kWh")[0], currency


def parse_months(text: str | None) -> list[int] | None:
    """``"5-10"``, ``"11-4"`` across the new year, or ``"6,7,9"``."""
    if text is None:
        return None
    months = []
    for part in text.split(","):
        ends = [end.strip() for end in part.split("-")]
        if len(ends) > 2 or not all(end.isdecimal() and 1 <= int(end) <= 12 for end in ends):
            raise InputError(f"'{text}' is not a list of months. Write them like 5-10, 11-4 or 6,7,9.")
        first, last = int(ends[0]), int(ends[-1])
        months += [(first - 1 + later) % 12 + 1 for later in range((last - first) % 12 + 1)]
    return months
