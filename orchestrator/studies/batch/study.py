"""One scenario with a pool of workers: from points to their outcomes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.isolation import pack
from orchestrator.engine.job import Job
from orchestrator.engine.provenance import versions
from orchestrator.errors import InputError, OrchestratorError, RunError, unknown
from orchestrator.scenario import Scenario, ScenarioSource, load_scenario
from orchestrator.studies.batch.builds import Builds, as_fmu
from orchestrator.studies.batch.inputs import Inputs, Needs
from orchestrator.studies.batch.messages import Order, Outcome
from orchestrator.studies.batch.pool import LocalPool, Pool, usable_cores

Point = Mapping[str, Any]
"""Overrides, and perhaps a ``controller`` and a ``case``."""

CHOICES = ("controller", "case")
BASE_CASE = "base"
RUNS_PER_WORKER = 100
_WRONG_NAME = re.compile(r"Unknown (override|parameter|key|option|controller option|controller|case) '")


@dataclass(frozen=True)
class Task:
    """A point made ready to run."""

    job: Job
    needs: Needs


class Study:
    """Use it in a ``with`` block, which ends its workers."""

    def __init__(
        self,
        scenario: ScenarioSource,
        controller: ControllerChoice = None,
        case: str | None = None,
        overrides: Mapping[str, Any] | None = None,
        compiler: str = "auto",
        workers: int | None = None,
        scheduler: str | None = None,
        runs_per_worker: int = RUNS_PER_WORKER,
    ) -> None:
        for name, count in (("workers", workers), ("runs per worker", runs_per_worker)):
            if count is not None and count < 1:
                raise InputError(f"The number of {name} must be at least 1, not {count}.")
        if scheduler and workers:
            raise InputError(
                "A scheduler has its own workers. Give either a scheduler or a number of workers."
            )
        self._written, self._controller, self._case = load_scenario(scenario), controller, case
        self._overrides = dict(overrides or {})
        self.logged: tuple[str, ...] = ()
        """Signals to log beyond the scenario's own."""
        self.scenario = self._load({})
        self.inputs, self._builds = Inputs(), Builds(str(compiler))
        self.inputs.note("the scenario or its settings", self.inputs.digest(self.scenario, controller))
        self.inputs.note("the installed libraries", " ".join(f"{k} {v}" for k, v in versions().items()))
        self.pool: Pool
        if scheduler:
            from orchestrator.studies.batch.cluster import ClusterPool

            self.pool = ClusterPool(scheduler, runs_per_worker)
        else:
            self.pool = LocalPool(workers or usable_cores(), runs_per_worker)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.pool.close()

    @property
    def generated(self) -> list[str]:
        """The data tables that come from a generator."""
        return [name for name, spec in self.scenario.data.items() if spec.file is None and spec.frame is None]

    def prepare(self, point: Point) -> Task | Outcome:
        """The point's task, compiled if need be, or else its failure. A wrong name is an ``InputError``."""
        controller = point.get("controller", self._controller)
        scenario = None
        try:
            scenario = self._load(point)
            builds = {name: self._builds.build(name, spec) for name, spec in scenario.plants.items()}
        except OrchestratorError as error:
            if scenario and str(error) == self._build_error:
                raise  # not the point's doing, so the compiler need not say it again for each
            return _unless_misnamed(Outcome(str(error), refused=isinstance(error, InputError)))
        needs, plants = self.inputs.needs(scenario, controller), dict(scenario.plants)
        for name, build in builds.items():
            if build:
                self.inputs.note(f"the compiler of {plants[name].model}", f"{build.compiler} {build.version}")
                sources = ", ".join(map(str, plants[name].sources)) or "its package"
                self.inputs.note(f"the model {plants[name].model} in {sources}", build.source_hash)
                plants[name] = as_fmu(plants[name], build)
                needs = replace(needs, files=(*needs.files, build.path))
        return Task(Job(scenario.model_copy(update={"plants": plants}), controller), needs)

    def check(self, points: Sequence[Point], tasks: Sequence[Task | Outcome]) -> Outcome:
        """Raise ``InputError`` for a wrong name, or if no point can start. Returns a check that passed."""
        passed: dict[tuple[Any, ...], Outcome] = {}
        refusals = []
        for point, task in zip(points, tasks, strict=True):
            kind = (*point, repr(point.get("controller")), point.get("case"))
            if kind not in passed:
                outcome = self._check(task)
                if outcome.refused:
                    refusals.append(outcome.error)
                else:
                    passed[kind] = outcome
        if not passed:
            raise InputError(refusals[0])
        return min(passed.values(), key=lambda outcome: outcome.record is None)

    def inspect(self, keys: Sequence[str] = (), kpis: Sequence[str] = ()) -> Outcome:
        """The record of the scenario as it stands, with the present value of each key."""
        for name in kpis:
            if name not in self.scenario.kpis:
                raise unknown("KPI", name, self.scenario.kpis)
        self.pool.prepare(len(keys) or 1)
        outcome = self._check(self.prepare({}), settings=tuple(keys))
        if outcome.error:
            raise (InputError if outcome.refused else RunError)(outcome.error)
        return outcome

    def run(
        self, tasks: Mapping[int, Task | Outcome], signals: Sequence[str] = ()
    ) -> Iterator[tuple[int, Outcome]]:
        """Each task's number and outcome, as they finish."""
        yield from ((number, task) for number, task in tasks.items() if isinstance(task, Outcome))
        orders = (
            (number, replace(_order(task), signals=tuple(signals)))
            for number, task in tasks.items()
            if isinstance(task, Task)
        )
        for number, outcome in self.pool.run(orders):
            self.inputs.verify()
            yield number, outcome

    def evaluate(self, points: Sequence[Point], signals: Sequence[str] = ()) -> list[Outcome]:
        outcomes = dict(self.run(dict(enumerate(map(self.prepare, points))), signals))
        return [_unless_misnamed(outcomes[number]) for number in range(len(points))]

    @cached_property
    def _build_error(self) -> str | None:
        """Why the scenario as it stands does not compile."""
        try:
            for name, spec in self.scenario.plants.items():
                self._builds.build(name, spec)
        except OrchestratorError as error:
            return str(error)
        return None

    def _check(self, task: Task | Outcome, settings: tuple[str, ...] = ()) -> Outcome:
        if isinstance(task, Outcome):
            return task
        ((_, outcome),) = self.pool.run([(0, replace(_order(task), check_only=True, settings=settings))])
        return _unless_misnamed(outcome)

    def _load(self, point: Point) -> Scenario:
        case = point.get("case", self._case)
        case = None if case is None or (case == BASE_CASE and case not in self._written.cases) else str(case)
        varied = {key: value for key, value in point.items() if key not in CHOICES}
        fixed = {key: value for key, value in self._overrides.items() if key not in varied}
        scenario = load_scenario(self._written, case=case, overrides=fixed | varied)
        if self.logged:
            return load_scenario(scenario, overrides={"run.log": [*scenario.run.log, *self.logged]})
        return scenario


def _order(task: Task) -> Order:
    return Order(
        pack(task.job), task.job.scenario.run.timeout, task.needs.files, task.needs.roots, Path.cwd()
    )


def _unless_misnamed(outcome: Outcome) -> Outcome:
    """No value mends a wrong name, so that is the study's error and not the point's."""
    if outcome.refused and _WRONG_NAME.search(outcome.error or ""):
        raise InputError(outcome.error)
    return outcome
