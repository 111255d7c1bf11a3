"""The options and the output that the ``plan`` commands share."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from orchestrator.cli.output import print_json, print_table, print_warnings
from orchestrator.results.pages import Table

UnitOption = Annotated[
    str | None,
    typer.Option("--unit", metavar="UNIT", help="A power or energy, if headers name none. Else kW."),
]
StepOption = Annotated[
    str | None, typer.Option(metavar="DURATION", help="Between rows that have no time stamps. Else 1h.")
]
ReadOption = Annotated[
    list[str] | None,
    typer.Option(metavar="KEY=VALUE", help="How to read FILE, such as timezone=Europe/Berlin. Repeatable."),
]
OutOption = Annotated[Path | None, typer.Option(metavar="DIR", help="Write a report, plots and tables here.")]


def check_output(out: Path | None, overwrite: bool) -> None:
    from orchestrator.results.folder import refuse_to_overwrite

    if out:
        refuse_to_overwrite(out, overwrite=overwrite)


def show(
    figures: Mapping[str, Any], tables: Mapping[str, Table], notes: Sequence[str], as_json: bool
) -> None:
    print_warnings(notes)
    if as_json:
        print_json(figures)
        return
    for title, table in tables.items():
        print_table(title, table.headers, table.rows)
