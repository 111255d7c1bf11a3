"""A series reduced to one figure for each period, chunk by chunk."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from orchestrator.results.arithmetic import Compute
from orchestrator.results.signals import Signal

Array = NDArray[np.float64]
_GIVEN = ("input", "data")


@dataclass(frozen=True)
class Steps:
    """Consecutive steps of a run. The first row is the one before them, and the last ends the last step."""

    time: Array
    rows: Mapping[str, Array]
    signals: Mapping[str, Signal]

    @cached_property
    def ends(self) -> tuple[dict[str, Array], dict[str, Array]]:
        """Each signal's value just after each step begins, and just before it ends."""
        first, last = {}, {}
        for name, row in self.rows.items():
            signal = self.signals[name]
            first[name], last[name] = row[1:-1], row[1:-1] if signal.held else row[2:]
            # An output is read before its inputs change. If it follows them at once, that reading
            # belongs to the step before, and only the next one tells of this step.
            inputs = [self.rows[source] for source in signal.jumps_with if source in self.rows]
            if inputs:
                jumped = np.any([source[1:-1] != source[:-2] for source in inputs], axis=0)
                first[name], last[name] = (np.where(jumped, row[2:], end[name]) for end in (first, last))
        return first, last

    @cached_property
    def reached(self) -> dict[str, Array]:
        """Each row as its step ends: the held inputs and data of the next step are not yet in force."""
        return {
            name: row[1:-1] if self.signals[name].held and self.signals[name].role in _GIVEN else row[2:]
            for name, row in self.rows.items()
        }

    def means(self, compute: Compute) -> Array:
        """A formula's mean over each step, by the trapezoidal rule."""
        first, last = self.ends
        return np.asarray(0.5 * (compute(first) + compute(last)))


def in_steps(chunks: Iterable[pd.DataFrame], signals: Mapping[str, Signal]) -> Iterator[Steps]:
    tail: Array | None = None
    for chunk in chunks:
        rows = np.column_stack([chunk.index.to_numpy(), chunk.to_numpy(dtype=float)])
        rows = np.vstack([np.full_like(rows[:1], np.nan) if tail is None else tail, rows])
        tail = rows[-2:]
        if len(rows) > 2:
            yield Steps(rows[:, 0], dict(zip(chunk.columns, rows.T[1:], strict=True)), signals)


class Reducer:
    """Gathers one reduction of a formula. A step counts in the period in which it begins."""

    def __init__(self, kind: str, compute: Compute, edges: Array) -> None:
        self._kind, self._compute, self._edges = kind, compute, edges
        self._span = np.zeros(len(edges))
        self._value = np.full(len(edges), {"min": np.inf, "max": -np.inf}.get(kind, 0.0))

    def add(self, steps: Steps) -> None:
        period = np.searchsorted(self._edges, steps.time[1:-1], side="right") - 1
        sizes = np.diff(steps.time[1:])
        self._span += np.bincount(period, sizes, len(self._edges))
        if self._kind in {"integral", "mean"}:
            self._value += np.bincount(period, sizes * steps.means(self._compute), len(self._edges))
            return
        series = self._compute(steps.rows)[1:]
        starts = np.flatnonzero(np.diff(period, prepend=-1))
        at, stops = period[starts], np.append(starts[1:], len(period))
        if self._kind == "final":
            self._value[at] = series[stops]
        elif self._kind == "change":
            self._value[at] += series[stops] - series[starts]
        else:
            extreme = np.minimum if self._kind == "min" else np.maximum
            within = extreme(extreme.reduceat(series[:-1], starts), self._compute(steps.reached)[stops - 1])
            self._value[at] = extreme(self._value[at], within)

    def result(self) -> Array:
        """One figure a period, or NaN for a period with no step."""
        value = self._value / self._span if self._kind == "mean" else self._value
        return np.where(self._span > 0, value, np.nan)
