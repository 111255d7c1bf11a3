"""A scenario's data on the run's clock: checked for coverage, sampled in blocks, and forecast."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from orchestrator.data import Column, Forecaster, Window, default_timezone, load_tables
from orchestrator.durations import SECOND, Duration, format_duration, nanoseconds
from orchestrator.errors import InputError, unknown
from orchestrator.results.signals import TIME, Signal
from orchestrator.scenario import Scenario, ScenarioSource, load_scenario
from orchestrator.tables import as_tables

_MOST_FORECAST_ROWS = 10**6


class CoverageError(InputError):
    """The data ends, or has a gap, where the run needs it."""


class Feed:
    """``reach`` is the latest time that a controller has said it will forecast."""

    def __init__(self, scenario: Scenario, reach: float = 0.0) -> None:
        run = self._run = scenario.run
        self.start = _start(scenario)
        window = Window(
            self.start, -run.warmup, run.duration, max(reach - run.duration, 0), run.seed, run.timezone
        )
        self.tables = load_tables(scenario.data, window, _mentioned(scenario)) if scenario.data else {}
        if self.start is None:
            self.start = next(
                (table.start for table in self.tables.values() if table.start is not None), None
            )
        self.columns: dict[str, Column] = {}
        self.incomplete: dict[str, str] = {}
        """Why each column that is left out cannot serve. It is an error only if something asks for it."""
        for name, table in self.tables.items():
            columns = {f"{name}.{key}": column for key, column in table.columns.items()}
            for signal, column in columns.items():
                try:
                    column.require(window.begin, max(window.end, reach))
                    self.columns[signal] = column
                except InputError as error:
                    self.incomplete[signal] = str(error)
            vital = [f"{name}.{key}" for key in scenario.data[name].columns]
            self.require(vital if columns.keys() & self.columns.keys() else columns)
        self.warnings = [
            f"{key.removeprefix('data.')} is for the generator, so it does not change what {spec.file} gives."
            for name, spec in scenario.data.items()
            for key in scenario.overridden
            if spec.file and key.startswith(f"data.{name}.options")
        ]
        self.warnings += [
            f"{name}.forecast_error of {spec.forecast_error:g} is {spec.forecast_error:.0%} of the value. "
            f'Write "{spec.forecast_error:g}%", or give an amount its unit, if that is meant.'
            for name, spec in scenario.data.items()
            if isinstance(spec.forecast_error, float) and spec.forecast_error > 1
        ]
        self._forecaster = Forecaster(self.tables, scenario.data, run.seed)
        self._checked: set[tuple[object, ...]] = set()

    @property
    def signals(self) -> list[Signal]:
        return [
            Signal(name, "data", unit=column.unit, held=column.hold) for name, column in self.columns.items()
        ]

    def require(self, names: Iterable[str]) -> None:
        for name in names:
            if name in self.incomplete:
                raise CoverageError(self.incomplete[name])

    def skipped_rows(self, names: Iterable[str]) -> list[str]:
        """A warning for each of these signals whose rows lie closer together than the run's steps."""
        found = []
        for name in sorted(self.columns.keys() & set(names)):
            column = self.columns[name]
            spacing = float(np.median(np.diff(column.times))) if np.ptp(column.values) else np.inf
            if spacing < 0.99 * self._run.step:
                found.append(
                    f"'{name}' has a row every {format_duration(spacing)}, but is sampled at each step of "
                    f"{format_duration(self._run.step)}. The rows between are not seen."
                )
        return found

    def sample(self, times: NDArray[np.float64]) -> NDArray[np.float64]:
        """A row a time, and a column a signal."""
        rows = np.empty((len(times), len(self.columns)))
        for index, column in enumerate(self.columns.values()):
            rows[:, index] = column.sample(times)
        return rows

    def forecast(
        self, names: Sequence[str], now: float, horizon: Duration, step: int, period: int, *, average: bool
    ) -> pd.DataFrame:
        """``step`` and ``period`` are in nanoseconds."""
        count = -(-nanoseconds(horizon) // step) if step else 0
        if not 0 < count <= _MOST_FORECAST_ROWS:
            raise InputError(
                f"A forecast needs a horizon and a step that make 1 to {_MOST_FORECAST_ROWS:,} rows."
            )
        samples = -(-step // nanoseconds(self._run.step)) if average else 1
        question = (*names, count, step, period, samples)
        if question not in self._checked:
            # The first question is checked for the whole run, which would otherwise fail near its end.
            last_call = (nanoseconds(self._run.duration) - 1) // period * period
            self._require_until(names, (last_call + count * step - step // samples) / SECOND, horizon)
            self._checked.add(question)
        rows = self._forecaster.forecast(names, now, step / SECOND, count, samples)
        index = pd.Index(now + np.arange(count) * (step / SECOND), name=TIME, copy=False)
        return pd.DataFrame(rows, index=index, columns=list(names), copy=False)

    def provenance(self) -> dict[str, dict[str, Any]]:
        return {
            name: {"generated": t.generated, "origin": t.origin, "sha256": t.sha256, "notes": list(t.notes)}
            for name, t in self.tables.items()
        }

    def _require_until(self, names: Sequence[str], end: float, horizon: Duration) -> None:
        self.require(names)
        for name in names:
            if name not in self.columns:
                raise unknown("data signal", name, self.columns)
            try:
                self.columns[name].require(-self._run.warmup, end)
            except InputError as error:
                ahead = format_duration(nanoseconds(horizon) / SECOND)
                raise CoverageError(f"'{name}' is forecast with a horizon of {ahead}. {error}") from None


def load_data(
    scenario: ScenarioSource, *, case: str | None = None, overrides: dict[str, Any] | None = None
) -> pd.DataFrame:
    """A scenario's data at each communication point, as a run would see it. Nothing is compiled.

    The index is seconds since the start. ``attrs`` holds the ``units`` and the calendar ``start``.
    """
    loaded = load_scenario(scenario, case=case, overrides=overrides)
    feed, step = Feed(loaded), nanoseconds(loaded.run.step)
    times = np.arange(nanoseconds(loaded.run.duration) // step + 1) * step / SECOND
    frame = pd.DataFrame(feed.sample(times), index=pd.Index(times, name=TIME), columns=list(feed.columns))
    frame.attrs = {"units": {name: column.unit for name, column in feed.columns.items()}, "start": feed.start}
    return frame


def _mentioned(scenario: Scenario) -> list[str]:
    """The data signals as the scenario spells them. A file's headers may differ in case."""
    texts = repr([as_tables(scenario.kpis), as_tables(scenario.report)])
    named = [signal for name in scenario.data for signal in re.findall(rf"{re.escape(name)}\.\w+", texts)]
    return [*(connection.source for connection in scenario.connections.values()), *named]


def _start(scenario: Scenario) -> pd.Timestamp | None:
    run = scenario.run
    if run.start is None:
        return None
    start = pd.Timestamp(run.start)
    if start.tzinfo is not None:
        return start.tz_convert(run.timezone) if run.timezone else start
    try:
        return start.tz_localize(run.timezone or default_timezone(scenario.data))
    except ValueError:
        raise InputError(
            f"run.start: clocks in {run.timezone} skip or repeat {start}. Add its offset, such as +01:00."
        ) from None
