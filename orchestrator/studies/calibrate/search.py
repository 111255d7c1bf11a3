"""Bounded least squares in the unit cube, over a model that is slow, may fail, and may have small jumps.

Steps are shares of a parameter's range.
"""

from dataclasses import dataclass

import numpy as np

from orchestrator.results.reductions import Array
from orchestrator.studies.calibrate.misfit import Misfit

_FINE, _WIDE = 1e-3, 0.05
# A step for the slopes, and the tolerances on the place and the misfit. The first pass looks across ripples.
_PASSES = ((2e-2, 3e-3, 1e-2), (_FINE, 1e-6, 1e-6))
_STENCILS = (0.1, _WIDE, 0.02, 0.01)
_JUMP = 1e-3
"""Assumed: a jump in the residuals that is well above a solver's error, and so is the model's own."""


@dataclass(frozen=True)
class Landscape:
    """The misfit around the fit."""

    jacobian: Array
    jagged: bool = False
    trendless: tuple[int, ...] = ()
    """The parameters whose effect cannot be told from the jumps."""


def search(misfit: Misfit) -> Landscape:
    """Go downhill from the best trial, which is then the fit."""
    jacobian = _descend(misfit)
    if not _is_jagged(misfit, jacobian):
        return Landscape(jacobian)
    _filter(misfit)
    place = misfit.best.place
    above, below = (_slopes(misfit, place, step) for step in (2 * _WIDE, -2 * _WIDE))
    trendless = np.flatnonzero((above * below).sum(axis=0) <= 0)
    return Landscape((above + below) / 2, True, tuple(trendless.tolist()))


def _descend(misfit: Misfit) -> Array:
    from scipy.optimize import least_squares

    for step, place_tolerance, misfit_tolerance in _PASSES:
        # The cube is moved away from the origin, as SciPy sizes its first step by the distance from that.
        found = least_squares(
            lambda moved: misfit([moved - 1])[0],
            misfit.best.place + 1,
            lambda moved, step=step: _slopes(misfit, moved - 1, step),
            bounds=(1, 2),
            xtol=place_tolerance,
            ftol=misfit_tolerance,
            gtol=1e-12,
            max_nfev=misfit.budget * 10,
        )
    return np.asarray(found.jac)


def _is_jagged(misfit: Misfit, jacobian: Array) -> bool:
    """Whether the slopes depend on the step, as where a controller switches a step sooner or later."""
    place, sizes = misfit.best.place, np.linalg.norm(jacobian, axis=0)
    gaps = np.linalg.norm(_slopes(misfit, place, -2 * _FINE) - jacobian, axis=0)
    if np.any((gaps > 0.5 * sizes) & (gaps * _FINE > _JUMP)):
        return True
    flat = sizes * _FINE < 1e-9  # it may be the tread of a stair
    return bool(
        flat.any() and np.any(np.linalg.norm(_secants(misfit, place, _WIDE), axis=0)[flat] * _WIDE > _JUMP)
    )


def _filter(misfit: Misfit) -> None:
    """Gauss-Newton steps on secants that span many jumps, and then fewer: Kelley's implicit filtering."""
    from scipy.optimize import lsq_linear

    for stencil in _STENCILS:
        here = None
        while here is None or misfit.best.misfit < 0.98 * here.misfit:
            here = misfit.best
            secants = _secants(misfit, here.place, stencil)
            room = (-here.place - 1e-12, 1 - here.place + 1e-12)
            step = lsq_linear(secants, -here.residuals, room).x
            misfit([np.clip(here.place + share * step, 0, 1) for share in (1.0, 0.5)])


def _slopes(misfit: Misfit, place: Array, step: float) -> Array:
    """The Jacobian by one-sided differences, away from a bound or a run that fails."""
    steps = np.where((place + step >= 0) & (place + step <= 1), step, -step)
    here, *moved = misfit([place, *(place + np.diag(steps))])
    columns = []
    for shift, size, there in zip(np.diag(steps), steps, moved, strict=True):
        if not np.isfinite(there).all() and np.all((place - shift >= 0) & (place - shift <= 1)):
            size, (there,) = -size, misfit([place - shift])
        columns.append(np.nan_to_num((there - here) / size))
    return np.column_stack(columns)


def _secants(misfit: Misfit, place: Array, step: float) -> Array:
    return (_slopes(misfit, place, step) + _slopes(misfit, place, -step)) / 2
