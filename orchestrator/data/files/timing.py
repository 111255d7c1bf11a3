"""Finding the time among a file's columns."""

import re
from datetime import UTC, tzinfo

import numpy as np
import pandas as pd

from orchestrator.data.files.dates import Stamps, is_clock, is_date, midnights, parse_clocks, parse_stamps
from orchestrator.data.files.headers import everyday_unit
from orchestrator.data.files.records import Field, Records
from orchestrator.data.files.zones import localize, numbered_periods, standard_zone, take_stated_zone
from orchestrator.data.spec import FileSettings
from orchestrator.data.table import plain_name
from orchestrator.data.window import DAY, DEFAULT_YEAR, HOUR, Floats, calendar, epoch_seconds, time_zone

_SECONDS = {"ms": 1e-3, "s": 1.0, "min": 60.0, "h": HOUR, "d": DAY}
_HOUR = re.compile(
    r"(hours?|hr|he|h|hora|heure|stunde|ora|uur|timme|periodo?)(ending|beginning|ofyear|ofday|utc|local)?"
)
_TIME = re.compile(
    r"t|(test|elapsed|sim|simulation|unix)?(time|zeit|tid|tiempo|temps|tijd)(stamp)?(utc)?|ts|epoch|unix"
)
_DAY = re.compile(r"(date|datum|dato|fecha)(time)?(utc)?")
_COUNTS = {"seconds": "s", "second": "s", "sec": "s", "minutes": "min", "minute": "min", "days": "d"}
_PARTS = {"yr": "year", "mo": "month", "dy": "day", "hr": "hour"}
_PARTS |= {"jahr": "year", "monat": "month", "tag": "day", "stunde": "hour"}
_YEARLESS = re.compile(r"\d\d/\d\d +\d\d:\d\d:\d\d")
_END = re.compile(
    r"(?<![a-z])(end|ending|to|until|bis|he)(?![a-z])|(?:hour|time|period|interval)end|endtime", re.I
)


def find_times(records: Records, settings: FileSettings, zone: tzinfo | None) -> None:
    """Set the records' times from their time columns, and take those out. Numbers must be parsed before."""
    records.zone = time_zone(settings.timezone) if settings.timezone else zone
    if settings.time == "none":
        return
    named = [settings.time] if isinstance(settings.time, str) else settings.time
    fields = [records.require(name) for name in named] if named else records.fields
    dated = [field for field in fields if _holds_dates(field)]
    used = _calendar_time(records, fields, dated, settings) or _elapsed_time(records, fields, settings)
    if used and _END.search(used[-1].header) and not re.search("from|start|begin", used[-1].header, re.I):
        records.stamp = "end"
    records.fields = [field for field in records.fields if field not in used + dated]


def _mostly(field: Field, test: "re.Pattern[str] | None" = None, clock: bool = False) -> bool:
    cells = [cell for cell in field.cells[:20] if cell]
    check = test.fullmatch if test else is_clock if clock else is_date
    return 2 * sum(bool(check(cell)) for cell in cells) > len(cells) > 0


def _holds_dates(field: Field) -> bool:
    # Eight digits may as well be watts or seconds.
    digits = field.values is not None and not _DAY.fullmatch(plain_name(field.name))
    return field.stamps is not None or (not digits and _mostly(field))


