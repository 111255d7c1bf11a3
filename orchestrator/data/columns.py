"""A file's column on the run's clock, with its gaps and what to say about each."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from orchestrator.data.files.records import Field, Records
from orchestrator.data.placement import Placement
from orchestrator.data.table import Column, Gaps
from orchestrator.data.window import Floats
from orchestrator.durations import format_duration

SERIES = 12
"""From this many even rows on, a ramp's last row lasts its interval. Fewer are taken as a curve's corners."""


@dataclass(frozen=True)
class _Explanation:
    """Worded only for the gap that a run meets, as a file may have thousands."""

    records: Records
    field: Field
    rows: np.ndarray
    """For each gap, the row that has no number or the one after the missing rows; -1 past the file's ends."""
    sizes: Floats
    covered: tuple[float, float]
    label: Callable[[float], str]

    def __call__(self, gap: int, begin: float, end: float) -> str:
        row, source, label = int(self.rows[gap]), self.records.source, self.label
        if row < 0:
            counted = self.records.clock == "elapsed" and end > 50 * self.covered[1]
            return source.message(
                f"'{self.field.name}' covers {' to '.join(map(label, self.covered))}, but the run "
                f"needs {label(begin)} to {label(end)}, with any warm-up and forecast horizon. "
                "Set `repeat`=true to repeat the data, or change the run's start or duration."
                + " Times that name no unit are seconds, unless `time_unit` is set."
                * counted
            )
        size = self.sizes[gap]
        fix = ""
        if np.isfinite(size):
            fix = f" To fill gaps this long, set `max_gap`={format_duration(np.ceil(size)).replace(' ', '')}."
        assert self.field.values is not None
        if np.isnan(self.field.values[row]):
            problem = f"'{self.field.name}' {self.field.written(row)}."
        else:
            problem = f"there is a gap of {format_duration(size)} before this row."
            if size == 3600 and self.records.clock == "calendar":
                fix += " If the clock changed, set `timezone` to the file's."
        return source.message(problem + fix, self.records.lines[row])


def build_column(
    records: Records,
    field: Field,
    placement: Placement,
    hold: bool,
    max_gap: float,
    label: Callable[[float], str],
) -> Column:
    """Gaps of up to ``max_gap`` seconds are filled as the column joins its rows: by a step or a ramp."""
    if field.problem:
        raise field.problem
    if field.values is None:
        raise records.source.error(f"'{field.name}' {field.written(0)}.", records.lines[0])
    rows = placement.rows
    lengths = records.lengths[rows]
    begins = placement.begins + (field.delay if field.hold else 0)
    # A mean over an interval is met by a ramp in the interval's middle.
    times = placement.begins + field.delay + (lengths / 2 if field.hold and not hold else 0)
    known = np.flatnonzero(np.isfinite(field.values[rows]))
    if not len(known):
        nowhere = _Explanation(records, field, rows[:1], np.array([np.inf]), (0, 0), label)
        return Column(
            times[:1], np.zeros(1), field.unit, hold, Gaps(np.array([-np.inf]), np.array([np.inf]), nowhere)
        )

    before, after = known[:-1], known[1:]
    broken = (after > before + 1) | records.holes[rows[before]]
    before, after = before[broken], after[broken]
    sizes = np.round(begins[after] - begins[before] - lengths[before], 6)
    if (filled := sizes <= max_gap).any() and max_gap:
        places = np.unique(rows[before[filled] + 1])
        records.source.note(
            f"gaps in '{field.name}' were filled by {'holding' if hold else 'ramps'}: {len(places)} in all, "
            f"the longest {format_duration(sizes[filled].max())}, the first here.",
            records.lines[places[0]],
        )
    before, after, sizes = before[~filled], after[~filled], sizes[~filled]

    first, last = known[0], known[-1]
    whole_start, whole_end = first == 0, last == len(rows) - 1
    whole_end_at = begins[last] + lengths[last] if hold or len(rows) >= SERIES else times[last]
    ends = begins + lengths if hold else times
    covered = (
        float(begins[first] if whole_start else times[first]),
        float(whole_end_at if whole_end else ends[last]),
    )
    culprits = [
        [-1 if whole_start else rows[first - 1]],
        rows[before + 1],
        [-1 if whole_end else rows[last + 1]],
    ]
    explain = _Explanation(
        records, field, np.concatenate(culprits), np.r_[np.inf, sizes, np.inf], covered, label
    )
    gaps = Gaps(np.r_[-np.inf, ends[before], covered[1]], np.r_[covered[0], times[after], np.inf], explain)
    return Column(times[known], field.values[rows[known]], field.unit, hold, gaps, placement.cycle)
