"""Measured series on the run's clock and in its units, and the model's values to set beside them."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from orchestrator.data import Column, DataSpec, Table, Window, load_tables
from orchestrator.durations import Duration, format_duration, seconds
from orchestrator.errors import InputError, unknown
from orchestrator.results.record import Record
from orchestrator.results.reductions import Array, in_steps
from orchestrator.results.signals import Signal
from orchestrator.scenario import Scenario
from orchestrator.studies.batch.ranges import is_finite
from orchestrator.tables import explain
from orchestrator.units import conversion, is_unit, si_unit

Measurements = str | os.PathLike[str] | pd.DataFrame
_TABLE, _KEY = "read", "measured"
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Series:
    """Values at instants or, where ``ends`` is given, means from each time to its end."""

    signal: Signal
    times: Array
    ends: Array | None
    values: Array
    """In the signal's unit."""
    shown_unit: str | None
    """The unit to report in: that of the file, where it differs only in scale."""

    def simulated(self, rows: pd.DataFrame, signals: Mapping[str, Signal]) -> Array:
        """The model's counterpart of each value, and NaN past the end of a run that ended early."""
        name, clock = self.signal.name, rows.index.to_numpy(float)
        values = rows[name].to_numpy(float)
        if self.ends is not None:
            steps = next(in_steps([rows], signals), None)
            if steps is None:
                return np.full(len(self.times), np.nan)
            first, last = (side[name] for side in steps.ends)
            found = _integral(clock, first, last, self.ends) - _integral(clock, first, last, self.times)
            found /= self.ends - self.times
        elif self.signal.held:
            found = values[clock.searchsorted(self.times + _ROUNDING, side="right") - 1]
        else:
            found = np.interp(self.times, clock, values)
        return np.where(
            (self.times if self.ends is None else self.ends) > clock[-1] + _ROUNDING, np.nan, found
        )


def _integral(clock: Array, first: Array, last: Array, times: Array) -> Array:
    """From the start to each time, of a signal that ramps from ``first`` to ``last`` within each step."""
    sizes = np.diff(clock)
    before = np.concatenate([[0.0], np.cumsum(sizes * (first + last) / 2)])
    step = np.clip(clock.searchsorted(times, side="right") - 1, 0, len(sizes) - 1)
    into = times - clock[step]
    return np.asarray(before[step] + into * (first[step] + (last - first)[step] * into / sizes[step] / 2))


def calendar_start(record: Record) -> pd.Timestamp | None:
    start = None if record.start is None else pd.Timestamp(record.start)
    return start.tz_convert(record.timezone) if start and record.timezone else start


def read_series(
    source: Measurements,
    columns: Mapping[str, str],
    settings: Mapping[str, Any],
    means: bool,
    scenario: Scenario,
    record: Record,
    notes: list[str],
) -> list[Series]:
    """Rows without a number are left out, and so are those outside the run."""
    signals = {signal.name: signal for signal in record.signals if signal.numeric}
    run = scenario.run
    window = Window(calendar_start(record), 0, run.duration, timezone=run.timezone)
    given = {**settings, "frame" if isinstance(source, pd.DataFrame) else "file": source}
    units = given.pop("units", {})
    means = means or given.get("stamp") == "end"  # only an interval has an end
    for name in [*columns, *units]:
        if name not in (signals if name in columns else columns):
            raise unknown("signal", name, signals if name in columns else columns)
    found = []
    for name, header in columns.items():
        signal = signals[name]
        column = {"column": header, "file_unit": units.get(name), "hold": True if means else None}
        stated = _load(given, column, window).columns[_KEY].unit
        alike = bool(
            stated and signal.unit and is_unit(signal.unit) and si_unit(stated) == si_unit(signal.unit)
        )
        # An amount in each row, such as kWh, stands for a mean rate. The reader knows the rows' lengths.
        amounts = bool(stated and signal.unit and not alike)
        table = _load(given, column | ({"unit": signal.unit, "hold": True} if amounts else {}), window)
        if window.start is None and table.start is not None:
            if scenario.data:
                raise InputError("The measurements have dates, but the run has none. Set run.start.")
            notes.append(f"The run has no start, so t = 0 is the first measurement, at {table.start}.")
        measured = table.columns[_KEY]
        times, ends, values = _within_run(measured, run.duration, header, window)
        if gaps := _count_gaps(measured, times[0], times[-1]):
            notes.append(
                f"'{header}' has gaps or cells that are no number, {gaps} in all. They are left out."
            )
        if alike and stated and signal.unit:
            gain, offset = conversion(stated, signal.unit, relative=signal.relative)
            values = values * gain + offset
        if signal.unit == "K" and not (stated or signal.relative) and values.max() < 150:
            raise InputError(
                f"'{header}' states no unit, and is too cold for '{name}' in K. Write it in the header, "
                f"as '{header} [degC]', or give it under 'units'."
            )
        if signal.unit not in (None, "1") and not stated:
            notes.append(f"'{header}' states no unit, and was read as {signal.unit}.")
        notes += [note for note in table.notes if note not in notes and "last row is held" not in note]
        found.append(Series(signal, times, ends, values, stated if alike else signal.unit or stated))
    notes[:] = dict.fromkeys(notes)
    return found


def _load(settings: Mapping[str, Any], column: Mapping[str, Any], window: Window) -> Table:
    try:
        spec = DataSpec(**{**settings, "columns": {_KEY: column}})
    except ValidationError as error:
        raise InputError(f"The measurements cannot be read with these settings. {explain(error)}") from None
    return load_tables({_TABLE: spec}, window)[_TABLE]


def _within_run(
    column: Column, duration: float, header: str, window: Window
) -> tuple[Array, Array | None, Array]:
    times, ends = column.times, None
    if column.hold and column.gaps:
        gap = np.minimum(column.gaps.begins.searchsorted(times, side="right"), len(column.gaps.begins) - 1)
        ends = np.minimum(np.append(times[1:], np.inf), column.gaps.begins[gap])
    inside = (times >= -_ROUNDING) & ((times if ends is None else ends) <= duration + _ROUNDING)
    inside &= True if ends is None else ends > times
    if inside.sum() < 2:
        raise InputError(
            f"'{header}' has fewer than two values within the run, from {window.label(0)} to "
            f"{window.label(duration)}. They span {window.label(times[0])} to {window.label(times[-1])}."
        )
    return times[inside], None if ends is None else ends[inside], column.values[inside]


def _count_gaps(column: Column, begin: float, end: float) -> int:
    return int(((column.gaps.begins >= begin) & (column.gaps.ends <= end)).sum()) if column.gaps else 0


def split_time(series: list[Series], holdout: float | Duration) -> float:
    """Where the held-out period begins. A number is its share of the measured span, and text its length."""
    first = min(each.times[0] for each in series)
    last = max((each.times if each.ends is None else each.ends)[-1] for each in series)
    if is_finite(holdout) and not 0 <= float(holdout) < 1:  # type: ignore[arg-type]
        raise InputError(f"The holdout is a share below 1 or a duration such as '7d', not {holdout}.")
    length = seconds(holdout) * (last - first if is_finite(holdout) else 1)
    split = float(last - length) if length else np.inf
    for each in series:
        if (each.times < split).sum() < 2:
            held = format_duration(round(length))
            raise InputError(
                f"With the last {held} held out, '{each.signal.name}' has too few values to fit."
            )
    return split
