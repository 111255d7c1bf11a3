"""Demands, weather and prices from a user's files, in the units that the planning tools take."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from orchestrator.data import read_table
from orchestrator.data.files.headers import everyday_unit
from orchestrator.data.spec import FileSettings
from orchestrator.durations import Duration
from orchestrator.errors import InputError, unknown
from orchestrator.planning.campus import generated_weather
from orchestrator.planning.columns import in_kilowatts, pair_columns
from orchestrator.planning.demands import HOUR, Demands, demand_values, listed, step_of
from orchestrator.units import conversion


def read_demands(
    path: Path | str,
    heating: str,
    cooling: str,
    *,
    unit: str | None = None,
    step: Duration | None = None,
    unpaired: bool = False,
    settings: Mapping[str, Any] | None = None,
    notes: list[str] | None = None,
) -> Demands:
    """The columns that match two patterns, in kW. What had to be assumed is added to ``notes``."""
    notes = [] if notes is None else notes

    def paired(names: list[str]) -> list[str]:
        pairs = pair_columns(names, heating, cooling, unpaired=unpaired)
        return [header for kind in pairs for header in kind.values()]

    table = read_noted(path, notes, paired, settings)
    headers = list(table.columns)
    heat, cool = pair_columns(headers, heating, cooling, unpaired=unpaired)
    values, seconds = demand_values(table[headers], "column"), step_of(table.index, step)

    units = power_units(table, headers, unit, notes)

    def frame(columns: Mapping[str, str]) -> pd.DataFrame:
        power = {
            name: in_kilowatts(values[header], units[header], seconds) for name, header in columns.items()
        }
        return pd.DataFrame(power).reindex(columns=list(heat | cool), fill_value=0.0)

    return Demands.checked(frame(heat), frame(cool), seconds)


def power_units(
    table: pd.DataFrame, headers: list[str], unit: str | None, notes: list[str]
) -> dict[str, str]:
    """Each column's unit: that of its header, else ``unit``, else kW."""
    units = {header: table.attrs["units"][header] for header in headers}
    silent = [header for header in headers if not units[header]]
    if unit and not silent and (others := set(units.values()) - {everyday_unit(unit) or unit}):
        raise InputError(f"The unit is given as {unit}, but the headers name {listed(sorted(others))}.")
    if silent and not unit:
        if set(units.values()) - {None, "kW"}:
            raise InputError(f"Other columns name a unit, but not {listed(silent)}. Give theirs with --unit.")
        notes.append(f"The values are taken as kW, as no unit is named for {listed(silent, 2)}.")
    return {header: own or unit or "kW" for header, own in units.items()}


def read_conditions(
    demands: Demands,
    weather: Path | None,
    prices: Path | None = None,
    soil: Path | None = None,
    *,
    temperature: str | None = None,
    irradiance: str | None = None,
    price_column: str | None = None,
    notes: list[str],
) -> dict[str, Any]:
    """The arguments ``weather``, ``prices`` and ``soil`` of ``design_network``, from the files given."""
    if not weather and (temperature or irradiance):
        raise InputError("--temperature and --irradiance name columns of a file. Give it with --weather.")
    if not prices and price_column:
        raise InputError("--price-column names a column of a file. Give it with --prices.")
    advice = "Name one with --price-column."
    return {
        "weather": _weather(weather, temperature, irradiance, notes)
        if weather
        else _stand_in(demands, notes),
        "prices": _series(prices, price_column, "EUR/MWh", advice, notes) if prices else None,
        "soil": _series(soil, None, "degC", "It must have one.", notes) if soil else None,
    }


def _weather(path: Path, temperature: str | None, irradiance: str | None, notes: list[str]) -> pd.DataFrame:
    headers = [temperature or "temp_air", irradiance or "ghi"]
    try:
        table = read_noted(path, notes, headers)
    except InputError as error:
        if temperature and irradiance:
            raise
        raise InputError(
            f"{error} The weather's columns are set by --temperature and --irradiance."
        ) from None
    return pd.DataFrame(
        {"temp_air": in_unit(table, headers[0], "degC"), "ghi": in_unit(table, headers[1], "W/m2")}
    )


def _stand_in(demands: Demands, notes: list[str]) -> pd.DataFrame:
    notes.append(
        "The weather is generated, for western Germany, and unrelated to the demands' own. Give --weather."
    )
    year = generated_weather()
    if isinstance(demands.heating.index, pd.DatetimeIndex):
        return year
    return year.iloc[np.arange(round(len(demands.heating) * demands.step / HOUR)) % len(year)].reset_index()


def _series(path: Path, column: str | None, unit: str, advice: str, notes: list[str]) -> pd.Series:
    table = read_noted(path, notes, [column] if column else None)
    numeric = list(table.select_dtypes("number").columns)
    if len(numeric) != 1:
        raise InputError(f"{path} has {len(numeric)} columns of numbers: {listed(numeric)}. {advice}")
    return in_unit(table, numeric[0], unit)


def read_noted(
    path: Path | str,
    notes: list[str],
    columns: list[str] | Callable[[list[str]], list[str]] | None = None,
    settings: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """The file as a table. What the reader assumed is added to ``notes``."""
    for key in settings or ():
        if key not in FileSettings.model_fields:
            raise unknown("setting for reading a file", key, FileSettings.model_fields)
    table = read_table(Path(path), columns, **(settings or {}))
    notes.extend(table.attrs["notes"])
    if table.index.name == "time" and not isinstance(table.index, pd.DatetimeIndex):
        table.index = pd.to_timedelta(table.index.to_numpy(), unit="s")
    return table


def in_unit(table: pd.DataFrame, header: str, unit: str) -> pd.Series:
    """A column converted to ``unit``. One that names no unit is taken to be in it."""
    try:
        gain, offset = conversion(table.attrs["units"].get(header) or unit, unit)
    except InputError as error:
        raise InputError(f"The column '{header}' is needed in {unit}. {error}") from None
    return pd.to_numeric(table[header], errors="coerce") * gain + offset
