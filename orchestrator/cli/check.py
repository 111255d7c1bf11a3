"""``orchestrator check``."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from orchestrator.cli import options, output
from orchestrator.errors import InputError, RunError


def check(
    scenarios: Annotated[
        list[str],
        typer.Argument(
            metavar="SCENARIO...", help="Scenarios, or Modelica files and packages with experiments."
        ),
    ],
    controllers: Annotated[
        list[str] | None,
        typer.Option("--controller", metavar="NAME", help="Repeatable; by default the scenario's own."),
    ] = None,
    all_controllers: Annotated[
        bool, typer.Option("--all-controllers", help="Check each of a scenario's controllers.")
    ] = False,
    cases: Annotated[
        list[str] | None,
        typer.Option("--case", metavar="NAME", help="Repeatable. 'base' is the scenario itself."),
    ] = None,
    references: Annotated[
        Path | None, typer.Option(metavar="DIR", help="By default references/, beside the scenario.")
    ] = None,
    update: Annotated[
        bool, typer.Option("--update", help="Write the references, and say what changed.")
    ] = False,
    settings: options.SetOption = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="For junit.xml and failures.html.")] = Path(
        "runs/check"
    ),
    compiler: options.CompilerOption = options.Compiler.AUTO,
    isolate: options.IsolateFlag = True,
    as_json: options.JsonFlag = False,
) -> None:
    """Compare runs with their stored references."""
    from orchestrator.studies.regression import check as run_check

    with output.figures_only(as_json):
        result = run_check(
            scenarios,
            controllers or None,
            all_controllers=all_controllers,
            case=cases,
            overrides=options.parse_settings(settings),
            compiler=compiler,
            references=references,
            update=update,
            out=out,
            isolate=isolate,
            on_outcome=lambda outcome: output.console.print(
                str(outcome), style=None if outcome.passed else "red"
            ),
        )

    counts = Counter(outcome.status for outcome in result.outcomes)
    summary = ", ".join(f"{count} {status}" for status, count in counts.items())
    if as_json:
        checks = [
            {
                "name": outcome.name,
                "status": outcome.status,
                "reference": outcome.reference,
                "failures": [asdict(failure) for failure in outcome.failures],
                "changes": outcome.changes,
                "notes": outcome.notes,
            }
            for outcome in result.outcomes
        ]
        output.print_json(
            {"passed": result.passed, "checks": checks, "page": result.page, "junit": result.junit}
        )
    elif result.passed:
        folders = dict.fromkeys(str(outcome.reference.parent) for outcome in result.outcomes)
        output.console.print(f"{summary}. References: {', '.join(folders)}")
    if not result.passed:
        raise (InputError if counts["invalid"] else RunError)(
            f"{summary}. See {result.page} and {result.junit}"
        )
