"""Carrying out one order, within a worker's process."""

import importlib
import os
import pickle
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from orchestrator.engine.job import Job, execute
from orchestrator.engine.session import Session
from orchestrator.engine.watch import Watch
from orchestrator.engine.worker import explain_failure
from orchestrator.errors import InputError
from orchestrator.scenario import Scenario
from orchestrator.studies.batch.messages import Order, Outcome, mirrored
from orchestrator.studies.batch.settings import read_setting
from orchestrator.tables import as_tables


def perform(order: Order, watch: Watch) -> Outcome:
    try:
        job = _unpack(order)
        if order.check_only:
            return _check(job, order, watch)
        result = execute(job, watch)
        signals = result.signals[list(order.signals)] if order.signals else None
        return Outcome(
            kpis=result.kpis, units=result.kpi_units, warnings=tuple(result.warnings), signals=signals
        )
    except Exception as error:
        cause = explain_failure(error)
        cause = cause.replace(str(order.mirror), "") if order.mirror else cause
        return Outcome(cause, refused=isinstance(error, InputError))
    finally:
        _forget_modules(order)


def _check(job: Job, order: Order, watch: Watch) -> Outcome:
    with closing(Session(job.scenario, job.controller, job.compiler, job.case, watch)) as session:
        if order.settings:
            session.begin()  # a parameter that follows from others has no value before
        settings = {key: read_setting(key, session.system) for key in order.settings}
        record = session.result().record
        return Outcome(units=record.kpi_units, record=record, settings=settings)


def _unpack(order: Order) -> Job:
    mirror = order.mirror
    folder = mirrored(order.folder, mirror) if mirror else order.folder
    if mirror:
        folder.mkdir(parents=True, exist_ok=True)
        roots = [str(mirrored(root, mirror)) for root in order.roots]
        sys.path[:0] = [root for root in roots if root not in sys.path]
        importlib.invalidate_caches()
    os.chdir(folder)
    job: Job = pickle.loads(order.job)
    return replace(job, scenario=Scenario(**_moved(as_tables(job.scenario), mirror))) if mirror else job


def _moved(value: Any, mirror: Path) -> Any:
    """The value, with each path that has a copy pointing to that copy."""
    if isinstance(value, dict):
        return {key: _moved(item, mirror) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(_moved(item, mirror) for item in value)
    if isinstance(value, Path) and value.is_absolute() and mirrored(value, mirror).exists():
        return mirrored(value, mirror)
    if isinstance(value, str) and os.path.isabs(value):
        for file in (value, value.rpartition(":")[0]):
            if os.path.isfile(copy := mirrored(Path(file), mirror)):
                return f"{copy}{value.removeprefix(file)}"
    return value


def _forget_modules(order: Order) -> None:
    """What one run leaves in the user's global variables must not reach the next."""
    files = {str(mirrored(file, order.mirror) if order.mirror else file) for file in order.files}
    loaded = {name: getattr(each, "__dict__", {}).get("__file__") for name, each in list(sys.modules.items())}
    packages = {name.partition(".")[0] for name, file in loaded.items() if file in files}
    for name, file in loaded.items():
        # An extension module cannot be loaded twice.
        if name.partition(".")[0] in packages and (file or ".py").endswith(".py"):
            del sys.modules[name]
