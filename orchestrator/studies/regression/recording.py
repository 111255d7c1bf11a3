"""Running a subject, and keeping of its result what a reference is made of."""

import copy
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from orchestrator.durations import SECOND, format_duration, nanoseconds
from orchestrator.engine.actors import make_actors
from orchestrator.engine.feed import CoverageError
from orchestrator.engine.isolation import execute_isolated
from orchestrator.engine.job import Job, Progress, execute
from orchestrator.engine.session import Session
from orchestrator.engine.watch import Watch
from orchestrator.errors import RunError
from orchestrator.results.kpis import Kpis
from orchestrator.results.reductions import Array
from orchestrator.results.result import Result
from orchestrator.results.stores import FrameStore
from orchestrator.scenario import Scenario
from orchestrator.studies.regression.switches import HOUR


@dataclass(frozen=True)
class Recording:
    scenario: Scenario
    result: Result
    times: Array
    """They begin with the warm-up. It is not judged, but a switch that moves there acts on the run."""
    series: Mapping[str, Array]
    period: float
    """The longest time between two calls of a controller."""

    @cached_property
    def scored(self) -> slice:
        return slice(int(np.searchsorted(self.times, 0.0)), None)

    @cached_property
    def wanted(self) -> list[str]:
        """The signals for a new reference. Data is left out unless a KPI or ``run.log`` names it."""
        named = self._kpis.needs | set(self.scenario.run.log)
        return [name for name in self.series if self.result.about[name].role != "data" or name in named]

    def given(self, name: str) -> bool:
        """Whether the signal is data, or an input that data feeds."""
        link = self.scenario.connections.get(name)
        return (link.source if link else name).partition(".")[0] in self.scenario.data

    def time_tolerance(self, name: str) -> float:
        """One step. A controller can move a switch only by its period, which counts if under an hour."""
        return self.scenario.run.step if self.given(name) or self.period >= HOUR else self.period

    def kpis_of(self, series: Mapping[str, Array]) -> dict[str, float]:
        """The KPIs that the run would have with these signals in place of its own."""
        frame = self.result.signals.assign(**{name: values[self.scored] for name, values in series.items()})
        figures = self._kpis.evaluate(FrameStore(pd.DataFrame(frame)), np.zeros(1))
        return {name: float(values[0]) for name, values in figures.items()}

    @cached_property
    def _kpis(self) -> Kpis:
        return Kpis(self.scenario.kpis, self.result.about)


def record(job: Job, *, isolate: bool, progress: Progress | None = None) -> Recording:
    """Raises ``RunError`` if the run fails or ends early."""
    run = job.scenario.run
    unused = copy.deepcopy(job.controller) if run.warmup else None
    result = execute_isolated(job, progress) if isolate else execute(job, Watch(), progress)
    if nanoseconds(result.end) < nanoseconds(run.duration):
        raise RunError(
            f"The run is short: a plant ended it at {format_duration(result.end)} of "
            f"{format_duration(run.duration)}."
        )
    names = [name for name, signal in result.about.items() if signal.numeric]
    times = result.signals.index.to_numpy(float)
    series = {name: result.signals[name].to_numpy(float) for name in names}
    if run.warmup:
        early = _warm_up(Job(job.scenario, unused, job.compiler, job.case))
        times = np.concatenate([early.index.to_numpy(float), times])
        series = {name: np.concatenate([early[name].to_numpy(), series[name]]) for name in names}
    periods = [actor.period / SECOND for actor in make_actors(job.scenario, job.controller, [])]
    return Recording(job.scenario, result, times, series, max(periods, default=run.step))


def _warm_up(job: Job) -> pd.DataFrame:
    """The rows that a run does not log, from stepping through them once more."""
    with closing(Session(job.scenario, job.controller, job.compiler, job.case, Watch())) as session:
        loop, rows = session.begin(), []
        with session.blaming(CoverageError):
            while loop.point < 0:
                loop.run(1)
                rows.append(loop.rows[loop.point - 1 - loop.block_start].copy())
        table = np.array(rows)
        return pd.DataFrame(table[:, 1:], index=table[:, 0], columns=list(session.system.bus.signals))
