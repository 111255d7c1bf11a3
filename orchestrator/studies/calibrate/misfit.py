"""Runs at trial parameters, and how far each is from the measurements."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from orchestrator.engine.job import Progress
from orchestrator.results.reductions import Array
from orchestrator.results.signals import Signal
from orchestrator.studies.batch.messages import Outcome
from orchestrator.studies.batch.study import Study
from orchestrator.studies.calibrate.axis import Axis
from orchestrator.studies.calibrate.measurements import Series


class BudgetSpent(Exception):
    """No more runs may be made."""


@dataclass(frozen=True)
class Trial:
    place: Array
    parameters: dict[str, float]
    outcome: Outcome
    simulated: list[Array]
    """For each series, over the held-out period too."""
    residuals: Array
    failure: str | None

    @property
    def misfit(self) -> float:
        return np.inf if self.failure else float(self.residuals @ self.residuals)


@dataclass
class Misfit:
    """A series adds its 1 - R² on the fitted period, and a total the square of its relative error."""

    study: Study
    axes: Sequence[Axis]
    series: Sequence[Series]
    totals: Mapping[str, float]
    signals: Mapping[str, Signal]
    split: float
    budget: int
    progress: Progress | None

    def __post_init__(self) -> None:
        self.trials: dict[bytes, Trial] = {}
        self._fitted = [each.times < self.split for each in self.series]
        fitted = [each.values[rows] for each, rows in zip(self.series, self._fitted, strict=True)]
        self._scales = [(v.std() if np.ptp(v) else abs(v[0]) or 1.0) * np.sqrt(len(v)) for v in fitted]
        self._count = sum(map(len, fitted)) + len(self.totals)
        followed = [name for each in self.series for name in each.signal.jumps_with if name in self.signals]
        self._wanted = list(dict.fromkeys([*(each.signal.name for each in self.series), *followed]))

    def __call__(self, places: Sequence[Array]) -> list[Array]:
        return [trial.residuals for trial in self.at(places)]

    def at(self, places: Sequence[Array]) -> list[Trial]:
        rounded = [np.round(place, 13) + 0.0 for place in places]
        new = {place.tobytes(): place for place in rounded if place.tobytes() not in self.trials}
        if len(self.trials) + len(new) > self.budget:
            raise BudgetSpent
        points = [
            {axis.range.key: axis.value(share) for axis, share in zip(self.axes, place, strict=True)}
            for place in new.values()
        ]
        for name, point, outcome in zip(new, points, self.study.evaluate(points, self._wanted), strict=True):
            self.trials[name] = self._judge(new[name], point, outcome)
        if self.progress:
            self.progress(len(self.trials) / self.budget)
        return [self.trials[place.tobytes()] for place in rounded]

    @property
    def best(self) -> Trial:
        return min(self.trials.values(), key=lambda trial: trial.misfit)

    def _judge(self, place: Array, point: dict[str, float], outcome: Outcome) -> Trial:
        nothing = np.full(self._count, np.nan)
        if outcome.error:
            return Trial(place, point, outcome, [], nothing, outcome.error)
        rows = outcome.signals
        simulated = [] if rows is None else [each.simulated(rows, self.signals) for each in self.series]
        parts = [
            (values - each.values)[fitted] / scale
            for each, values, fitted, scale in zip(
                self.series, simulated, self._fitted, self._scales, strict=True
            )
        ]
        off = [(outcome.kpis[name] - value) / (abs(value) or 1.0) for name, value in self.totals.items()]
        residuals = np.concatenate([*parts, off])
        slim = Outcome(kpis=outcome.kpis, units=outcome.units, warnings=outcome.warnings)
        if not np.isfinite(residuals).all():
            cause = "The run ended before the last measurement, or a KPI is undefined."
            return Trial(place, point, slim, [], nothing, cause)
        return Trial(place, point, slim, simulated, residuals, None)
