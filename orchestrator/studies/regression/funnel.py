"""The funnel: a rectangle of tolerances in time and in value, drawn along a signal."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from orchestrator.results.reductions import Array
from orchestrator.studies.regression.tolerances import Tolerance


@dataclass(frozen=True, eq=False)
class Pair:
    """A signal of a run and of its reference, on the run's evenly spaced rows."""

    actual: Array
    expected: Array
    tolerance: Tolerance
    rows: float
    """The tolerance in time, in rows."""
    held: bool = False
    given: bool = False
    """Whether it comes from data, so that nothing in the run can have moved it."""

    def part(self, rows: slice) -> "Pair":
        return Pair(self.actual[rows], self.expected[rows], self.tolerance, self.rows, self.held, self.given)


@dataclass(eq=False)
class Funnel:
    """Where the run may lie, and for each row how far it is from passing."""

    lower: Array
    upper: Array
    outside: Array
    """How far the run is outside the reference's funnel."""
    missed: Array
    """How far the reference is outside the run's. Only this shows a peak that has gone."""
    drift: Array
    """Where a mean was compared too: the mean difference up to this row, if it is too large."""


def envelope(values: Array, rows: float, *, held: bool = False) -> tuple[Array, Array]:
    """The least and the greatest value within so many rows of each row."""
    whole = min(int(rows), len(values))
    low = minimum_filter1d(values, 2 * whole + 1, mode="nearest")
    high = maximum_filter1d(values, 2 * whole + 1, mode="nearest")
    if rows > whole and not held:
        index = np.arange(len(values))
        for shift in (-rows, rows):
            edge = np.interp(index + shift, index, values)
            low, high = np.minimum(low, edge), np.maximum(high, edge)
    return low, high


def funnel(pair: Pair, *, rows: float | None = None, wider: Array | float = 0.0) -> Funnel:
    """Compare both ways, with the pair's tolerances or with wider ones."""
    rows, width = pair.rows if rows is None else rows, pair.tolerance.value + wider
    low, high = envelope(pair.expected, rows, held=pair.held)
    outside = _beyond(pair.actual, low - width, high + width)
    least, most = envelope(pair.actual, rows, held=pair.held)
    missed = _beyond(pair.expected, least - width, most + width)
    # Near either end, the counterpart of a row may lie beyond the run.
    edge = min(int(np.ceil(rows)), len(missed) // 4)
    missed[:edge] = missed[len(missed) - edge :] = 0.0
    return Funnel(low - width, high + width, outside, missed, np.zeros(len(low)))


def _beyond(values: Array, lower: Array, upper: Array) -> Array:
    return np.asarray(np.maximum(np.maximum(lower - values, values - upper), 0.0))
