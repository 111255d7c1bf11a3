"""The result of a run."""

import os
from collections.abc import Mapping
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from orchestrator.errors import InputError, unknown
from orchestrator.results.kpis import Kpis
from orchestrator.results.record import Record
from orchestrator.results.spec import KpiSpec
from orchestrator.results.stores import FrameStore, Store, whole

_PERIODS = {"day": "D", "week": "W", "month": "M", "year": "Y"}


class Result:
    """Signals, KPIs and the record of one run. An unfinished run has its rows so far, and no KPIs."""

    def __init__(
        self,
        record: Record,
        store: Store,
        kpis: Mapping[str, float],
        *,
        log: str = "",
        folder: Path | None = None,
        kpi_specs: Mapping[str, KpiSpec] | None = None,
    ) -> None:
        self.record, self.store, self.kpis = record, store, dict(kpis)
        self.log = log
        """What the plants printed and logged."""
        self.folder = folder
        """The run folder, if the result has one."""
        self.about = {signal.name: signal for signal in record.signals}
        self._kpi_specs = kpi_specs  # from Python they may hold functions, which the record cannot

    @cached_property
    def signals(self) -> pd.DataFrame:
        """A column a signal, indexed by seconds since the start."""
        return (
            self.store.frame.copy(deep=False)
            if isinstance(self.store, FrameStore)
            else whole(self.store, [*self.about])
        )

    @property
    def units(self) -> dict[str, str | None]:
        return {name: signal.unit for name, signal in self.about.items()}

    @property
    def kpi_units(self) -> dict[str, str | None]:
        return self.record.kpi_units

    @property
    def status(self) -> Literal["ok", "unfinished"]:
        return self.record.status

    @property
    def warnings(self) -> list[str]:
        return self.record.warnings

    @property
    def notes(self) -> list[str]:
        """What was assumed, skipped or filled in reading the data."""
        return [note for facts in self.record.data.values() for note in facts["notes"]]

    @property
    def statistics(self) -> dict[str, dict[str, float | None]]:
        """For each controller: its calls, its mean and longest time, and what it counts itself."""
        return self.record.statistics

    @property
    def fallbacks(self) -> int:
        """How often a fallback acted in place of a controller."""
        return int(sum(figures.get("fallbacks") or 0 for figures in self.statistics.values()))

    @property
    def clipped(self) -> dict[str, int]:
        """For each input that was given values outside its bounds, in how many steps."""
        return self.record.clipped

    @cached_property
    def end(self) -> float:
        """The time of the last row."""
        return max((float(chunk.index[-1]) for chunk in self.store.chunks([])), default=0.0)

    @property
    def start(self) -> pd.Timestamp | None:
        """The calendar time of t = 0, if the run has one."""
        if self.record.start is None:
            return None
        start = pd.Timestamp(datetime.fromisoformat(self.record.start))
        return start.tz_convert(self.record.timezone) if self.record.timezone else start

    @property
    def timestamps(self) -> pd.DatetimeIndex:
        """The calendar time of each row."""
        return pd.DatetimeIndex(self._calendar() + pd.to_timedelta(self.signals.index, unit="s"))

    def kpis_by(self, period: Literal["day", "week", "month", "year"]) -> pd.DataFrame:
        """The KPIs of each calendar period, a row each. The first and the last may be partial."""
        if period not in _PERIODS:
            raise unknown("period", period, _PERIODS)
        start = self._calendar()
        last = start + pd.Timedelta(seconds=self.end) - pd.Timedelta(1, "us")
        periods = pd.period_range(start.tz_localize(None), last.tz_localize(None), freq=_PERIODS[period])
        begins = periods.start_time.tz_localize(
            start.tz, ambiguous=np.ones(len(periods), bool), nonexistent="shift_forward"
        )
        edges = (begins - start).total_seconds().to_numpy()
        kpis = Kpis(self._kpi_specs or self.record.kpi_specs(), self.about)
        return pd.DataFrame(kpis.evaluate(self.store, edges), index=periods.rename(period))

    def save(self, folder: str | os.PathLike[str], *, csv: bool = False, overwrite: bool = False) -> Path:
        """Write a run folder. With ``csv`` it also holds ``signals.csv``."""
        from orchestrator.results.folder import RunFolder

        target = RunFolder(folder, overwrite=overwrite)
        if self.folder and self.folder.resolve() == target.path.resolve():
            self.store = FrameStore(self.signals)  # its files are about to go
        target.claim()
        target.write(self, csv=csv)
        return target.path

    def in_memory(self) -> "Result":
        """The same result, no longer tied to a folder."""
        return Result(
            self.record, FrameStore(self.signals), self.kpis, log=self.log, kpi_specs=self._kpi_specs
        )

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"log": self.log, "folder": self.folder}
        return Result, (self.record, FrameStore(self.signals), self.kpis), state

    def __repr__(self) -> str:
        return f"<Result of {self.record.name}: {self.status}, {len(self.about)} signals, KPIs {self.kpis}>"

    def _calendar(self) -> pd.Timestamp:
        if self.start is None:
            raise InputError("This run has no calendar. Give it one with run.start.")
        return self.start
