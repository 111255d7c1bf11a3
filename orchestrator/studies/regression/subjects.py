"""From what the user names to the runs of a check, each with the file of its reference."""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from orchestrator.engine.actors import ControllerChoice, make_actors, name_of
from orchestrator.engine.job import Job
from orchestrator.errors import InputError
from orchestrator.scenario import Scenario, ScenarioSource, built_in_scenarios, load_scenario
from orchestrator.scenario.loading import find_scenario
from orchestrator.studies.compare.comparison import BASE
from orchestrator.studies.regression import experiments
from orchestrator.studies.regression.reference import SUFFIX

FOLDER = "references"


@dataclass(frozen=True)
class Selection:
    """Which runs of each target are wanted, and how."""

    controllers: Sequence[ControllerChoice]
    all_controllers: bool
    cases: Sequence[str]
    overrides: Mapping[str, Any]
    compiler: str
    references: Path | None


@dataclass(frozen=True)
class Subject:
    name: str
    folder: Path
    job: Callable[[], Job]
    """It may compile, so it waits for the subject's turn."""
    source: Path | None = None

    @property
    def reference(self) -> Path:
        return self.folder / (re.sub(r"[^\w.+-]+", "_", self.name).lstrip(".") + SUFFIX)


def find_subjects(targets: Sequence[ScenarioSource], selection: Selection) -> list[Subject]:
    subjects: list[Subject] = []
    for target in targets:
        path = None if isinstance(target, Scenario) or target in built_in_scenarios() else Path(target)
        if path and experiments.is_modelica(path := path.expanduser().resolve()):
            subjects += _models(path, selection)
        else:
            subjects += _runs(target, selection)
    if (selection.controllers or selection.cases) and all(
        s.source and s.source.suffix == ".mo" for s in subjects
    ):
        raise InputError("A controller or a case goes with a scenario, but only Modelica models were named.")
    return _told_apart(subjects)


def _models(path: Path, selection: Selection) -> Iterator[Subject]:
    found = experiments.find_experiments(path)
    if not found:
        raise InputError(f"{path} holds no scenario.toml, and no model with experiment(StopTime=...).")

    def job(model: str) -> Job:
        scenario = experiments.experiment_scenario(model, *found[model])
        scenario = load_scenario(scenario, overrides=selection.overrides)
        return Job(experiments.with_something_logged(scenario, selection.compiler), None, selection.compiler)

    folder = selection.references or experiments.home_of(path) / FOLDER
    for model in found:
        yield Subject(model, folder, partial(job, model), experiments.home_of(path) / f"{model}.mo")


def _runs(target: ScenarioSource, selection: Selection) -> Iterator[Subject]:
    file = None if isinstance(target, Scenario) else find_scenario(target)
    own_file = None if file in built_in_scenarios().values() else file
    folder = selection.references or (own_file.parent if own_file else Path.cwd()) / FOLDER
    for named in selection.cases or [BASE]:
        case = named if selection.cases and (named != BASE or BASE in load_scenario(target).cases) else None
        scenario = load_scenario(target, case=case, overrides=selection.overrides)
        # The file's name, because the name of a project's folder changes with each clone.
        stem = own_file.stem if own_file else scenario.name
        choices = list(selection.controllers) or [scenario.acting]
        if selection.all_controllers and len(scenario.acting) == 1:
            choices = list(scenario.controllers)
        for choice in choices:
            make_actors(scenario, choice, [])  # a wrong name should not wait for the runs before it
            acting = "+".join(map(name_of, choice if isinstance(choice, list | tuple) else [choice]))
            job = partial(Job, scenario, choice, selection.compiler, case)
            yield Subject(".".join(filter(None, [stem, acting, case])), folder, job, file)


def _told_apart(subjects: Sequence[Subject]) -> list[Subject]:
    """Scenario files of one name that share a references folder get their own folders' names in front."""

    def key(subject: Subject) -> str:
        return os.path.abspath(subject.reference).lower()  # some file systems ignore case

    found: dict[str, Subject] = {}
    for subject in subjects:
        if subject.source:
            longer = replace(subject, name=f"{subject.source.parent.name}.{subject.name}")
            shared = any(key(other) == key(subject) and other.source != subject.source for other in subjects)
            subject = longer if shared or longer.reference.exists() else subject
        other = found.setdefault(key(subject), subject)
        if other is not subject and (other.name, other.source or id(other)) != (subject.name, subject.source):
            raise InputError(f"Two runs would share the reference {subject.reference}. Rename one of them.")
    return list(found.values())
