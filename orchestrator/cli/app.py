"""The commands, in the order of ``--help``. Each imports what it needs when it is called."""

from typing import Annotated

import typer

from orchestrator import __version__
from orchestrator.cli import (
    build,
    calibrate,
    check,
    compare,
    doctor,
    inspect,
    new,
    plan,
    run,
    sensitivity,
    sweep,
)

app = typer.Typer(
    help="Test control strategies on Modelica plants and FMUs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    run.run,
    compare.compare,
    sweep.sweep,
    sensitivity.sensitivity,
    calibrate.calibrate,
    check.check,
    build.build,
    inspect.inspect,
    new.new,
    doctor.doctor,
):
    app.command()(command)
app.add_typer(plan.app, name="plan")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"fmu-orchestrator {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass
