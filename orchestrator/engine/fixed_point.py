"""Finding the values at which plants that feed each other agree."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from orchestrator.errors import RunError

Array = NDArray[np.float64]

_MOST_SWEEPS = 100
# The aim lies well inside the tolerance, which is there for integrators whose own error is in the way.
_AIM = 1e-4


def settle(
    sweep: Callable[[Array], Array], guess: Array, scale: Array, smooth: NDArray[np.bool_], tolerance: float
) -> bool:
    """Find ``u`` with ``sweep(u) == u``. On success, the last call of ``sweep`` was with that ``u``.

    Repeated sweeps come first, as they mostly do. If they stall, SciPy's Powell hybrid method takes over the
    elements that ``smooth`` marks. ``scale`` is the size below which an element's error counts as absolute.
    """

    def distance(given: Array, returned: Array) -> float:
        gaps = np.abs(returned - given)
        gaps[smooth] /= np.maximum(np.abs(returned), scale)[smooth]
        return float(np.max(gaps))

    def gap(given: Array) -> float:
        return float(np.max(np.abs(result - given)))

    values, best, smallest, stalls = guess, guess, np.inf, 0
    for _ in range(_MOST_SWEEPS):
        result = sweep(values)
        error, size = distance(values, result), gap(values)
        stalled = not size < 0.7 * smallest
        if error <= _AIM * tolerance or (stalled and error <= tolerance):
            return True
        if size < smallest:
            best, smallest = values, size
        # A change may need one sweep for each element to travel round.
        stalls += stalled
        if stalls > len(guess) or not np.isfinite(error):
            break
        values = result

    solution = _solve(sweep, best, scale, smooth)
    return solution is not None and distance(solution, sweep(solution)) <= tolerance


def _solve(
    sweep: Callable[[Array], Array], start: Array, scale: Array, smooth: NDArray[np.bool_]
) -> Array | None:
    from scipy.optimize import root

    size = np.maximum(np.abs(start), scale)[smooth]

    # The unknowns start at 1, because the method sizes its differences and first step by their magnitude.
    def expand(unknowns: Array) -> Array:
        values = start.copy()
        values[smooth] += (unknowns - 1) * size
        return values

    def residual(unknowns: Array) -> Array:
        values = expand(unknowns)
        return np.asarray((sweep(values) - values)[smooth] / size)

    try:
        return (
            expand(root(residual, np.ones(len(size)), options={"xtol": 1e-12, "eps": 1e-10}).x)
            if len(size)
            else None
        )
    except RunError:  # a plant may fail at a trial far from any solution
        return None
