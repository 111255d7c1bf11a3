"""The observation that the engine hands out: a copy of the bus, and a way back to the run."""

from collections.abc import Iterator, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd

from orchestrator.durations import Duration, nanoseconds
from orchestrator.engine.bus import Bus
from orchestrator.engine.controller import Observation
from orchestrator.engine.feed import Feed
from orchestrator.errors import InputError, suggest


class UnknownSignalError(InputError, KeyError):
    def __str__(self) -> str:
        return str(self.args[0])


class Viewpoint:
    """What all observations for one controller share. ``period`` is in nanoseconds."""

    def __init__(self, bus: Bus, feed: Feed, period: int) -> None:
        self.bus, self.feed, self.period = bus, feed, period
        self.real_slots = bus.real_slots

    def read(self, name: str, row: list[float]) -> Any:
        bus = self.bus
        if name in bus.slots:
            return bus.codes.decode(row[bus.slots[name]], bus.signals[name].kind)
        if name not in bus.offered and (elements := bus.elements(str(name))):
            ordered = sorted(elements, key=elements.__getitem__)
            shape = np.ptp(list(elements.values()), axis=0) + 1
            return np.reshape([self.read(element, row) for element in ordered], shape)
        self.require(name)
        plant, variable = bus.variable(name)
        if row[0] != bus.view[0] and variable.causality == "local":
            raise InputError(f"'{name}' is not logged, so it cannot be read from an earlier observation.")
        return plant.model.get(variable.name)

    def require(self, name: str) -> None:
        self.feed.require([name])
        if name not in self.bus.offered:
            raise UnknownSignalError(f"Unknown signal '{name}'. {suggest(str(name), self.bus.offered)}")


class RowObservation(Observation):
    __slots__ = ("_row", "_viewpoint", "time")

    def __init__(self, row: list[float], viewpoint: Viewpoint) -> None:
        self._row, self._viewpoint, self.time = row, viewpoint, row[0]

    def __getitem__(self, name: str) -> Any:
        slot = self._viewpoint.real_slots.get(name)
        return self._row[slot] if slot else self._viewpoint.read(name, self._row)

    def __contains__(self, name: object) -> bool:
        bus = self._viewpoint.bus
        return name in bus.offered or bool(bus.elements(str(name)))

    def __iter__(self) -> Iterator[str]:
        return iter(self._viewpoint.bus.slots)

    def __len__(self) -> int:
        return len(self._viewpoint.bus.slots)

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __repr__(self) -> str:
        return f"<Observation at {self.time:g} s: {dict(self)}>"

    @property
    def timestamp(self) -> pd.Timestamp:
        start = self._viewpoint.feed.start
        if start is None:
            raise InputError("obs.timestamp needs a calendar. Give the run one with run.start.")
        return start + pd.Timedelta(microseconds=round(self.time * 1e6))

    def forecast(
        self,
        signals: str | Sequence[str],
        horizon: Duration,
        step: Duration | None = None,
        *,
        average: bool = False,
    ) -> pd.DataFrame:
        feed, period = self._viewpoint.feed, self._viewpoint.period
        names = [signals] if isinstance(signals, str) else list(signals)
        spacing = period if step is None else nanoseconds(step)
        return feed.forecast(names, self.time, horizon, spacing, period, average=average)
