"""A signal as a reference stores it: the few points that keep it within a stated error."""

import math
from dataclasses import dataclass

import numpy as np

from orchestrator.results.reductions import Array

_ROUNDING_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Curve:
    times: Array
    values: Array
    hold: bool
    """Whether a point's value stands until the next point, where otherwise a line joins them."""
    resolution: float
    """How far the run that was recorded lay from this curve, at most."""
    unit: str | None = None

    def at(self, times: Array) -> Array:
        if not self.hold:
            return np.interp(times, self.times, self.values)
        return self.values[np.maximum(np.searchsorted(self.times, times, side="right") - 1, 0)]


def simplify(times: Array, values: Array, error: float, unit: str | None = None) -> Curve:
    """A curve that passes within ``error`` of every sample, so that no peak or step is lost."""
    if error == 0:
        rounded = values
    else:
        # One digit is enough for a bound, and keeps it the same when the run moves a little.
        exponent = math.floor(math.log10(error))
        error = float(f"{max(int(error / 10.0**exponent), 1)}e{exponent}")
        decimals = max(math.ceil(-math.log10(2 * _ROUNDING_SHARE * error)), 0)
        rounded = np.array([round(value, decimals) for value in values.tolist()]) + 0.0
    levels = _ends_of_levels(values.tolist(), rounded.tolist(), error)
    lines = _ends_of_lines(times.tolist(), values.tolist(), rounded.tolist(), error)
    kept = min(levels, lines, key=len)
    return Curve(times[kept], rounded[kept], kept is levels, error, unit)


def _ends_of_levels(values: list[float], rounded: list[float], error: float) -> list[int]:
    kept = [0]
    for row, value in enumerate(values):
        if abs(value - rounded[kept[-1]]) > error:
            kept.append(row)
    return kept


def _ends_of_lines(times: list[float], values: list[float], rounded: list[float], error: float) -> list[int]:
    """Each line runs as far as it can. Unlike a recursive split, a change then moves only points near it."""
    kept, row = [0], 1
    while row < len(times):
        start, level = times[kept[-1]], rounded[kept[-1]]
        low, high = -math.inf, math.inf  # the slopes that pass every sample so far
        while row < len(times) and low <= (rounded[row] - level) / (span := times[row] - start) <= high:
            low = max(low, (values[row] - error - level) / span)
            high = min(high, (values[row] + error - level) / span)
            row += 1
        kept.append(row - 1)
    return kept