def _calendar_time(
    records: Records, fields: list[Field], dated: list[Field], settings: FileSettings
) -> list[Field]:
    source, lines = records.source, records.lines
    by_name = {plain_name(field.name): field for field in fields if field.values is not None}
    by_name = {_PARTS.get(name, name): field for name, field in by_name.items()}
    if dated:
        # Of several, take the begin of the interval, and UTC before local time.
        main = min(
            dated, key=lambda field: (bool(_END.search(field.header)), "utc" not in field.header.lower())
        )
        stopwatch = _time_column(fields)
        if stopwatch and stopwatch.unit == "s" and fields.index(stopwatch) < fields.index(main):
            return []
        used = [main]
        if main.stamps is None:
            stamps = parse_stamps(list(main.cells), lines, source, settings.day_first)
        else:
            if main.stamps.hasnans:
                raise source.error("the time is missing.", lines[main.stamps.isna().argmax()])
            stamps = _from_seconds(epoch_seconds(main.stamps), utc=main.stamps.tz is not None)
    elif {"year", "month", "day"} <= by_name.keys() or {"month", "day", "hour"} <= by_name.keys():
        used = [by_name[name] for name in ("year", "month", "day") if name in by_name]
        parts = [_complete(records, field) for field in used]
        if len(parts) == 2:
            leap = ((parts[0] == 2) & (parts[1] == 29)).any()
            parts.insert(0, np.full(len(lines), DEFAULT_YEAR + leap))
            records.typical, records.zone = True, records.zone and standard_zone(records.zone, 1.7e9)
        stamps = Stamps(midnights(np.column_stack(parts), lines, source), np.zeros(len(lines)))
    elif fields[0].header.lower() == "date/time" and _mostly(fields[0], _YEARLESS):
        used, stamps = [fields[0]], _yearless(records, fields[0])
    elif (counted := _counted_stamps(records, fields, settings)) is not None:
        used, stamps = [counted[0]], counted[1]
    else:
        return []

    stated = take_stated_zone(records, used[0].header, settings.timezone is not None)
    if settings.typical and np.ptp(stamps.days) > 366 * DAY:
        stamps.days = in_one_year(stamps.days)
        records.zone = records.zone and standard_zone(records.zone, stamps.days[0])
    records.clock = "calendar"
    if not stamps.clock.any():
        others = [field for field in fields if field not in used + dated]
        if clocks := [field for field in others if field.values is None and _mostly(field, clock=True)]:
            main = min(clocks, key=lambda field: bool(_END.search(field.header)))
            stamps.clock, stamps.offsets = parse_clocks(list(main.cells), lines, source)
            used += [*clocks, main]
        elif pd.Index(stamps.days).has_duplicates and (hour := _hour_column(others, settings)):
            minute = by_name.get("minute")
            if minute and not np.isin(_complete(records, minute), (0, 60)).all():
                stamps.clock = _complete(records, hour) * HOUR + _complete(records, minute) * 60
                used += [minute, hour]
            else:
                records.times = _numbered(records, stamps.days, hour, settings, stated)
                return [hour, *([minute] if minute else []), *used]
    if (stamps.clock == DAY).any() and stamps.clock.all():
        records.stamp = "end"
    wall = stamps.days + stamps.clock
    if stamps.offsets is None:
        records.times = localize(records, wall, stated)
    else:
        records.times = wall - stamps.offsets
        records.zone = records.zone if stated else UTC
    return used


def _yearless(records: Records, field: Field) -> Stamps:
    """EnergyPlus's 01/31 24:00:00: month first, in standard time."""
    year = DEFAULT_YEAR + any(cell.startswith("02/29") for cell in field.cells)
    records.typical, records.zone = True, records.zone and standard_zone(records.zone, 1.7e9)
    return parse_stamps([f"{year}/{cell}" for cell in field.cells], records.lines, records.source, None)


def in_one_year(days: Floats) -> Floats:
    """The same dates in one year, for a typical year whose months come from many."""
    stamps = calendar(days)
    leap = bool(((stamps.month == 2) & (stamps.day == 29)).any())
    months = np.datetime64(str(DEFAULT_YEAR + leap), "M") + (stamps.month.to_numpy() - 1)
    return np.asarray((months.astype("datetime64[D]").astype(int) + stamps.day.to_numpy() - 1) * DAY)


def _from_seconds(seconds: Floats, utc: bool) -> Stamps:
    return Stamps(seconds - seconds % DAY, seconds % DAY, np.zeros(len(seconds)) if utc else None)


def _hour_column(fields: list[Field], settings: FileSettings) -> Field | None:
    numeric = [field for field in fields if field.values is not None]
    for pattern in (_HOUR, _TIME):
        if found := next((field for field in numeric if pattern.fullmatch(plain_name(field.name))), None):
            return found
    return numeric[0] if settings.time and numeric else None


