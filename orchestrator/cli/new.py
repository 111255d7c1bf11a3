"""``orchestrator new``."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from orchestrator.cli import output


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    built_in: Annotated[
        str | None, typer.Option("--from", metavar="BUILT-IN", help="Copy a built-in scenario to edit.")
    ] = None,
) -> None:
    """Start a project: a model, controllers and a scenario that runs as it is."""
    from orchestrator.project import new_project

    scenario = shlex.quote(str(new_project(folder, built_in)))
    output.console.print(f"Wrote {', '.join(sorted(entry.name for entry in folder.iterdir()))} to {folder}")
    output.console.print(f"Try: orchestrator run {scenario}\n     orchestrator compare {scenario}")
