"""Bounded least squares over a model that is slow, may fail, and may have small jumps."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from orchestrator.results.reductions import Array
from orchestrator.studies.batch.ranges import Range

Residuals = Callable[[Sequence[Array]], list[Array]]
"""For places in the unit cube, the residuals at each: NaN where the run failed. They run side by side."""

# The first pass looks across the ripples that switching controllers and the solver's error leave.
# Each is a step for the slopes, as a share of the range, and a tolerance on the step and on the misfit.
_PASSES = ((2e-2, 3e-3, 1e-2), (1e-3, 1e-6, 1e-6))
_ON_BOUND = 1e-3
_WIDE = 100.0
"""A range whose ends differ by this factor or more is searched by its logarithm."""


class BudgetSpent(Exception):
    """No more runs may be made."""


@dataclass(frozen=True)
class Axis:
    """A parameter's range, laid on 0 to 1."""

    range: Range

    @property
    def logarithmic(self) -> bool:
        return 0 < _WIDE * self.range.low <= self.range.high

    def value(self, place: float) -> float:
        low, high = self.range.low, self.range.high
        return min(low * (high / low) ** float(place), high) if self.logarithmic else self.range.at(place)

    def place(self, value: float) -> float:
        low, high = self.range.low, self.range.high
        return math.log(value / low, high / low) if self.logarithmic else (value - low) / (high - low)

    def slope(self, place: float) -> float:
        """The change in the value for each unit of place."""
        low, high = self.range.low, self.range.high
        return self.value(place) * math.log(high / low) if self.logarithmic else high - low


def slopes(residuals: Residuals, place: Array, step: float = _PASSES[-1][0]) -> Array:
    """The Jacobian by one-sided differences, away from a bound or a run that fails."""
    steps = np.where(place + step <= 1, step, -step)
    here, *moved = residuals([place, *(place + np.diag(steps))])
    columns = []
    for shift, size, there in zip(np.diag(steps), steps, moved, strict=True):
        if not np.isfinite(there).all() and np.all((place - shift >= 0) & (place - shift <= 1)):
            size, (there,) = -size, residuals([place - shift])
        columns.append(np.nan_to_num((there - here) / size))
    return np.column_stack(columns)


def descend(residuals: Residuals, start: Array) -> tuple[Array, Array]:
    """The place of least squares that is nearest downhill, and the Jacobian there."""
    from scipy.optimize import least_squares

    place = start
    for step, step_tolerance, misfit_tolerance in _PASSES:
        # The cube is moved away from the origin, as SciPy sizes its first step by the distance from that.
        found = least_squares(
            lambda moved: residuals([moved - 1])[0],
            place + 1,
            lambda moved, step=step: slopes(residuals, moved - 1, step),
            bounds=(1, 2),
            xtol=step_tolerance,
            ftol=misfit_tolerance,
            gtol=1e-12,
            max_nfev=10**6,
        )
        place = found.x - 1
    return place, found.jac


def side_of(place: float) -> str | None:
    """The bound that a place lies on."""
    return "lower" if place < _ON_BOUND else "upper" if place > 1 - _ON_BOUND else None
