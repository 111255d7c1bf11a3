"""``orchestrator inspect``."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from orchestrator.cli import options, output
from orchestrator.durations import format_duration
from orchestrator.errors import InputError

if TYPE_CHECKING:
    from orchestrator.fmi import Description
    from orchestrator.scenario import Scenario

_ORDER = ("input", "output", "parameter", "calculated", "local")
_COLUMNS = ("causality", "kind", "unit", "start", "minimum", "maximum", "description")


def inspect(
    target: Annotated[
        str, typer.Argument(metavar="FMU|SCENARIO", help="An FMU, a scenario or a built-in name.")
    ],
    everything: Annotated[
        bool, typer.Option("--all", help="Also list local and calculated variables.")
    ] = False,
    case: options.CaseOption = None,
    settings: options.SetOption = None,
    compiler: options.CompilerOption = options.Compiler.AUTO,
    as_json: options.JsonFlag = False,
) -> None:
    """List an FMU's variables, or a scenario's plants, data, controllers, KPIs and cases."""
    from orchestrator.fmi import describe_fmu

    if Path(target).suffix.lower() == ".fmu":
        if case or settings:
            raise InputError("--case and --set apply to a scenario, not to an FMU.")
        facts = _model_facts(describe_fmu(target), everything)
        output.print_json(facts) if as_json else _print_model("", facts)
        return

    from orchestrator import load_scenario

    scenario = load_scenario(target, case=case, overrides=options.parse_settings(settings))
    with output.figures_only(as_json), output.progress_bar(target):
        facts = _scenario_facts(scenario, str(compiler), everything)
    output.print_json(facts) if as_json else _print_scenario(scenario, facts)


def _model_facts(description: "Description", everything: bool) -> dict[str, Any]:
    variables = {
        name: {key: value for key, value in asdict(variable).items() if key in _COLUMNS}
        for causality in (_ORDER if everything else _ORDER[:3])
        for name, variable in description.variables.items()
        if variable.causality == causality
    }
    details = {**description.details, "can_restore": description.can_restore}
    return {
        "model": description.name,
        "details": details,
        "warnings": description.warnings,
        "variables": variables,
    }


def _scenario_facts(scenario: "Scenario", compiler: str, everything: bool) -> dict[str, Any]:
    from orchestrator.engine.feed import Feed
    from orchestrator.engine.plant import describe_plant
    from orchestrator.engine.provenance import resolved

    feed = Feed(scenario)
    plants = {name: describe_plant(name, spec, compiler) for name, spec in scenario.plants.items()}
    return {
        "scenario": resolved(scenario),
        "plants": {name: _model_facts(description, everything) for name, description in plants.items()},
        "data": feed.provenance(),
        "data_signals": {signal.name: {"unit": signal.unit, "hold": signal.held} for signal in feed.signals},
    }


def _print_model(plant: str, facts: dict[str, Any]) -> None:
    details = "; ".join(f"{key.replace('_', ' ')}: {value}" for key, value in facts["details"].items())
    prefix = f"{plant}." if plant else ""
    rows = [(prefix + name, *(each[key] for key in _COLUMNS)) for name, each in facts["variables"].items()]
    headers = ("Variable", "Role", "Type", "Unit", "Start", "Min", "Max", "Description")
    output.print_table(f"{facts['model']} ({details})", headers, rows)
    output.print_warnings(facts["warnings"])


def _print_scenario(scenario: "Scenario", facts: dict[str, Any]) -> None:
    run = scenario.run
    start = f" from {run.start}" if run.start else ""
    output.console.print(f"{scenario.name}: {scenario.description}".rstrip(": "), style="bold")
    output.console.print(f"{format_duration(run.duration)}{start} in steps of {format_duration(run.step)}\n")
    for name, plant in facts["plants"].items():
        _print_model(name, plant)
    written = facts["scenario"]

    def keys(table: dict[str, Any]) -> str:
        return ", ".join(f"{key} = {value}" for key, value in table.items() if key != "description")

    tables: dict[tuple[str, ...], list[tuple[object, ...]]] = {
        ("Data", "Origin"): [(name, each["origin"]) for name, each in facts["data"].items()],
        ("Data signal", "Unit", "Between rows"): [
            (name, each["unit"], "steps" if each["hold"] else "ramps")
            for name, each in facts["data_signals"].items()
        ],
        ("Input", "Connected to"): [(sink, each.source) for sink, each in scenario.connections.items()],
    }
    for section, header in (("controllers", "Controller"), ("kpis", "KPI"), ("cases", "Case")):
        entries = written.get(section, {}).items()
        tables[header, "Settings", ""] = [
            (name, keys(each), each.get("description", "")) for name, each in entries
        ]
    for headers, rows in tables.items():
        if rows:
            output.print_table("", headers, rows)
