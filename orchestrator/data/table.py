"""Data on the run's clock: tables of columns that can be sampled at any time."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from orchestrator.data.window import Floats
from orchestrator.errors import InputError

_TOLERANCE = 1e-7
"""Seconds. Rounding must not move a sample to the step before, or past the end of the data."""


@dataclass(frozen=True)
class Site:
    """Where weather was measured: degrees north, degrees east and metres above the sea."""

    latitude: float
    longitude: float
    altitude: float = 0.0


@dataclass(frozen=True)
class Gaps:
    """The open intervals in which a column is unknown, in order. The first and last are unbounded."""

    begins: Floats
    ends: Floats
    explain: Callable[[int, float, float], str]
    """The message for a run from a begin to an end that meets the gap of that number."""

    def first_within(self, begin: float, end: float) -> int | None:
        gap = int(self.ends.searchsorted(begin + _TOLERANCE, side="right"))
        return gap if gap < len(self.ends) and self.begins[gap] < end - _TOLERANCE else None

    def contain(self, times: Floats) -> np.ndarray:
        gap = np.minimum(self.ends.searchsorted(times + _TOLERANCE, side="right"), len(self.ends) - 1)
        return np.asarray(self.begins[gap] < times - _TOLERANCE)


@dataclass(frozen=True, eq=False)
class Column:
    """One signal: values at increasing times, joined by steps (``hold``) or ramps."""

    times: Floats
    values: Floats
    unit: str | None = None
    hold: bool = False
    gaps: Gaps | None = None
    cycle: tuple[float, float] | None = None
    """The begin and length of the span that repeats for ever, if one does."""
    sources: Sequence["Column"] = ()
    """The columns that this one was generated from. It is complete only where they are."""

    def sample(self, times: Floats) -> Floats:
        """The values at seconds from the run's start, and NaN where the data has none."""
        times = np.asarray(times, dtype=float)
        within = self._wrapped(times)
        if self.hold:
            values = self.values[np.maximum(self._rows(within), 0)]
        else:
            values = np.interp(within, self.times, self.values)
        if times.size and self._problem(float(times.min()), float(times.max())):
            return np.where(self._unknown(times), np.nan, values)
        return np.asarray(values)

    def require(self, begin: float, end: float) -> None:
        """Raise ``InputError`` unless the column is complete from ``begin`` to ``end``."""
        if problem := self._problem(begin, end):
            gaps, gap = problem
            raise InputError(gaps.explain(gap, begin, end))

    def since(self, times: Floats) -> Floats:
        """When the row that is current at each time began."""
        within = self._wrapped(times)
        return np.asarray(times - within + self.times[np.maximum(self._rows(within), 0)])

    def bridged(self) -> "Column":
        """The column with its gaps closed and its ends continued."""
        return replace(self, gaps=None, sources=())

    def _rows(self, times: Floats) -> np.ndarray:
        return self.times.searchsorted(times + _TOLERANCE, side="right") - 1

    def _wrapped(self, times: Floats) -> Floats:
        if self.cycle is None:
            return times
        begin, length = self.cycle
        return times - np.floor((times - begin + _TOLERANCE) / length) * length

    def _problem(self, begin: float, end: float) -> tuple[Gaps, int] | None:
        for source in self.sources:
            if problem := source._problem(begin, end):
                return problem
        if self.gaps is None:
            return None
        spans = [(begin, end)]
        if self.cycle is not None:
            first, length = self.cycle
            low = first + (begin - first) % length
            high = low + end - begin
            spans = [(low, min(high, first + length))]
            if high > first + length:
                spans.append((first, min(high - length, first + length)))
        for span in spans:
            if (gap := self.gaps.first_within(*span)) is not None:
                return self.gaps, gap
        return None

    def _unknown(self, times: Floats) -> np.ndarray:
        unknown = self.gaps.contain(self._wrapped(times)) if self.gaps else np.zeros(times.shape, bool)
        for source in self.sources:
            unknown = unknown | source._unknown(times)
        return unknown


@dataclass(frozen=True)
class Table:
    """The columns of one ``[data.<name>]``, and where they came from."""

    columns: Mapping[str, Column]
    generated: bool
    origin: str
    """One line for reports."""
    sha256: str | None = None
    notes: Sequence[str] = field(default_factory=tuple)
    """All that was assumed, converted or filled."""
    site: Site | None = None
    start: pd.Timestamp | None = None
    """The calendar time of t = 0: the run's, or the data's own in a run that names none."""


def plain_name(name: object) -> str:
    """A name without case, spaces or punctuation, for matching."""
    return "".join(letter for letter in str(name).casefold() if letter.isalnum())


def matching(name: str, known: Iterable[str]) -> str | None:
    """The one known name that equals ``name``, exactly or else apart from case and punctuation."""
    known = list(known)
    if name in known:
        return name
    alike = [other for other in known if plain_name(other) == plain_name(name)]
    return alike[0] if len(alike) == 1 else None
