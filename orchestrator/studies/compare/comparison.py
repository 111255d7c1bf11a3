"""Running each controller under each case."""

import os
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from orchestrator.engine.actors import ControllerChoice, make_actors, name_of
from orchestrator.engine.isolation import execute_isolated
from orchestrator.engine.job import Job, Progress, execute
from orchestrator.engine.watch import Watch
from orchestrator.errors import InputError, RunError, RunWarning
from orchestrator.results.csvtext import inert
from orchestrator.results.folder import REPORT, RunFolder, refuse_to_overwrite
from orchestrator.results.result import Result
from orchestrator.scenario import Scenario, ScenarioSource, load_scenario
from orchestrator.tables import listed

BASE = "base"
SUMMARY = "summary.csv"


@dataclass
class Comparison:
    """Runs by label. The first is the one that the others are measured against."""

    name: str
    results: dict[str, Result] = field(default_factory=dict)
    failures: dict[str, str] = field(default_factory=dict)
    """Why each run that is not among the results failed."""

    @property
    def kpis(self) -> pd.DataFrame:
        """A row a run and a column a KPI."""
        rows = [result.kpis for result in self.results.values()]
        return pd.DataFrame(rows, index=pd.Index(list(self.results), name="run"))

    @property
    def kpi_units(self) -> dict[str, str | None]:
        return {name: unit for result in self.results.values() for name, unit in result.kpi_units.items()}

    @property
    def warnings(self) -> list[str]:
        return [f"{label}: {text}" for label, result in self.results.items() for text in result.warnings]

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
        """Write the report and ``summary.csv``, with a run folder for each run beside them."""
        path = Path(folder)
        refuse_to_overwrite(path, overwrite=overwrite)
        for label, name in _folder_names(list(self.results)).items():
            self.results[label].save(path / name, overwrite=overwrite)
        _write_overview(self, path)
        return path


def compare(
    scenario: ScenarioSource,
    controllers: Sequence[ControllerChoice] | Mapping[str, ControllerChoice] | None = None,
    cases: Sequence[str] | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    compiler: str = "auto",
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    isolate: bool = False,
    progress: Progress | None = None,
) -> Comparison:
    """Run each controller (by default all) under each case, one after another.

    ``controllers`` may map labels to controllers. The case ``"base"`` is the scenario as written; it is
    added where there would be only one run. A run that fails is noted in ``failures``, and the others go
    on. The other arguments are those of ``simulate``.
    """
    base = load_scenario(scenario, overrides=overrides)
    plan = _plan(base, listed(controllers), listed(cases))
    folder = None if out is None else Path(out)
    if folder:
        refuse_to_overwrite(folder, overwrite=overwrite)
    jobs = {}
    for label, name in _folder_names(list(plan)).items():
        controller, case = plan[label]
        loaded = load_scenario(scenario, case=case, overrides=overrides)
        make_actors(loaded, controller, [])  # a wrong name should not wait for the runs before it
        target = RunFolder(folder / name, overwrite=overwrite) if folder else None
        jobs[label] = Job(loaded, controller, str(compiler), case, target)

    comparison = Comparison(base.name)
    for done, (label, job) in enumerate(jobs.items()):

        def report(share: float, done: int = done) -> None:
            if progress:
                progress((done + share) / len(jobs))

        try:
            comparison.results[label] = (
                execute_isolated(job, report) if isolate else execute(job, Watch(), report)
            )
        except RunError as error:
            comparison.failures[label] = str(error)
    if folder:
        _write_overview(comparison, folder)
    for message in [*comparison.warnings, *(f"{k} failed: {v}" for k, v in comparison.failures.items())]:
        warnings.warn(message, RunWarning, stacklevel=2)
    return comparison


def _plan(
    scenario: Scenario,
    controllers: Sequence[ControllerChoice] | Mapping[str, ControllerChoice] | None,
    cases: Sequence[str] | None,
) -> dict[str, tuple[ControllerChoice, str | None]]:
    if not controllers:
        controllers = list(scenario.controllers) if len(scenario.acting) == 1 else [scenario.acting]
    named = controllers.items() if isinstance(controllers, Mapping) else [(_label(c), c) for c in controllers]
    variants = [None if case == BASE and BASE not in scenario.cases else case for case in cases or ()]
    if not variants or (len(variants) * len(named) == 1 and variants != [None]):
        variants.insert(0, None)
    plan: dict[str, tuple[ControllerChoice, str | None]] = {}
    for name, controller in named:
        for case in variants:
            label = (
                name if variants == [None] else f"{name}, {case or BASE}" if len(named) > 1 else case or BASE
            )
            if label in plan:
                raise InputError(f"'{label}' is in the comparison twice. A dict gives controllers labels.")
            plan[label] = (controller, case)
    return plan


def _label(choice: ControllerChoice) -> str:
    if choice is None:
        return "default"
    return "+".join(map(name_of, choice if isinstance(choice, list | tuple) else [choice])) or "none"


def _folder_names(labels: Sequence[str]) -> dict[str, str]:
    names: dict[str, str] = {}
    for label in labels:
        name = re.sub(r"[^\w+-]+", "_", label) or "run"
        while name.lower() in map(str.lower, names.values()):
            name += "_"
        names[label] = name
    return names


def _write_overview(comparison: Comparison, folder: Path) -> None:
    from orchestrator.studies.compare.report import render_comparison

    labels = [*comparison.results, *comparison.failures]
    table = comparison.kpis.reindex(labels).rename(index=inert, columns=inert)
    table.insert(0, "status", ["failed" if label in comparison.failures else "ok" for label in labels], True)
    with RunFolder(folder, overwrite=True).writing():
        folder.mkdir(parents=True, exist_ok=True)
        table.to_csv(folder / SUMMARY, index_label="run")
        (folder / REPORT).write_text(render_comparison(comparison), "utf-8")
