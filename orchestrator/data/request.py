"""What a generator is given."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from orchestrator.data.noise import noise
from orchestrator.data.table import Column, Table
from orchestrator.data.window import HOUR, Floats, epoch_seconds
from orchestrator.durations import Duration, seconds
from orchestrator.errors import InputError, unknown
from orchestrator.units import conversion


@dataclass(frozen=True)
class Request:
    """The first argument of ``def generator(request, **options) -> DataFrame``."""

    index: pd.DatetimeIndex
    """Every hour of the run, and a month before and after, in the run's time zone."""
    start: pd.Timestamp
    """The calendar time of t = 0."""
    tables: Mapping[str, Table]
    """The tables listed in ``needs``."""
    seed: int = 0

    @property
    def times(self) -> Floats:
        """``index`` in seconds from the start."""
        return epoch_seconds(self.index) - self.start.timestamp()

    def table(self, name: str) -> Table:
        if name not in self.tables:
            raise InputError(f"The generator reads the table '{name}'. List it in needs = [\"{name}\"].")
        return self.tables[name]

    def column(self, signal: str) -> Column:
        table, _, name = signal.partition(".")
        columns = self.table(table).columns
        if name not in columns:
            raise unknown("signal", signal, [f"{table}.{known}" for known in columns])
        return columns[name]

    def sample(self, signal: str, unit: str | None = None, times: Floats | None = None) -> Floats:
        """A signal such as ``"weather.temp_air"`` at ``times``, by default at each hour of ``index``."""
        column = self.column(signal)
        gain, offset = conversion(column.unit, unit) if unit and column.unit else (1.0, 0.0)
        return gain * column.sample(self.times if times is None else times) + offset

    def mean(self, signal: str, unit: str | None = None) -> Floats:
        """A signal's mean over the hour that begins at each entry of ``index``."""
        minutes = (np.arange(12) + 0.5) * HOUR / 12
        return np.asarray(self.sample(signal, unit, self.times[:, None] + minutes).mean(axis=1))

    def noise(self, name: str, correlation: Duration = "6h") -> Floats:
        """Standard normal, autocorrelated noise at ``index``: a function of seed, name and calendar time."""
        return noise(epoch_seconds(self.index), seconds(correlation), self.seed, name)
