"""Laying a file's rows onto the run's clock: once, year after year, or over and over."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC
from itertools import count

import numpy as np
import pandas as pd

from orchestrator.data.files.intervals import arrange
from orchestrator.data.files.records import Records
from orchestrator.data.files.zones import instants, standard_zone, wall_clock
from orchestrator.data.spec import DataSpec
from orchestrator.data.window import DAY, HOUR, Floats, Window, calendar, epoch_seconds
from orchestrator.durations import format_duration

_YEAR = 365 * DAY
_MOST_ROWS = 50_000_000

Copy = tuple[np.ndarray, Floats]
"""Rows of the file, and the wall-clock times that they are moved to."""


@dataclass(frozen=True)
class Placement:
    rows: np.ndarray
    begins: Floats
    """When each of those rows begins, in seconds from the run's start."""
    cycle: tuple[float, float] | None = None

    @classmethod
    def as_written(cls, records: Records, origin: float = 0.0) -> "Placement":
        assert records.times is not None
        return cls(np.arange(len(records.times)), np.round(records.times - origin, 6))


def date_rows(records: Records, spec: DataSpec, window: Window) -> None:
    """Give times to rows that have none, and a place in the calendar to those that should have one."""
    source = records.source
    if records.times is None:
        if len(records.lines) not in (8760, 8784, 35040, 35136):
            raise source.error(
                "no column of times was found. Name it with `time`, or give the rows' spacing with `step`."
            )
        step = HOUR if len(records.lines) < 10_000 else HOUR / 4
        records.times = np.arange(len(records.lines)) * step + step * (spec.stamp == "end")
        arrange(records, spec)
        source.note(
            f"there are no times, so the rows were read as a year in steps of {format_duration(step)}."
        )
    records.typical = records.typical if spec.typical is None else spec.typical
    if records.clock == "calendar":
        return
    origin, zone = window.origin, records.zone or window.origin.tzinfo
    assert zone is not None
    span = records.times[-1] + records.lengths[-1]
    if spec.start is not None:
        try:
            first = pd.Timestamp(spec.start)
            first = first if first.tz else first.tz_localize(zone)
        except ValueError:
            raise source.error(
                f"`start` is '{spec.start}', which is not a date such as 2023-01-09."
            ) from None
    elif records.clock == "day":
        midnight = origin.tz_convert(zone).tz_localize(None).normalize().timestamp()
        times = instants(midnight + records.times, zone)
        # The day that the clock changes is no pattern for the others.
        if spec.repeat and not np.array_equal(np.diff(times), np.diff(records.times)):
            times = instants(midnight - DAY + records.times, zone)
        records.times, records.clock, records.zone = np.fmax.accumulate(times), "calendar", zone
        return
    elif records.typical or (spec.typical is None and records.times[0] == 0 and _is_a_year(span)):
        first = pd.Timestamp(year=origin.year, month=1, day=1, tz=zone)
        if first == origin and not records.typical:
            return
        if not records.typical:
            source.note(
                "this year without dates was read as beginning on 1 January. If it does not, set `start`."
            )
    else:
        return
    records.times = records.times + first.timestamp()
    records.clock, records.zone = "calendar", standard_zone(zone, first.timestamp())


def _is_a_year(span: float) -> bool:
    return _YEAR - HOUR <= span <= _YEAR + DAY + HOUR


def place(records: Records, spec: DataSpec, window: Window) -> Placement:
    assert records.times is not None
    if records.clock != "calendar":
        return _cycle(records, 0.0, window) if spec.repeat else Placement.as_written(records)
    origin = window.origin.timestamp()
    if records.zone in (None, UTC) and not records.typical:
        # A day's data should move with the local date, not with the date in Greenwich.
        records.zone = standard_zone(window.zone or UTC, origin)
    wall = wall_clock(records.times, records.zone)
    span = wall[-1] + records.lengths[-1] - wall[0]
    if span >= _YEAR - 2 * HOUR and (spec.repeat or records.typical):
        if not records.typical and _reaches_past(records, origin, window):
            records.source.note(
                "beyond its ends, each date has the data of that date in the file's nearest year."
            )
        return _copies(records, window, lambda years: _years_later(wall, years), _YEAR + DAY, span)
    if records.typical:
        rows, moved = _years_later(wall, window.origin.year - calendar(wall[:1]).year[0])
        records.keep(rows)
        records.lengths, records.holes = records.lengths[rows], records.holes[rows]
        records.times, wall = np.fmax.accumulate(instants(moved, records.zone)), moved
    if not spec.repeat:
        return Placement.as_written(records, origin)
    period = _period(wall, records.lengths[-1])
    changes = records.zone is not None and records.zone.utcoffset(None) is None
    if period % DAY or not changes or records.lengths[-1] < 60:
        return _cycle(records, origin, window)
    # A schedule in local time keeps to the clock when the clock changes.
    rows = np.flatnonzero(wall < wall[0] + period)
    if _reaches_past(records, origin, window):
        records.source.note(f"it is repeated every {format_duration(period)}.")
    return _copies(records, window, lambda turns: (rows, wall[rows] + turns * period), period, period)


