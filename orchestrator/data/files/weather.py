"""EPW, TMY3 and PVGIS files, with pvlib's names for their columns.

They are read here, not by pvlib, so that errors name the line and any encoding or separator works.
"""

import json
import re
from collections.abc import Sequence
from datetime import UTC, timedelta, timezone

import numpy as np

from orchestrator.data.files.cells import Row
from orchestrator.data.files.dates import midnights, parse_stamps
from orchestrator.data.files.headers import stem
from orchestrator.data.files.numbers import parse_numbers
from orchestrator.data.files.records import Field, Records, Source
from orchestrator.data.files.timing import in_one_year
from orchestrator.data.table import Site, plain_name
from orchestrator.data.window import DAY, HOUR, Floats

WEATHER_UNITS = {
    "temp_air": "degC",
    "temp_dew": "degC",
    "relative_humidity": "%",
    "pressure": "Pa",
    "ghi": "W/m2",
    "dni": "W/m2",
    "dhi": "W/m2",
    "ghi_infrared": "W/m2",
    "wind_speed": "m/s",
    "wind_direction": "deg",
}
SUN = frozenset(
    (
        "ghi",
        "dni",
        "dhi",
        "poa_global",
        "poa_direct",
        "poa_diffuse",
        "poa_sky_diffuse",
        "poa_ground_diffuse",
        "pv",
    )
)
"""Means over their interval, never negative, and zero at night."""
INSTANTS = frozenset(WEATHER_UNITS) - SUN - {"ghi_infrared", "wind_direction"}
"""Read at a row's stamp. A direction is held instead, as a ramp from 350° to 10° would pass the south."""

_EPW = {  # name: place in the row, and the number that stands for a missing value
    "temp_air": (6, 99.9),
    "temp_dew": (7, 99.9),
    "relative_humidity": (8, 999),
    "pressure": (9, 999_999),
    "ghi_infrared": (12, 9999),
    "ghi": (13, 9999),
    "dni": (14, 9999),
    "dhi": (15, 9999),
    "wind_direction": (20, 999),
    "wind_speed": (21, 999),
}
_HEADERS = {
    "temp_air": "t2m drybulb drybulbtemperature airtemperature outdoortemperature ambienttemperature",
    "temp_dew": "dewpoint",
    "relative_humidity": "rh rhum",
    "pressure": "sp",
    "ghi": "gh globalhorizontalirradiance",
    "dni": "gbn directnormalirradiance",
    "dhi": "gdh diffusehorizontalirradiance",
    "ghi_infrared": "irh",
    "wind_speed": "ws10m wspd",
    "wind_direction": "wd10m wdir",
    "poa_global": "gi",
    "poa_direct": "gbi",
    "poa_sky_diffuse": "gdi",
    "poa_ground_diffuse": "gri",
}
_NAMES = {
    header: name for name, headers in _HEADERS.items() for header in (plain_name(name), *headers.split())
}


def weather_name(field: Field) -> str | None:
    """pvlib's name for a column that is headed as weather files head it."""
    return _NAMES.get(plain_name(field.name)) or _NAMES.get(plain_name(stem(field.name)))


def weather_format(text: str) -> str | None:
    head = text[:5000].lstrip().lower()
    if re.match(r'"?location\W', head) and re.search(r'(?m)^"?data periods\W', text[:100_000].lower()):
        return "epw"
    if re.search(r'(?m)^"?\d+\W.*\n+"?date \(mm/dd/yyyy\)\W+time \(hh:mm\)', head):
        return "tmy3"
    if re.match(r'"?latitude \(decimal degrees\)', head):
        return "pvgis"
    return "pvgis-json" if head.startswith("{") and '"inputs"' in head else None


def read_weather(form: str, rows: list[Row], source: Source, separator: str) -> Records:
    rows = [*((line, [cell.strip() for cell in cells]) for line, cells in rows[:40]), *rows[40:]]
    return {"epw": _epw, "tmy3": _tmy3, "pvgis": _pvgis}[form](rows, source, separator)


def pvgis_json_rows(text: str, source: Source) -> list[Row]:
    """PVGIS's JSON as the rows of its CSV."""
    try:
        content = json.loads(text)
        place, outputs = content["inputs"]["location"], content["outputs"]
        hours = outputs.get("tmy_hourly") or outputs["hourly"]
        head = [[f"{key.replace('_', ' ')}: {value}"] for key, value in place.items()]
        table = [list(hours[0]), *([str(hour[key]) for key in hours[0]] for hour in hours)]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise source.error(f"this is not a typical year or hourly series from PVGIS ({error!r}).") from None
    return list(enumerate(head + table, -len(head)))


def _epw(rows: list[Row], source: Source, separator: str) -> Records:
    periods = next(
        place for place, (_, cells) in enumerate(rows) if cells[0].lower().startswith("data periods")
    )
    latitude, longitude, offset, altitude = _numbers(rows[0], -4, 4, source)
    per_hour = _numbers((rows[periods][0], rows[periods][1][2:3]), 0, 1, source)[0]
    places = {"year": 0, "month": 1, "day": 2, "hour": 3, "minute": 4} | {
        name: at for name, (at, _) in _EPW.items()
    }
    records = _records(rows[periods + 1 :], places, source, separator)
    parts = np.array([records.fields.pop(0).values for _ in range(5)], dtype=float).T
    if (wrong := ~((parts[:, 3] >= 1) & (parts[:, 3] <= 24))).any():
        raise source.error("the hour is not one of 1 to 24.", records.lines[wrong.argmax()])
    length = HOUR / max(per_hour, 1)
    # Hourly files write minute 0 or 60 for the same thing.
    minutes = np.where(parts[:, 4] > 0, parts[:, 4], 60) if per_hour > 1 else 60
    for field in records.fields:
        assert field.values is not None
        field.values[field.values >= _EPW[field.name][1]] = np.nan
    days = midnights(parts[:, :3], records.lines, source)
    clock = (parts[:, 3] - 1) * HOUR + minutes * 60 - length
    return _placed(records, days, clock, Site(latitude, longitude, altitude), offset, length)