def _numbered(records: Records, days: Floats, hour: Field, settings: FileSettings, stated: bool) -> Floats:
    """A date with an hour, half hour or quarter hour that counts from 0 (its begin) or 1 (its end)."""
    numbers = _complete(records, hour)
    pointed = np.round(numbers // 1 * HOUR + numbers % 1 * 6000)
    if (numbers % 1).min() == 0 < (numbers % 1).max() < 0.6 and numbers.max() >= 1:
        steps = np.diff(np.unique(pointed))
        if (steps == steps[:1]).all():  # 00.15, 00.30, 00.45, 01.00
            records.stamp = "end" if numbers.max() == 24 else "start"
            return localize(records, days + pointed, stated)
    if ((numbers >= 0) & (numbers < 1)).all():  # a spreadsheet's time of day
        return localize(records, days + np.round(numbers * DAY), stated)
    if numbers.max() > 100 and not (numbers % 100 >= 60).any():  # 0030, 0100, ... 2400
        records.stamp = "end" if numbers.max() == 2400 else "start"
        return localize(records, days + numbers // 100 * HOUR + numbers % 100 * 60, stated)
    # The most periods in a usual day, so that one mistyped hour does not change them all.
    most = float(pd.Series(numbers).groupby(days).quantile(0.9).max())
    length = HOUR if most <= 25 else HOUR / 2 if most <= 50 else HOUR / 4
    from_one = numbers.min() >= 1 and (numbers.max() >= DAY / length or (numbers == 1).any())
    if not from_one and numbers.min() >= 1 and settings.stamp is None and not _END.search(hour.header):
        raise records.source.error(
            f"'{hour.name}' may count from 0 or from 1. Set `stamp` to 'start' or 'end'.", records.lines[0]
        )
    at_end = settings.stamp == "end" or from_one or (settings.stamp is None and numbers.min() >= 1)
    if at_end and numbers.min() >= 1:
        records.stamp = "end"
        times = numbered_periods(records, days, numbers - 1, length, stated) + length
        return times - length * (settings.stamp == "start")
    return numbered_periods(records, days, numbers, length, stated)


def _time_column(fields: list[Field]) -> Field | None:
    numeric = [field for field in fields if field.values is not None]
    for field in numeric:
        name = plain_name(field.name)
        short = (
            len(name) == 1 and field.name != "t" and (field.name.isupper() or field is not fields[0])
        )  # T and H are seldom times
        if field.unit in _SECONDS or (field.unit is None and not short):
            if _TIME.fullmatch(name) or _HOUR.fullmatch(name) or _DAY.fullmatch(name) or name in _COUNTS:
                return field
            if field.unit is None and _suffix_unit(field):
                return field
    return None


def _suffix_unit(field: Field) -> str | None:
    match = re.fullmatch(r"(.+?)[ _/]+(?:in )?(\w+)", field.name)
    unit = everyday_unit(match[2]) if match and _TIME.fullmatch(plain_name(match[1])) else None
    return unit if unit in _SECONDS else None


def _unit(field: Field, settings: FileSettings) -> str | None:
    name = plain_name(field.name)
    own = field.unit if field.unit in _SECONDS else _suffix_unit(field)
    return settings.time_unit or own or _COUNTS.get(name) or ("h" if _HOUR.fullmatch(name) else None)


def _counted_stamps(
    records: Records, fields: list[Field], settings: FileSettings
) -> tuple[Field, Stamps] | None:
    """Calendar time as one number: Unix time, a spreadsheet's days, or digits such as 2023010113."""
    field = fields[0] if settings.time and fields[0].values is not None else _time_column(fields)
    if field is None:
        return None
    values, unit = _complete(records, field, 1e19), _unit(field, settings)
    if unit is None and _mostly(field, re.compile(r"(19|20)\d\d(0\d|1[0-2])[0-3]\d[0-2]\d([0-5]\d){0,2}")):
        cells = [f"{cell[:8]} {cell[8:]}" for cell in field.cells]
        return field, parse_stamps(cells, records.lines, records.source, None)
    for scale in (1, 1e3, 1e6, 1e9) if unit is None else (1 / _SECONDS[unit],) if unit in ("s", "ms") else ():
        if values.min() > 6e8 * scale and values.max() < 5e9 * scale:  # 1989 to 2128
            return field, _from_seconds(values / scale, utc=True)
    if unit == "serial" or (unit is None and values.min() > 30_000 and values.max() < 60_000):
        if unit is None and not _DAY.fullmatch(plain_name(field.name)):
            raise records.source.error(
                f"{values[0]:.10g} is seconds or a spreadsheet's date. Set `time_unit` to 's' or 'serial'.",
                records.lines[0],
            )
        return field, _from_seconds(np.round((values - 25_569) * DAY), utc=False)
    return None


def _elapsed_time(records: Records, fields: list[Field], settings: FileSettings) -> list[Field]:
    field = fields[0] if settings.time or records.breakpoints else _time_column(fields)
    if field is None or field.values is None:
        clock = next((other for other in fields if other.values is None and _mostly(other, clock=True)), None)
        if clock is not None:
            records.times, records.clock = (
                parse_clocks(list(clock.cells), records.lines, records.source)[0],
                "day",
            )
            records.stamp = "end" if records.times.max() == DAY and records.times.all() else "start"
            return [clock]
        if field is not None:
            raise records.source.error(f"'{field.name}' holds no times.", records.lines[0])
        field = fields[0]
        unnamed = field.header == "column1" and len(fields) > 1 and settings.step is None
        if not (
            unnamed
            and field.values is not None
            and field.values[0] == 0
            and (np.diff(field.values) > 0).all()
        ):
            return []
        records.source.note("the first column has no name, and was read as seconds. If not, set `time_unit`.")
    unit = _unit(field, settings) or "s"
    if unit not in _SECONDS:
        raise records.source.error(f"`time_unit` is '{unit}'. Choose from: {', '.join(_SECONDS)}, serial.")
    values = _complete(records, field)
    if _HOUR.fullmatch(plain_name(field.name)) and values.min() == 1 and values.max() % 24 == 0:
        records.stamp = "end"
    records.times = values * _SECONDS[unit]
    return [field]


def _complete(records: Records, field: Field, most: float = 1e15) -> Floats:
    if field.problem:
        raise field.problem
    values = np.full(1, np.nan) if field.values is None else field.values
    if (missing := ~(np.abs(values) < most)).any():
        row = int(missing.argmax())
        raise records.source.error(
            f"the time column '{field.name}' {field.written(row)}.", records.lines[row]
        )
    return values
