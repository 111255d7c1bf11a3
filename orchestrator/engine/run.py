"""``simulate``: a scenario in, a result out."""

import os
import warnings
from collections.abc import Mapping
from typing import Any

from orchestrator.durations import Duration
from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.job import Job, Progress, execute
from orchestrator.engine.watch import Watch
from orchestrator.errors import InputError, RunWarning
from orchestrator.results.folder import RunFolder
from orchestrator.results.result import Result
from orchestrator.scenario import ScenarioSource, load_scenario


def simulate(
    scenario: ScenarioSource,
    controller: ControllerChoice = None,
    *,
    case: str | None = None,
    overrides: Mapping[str, Any] | None = None,
    compiler: str = "auto",
    period: Duration | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    csv: bool = False,
    isolate: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Run a scenario from start to end.

    Args:
        scenario: A path, a built-in name or a ``Scenario``.
        controller: A name from the scenario, an instance, a function of ``obs``, or a list of these that act
            together. By default the scenario's own; ``[]`` runs with none.
        case: One of the scenario's named sets of overrides.
        overrides: Such as ``{"room.UA": 150, "run.duration": "2d"}``. They apply after the case.
        compiler: ``"auto"``, ``"openmodelica"`` or ``"embedded"``.
        period: The time between the controller's calls. Without it, an instance acts at every step.
        out: A run folder, written as the run goes, so that memory stays small and a failure loses no rows.
        overwrite: Whether an earlier run in ``out`` may be replaced.
        csv: Whether ``out`` also gets ``signals.csv``.
        isolate: Run in a process of its own, so that a plant that crashes or hangs is a ``RunError``. The
            controller that acts is then a copy.
        progress: Called now and then with the share done.

    Raises:
        InputError: The scenario, or something that it names, cannot be used.
        RunError: The run failed. Its ``result`` holds the rows so far.
    """
    if csv and out is None:
        raise InputError("csv=True writes signals.csv into the run folder, so it needs 'out'.")
    overrides = {**(overrides or {}), **({} if period is None else {"controller.period": period})}
    loaded = load_scenario(scenario, case=case, overrides=overrides)
    folder = None if out is None else RunFolder(out, overwrite=overwrite)
    job = Job(loaded, controller, str(compiler), case, folder, csv)
    if isolate:
        from orchestrator.engine.isolation import execute_isolated

        result = execute_isolated(job, progress)
    else:
        result = execute(job, Watch(), progress)
    for message in result.warnings:
        warnings.warn(message, RunWarning, stacklevel=2)
    return result
