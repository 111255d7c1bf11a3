"""A file's numbers in their signal's unit. Nothing is taken for another currency or dimension."""

from dataclasses import replace

import numpy as np

from orchestrator.data.files.headers import currency, everyday_unit
from orchestrator.data.files.records import Field, Records
from orchestrator.data.files.weather import SUN, WEATHER_UNITS, weather_name
from orchestrator.data.spec import ColumnSpec, DataSpec
from orchestrator.data.window import HOUR, Floats
from orchestrator.errors import InputError
from orchestrator.units import conversion, is_unit, si_unit


def converted(records: Records, field: Field, name: str, column: ColumnSpec, spec: DataSpec) -> Field:
    if field.values is None or field.problem:
        return field
    source, values, target = records.source, field.values, column.unit
    kind = name if name in WEATHER_UNITS or name in SUN else weather_name(field)
    field = replace(field, hold=True) if kind in SUN and field.hold is None else field
    stated = column.file_unit or spec.unit
    unit = (
        (everyday_unit(stated) or stated)
        if stated
        else field.unit or _bare_weather(records, field, kind, target)
    )
    key = "unit" if len(records.fields) == 1 or len(spec.columns) == 1 else f"columns.{name}.file_unit"
    if currency(unit) or currency(target):
        unit, rate = _money(records, field, unit, target, spec.exchange_rate)
        values = values * rate
    if unit is None:
        if target and spec.generator:
            source.note(f"'{field.name}' states no unit, and was read as {target}. If not, set `{key}`.")
        return replace(field, unit=target)
    if target is None and unit.startswith("1/") and unit.endswith("Wh"):  # a price without its currency
        return replace(field, unit=None)
    if target is None and not (
        everyday_unit(unit) == unit or unit in WEATHER_UNITS.values() or is_unit(unit)
    ):
        source.note(
            f"'{unit}', the unit of '{field.name}', is not known, so nothing is converted. Set `{key}`."
        )
        return replace(field, unit=None)
    if target in (None, unit):
        return replace(field, values=values, unit=unit)
    try:
        if not currency(unit) and is_unit(unit) and si_unit(f"({unit})/s") == si_unit(target):
            values, unit = _rate(records, field, values, unit), f"({unit})/s"
            field = replace(field, hold=True)
        gain, offset = conversion(unit, target)
    except InputError as error:
        raise source.error(
            f"'{field.header}' does not fit '{name}'. {error} If the header is wrong, set `{key}`."
        ) from None
    return replace(field, values=values * gain + offset, unit=target)


def _money(
    records: Records, field: Field, unit: str | None, target: str | None, rate: float | None
) -> tuple[str | None, float]:
    """A price's unit in the target's currency, and the factor that takes it there."""
    source, wanted = records.source, currency(target)
    if (
        unit
        and wanted
        and (unit[:2] == "1/" or (unit[:3] == "kr/" and wanted in ("DKK", "ISK", "NOK", "SEK")))
    ):
        unit = wanted + unit[unit.index("/") :]
        source.note(f"'{field.name}' was read as {unit}. If its currency is another, set `unit`.")
    own = currency(unit)
    if (
        unit
        and own
        and unit.endswith("W")
        and np.median(records.lengths) == HOUR
        and not (target or "").endswith("W")
    ):
        source.note(f"hourly prices in {unit} were read as {unit}h.")
        unit += "h"
    if unit and unit == own and target and "/" in target:
        unit += target[target.index("/") :]
        source.note(
            f"'{field.name}' does not say what the price is for, and was read as {unit}. If not, set `unit`."
        )
    if not (unit and own and wanted) or own == wanted:
        if rate is not None and not own:
            raise source.error(f"`exchange_rate` is set, but '{field.name}' names no currency. Set `unit`.")
        if rate is not None:
            source.note(f"'{field.name}' stays in {own}, so `exchange_rate` was not used.")
        return unit, 1.0
    if rate is None:
        raise source.error(
            f"'{field.name}' is in {unit}, but {target} is needed. "
            f"Set `exchange_rate` to the value of 1 {own} in {wanted}."
        )
    return unit.replace(own, wanted), rate


def _rate(records: Records, field: Field, amounts: Floats, unit: str) -> Floats:
    """Energy in each interval, as meters export it, as the mean power."""
    if len(amounts) > 24 and amounts[-1] > amounts[0] and not (np.diff(amounts) < 0).any():
        raise InputError("It only rises, like a meter's readings. Give the amount of each row instead.")
    records.source.note(f"'{field.name}' is an amount in {unit}, and was divided by each row's interval.")
    return amounts / np.where(records.lengths > 0, records.lengths, np.nan)


def _bare_weather(records: Records, field: Field, kind: str | None, target: str | None) -> str | None:
    """A bare ``temp_air`` is in pvlib's unit, unless its numbers can only be kelvin."""
    assert field.values is not None
    if kind in ("temp_air", "temp_dew") and target not in ("degF", "°F"):
        if (field.values < 150).any():
            if (field.values > 60).any():
                records.source.note(
                    f"'{field.name}' states no unit, and was read as °C, though it reaches "
                    f"{np.nanmax(field.values):g}. If it is in °F, add [degF] to its header."
                )
            return "degC"
        records.source.note(f"'{field.name}' states no unit, and was read as kelvin.")
        return "K"
    return (
        WEATHER_UNITS[kind]
        if kind in ("ghi", "dni", "dhi", "wind_speed") and target in (None, WEATHER_UNITS[kind])
        else None
    )
