"""Finding switches that have moved within the tolerance in time, and the episodes that they start.

A funnel alone cannot pass a moved switch and catch a small change of a coefficient, because a heater that
runs one step longer shifts a temperature more. What tells them apart is how the runs part: abruptly at a
switch, from full agreement, or gradually.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from orchestrator.results.reductions import Array
from orchestrator.studies.regression.funnel import Pair

Rows = NDArray[np.intp]

HOUR = 3600.0
# Assumed: a switch changes a value or a slope by a tenth of its range, and is known again within a third.
_SMALLEST_SWITCH = 0.1
_LIKENESS = 1 / 3
# Assumed: what repeats more slowly than this follows the day or a schedule, whose phase does matter.
_LONGEST_CYCLE = 8 * HOUR
# Assumed: a controller at its limit hides for up to a night that its state has changed.
_MEMORY = 12 * HOUR


@dataclass(frozen=True)
class Episode:
    """The rows from a moved switch until the run has joined the reference again."""

    signal: str
    begin: int
    end: int
    moves: Rows
    """The row of each switch that moved."""


def episodes(pairs: Mapping[str, Pair], step: float) -> Iterator[Episode]:
    """They end with the first difference that no moved switch explains."""
    apart = np.any([_gap(pair) > pair.tolerance.value for pair in pairs.values()], axis=0)
    if not apart.any():
        return
    near = np.all([_gap(pair) <= pair.tolerance.value / 2 for pair in pairs.values()], axis=0)
    moved = {name: _moved(pair, step) for name, pair in pairs.items()}
    anywhere = np.any(list(moved.values()), axis=0)
    row = 0
    while apart[row:].any():
        begin = row + int(np.argmax(apart[row:]))
        parted = [name for name, pair in pairs.items() if _gap(pair)[begin] > pair.tolerance.value]
        # An input acts only after its row, so it cannot explain an output that parts in the same one.
        first = [name for name in parted if not pairs[name].held] or parted
        cause = next((name for name in first if moved[name][begin]), None)
        if cause is None:
            return
        row = _rejoined(near, begin, _MEMORY / step)
        yield Episode(cause, begin, row, begin + np.flatnonzero(anywhere[begin:row]))


def switch_rows(values: Array) -> Rows | None:
    """The rows at which a signal goes on or off. None unless it is nearly always one or the other."""
    low, spread = values.min(), np.ptp(values)
    if spread == 0:
        return None
    share = (values - low) / spread
    if np.mean((share < 0.02) | (share > 0.98)) < 0.95:
        return None
    return np.flatnonzero(np.diff(share > 0.5)) + 1


def cycle_rows(pair: Pair, step: float) -> int | None:
    """The usual length of the reference's cycle, if it keeps going on and off as a thermostat does."""
    switches = None if pair.given else switch_rows(pair.expected)
    if switches is None or len(switches) < 4:
        return None
    usual = int(np.median(switches[2:] - switches[:-2]))
    return usual if usual * step <= _LONGEST_CYCLE else None


def _gap(pair: Pair) -> Array:
    return np.abs(pair.actual - pair.expected)


def _moved(pair: Pair, step: float) -> NDArray[np.bool_]:
    """The rows in which one run has switched and the other is about to."""
    found = np.zeros(len(pair.actual), dtype=bool)
    # A thermostat that hears of a change one call later may act for that one call, between its cycles.
    blips = pair.rows * step < HOUR and cycle_rows(pair, step) is not None
    views = [(pair.actual, pair.expected)]
    if not pair.held:  # a switch within a model may show only as a kink
        views.append((_slopes(pair.actual), _slopes(pair.expected)))
    for actual, expected in views:
        gap = np.abs(actual - expected)
        large = gap > max(_SMALLEST_SWITCH * np.ptp(expected), pair.tolerance.value)
        alike = _LIKENESS * gap
        waiting = blips | (np.abs(actual - _later(expected, -1)) <= alike)
        reach = min(int(pair.rows), len(found))
        switched = _abrupt(expected, reach)
        leads, lags = switched | _abrupt(actual, reach), waiting & (blips | switched)
        for shift in range(1, reach + 1):
            early = leads & (np.abs(actual - _later(expected, shift)) <= alike)
            late = lags & (np.abs(expected - _later(actual, shift)) <= alike)
            found |= large & (early | late)
    return found


def _abrupt(values: Array, reach: int) -> NDArray[np.bool_]:
    """The rows in which a signal jumps, as opposed to those of a ramp."""
    jump = values - _later(values, -1)
    before, after = _later(values, -1) - _later(values, -1 - reach), _later(values, reach) - values
    return np.asarray(np.maximum(before * jump, after * jump) < jump**2 / 2)


def _slopes(values: Array) -> Array:
    slopes = np.diff(values)
    return np.concatenate([slopes[:1], slopes])


def _later(values: Array, shift: int) -> Array:
    return values[np.clip(np.arange(len(values)) + shift, 0, len(values) - 1)]


def _rejoined(near: NDArray[np.bool_], begin: int, memory: float) -> int:
    """The row from which the runs agree for long enough that it is no chance."""
    edges = np.flatnonzero(np.diff(near[begin:], prepend=False, append=False))
    for first, last in edges.reshape(-1, 2):
        if last - first >= max(memory, first / 4):
            return begin + int(first)
    return len(near)
