"""The value that an override key has in a run, whether the scenario gives it or it is a default."""

import inspect
import numbers
from typing import Any

from orchestrator import references
from orchestrator.engine.system import System
from orchestrator.errors import unknown
from orchestrator.studies.batch.messages import Setting


def read_setting(key: str, system: System) -> Setting:
    """The system must be initialised."""
    scenario = system.scenario
    head, _, rest = key.partition(".")
    for plant in system.plants:
        if plant.name == head:
            if rest not in plant.variables:
                settable = [f"{head}.{name}" for name, each in plant.variables.items() if each.settable]
                raise unknown("parameter", key, settable)
            variable = plant.variables[rest]
            unit = None if variable.relative and variable.unit == "K" else variable.unit
            return Setting(_number(plant.model.get(rest)), unit, variable.kind != "real")
    if key == "controller.period":
        return Setting(system.actors[0].period / 1e9 if system.actors else None, "s")
    if head == "controller":
        specs = [scenario.controllers[a.name] for a in system.actors if a.name in scenario.controllers]
        values = [scenario.controller_options.get(rest), *(_find(spec, ["options", rest]) for spec in specs)]
        return Setting(_number(next((value for value in values if value is not None), None)))
    return Setting(_number(_find(scenario, ["data"] * (head in scenario.data) + key.split("."))))


def _find(table: Any, place: list[str]) -> Any:
    for depth, part in enumerate(place):
        if part == "options" and len(place) == depth + 2 and place[-1] not in getattr(table, part, place):
            return _default(getattr(table, "class_", None) or getattr(table, "generator", None), place[-1])
        table = table.get(part) if isinstance(table, dict) else getattr(table, part, None)
    return table


def _default(maker: Any, option: str) -> Any:
    maker = references.resolve(maker) if isinstance(maker, str) else maker
    parameter = inspect.signature(maker).parameters.get(option) if callable(maker) else None
    return parameter.default if parameter else None


def _number(value: Any) -> float | None:
    return float(value) if isinstance(value, numbers.Real) and not isinstance(value, bool) else None
