"""A parameter's range as the search sees it."""

import math
from dataclasses import dataclass

from orchestrator.studies.batch.ranges import Range

_ON_BOUND = 1e-3
_WIDE = 100.0
"""A range whose ends differ by this factor or more is searched by its logarithm."""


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


def side_of(place: float) -> str | None:
    """The bound that a place lies on."""
    return "lower" if place < _ON_BOUND else "upper" if place > 1 - _ON_BOUND else None
