"""``sweep``: a scenario and its points in, a table out."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from typing import Any

import pandas as pd

from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.job import Progress
from orchestrator.errors import InputError, RunWarning
from orchestrator.results.folder import REPORT
from orchestrator.scenario import ScenarioSource
from orchestrator.studies.batch import ranges as ranging
from orchestrator.studies.batch.messages import Outcome
from orchestrator.studies.batch.study import RUNS_PER_WORKER, Point, Study, Task
from orchestrator.studies.sweep import design
from orchestrator.studies.sweep.folder import SUMMARY, SweepFolder
from orchestrator.studies.sweep.table import Sweep


def sweep(
    scenario: ScenarioSource,
    vary: Mapping[str, Iterable[Any]] | None = None,
    *,
    points: Iterable[Point] | pd.DataFrame | None = None,
    ranges: Mapping[str, ranging.Bounds] | None = None,
    samples: int | None = None,
    seed: int = 0,
    controller: ControllerChoice = None,
    case: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    compiler: str = "auto",
    workers: int | None = None,
    scheduler: str | None = None,
    runs_per_worker: int = RUNS_PER_WORKER,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Sweep:
    """Run a scenario at many points. One that fails is noted in ``failures``, and the others go on.

    A key is an override, ``"controller"`` or ``"case"``. The three kinds of design may be given together,
    and are then crossed. The arguments that are not listed are those of ``simulate``.

    Args:
        vary: A grid: the values of each key.
        points: A list of points, each a dict or a row of a frame.
        ranges: The bounds of each key in a Latin hypercube of ``samples`` points, drawn from ``seed``.
        workers: The number of processes. By default one a core.
        scheduler: The address of a Dask scheduler, whose workers then make the runs.
        runs_per_worker: After this many runs a process is replaced, as FMUs may leak.
        out: A folder for the table and the report. A sweep that is in it already is resumed.

    Raises:
        InputError: A key is unknown, no point can start, or ``out`` holds the sweep of a changed scenario.
    """
    axes = ([] if points is None else [design.listed_points(points)]) + design.grid_axes(vary or {})
    if bool(ranges) != (samples is not None):
        raise InputError("A Latin hypercube needs both ranges and a number of samples.")
    if not axes and not ranges:
        raise InputError("There is nothing to vary. Give a grid, points, or ranges with a number of samples.")
    for key, fixed in (("controller", controller), ("case", case)):
        if fixed is not None and any(key in design.keys_of(axis) for axis in axes):
            raise InputError(f"The {key} is both varied and fixed.")
    folder = None if out is None else SweepFolder(out, overwrite=overwrite)
    with Study(scenario, controller, case, overrides, compiler, workers, scheduler, runs_per_worker) as study:
        if ranges and samples is not None:
            ranging.check_bounds(ranges)
            ranging.check_sampling(samples, seed)
            design.check_size(samples)
            spans = ranging.make_ranges(ranges, study.inspect(list(ranges)).settings)
            axes.append([*ranging.points_at(spans, ranging.latin_hypercube(len(spans), samples, seed))])
        result = run_points(study, design.cross(axes), folder, progress)
    if folder:
        from orchestrator.studies.sweep.report import render_sweep

        folder.write(REPORT, render_sweep(result))
    for message in [*result.warnings, *result.failure_lines()]:
        warnings.warn(message, RunWarning, stacklevel=2)
    return result


def run_points(
    study: Study, points: Sequence[Point], folder: SweepFolder | None, progress: Progress | None
) -> Sweep:
    """Run the points that the folder lacks, each distinct one once."""
    study.pool.prepare(len(points))
    keys, tasks = design.keys_of(points), [study.prepare(point) for point in points]
    names = [task.needs.identity if isinstance(task, Task) else str(row) for row, task in enumerate(tasks)]
    known = folder.finished(keys, study.inputs) if folder else {}
    resumed = sum(name in known for name in names)
    waiting = {row: tasks[row] for name, row in _first_rows(names).items() if name not in known}
    units = dict(study.check(points, tasks).units) if waiting else {}

    def so_far() -> Sweep:
        rows = [row for row, name in enumerate(names) if name in known]
        outcomes: list[Outcome] = [known[names[row]] for row in rows]
        kpis = (
            dict.fromkeys(study.scenario.kpis) | units | {k: v for o in outcomes for k, v in o.units.items()}
        )
        path, done = folder.path if folder else None, [points[row] for row in rows]
        return Sweep(study.scenario.name, keys, done, outcomes, kpis, resumed, path, study.generated)

    with folder.claimed(keys) if folder else nullcontext():
        try:
            for count, (row, outcome) in enumerate(study.run(waiting), start=resumed + 1):
                known[names[row]] = outcome
                if folder:
                    folder.record(names[row], outcome, study.inputs)
                if progress:
                    progress(count / (resumed + len(waiting)))
        finally:
            result = so_far()
            if folder:
                folder.write_table(SUMMARY, result.table)
    return result


def _first_rows(names: Sequence[str]) -> dict[str, int]:
    rows: dict[str, int] = {}
    for row, name in enumerate(names):
        rows.setdefault(name, row)
    return rows
