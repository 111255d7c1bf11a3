"""``check``: run scenarios or models, and compare them with their references or update those."""

import os
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from orchestrator.compiler import choose_compiler
from orchestrator.engine.actors import ControllerChoice
from orchestrator.errors import InputError, RunError
from orchestrator.results.folder import refuse_to_overwrite
from orchestrator.scenario import Scenario, ScenarioSource
from orchestrator.studies.regression.documents import NewerFormatError
from orchestrator.studies.regression.judge import judge, not_finite
from orchestrator.studies.regression.outcome import Check, Outcome
from orchestrator.studies.regression.recording import Recording, record
from orchestrator.studies.regression.reference import SUFFIX, Reference, read_reference, write_reference
from orchestrator.studies.regression.reports import write_reports
from orchestrator.studies.regression.revision import revise
from orchestrator.studies.regression.subjects import Selection, Subject, find_subjects
from orchestrator.studies.regression.tolerances import Tolerances
from orchestrator.tables import listed


def check(
    scenarios: ScenarioSource | Sequence[ScenarioSource],
    controller: ControllerChoice = None,
    *,
    all_controllers: bool = False,
    case: str | Sequence[str] | None = None,
    overrides: Mapping[str, Any] | None = None,
    compiler: str = "auto",
    references: str | os.PathLike[str] | None = None,
    update: bool = False,
    out: str | os.PathLike[str] | None = None,
    isolate: bool = False,
    on_outcome: Callable[[Outcome], None] | None = None,
) -> Check:
    """Run each scenario, or each model with an ``experiment`` annotation, against its reference.

    A run that fails or cannot be started is noted in its outcome, and the others go on.

    Args:
        scenarios: Scenarios as for ``simulate``, Modelica files, packages, or folders of packages.
        controller: As for ``simulate``, but a list gives a run for each. ``"a+b"`` act together.
        all_controllers: Make a run for each of a scenario's controllers.
        case: One case or several. ``"base"`` is the scenario as written.
        references: Their folder. By default ``references``, beside the scenario file or package.
        update: Write the references, in place of checking them.
        out: A folder for ``junit.xml`` and, if something fails, ``failures.html``.
        on_outcome: Called as each run is done.
    """
    targets = [scenarios] if isinstance(scenarios, str | os.PathLike | Scenario) else list(scenarios)
    if not targets:
        raise InputError("There is nothing to check. Name a scenario or a Modelica package.")
    controllers = controller if isinstance(controller, list | tuple) else [controller]
    if controller is not None and all_controllers:
        raise InputError("Name a controller or ask for all of them, not both.")
    choose_compiler(str(compiler))
    selection = Selection(
        [] if controller is None else controllers or [()],
        all_controllers,
        listed(case) or (),
        overrides or {},
        str(compiler),
        None if references is None else Path(references).expanduser(),
    )
    subjects = find_subjects(targets, selection)
    reports = None if out is None else Path(out).expanduser()
    for folder in {subject.folder for subject in subjects} | ({reports} if reports else set()):
        refuse_to_overwrite(folder, overwrite=True)
    rules = [Tolerances(subject.folder, subject.name) for subject in subjects]

    result = Check([])
    for subject, tolerances in zip(subjects, rules, strict=True):
        outcome, began = Outcome(subject.name, subject.reference), time.perf_counter()
        try:
            (_update if update else _compare)(subject, tolerances, outcome, isolate)
        except (InputError, RunError) as error:
            outcome.fail(str(error), "invalid" if isinstance(error, InputError) else "failed")
        outcome.seconds = time.perf_counter() - began
        result.outcomes.append(outcome)
        if on_outcome:
            on_outcome(outcome)
    if reports:
        write_reports(result, reports)
    return result


def _compare(subject: Subject, rules: Tolerances, outcome: Outcome, isolate: bool) -> None:
    if not subject.reference.exists():
        outcome.fail(f"The reference {subject.reference} is missing. Write it with --update, and commit it.")
        return
    reference = read_reference(subject.reference)
    run = _run(subject, rules, outcome, isolate)
    verdict = judge(run, reference, rules)
    outcome.failures += verdict.failures
    outcome.notes += verdict.notes
    outcome.plots = verdict.plots
    if outcome.failures:
        outcome.status = "failed"


def _update(subject: Subject, rules: Tolerances, outcome: Outcome, isolate: bool) -> None:
    old: Reference | None = None
    existed = subject.reference.exists()
    try:
        old = read_reference(subject.reference) if existed else None
    except NewerFormatError:
        raise
    except InputError as error:  # as after a merge conflict, for which an update is the cure
        outcome.notes.append(f"The old reference was damaged. {error}")
    run = _run(subject, rules, outcome, isolate)
    if outcome.failures:
        outcome.status = "failed"
        return
    new, changes = revise(run, old, rules)
    if changes:
        write_reference(subject.reference, new)
    outcome.changes = changes
    outcome.status = "unchanged" if not changes else "updated" if existed else "created"


def _run(subject: Subject, rules: Tolerances, outcome: Outcome, isolate: bool) -> Recording:
    run = record(subject.job(), isolate=isolate)
    outcome.failures += not_finite(run, rules)
    outcome.notes += run.result.warnings
    if texts := [name for name in run.result.about if name not in run.series]:
        outcome.notes.append(f"Not numbers, and so not compared: {', '.join(texts)}.")
    outcome.notes += _idle_rules(subject, rules, run)
    return run


def _idle_rules(subject: Subject, rules: Tolerances, run: Recording) -> list[str]:
    """A mistyped name would leave a signal its default tolerance. It may belong to another reference."""
    files = sorted(subject.folder.glob(f"*{SUFFIX}"))
    names = {subject.name, *(file.name.removesuffix(SUFFIX) for file in files)}
    known = {"signals": set(run.series), "kpis": set(run.result.kpis), "references": names}
    for file in files:
        if not rules.idle(known):
            break
        with suppress(InputError):
            other = read_reference(file)
            known["signals"].update(other.signals)
            known["kpis"].update(other.kpis)
    return rules.idle(known)