def _tmy3(rows: list[Row], source: Source, separator: str) -> Records:
    rows = rows[next((at for at, row in enumerate(rows[1:]) if "mm/dd" in row[1][0].lower()), 0) :]
    offset, latitude, longitude, altitude = _numbers(rows[0], -4, 4, source)
    records = _records(rows[2:], _known([name.partition(" (")[0] for name in rows[1][1]]), source, separator)
    stamps = parse_stamps([" ".join(cells[:2]) for _, cells in rows[2:]], records.lines, source, False)
    for field in records.fields:
        assert field.values is not None
        field.values = np.where(field.values <= -9900, np.nan, field.values) * (
            100 if field.name == "pressure" else 1
        )
    return _placed(
        records, stamps.days, stamps.clock - HOUR, Site(latitude, longitude, altitude), offset, HOUR
    )


def _pvgis(rows: list[Row], source: Source, separator: str) -> Records:
    """PVGIS gives instants in UTC. Each irradiance stands for the hour around its instant."""
    header, time = next(
        (
            (row, place)
            for row, (_, cells) in enumerate(rows)
            for place, cell in enumerate(cells)
            if cell.lower() in ("time", "time(utc)")
        ),
        (None, 0),
    )
    if header is None:
        raise source.error(
            "this is not a typical year or hourly series from PVGIS: there is no column 'time'."
        )
    head = "\n".join(" ".join(cells) for _, cells in rows[:header]).lower()
    found = [
        re.search(rf"{key}[^:\n]*:\s*(-?[\d.,]+)", head)
        for key in ("latitude", "longitude", "elevation", "offset")
    ]
    words = [match[1] if match else "0" if place > 1 else "?" for place, match in enumerate(found)]
    latitude, longitude, altitude, late = _numbers((rows[0][0], words), 0, 4, source)
    data = [row for row in rows[header + 1 :] if "".join(row[1][time : time + 1])[:1].isdigit()]
    places = _known(rows[header][1])
    if "P" in (capitals := [name.upper() for name in rows[header][1]]):
        places["power"] = capitals.index("P")
    records = _records(data, places, source, separator)
    stamps = parse_stamps([cells[time].strip() for _, cells in data], records.lines, source, None)
    _placed(
        records, stamps.days, stamps.clock - stamps.clock % HOUR, Site(latitude, longitude, altitude), 0, HOUR
    )
    records.typical = records.typical and "utc" in rows[header][1][time].lower()
    if not records.typical:
        records.times = stamps.days + stamps.clock - stamps.clock % HOUR
    for field in records.fields:
        field.delay = stamps.clock[0] % HOUR + ((late - 0.5) * HOUR if field.hold else 0)
    return records


def _known(headers: Sequence[str]) -> dict[str, int]:
    return {_NAMES[key]: place for place, key in enumerate(map(plain_name, headers)) if key in _NAMES}


def _numbers(row: Row, first: int, count: int, source: Source) -> list[float]:
    cells = [cell for cell in row[1] if cell][first:][:count]
    try:
        if (
            len(cells) == count
            and np.isfinite(numbers := [float(cell.replace(",", ".")) for cell in cells]).all()
        ):
            return numbers
    except ValueError:
        pass
    raise source.error(f"the header should have {count} numbers where it has '{', '.join(cells)}'.", row[0])


def _records(rows: list[Row], places: dict[str, int], source: Source, separator: str) -> Records:
    if not rows or not places:
        raise source.error("there are no rows of weather.")
    for line, cells in rows:
        if len(cells) <= max(places.values()):
            raise source.error(f"there are only {len(cells)} cells. Is the file cut off?", line)
    fields = [
        Field(
            name,
            [cells[place].strip() for _, cells in rows],
            unit=WEATHER_UNITS.get(name, "W/m2" if name in SUN else "W"),
        )
        for name, place in places.items()
    ]
    records = Records(source, fields, np.array([line for line, _ in rows]))
    parse_numbers(records, None, separator)
    for field in fields:
        field.values = np.full(len(rows), np.nan) if field.values is None else field.values
    return records


def _placed(
    records: Records, days: Floats, clock: Floats, site: Site, offset: float, length: float
) -> Records:
    """Rows that begin at ``clock`` in the site's standard time. Up to a year of them is a typical year."""
    if abs(site.latitude) > 90 or abs(site.longitude) > 180 or abs(offset) > 14:
        raise records.source.error(f"{site} at UTC{offset:+g} is not a place on earth.", 1)
    records.typical = len(days) * length <= 366 * DAY or bool((np.diff(days) < 0).any())
    records.times = (in_one_year(days) if records.typical else days) + clock - offset * HOUR
    records.clock, records.site = "calendar", site
    records.zone = timezone(timedelta(hours=offset)) if offset else UTC
    for field in records.fields:
        field.hold = field.name not in INSTANTS
        field.delay = 0.0 if field.hold else length
    return records
