"""From local stamps to instants, across days of 23 and 25 hours."""

import re
from datetime import UTC, timezone, tzinfo

import numpy as np
import pandas as pd

from orchestrator.data.files.records import Records
from orchestrator.data.window import DAY, HOUR, Floats, calendar, epoch_seconds, time_zone

_UTC = re.compile(r"(?<![a-z])(utc|gmt)( ?[-+]\d\d?(:\d\d)?)?", re.IGNORECASE)
_REGION = re.compile(r"(?<![a-z])(cet|mez|eet)(?![a-z])([/-](?:.est|mesz))?", re.IGNORECASE)


def take_stated_zone(records: Records, header: str, given: bool) -> bool:
    """Take the zone that the time's header or a column names. Returns whether the file's zone is known."""
    labels = [
        field.cells[0]
        for field in records.fields
        if field.values is None and len(field.cells) and _UTC.fullmatch(field.cells[0])
        if len(set(field.cells)) == 1
    ]
    if named := _UTC.search(" ".join([header, *labels])):
        if given and time_zone(named[0]) != records.zone:
            records.source.note(f"the header says {named[0].upper()}, so `timezone` was not used.")
        records.zone = time_zone(named[0])
        return True
    if not given and (named := _REGION.search(header)):
        records.zone = time_zone("Europe/Helsinki" if named[1].lower() == "eet" else "Europe/Brussels")
        return bool(named[2])  # CET alone is written both with and without summer time
    # A title's zone may be that of the download, not of the rows.
    named = _UTC.search(" ".join(records.titles))
    if named and not given and records.zone not in (None, time_zone(named[0])):
        records.source.note(
            f"its title mentions {named[0].upper()}, but times without an offset were read as "
            f"{records.zone}. If they are not, set `timezone`."
        )
    return given


def standard_zone(zone: tzinfo, time: float) -> timezone:
    """The zone without daylight saving, in the year around ``time``."""
    seasons = calendar(time + np.arange(4) * 91 * DAY, zone)
    return timezone(min(stamp.utcoffset() or pd.Timedelta(0) for stamp in seasons))


def wall_clock(times: Floats, zone: tzinfo | None) -> Floats:
    """What a clock in the zone shows at these instants."""
    return epoch_seconds(calendar(times, zone or UTC).tz_localize(None))


def instants(wall: Floats, zone: tzinfo | None, first: bool = True) -> Floats:
    """When a clock in the zone shows these times, the first or second time. NaN if it skips them."""
    stamps = calendar(wall).tz_localize(zone or UTC, ambiguous=np.full(len(wall), first), nonexistent="NaT")
    return np.where(stamps.isna(), np.nan, epoch_seconds(stamps))


def localize(records: Records, wall: Floats, stated: bool) -> Floats:
    """Instants for wall-clock times in the records' zone: one ``stated`` for the file, or else the run's."""
    if records.zone is None:
        return wall
    early, late = instants(wall, records.zone), instants(wall, records.zone, first=False)
    skipped, twice = np.isnan(early), early < late
    if all(field.values is None or np.isnan(field.values[skipped]).all() for field in records.fields):
        skipped[:] = skipped.all()
    steps = np.diff(wall)
    if not stated and (skipped.any() or twice[1:-1].any()) and _ignores_daylight_saving(wall, skipped, twice):
        zone, records.zone = records.zone, standard_zone(records.zone, wall[0])
        records.source.note(
            f"the times run straight through a clock change of {zone}, so they were read as its standard "
            f"time, {records.zone}. If they are in another zone, set `timezone`.",
            records.lines[(skipped | twice).argmax()],
        )
        return instants(wall, records.zone)
    if skipped.any():
        raise records.source.error(
            f"{calendar(wall[skipped])[0]:%Y-%m-%d %H:%M} does not exist in {records.zone}, where the clock "
            "jumps. If the file keeps standard time, set `timezone` to "
            f"'{standard_zone(records.zone, wall[0])}'.",
            records.lines[skipped.argmax()],
        )
    # A repeated hour is the second one from where the clock steps back.
    backwards = (steps < 0).sum() > (steps > 0).sum()
    for day in np.unique(wall[twice] // DAY):
        rows = np.flatnonzero(twice & (wall // DAY == day))[:: -1 if backwards else 1]
        if len(back := np.flatnonzero(np.diff(wall[rows]) <= 0)) == 1:
            second = rows[back[0] + 1 :]
        else:  # sorted by the clock, so the two of each time stand together
            second = rows[pd.Index(wall[rows]).duplicated()]
        early[second] = late[second]
    return early


def _ignores_daylight_saving(wall: Floats, skipped: np.ndarray, twice: np.ndarray) -> bool:
    if pd.Index(wall[twice]).has_duplicates:
        return False
    steps = np.abs(np.diff(wall))
    if skipped.any():
        return True
    # With one of the repeated hours left out, a file in local time shows itself only by its gap in spring.
    return bool(np.median(steps) <= HOUR and steps.max() < np.median(steps) + HOUR / 2)


def numbered_periods(records: Records, days: Floats, numbers: Floats, length: float, stated: bool) -> Floats:
    """Instants for periods counted from 0 in each day, as markets do: 23 or 25 when the clock changes."""
    distinct, day = np.unique(days, return_inverse=True)
    begins = instants(distinct, records.zone)
    available = instants(distinct + DAY, records.zone) - begins
    used = np.zeros(len(distinct))
    np.maximum.at(used, day, (numbers + 1) * length)
    if (over := (numbers + 1) * length > np.fmax(available, DAY)[day]).any():
        raise records.source.error(
            f"this day is not that long in {records.zone or 'UTC'}. Set `timezone` to the file's, such as "
            "'Europe/Madrid'.",
            records.lines[over.argmax()],
        )
    changes = np.isfinite(available) & (available != DAY)
    if (
        changes.any()
        and (used == available)[changes].any()
        and not (used == DAY)[changes & (available < DAY)].any()
    ):
        return np.asarray(begins[day] + numbers * length)
    wall = days + numbers * length
    if (long := numbers * length >= DAY).any():
        # The spring day is labelled by the clock, and the autumn day counted.
        counted = np.isin(days, days[long])
        return np.where(counted, begins[day] + numbers * length, localize(records, wall, stated=True))
    return localize(records, wall, stated)