def _reaches_past(records: Records, origin: float, window: Window) -> bool:
    assert records.times is not None
    first, last = records.times[0] - origin, records.times[-1] + records.lengths[-1] - origin
    return bool(window.begin < first or window.end + window.horizon > last)


def _period(times: Floats, last_length: float) -> float:
    """The span of the rows. A last row that closes a whole day or hour is the next turn's first."""
    span = float(times[-1] - times[0])
    closes = any(span and not span % whole and last_length < whole for whole in (DAY, HOUR))
    return span if closes and (span + last_length) % DAY else span + float(last_length)


def _cycle(records: Records, origin: float, window: Window) -> Placement:
    times = Placement.as_written(records, origin).begins
    period = _period(times, records.lengths[-1]) or DAY
    if _reaches_past(records, origin, window):
        records.source.note(f"it is repeated every {format_duration(period)}.")
    rows = np.flatnonzero(times <= times[0] + period)
    # A turn before and after, so that ramps and gaps reach across the seams.
    own = rows[times[rows] < times[0] + period]
    kept = np.concatenate([own, rows, own if len(own) == len(rows) else own[1:]])
    turns = np.repeat([-1, 0, 1], [len(own), len(rows), len(kept) - len(own) - len(rows)])
    return Placement(kept, times[kept] + turns * period, (float(times[0]), period))


def _years_later(wall: Floats, years: int) -> Copy:
    """The same dates in another year. 29 February is left out, or is 28 February again."""
    stamps = calendar(wall)
    moved = stamps + pd.DateOffset(years=years)
    rows = np.flatnonzero(moved.day == stamps.day)
    again = np.flatnonzero(
        (moved.month == 2) & (stamps.day == 28) & moved.is_leap_year & ~stamps.is_leap_year
    )
    times = np.concatenate([epoch_seconds(moved)[rows], epoch_seconds(moved)[again] + DAY])
    order = np.argsort(times, kind="stable")
    return np.concatenate([rows, again])[order], times[order]


def _copies(
    records: Records, window: Window, copy: Callable[[int], Copy], period: float, span: float
) -> Placement:
    """The file where it has data, and beyond that its nearest copy, over the window's reach."""
    assert records.times is not None
    origin, slack = window.origin.timestamp(), 2 * records.lengths.max() + DAY
    low, high = origin + window.reach[0] - slack, origin + window.reach[1] + slack
    if (high - low) / span * len(records.times) > _MOST_ROWS:
        raise records.source.error(f"repeated over the run, it has more than {_MOST_ROWS:,} rows, the limit.")
    own = records.times

    def beyond(direction: int, edge: float, reach: float) -> Iterator[Copy]:
        # Copies that end before the run's reach begins are skipped.
        near = low if direction > 0 else high
        for turns in count(max(1, int(direction * (near - edge) / period) - 1)):
            if direction * (reach - edge) < 0:
                return
            rows, wall = copy(direction * turns)
            times = instants(wall, records.zone)
            new = (direction * (times - edge) > 0) & ~pd.Index(times).duplicated()
            if new.any():
                edge = times[new].max() if direction > 0 else times[new].min()
                yield rows[new], times[new]

    parts = [*beyond(-1, own[0], low), (np.arange(len(own)), own), *beyond(1, own[-1], high)]
    rows, times = (np.concatenate([part[side] for part in parts]) for side in (0, 1))
    order = np.argsort(times, kind="stable")
    order = order[(times[order] >= low) & (times[order] <= high)]
    if not len(order):  # the whole run lies in a hole, which the rows around it show
        return Placement.as_written(records, origin)
    return Placement(rows[order].astype(int), np.round(times[order] - origin, 6))
