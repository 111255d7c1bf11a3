"""The record of a run: what went in, and what the user should know about how it went."""

import platform
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import pandas as pd

from orchestrator import __version__, references
from orchestrator.engine.loop import Loop
from orchestrator.engine.plant import file_hash
from orchestrator.engine.system import System
from orchestrator.engine.watch import at_time
from orchestrator.results.jsontext import jsonable
from orchestrator.results.record import Record
from orchestrator.scenario import Scenario
from orchestrator.tables import as_tables

_LIBRARIES = ("casadi", "fmpy", "highspy", "numpy", "pandas", "pvlib", "pyomo", "rumoca", "scipy")


def opening_record(system: System, case: str | None) -> Record:
    scenario, start = system.scenario, system.feed.start
    return Record(
        name=scenario.name,
        case=case,
        controllers=[actor.name for actor in system.actors],
        start=None if start is None else start.isoformat(),
        timezone=None if start is None else getattr(start.tzinfo, "key", None),
        kpi_units=system.kpis.units,
        scenario=resolved(scenario),
        plants={plant.name: plant.provenance() for plant in system.plants},
        data=system.feed.provenance(),
        code={str(file): file_hash(file) for file in python_files(scenario) if file.is_file()},
        versions=versions(),
        signals=list(system.bus.signals.values()),
        warnings=list(system.warnings),
    )


def closing_facts(loop: Loop) -> dict[str, Any]:
    """The parts of the record that the run itself decides."""
    system = loop.system
    warnings = list(system.warnings)
    statistics = {actor.name: jsonable(actor.statistics(warnings)) for actor in system.actors}
    return {
        "statistics": statistics,
        "clipped": {name: count for name, (count, _, _) in system.bus.clipped.items()},
        "warnings": [*warnings, *_run_warnings(loop, statistics)],
    }


def resolved(scenario: Scenario) -> dict[str, Any]:
    """The scenario as JSON holds it. Objects that were passed from Python leave their names."""

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        if isinstance(value, pd.DataFrame):
            return f"<DataFrame of {len(value)} rows>"
        return (
            f"{value.__module__}:{value.__qualname__}" if hasattr(value, "__qualname__") else jsonable(value)
        )

    tables = as_tables(scenario) | {
        "format": scenario.format,
        "run": scenario.run.model_dump(exclude_none=True),
    }
    return dict(plain(tables))


def python_references(scenario: Scenario) -> list[str]:
    """The classes and functions that a scenario names."""
    named = [
        *(spec.class_ for spec in scenario.controllers.values()),
        *(spec.class_ for spec in scenario.plants.values()),
        *(spec.generator for spec in scenario.data.values()),
        *(spec.function for spec in scenario.kpis.values()),
    ]
    return [reference for reference in named if isinstance(reference, str)]


def python_files(scenario: Scenario) -> list[Path]:
    """The Python files that a scenario names."""
    return sorted({file for file in map(references.file_of, python_references(scenario)) if file})


def _run_warnings(loop: Loop, statistics: dict[str, dict[str, Any]]) -> Iterator[str]:
    system, bus = loop.system, loop.system.bus
    for name, reached in system.endings.items():
        if reached < system.scenario.run.duration:
            yield f"Plant '{name}' ended the run {at_time(reached)}."
    for name, (count, first, _) in bus.clipped.items():
        variable = bus.variable(name)[1]
        sides = (("min", variable.minimum), ("max", variable.maximum))
        bounds = ", ".join(f"{side} {bound:g}" for side, bound in sides if bound is not None)
        yield f"'{name}' was clipped to its bounds ({bounds}) in {count} steps, first {at_time(first)}."
    for name, figures in statistics.items():
        if figures.get("fallbacks"):
            share = f"{figures['fallbacks']:g} of {figures['calls']}"
            yield f"The fallback of controller '{name}' acted in {share} calls."
    written = {*system.owners, *(name for commander in loop.commanders for name in commander.written)}
    for plant in system.plants if loop.done else ():
        idle = [
            f"{plant.name}.{name}"
            for name, variable in plant.inputs.items()
            if variable.kind == "real" and not variable.start and name not in plant.given_inputs
        ]
        if idle := [name for name in idle if name not in written]:
            yield f"Nothing set {', '.join(idle)}, which stayed at 0. If so meant, say so under 'inputs'."


@cache
def versions() -> dict[str, str]:
    own = {"fmu-orchestrator": __version__, "python": platform.python_version()}
    system = {"platform": f"{platform.system()} {platform.machine()}"}
    return own | system | {name: metadata.version(name) for name in _LIBRARIES}
