"""``calibrate``: bounded parameters fitted to measured series and totals."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.job import Progress
from orchestrator.errors import InputError, RunError
from orchestrator.results.folder import refuse_to_overwrite
from orchestrator.results.reductions import Array
from orchestrator.scenario import ScenarioSource
from orchestrator.studies.batch import ranges as ranging
from orchestrator.studies.batch.messages import Setting
from orchestrator.studies.batch.study import Study
from orchestrator.studies.calibrate.axis import Axis
from orchestrator.studies.calibrate.findings import findings
from orchestrator.studies.calibrate.measurements import Measurements, calendar_start, read_series, split_time
from orchestrator.studies.calibrate.misfit import BudgetSpent, Misfit
from orchestrator.studies.calibrate.outcome import Calibration, deliver
from orchestrator.studies.calibrate.search import Landscape, search
from orchestrator.studies.calibrate.totals import in_kpi_units
from orchestrator.tables import flatten, listed


def calibrate(
    scenario: ScenarioSource,
    parameters: Mapping[str, ranging.Bounds],
    measurements: Measurements | None = None,
    series: Mapping[str, str] | Sequence[str] | None = None,
    totals: Mapping[str, float | str] | None = None,
    *,
    holdout: float | str = 0.25,
    means: bool = False,
    read: Mapping[str, Any] | None = None,
    samples: int = 0,
    seed: int = 0,
    max_runs: int | None = None,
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
    """Fit parameters by least squares. The arguments that are not listed are those of ``sweep``.

    Args:
        parameters: Override keys with their bounds. The search starts from the scenario's values.
        measurements: A data file or a frame.
        series: For each signal, the column that measures it. A list names columns that are called like them.
        totals: For each KPI, its measured value: a number in the KPI's unit, or text such as ``"3 MWh"``.
        holdout: The end of the series that the fit does not see, as a share or a duration such as ``"7d"``.
        means: Whether a row is the mean over its interval, and not the value at its time.
        read: The settings of a data table, such as ``timezone``, and ``units`` by signal.
        samples: First try a Latin hypercube of this many points, and start from the best.
        max_runs: By default 50 for each parameter and 100 more, besides the samples.
    """
    ranging.check_bounds(parameters)
    ranging.check_sampling(samples, seed, least=0)
    columns = dict(series) if isinstance(series, Mapping) else {name: name for name in listed(series) or ()}
    if bool(columns) != (measurements is not None):
        raise InputError("Measurements and series go together: a file, and the column for each signal.")
    if not columns and not totals:
        raise InputError("There is nothing to fit to. Give measured series, totals, or both.")
    budget = samples + 50 * len(parameters) + 100 if max_runs is None else max_runs
    if budget <= samples:
        raise InputError(f"The most runs allowed, {budget}, must be more than the {samples} samples.")
    if out is not None:
        refuse_to_overwrite(Path(out).expanduser(), overwrite=overwrite)

    notes: list[str] = []
    with Study(scenario, controller, case, overrides, compiler, workers, scheduler) as study:
        study.logged = tuple(columns)
        facts = study.inspect(list(parameters), list(totals or ()))
        assert facts.record is not None
        axes = [Axis(each) for each in ranging.make_ranges(parameters, facts.settings)]
        start = np.array([_start(axis, facts.settings[axis.range.key]) for axis in axes])
        measured = []
        if measurements is not None:
            settings = _read_settings(read or {})
            measured = read_series(
                measurements, columns, settings, means, study.scenario, facts.record, notes
            )
        split = split_time(measured, holdout) if measured else np.inf
        wanted, signals = in_kpi_units(totals or {}, facts.units), {s.name: s for s in facts.record.signals}
        misfit = Misfit(study, axes, measured, wanted, signals, split, budget, progress)
        landscape = _fit(misfit, start, samples, seed)
    return deliver(findings(misfit, landscape, facts, calendar_start(facts.record), notes), out)


def _read_settings(read: Mapping[str, Any]) -> dict[str, Any]:
    """``units.room.T``, as the command line writes it, is ``units["room.T"]``."""
    flat = flatten(read)
    units = {key.removeprefix("units."): flat.pop(key) for key in list(flat) if key.startswith("units.")}
    return {**flat, "units": units}


def _start(axis: Axis, setting: Setting) -> float:
    span = axis.range
    if span.whole:
        raise InputError(f"'{span.key}' takes whole numbers, so it cannot be fitted. Sweep over it instead.")
    if setting.value is None or not span.low <= setting.value <= span.high:
        return 0.5
    # The search slows down at a bound, so it starts a little way in.
    return float(np.clip(axis.place(setting.value), 0.01, 0.99))


def _fit(misfit: Misfit, start: Array, samples: int, seed: int) -> Landscape | None:
    """None if the runs were used up first."""
    misfit.at([start, *(ranging.latin_hypercube(len(start), samples, seed) if samples else ())])
    if misfit.best.failure:
        values = ", ".join(f"{key}={value:.6g}" for key, value in misfit.best.parameters.items())
        error = InputError if misfit.best.outcome.refused else RunError
        raise error(f"The fit cannot start, as the run with {values} failed. {misfit.best.failure}")
    with suppress(BudgetSpent):
        return search(misfit)
    return None
