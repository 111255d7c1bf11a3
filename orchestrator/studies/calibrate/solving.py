"""``solve``: the value of one parameter that brings a KPI to a target."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd

from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.job import Progress
from orchestrator.errors import InputError, RunError
from orchestrator.results.folder import refuse_to_overwrite
from orchestrator.scenario import ScenarioSource
from orchestrator.studies.batch import ranges as ranging
from orchestrator.studies.batch.messages import Outcome
from orchestrator.studies.batch.study import Study
from orchestrator.studies.calibrate.outcome import Calibration, deliver
from orchestrator.studies.calibrate.totals import in_kpi_units, totals_table

_SCAN = 8
_USUAL_RUNS = 10


def solve(
    scenario: ScenarioSource,
    parameter: str,
    bounds: ranging.Bounds,
    kpi: str,
    target: float | str,
    *,
    tolerance: float = 1e-4,
    controller: ControllerChoice = None,
    case: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    compiler: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Calibration:
    """Find the parameter's value within its bounds at which the KPI meets the target, by Brent's method.

    ``tolerance`` is a share of the target or, if that is less, of the KPI's change across the bounds. A
    parameter that takes whole numbers gets the nearest. The other arguments are those of ``sweep``.

    Raises:
        RunError: No value that was tried brings the KPI across the target, or a run on the way failed.
    """
    ranging.check_bounds({parameter: bounds})
    if not 0 < tolerance < 1:
        raise InputError(f"The tolerance is a share between 0 and 1, not {tolerance}.")
    if out is not None:
        refuse_to_overwrite(Path(out).expanduser(), overwrite=overwrite)
    with Study(scenario, controller, case, overrides, compiler, workers, scheduler) as study:
        study.pool.prepare(2)
        facts = study.inspect([parameter], [kpi])
        (span,) = ranging.make_ranges({parameter: bounds}, facts.settings)
        wanted = in_kpi_units({kpi: target}, facts.units)
        curve = _Curve(study, span, kpi, wanted[kpi], progress)
        allowed = curve.close_in(tolerance)

    misses = curve.misses
    value = min(misses, key=lambda each: abs(misses[each]))
    found, met = curve.outcomes[value], abs(misses[value]) <= allowed
    notes = [
        f"The run with {parameter}={x:.6g} failed: {o.error}" for x, o in curve.outcomes.items() if o.error
    ]
    if not met:
        why = f"'{parameter}' takes whole numbers" if span.whole else "it jumps across the target there"
        notes.append(f"'{kpi}' comes no nearer to {wanted[kpi]:.6g} than {found.kpis[kpi]:.6g}, as {why}.")
    setting = facts.settings[parameter]
    estimate = {
        "value": value,
        "unit": setting.unit,
        "start": setting.value,
        "low": span.low,
        "high": span.high,
    }
    estimates = pd.DataFrame(
        [estimate | {"standard_error": math.nan, "remark": ""}], pd.Index([parameter], name="parameter")
    )
    history = pd.DataFrame(
        [{parameter: x, kpi: o.kpis.get(kpi, math.nan)} for x, o in curve.outcomes.items()]
    )
    totals, notes = totals_table(wanted, found.kpis, facts.units), [*notes, *found.warnings]
    name, converged = study.scenario.name, met or span.whole
    return deliver(
        Calibration(name, estimates, totals, dict(found.kpis), history, converged, notes, study.generated),
        out,
    )


@dataclass
class _Curve:
    """The KPI as a function of the parameter, with every run kept."""

    study: Study
    span: ranging.Range
    kpi: str
    target: float
    progress: Progress | None
    outcomes: dict[float, Outcome] = field(default_factory=dict)

    @property
    def misses(self) -> dict[float, float]:
        """By how much each run that gave the KPI is above the target, in the parameter's order."""
        values = {x: self.outcomes[x].kpis.get(self.kpi, math.nan) for x in sorted(self.outcomes)}
        return {x: value - self.target for x, value in values.items() if math.isfinite(value)}

    def close_in(self, tolerance: float) -> float:
        """Run until the target is met or cannot be. Returns the miss that the tolerance allows."""
        from scipy.optimize import brentq

        span = self.span
        for parts in (1, _SCAN):  # the KPI may turn between the bounds, or fail at one
            self._run([span.at(part / parts) for part in range(parts + 1)])
            misses = self.misses
            spread = max(misses.values(), default=0) - min(misses.values(), default=0)
            allowed = tolerance * min(abs(self.target) or spread, spread)
            if any(abs(miss) <= allowed for miss in misses.values()):
                return allowed
            if crossings := [(a, b) for a, b in pairwise(misses) if (misses[a] < 0) != (misses[b] < 0)]:
                break
        else:
            raise self._out_of_reach()

        def miss(x: float) -> float:
            self._run([x := round(x) if span.whole else x])
            if (found := self.misses.get(x)) is None:
                cause = self.outcomes[x].error or f"'{self.kpi}' is undefined."
                raise RunError(f"The search stopped at {span.key}={x:.6g}. {cause}")
            return 0.0 if abs(found) <= allowed else found

        low, high = crossings[0]
        narrowest = (
            0.01 if span.whole else 1e-3 * tolerance * min(high - low, max(abs(low), 1e-3 * (high - low)))
        )
        brentq(miss, low, high, xtol=narrowest, disp=False)
        return allowed

    def _run(self, values: Sequence[float]) -> None:
        new = [value for value in dict.fromkeys(values) if value not in self.outcomes]
        self.outcomes.update(zip(new, self.study.evaluate([{self.span.key: x} for x in new]), strict=True))
        if self.progress:
            self.progress(len(self.outcomes) / max(len(self.outcomes) + 1, _USUAL_RUNS))

    def _out_of_reach(self) -> Exception:
        span, outcomes = self.span, list(self.outcomes.values())
        failure = next((f" A run failed: {each.error}" for each in outcomes if each.error), "")
        if not (values := [miss + self.target for miss in self.misses.values()]):
            error = InputError if all(each.refused for each in outcomes) else RunError
            return error(f"No value of '{span.key}' that was tried gives '{self.kpi}'.{failure}")
        return RunError(
            f"'{self.kpi}' does not reach {self.target:.6g}. At {len(values)} values of '{span.key}' from "
            f"{span.low:g} to {span.high:g} it lies between {min(values):.6g} and {max(values):.6g}.{failure}"
        )
