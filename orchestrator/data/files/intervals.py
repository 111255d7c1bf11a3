"""Rows in order of time, each with the interval that it stands for."""

import numpy as np
import pandas as pd

from orchestrator.data.files.records import Records
from orchestrator.data.files.weather import INSTANTS, weather_name
from orchestrator.data.files.zones import wall_clock
from orchestrator.data.spec import FileSettings
from orchestrator.data.window import DAY, HOUR, Floats, calendar
from orchestrator.durations import format_duration


def label(records: Records, time: float) -> str:
    if records.clock != "calendar":
        return format_duration(time)
    return f"{calendar(np.array([time]), records.zone)[0]:%Y-%m-%d %H:%M:%S}".removesuffix(":00")


def arrange(records: Records, settings: FileSettings) -> None:
    """Sort the rows, settle repeated times, find the holes, and move each time to its interval's begin."""
    times = _sorted(records, settings)
    steps = np.diff(times)
    usual = None if records.breakpoints else _usual_steps(steps)
    holes = np.zeros(len(steps), bool) if usual is None else steps > 1.8 * usual
    if usual is None and records.clock == "calendar" and len(steps) > 100:
        # Assumed: no logger that writes at uneven times is silent for fifty of its usual steps.
        holes = steps > 50 * np.median(steps)
    if holes.any():
        steps = np.where(holes, np.median(steps) if usual is None else usual, steps)
    records.holes = np.append(holes, False)
    if (settings.stamp or records.stamp) == "end" and len(steps):
        records.lengths = np.insert(steps, 0, steps[0])
        records.times = times - records.lengths
        for field in records.fields:
            if weather_name(field) in INSTANTS and not field.delay:
                field.delay = float(np.median(steps))
        return
    # Of evenly spaced rows the last lasts as long as the others. Uneven rows end with their last.
    last = 0.0 if usual is None else usual[-1]
    if records.clock == "calendar" and 27.9 * DAY < last < 31.1 * DAY:
        stamps = calendar(times, records.zone)
        if len(set(stamps.day)) == 1:  # months
            last = (stamps[-1] + pd.DateOffset(months=1) - stamps[-1]).total_seconds()
    if records.clock == "day" and (usual is None or len(times) < 12 or holes.any()):
        # A timetable's last entry lasts until the next day's first.
        steps, last, records.holes = np.diff(times), DAY + times[0] - times[-1], np.zeros(len(times), bool)
    records.lengths = np.append(steps, last)
    if settings.stamp is None and records.clock == "calendar" and 0 < last <= HOUR and len(steps) >= 23:
        first, final = wall_clock(times[[0, -1]], records.zone) % DAY
        if (first, final) == (last, 0) and records.site is None:
            records.source.note(
                "the rows begin one step after midnight and end at midnight. They were read as stamped at "
                "the start of their interval. If stamped at its end, set `stamp` to 'end'.",
                records.lines[0],
            )


def _sorted(records: Records, settings: FileSettings) -> Floats:
    assert records.times is not None
    if np.isnan(records.times).any():  # the empty rows that some exports keep for the hour the clock skips
        records.keep(np.flatnonzero(~np.isnan(records.times)))
    steps = np.diff(records.times)
    if (steps > 0).all() or (records.breakpoints and (steps >= 0).all()):
        return records.times
    back = records.lines[1:][steps < 0]
    if records.breakpoints:
        raise records.source.error("the time goes back.", back[0])
    records.keep(np.argsort(records.times, kind="stable"))
    times = records.times
    if (repeated := np.diff(times) == 0).any():
        row = int(repeated.argmax())
        if settings.duplicates is None:
            zone = (
                " If the clock changed, set `timezone` to the file's." if records.clock == "calendar" else ""
            )
            raise records.source.error(
                f"the time {label(records, times[row])} is repeated from {records.source.row_word} "
                f"{records.lines[row]}. Set `duplicates` to 'first', 'last' or 'mean'.{zone}",
                records.lines[row + 1],
            )
        records.source.note(
            f"{repeated.sum()} rows repeat a time, and the {settings.duplicates} was used.",
            records.lines[row + 1],
        )
        for field in records.fields:
            if field.values is not None and settings.duplicates == "mean":
                field.values = pd.Series(field.values).groupby(times).transform("mean").to_numpy()
        records.keep(
            np.flatnonzero(~pd.Index(times).duplicated("last" if settings.duplicates == "last" else "first"))
        )
    if 0 < len(back) < (steps != 0).sum():
        records.source.note("the rows are not in order of time, and were sorted.", back[0])
    return records.times


def _usual_steps(steps: Floats) -> Floats | None:
    """The spacing that the file keeps around each step, or None if it keeps none.

    It may change on the way, as prices did from hours to quarter hours.
    """
    if len(steps) < 2:
        return steps if len(steps) else None
    median = np.sort(steps)[(len(steps) - 1) // 2]
    runs = np.cumsum(np.insert(np.abs(np.diff(steps)) > 0.11 * steps[1:], 0, False))
    steady = (np.abs(steps - median) <= 0.11 * median) | (np.bincount(runs)[runs] >= 6)
    if steady.mean() < 0.6:
        return None
    latest = np.maximum.accumulate(np.where(steady, np.arange(len(steps)), steady.argmax()))
    return np.asarray(steps[latest])
