"""What the measurements can and cannot tell about each parameter, from the slopes at the fit."""

from collections.abc import Sequence

import numpy as np

from orchestrator.results.reductions import Array

_NO_EFFECT = 1e-4
"""A misfit of 1 is a series' whole spread, or a total's whole size. Assumed: no meter resolves this share."""
_SLOPE_ERROR = 1e-4
"""Assumed: the least relative error of slopes that are taken over a thousandth of the range."""
_OWN_SHARE = 1e-2
"""The share of its effect that no other parameter may be able to mimic. Assumed: about a meter's error."""
_VAGUE = 0.25
"""A standard error of this share of the range puts the whole range within the 95 % interval."""


def assess(
    keys: Sequence[str], jacobian: Array, residuals: Array, *, noisy: bool
) -> tuple[Array, dict[str, str]]:
    """Each parameter's standard error as a share of its range, and why some cannot be identified.

    The errors are White's, which allow each series its own noise. They need ``noisy`` residuals: totals
    say nothing of their own error.
    """
    sizes = np.linalg.norm(jacobian, axis=0)
    reasons = {
        key: "it has no effect on what was measured"
        for key, size in zip(keys, sizes, strict=True)
        if size < _NO_EFFECT
    }
    errors, active = np.full(len(keys), np.nan), np.flatnonzero(sizes >= _NO_EFFECT)
    if not len(active):
        return errors, reasons
    scaled = jacobian[:, active] / sizes[active]
    strengths, directions = np.linalg.eigh(scaled.T @ scaled)
    inverse = directions / np.maximum(strengths, _SLOPE_ERROR**2) @ directions.T
    # The diagonal holds the variance inflation factors: one over the square of each effect's own share.
    tangled = np.flatnonzero(np.diag(inverse) > _OWN_SHARE**-2)
    for row in tangled:
        linked = [
            k for k in tangled if k != row and inverse[row, k] ** 2 > 0.01 * inverse[row, row] * inverse[k, k]
        ]
        others = ", ".join(f"'{keys[int(active[k])]}'" for k in linked) or "the others"
        reasons[keys[int(active[row])]] = f"a change in {others} can make up for one in it"
    if noisy and len(residuals) > len(active):
        influence = inverse @ scaled.T * residuals
        freedom = len(residuals) / (len(residuals) - len(active))
        errors[active] = np.sqrt(freedom * (influence**2).sum(axis=1)) / sizes[active]
    errors[[key in reasons for key in keys]] = np.nan
    vague = [key for key, error in zip(keys, errors, strict=True) if error > _VAGUE]
    return errors, reasons | dict.fromkeys(vague, "its effect is lost in the scatter of the measurements")
