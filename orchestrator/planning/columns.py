"""Pair the heating and cooling columns of a table into buildings, by patterns such as ``heat_*``."""

import re

import pandas as pd

from orchestrator.data.files.headers import everyday_unit, stem
from orchestrator.errors import InputError, suggest
from orchestrator.planning.demands import HOUR, listed
from orchestrator.units import conversion


def matching(headers: list[str], pattern: str, kind: str) -> dict[str, str]:
    """Each building's header. The building is named by what ``*`` and ``?`` stand for, less any unit."""
    # The reader takes a unit in brackets off each header, so it comes off the pattern too.
    bracketed = re.fullmatch(r"(.+?)[\s_]*[(\[]([^(\[]+)[)\]]", pattern)
    bare = bracketed[1] if bracketed and everyday_unit(bracketed[2]) else pattern
    expression = re.compile(re.sub(r"([*?]+)|[^*?]+", _translate, bare), re.IGNORECASE)
    columns: dict[str, str] = {}
    for header in headers:
        if found := expression.fullmatch(stem(header)) or expression.fullmatch(header):
            name = "_".join(filter(None, (part.strip(" _") for part in found.groups()))) or "building"
            if name in columns:
                raise InputError(
                    f"The {kind} columns '{columns[name]}' and '{header}' both belong to building '{name}'."
                )
            columns[name] = header
    if not columns:
        raise InputError(f"The {kind} pattern '{pattern}' matches no column. {suggest(pattern, headers)}")
    return columns


def pair_columns(
    headers: list[str], heating: str, cooling: str, *, unpaired: bool = False
) -> tuple[dict[str, str], dict[str, str]]:
    """The heating header and the cooling header of each building."""
    heat, cool = matching(headers, heating, "heating"), matching(headers, cooling, "cooling")
    if both := [header for header in heat.values() if header in cool.values()]:
        raise InputError(f"The patterns '{heating}' and '{cooling}' both match {listed(both)}.")
    lone = [header for name, header in (heat | cool).items() if name not in heat or name not in cool]
    if lone and not unpaired:
        raise InputError(
            f"The patterns '{heating}' and '{cooling}' do not pair up: no partner for {listed(lone)}. "
            "A building's two columns must agree in the part that * stands for. If these buildings have only "
            "one kind of demand, pass --unpaired."
        )
    return heat, cool


def in_kilowatts(values: pd.Series, unit: str, step: float) -> pd.Series:
    """Mean power from a power, or from the energy of each step."""
    for target, factor in (("kW", 1.0), ("kWh", HOUR / step)):
        try:
            return values * conversion(everyday_unit(unit) or unit, target)[0] * factor
        except InputError:
            continue
    raise InputError(f"The unit of '{values.name}' is '{unit}', which is neither a power nor an energy.")


def _translate(part: re.Match[str]) -> str:
    """Unlike in ``fnmatch``, a wildcard captures, and brackets are plain text."""
    if not part[1]:
        return re.escape(part[0])
    return f"({'.' * part[1].count('?')}{'.*' if '*' in part[1] else ''})"
