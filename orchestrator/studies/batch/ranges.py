"""Parameters that vary between two bounds."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from orchestrator.errors import InputError
from orchestrator.studies.batch.messages import Setting

Bounds = Sequence[float]
"""The low and the high end."""


@dataclass(frozen=True)
class Range:
    key: str
    low: float
    high: float
    whole: bool = False

    def at(self, share: float) -> float:
        """The value at a share of the way up. Each whole number has an equal share."""
        if self.whole:
            low, high = math.ceil(self.low), math.floor(self.high)
            return min(low + int(share * (high - low + 1)), high)
        return self.high if share >= 1 else self.low + float(share) * (self.high - self.low)


def check_bounds(bounds: Mapping[str, Bounds]) -> None:
    if not isinstance(bounds, Mapping) or not bounds:
        raise InputError("Give at least one parameter with its bounds, as {'room.UA': (100, 300)}.")
    for key, pair in bounds.items():
        ends = list(pair) if isinstance(pair, Sequence | np.ndarray) else []
        if len(ends) != 2 or not all(map(is_finite, ends)) or ends[0] >= ends[1]:
            raise InputError(f"The bounds of '{key}' must be two numbers, the lower first, not {pair!r}.")


def is_finite(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value)


def make_ranges(bounds: Mapping[str, Bounds], settings: Mapping[str, Setting]) -> list[Range]:
    ranges = [Range(key, float(low), float(high), settings[key].whole) for key, (low, high) in bounds.items()]
    for each in ranges:
        if each.whole and math.ceil(each.low) > each.high:
            raise InputError(f"'{each.key}' takes whole numbers, and there is none between its bounds.")
    return ranges


def points_at(ranges: Sequence[Range], shares: NDArray[np.float64]) -> list[dict[str, float]]:
    """A point for each row of shares."""
    return [{each.key: each.at(share) for each, share in zip(ranges, row, strict=True)} for row in shares]


def latin_hypercube(dimensions: int, samples: int, seed: int) -> NDArray[np.float64]:
    from scipy.stats import qmc

    return np.asarray(qmc.LatinHypercube(dimensions, rng=seed).random(samples))


def check_sampling(samples: int, seed: int, least: int = 1) -> None:
    if samples < least:
        raise InputError(f"The number of samples must be at least {least}, not {samples}.")
    if seed < 0:
        raise InputError(f"The seed cannot be negative, but it is {seed}.")
