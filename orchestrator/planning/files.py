"""Demands, weather and prices from a user's files, in the units that the planning tools take."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from orchestrator.data.files.headers import everyday_unit
from orchestrator.data.frames import read_columns, read_signals
from orchestrator.data.spec import ColumnSpec, FileSettings
from orchestrator.durations import Duration
from orchestrator.errors import InputError, unknown
from orchestrator.planning.campus import generated_weather
from orchestrator.planning.columns import in_kilowatts, pair_columns
from orchestrator.planning.demands import HOUR, Demands, demand_values, listed, step_of
from orchestrator.units import conversion

_SETTINGS = (*FileSettings.model_fields, "column", "unit", "exchange_rate")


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
    settings: Mapping[str, Any] | None = None,
    notes: list[str],
) -> dict[str, Any]:
    """The arguments ``weather``, ``prices`` and ``soil`` of ``design_network``, from the files given.

    ``settings`` have keys such as ``prices.timezone``.
    """
    if not weather and (temperature or irradiance):
        raise InputError("--temperature and --irradiance name columns of a file. Give it with --weather.")
    if not prices and price_column:
        raise InputError("--price-column names a column of a file. Give it with --prices.")
    files = {"weather": weather, "prices": prices, "soil": soil}
    own: dict[str, dict[str, Any]] = {name: {} for name, path in files.items() if path}
    for key, value in (settings or {}).items():
        name, _, setting = key.partition(".")
        if name not in own:
            raise InputError(f"--read {key} is for no file that is given. Those are: {listed(list(own))}.")
        if setting not in _SETTINGS:
            raise unknown("setting for reading a file", key, [f"{name}.{known}" for known in _SETTINGS])
        own[name][setting] = value

    def read(name: str, path: Path, columns: Mapping[str, ColumnSpec]) -> pd.DataFrame:
        return _noted(read_signals(path, columns, own[name], f"--read {name}."), notes)

    found: dict[str, Any] = {"prices": None, "soil": None}
    if weather:
        air = ColumnSpec(column=temperature, unit="degC")
        sun = ColumnSpec(column=irradiance, unit="W/m2", aliases=("poa_global",))
        try:
            found["weather"] = read("weather", weather, {"temp_air": air, "ghi": sun})
        except InputError as error:
            advice = "Name the columns with --temperature and --irradiance."
            raise InputError(re.sub(r"Choose one with .*", advice, str(error))) from None
    else:
        found["weather"] = _stand_in(demands, notes)
    if prices:
        found["prices"] = read("prices", prices, {"price": ColumnSpec(column=price_column, unit="EUR/MWh")})[
            "price"
        ]
        if 0 < (highest := found["prices"].abs().max()) < 5:
            notes.append(
                f"The spot prices are at most {highest:g} EUR/MWh. If they are for a kWh, "
                "add --read prices.unit=EUR/kWh."
            )
    if soil:
        found["soil"] = read("soil", soil, {"soil": ColumnSpec(unit="degC")})["soil"]
    return found


def _stand_in(demands: Demands, notes: list[str]) -> pd.DataFrame:
    notes.append(
        "The weather is generated, for western Germany, and unrelated to the demands' own. Give --weather."
    )
    year = generated_weather()
    if isinstance(demands.heating.index, pd.DatetimeIndex):
        return year
    return year.iloc[np.arange(round(len(demands.heating) * demands.step / HOUR)) % len(year)].reset_index()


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
    return _noted(read_columns(Path(path), columns, settings or {}, "--read "), notes)


def _noted(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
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
