"""``orchestrator compare``."""

from pathlib import Path
from typing import Annotated

import typer

from orchestrator.cli import options, output
from orchestrator.errors import RunError

_ROOM_A_RUN = 40


def compare(
    scenario: options.ScenarioArgument,
    controllers: Annotated[
        list[str] | None,
        typer.Option("--controller", metavar="NAME", help="Repeatable; by default all. 'a+b' act together."),
    ] = None,
    cases: Annotated[
        list[str] | None,
        typer.Option("--case", metavar="NAME", help="Repeatable. 'base' is the scenario itself."),
    ] = None,
    settings: options.SetOption = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder to write. By default a new one under runs/."),
    ] = None,
    overwrite: options.OverwriteFlag = False,
    compiler: options.CompilerOption = options.Compiler.AUTO,
    isolate: options.IsolateFlag = True,
    as_json: options.JsonFlag = False,
) -> None:
    """Run each controller under each case, and report them side by side."""
    from orchestrator.results.folder import REPORT
    from orchestrator.studies.compare import compare as run_comparison
    from orchestrator.studies.compare.report import controller_table, kpi_table

    folder = out or options.fresh_folder(scenario)
    with output.figures_only(as_json), output.progress_bar(scenario) as progress:
        comparison = run_comparison(
            scenario,
            controllers,
            cases,
            overrides=options.parse_settings(settings),
            compiler=compiler,
            out=folder,
            overwrite=overwrite,
            isolate=isolate,
            progress=progress,
        )

    output.print_warnings(comparison.warnings)
    results = comparison.results
    if as_json:
        output.print_json(
            {
                "kpis": {label: result.kpis for label, result in results.items()},
                "units": comparison.kpi_units,
                "statistics": {label: result.statistics for label, result in results.items()},
                "warnings": comparison.warnings,
                "failures": comparison.failures,
                "folder": folder,
            }
        )
    else:
        # Where the terminal is narrow, the differences are left to the report.
        kpis = kpi_table(comparison, differences=output.room() >= _ROOM_A_RUN * len(results))
        for heading, table in ((comparison.name, kpis), ("", controller_table(comparison))):
            if table.rows:
                output.print_table(heading, table.headers, table.rows)
        output.print_data_origins(
            {k: v for result in results.values() for k, v in result.record.data.items()}
        )
        output.console.print(f"Report: {folder / REPORT}")
    if comparison.failures:
        raise RunError("\n".join(f"{label}: {cause}" for label, cause in comparison.failures.items()))
