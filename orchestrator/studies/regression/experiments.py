"""Modelica models with an ``experiment`` annotation, as scenarios."""

import re
from pathlib import Path

import numpy as np

from orchestrator.compiler.contents import modelica_files
from orchestrator.compiler.libraries import stored_classes
from orchestrator.compiler.outline import experiments
from orchestrator.durations import SECOND, nanoseconds
from orchestrator.engine.plant import describe_plant
from orchestrator.errors import InputError
from orchestrator.results.formulas import parse
from orchestrator.scenario import Scenario, load_scenario

PLANT = "model"
_INTERVALS = 500  # what Modelica tools take when the annotation names no Interval
_SETTING = re.compile(r"(?<!\w)(StartTime|StopTime|Interval)\s*(?:\([^()]*\))?\s*=\s*([^,]+)")
_MADE_BY_COMPILER = re.compile(r"(^|\.)_|[$(]")


def is_modelica(path: Path) -> bool:
    if path.is_dir():
        return not (path / "scenario.toml").is_file() and bool(_sources(path))
    return path.is_file() and path.suffix.lower() == ".mo"


def find_experiments(path: Path) -> dict[str, tuple[Path, str]]:
    """Each model's file and annotation. One with no StopTime only sets a tolerance, and is left out."""
    return {
        model: (file, annotation)
        for source in _sources(path)
        for file in modelica_files(source)
        for model, annotation in experiments(file).items()
        if "StopTime" in dict(_SETTING.findall(annotation))
    }


def home_of(path: Path) -> Path:
    """The folder that holds the top-level package."""
    folder = path if path.is_dir() else path.parent
    while (folder / "package.mo").is_file() and folder.parent != folder:
        folder = folder.parent
    return folder


def experiment_scenario(model: str, source: Path, annotation: str) -> Scenario:
    settings = {key: _number(key, text) for key, text in _SETTING.findall(annotation)}
    start, stop = settings.get("StartTime", 0.0), settings["StopTime"]
    if start > 0 or stop <= 0:
        raise InputError(
            f"Its experiment runs from {start:g} to {stop:g} s, but a run must pass through time 0. "
            "Let it start at 0, and shift the time within the model."
        )
    interval = settings.get("Interval", 0.0)
    count = max(round(stop / interval), 1) if interval > 0 else _INTERVALS
    step = max(nanoseconds(stop) // count, 1)
    spans = {"duration": count * step, "step": step, "warmup": round(-start * SECOND / step) * step}
    run = {key: f"{span}ns" for key, span in spans.items()}
    return Scenario(name=model, run=run, plants={PLANT: {"model": model, "sources": [source]}})


def with_something_logged(scenario: Scenario, compiler: str) -> Scenario:
    """A model that declares no output is compared by all its variables."""
    variables = describe_plant(PLANT, scenario.plants[PLANT], compiler).variables.values()
    if scenario.run.log or any(variable.causality == "output" for variable in variables):
        return scenario
    names = [v.name for v in variables if v.causality == "local" and not _MADE_BY_COMPILER.search(v.name)]
    return load_scenario(scenario, overrides={"run.log": [f"{PLANT}.{name}" for name in names]})


def _sources(path: Path) -> list[Path]:
    if path.name == "package.mo":
        return [path.parent]
    if path.is_file() or (path / "package.mo").is_file():
        return [path]
    return sorted(source for sources in stored_classes([path]).values() for source in sources)


def _number(key: str, text: str) -> float:
    try:
        with np.errstate(all="ignore"):
            value = float(parse(" ".join(text.replace("^", "**").split()), {}, "name").compute({}))
    except (InputError, ArithmeticError):
        value = np.nan
    if not np.isfinite(value):
        raise InputError(f"Its experiment has {key} = {text.strip()}. Write a number there.")
    return value
