"""``orchestrator run``."""

from pathlib import Path
from typing import Annotated

import typer

from orchestrator.cli import options, output
from orchestrator.errors import RunError


def run(
    scenario: options.ScenarioArgument,
    controller: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A controller of the scenario. Several act together."),
    ] = None,
    case: options.CaseOption = None,
    settings: options.SetOption = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The run folder. By default a new one under runs/.")
    ] = None,
    csv: Annotated[bool, typer.Option("--csv", help="Also write signals.csv.")] = False,
    overwrite: options.OverwriteFlag = False,
    compiler: options.CompilerOption = options.Compiler.AUTO,
    isolate: options.IsolateFlag = True,
    as_json: options.JsonFlag = False,
) -> None:
    """Run a scenario, print its KPIs, and write a run folder with a report."""
    from orchestrator import simulate
    from orchestrator.results.folder import RECORD, REPORT
    from orchestrator.results.report import kpi_table, statistics_table

    folder = out or options.fresh_folder(scenario)
    try:
        with output.figures_only(as_json), output.progress_bar(scenario) as progress:
            result = simulate(
                scenario,
                controller,
                case=case,
                overrides=options.parse_settings(settings),
                compiler=compiler,
                out=folder,
                overwrite=overwrite,
                csv=csv,
                isolate=isolate,
                progress=progress,
            )
    except RunError as error:
        if error.result is not None:
            error.add_note(f"The unfinished run is in {folder}")
        raise
    except KeyboardInterrupt:
        kept = f" The unfinished run is in {folder}" if (folder / RECORD).exists() else ""
        raise RunError(f"The run was interrupted.{kept}") from None

    output.print_warnings(result.warnings)
    if as_json:
        record = result.record.model_dump(include={"status", "warnings", "statistics", "clipped"})
        output.print_json({"kpis": result.kpis, "units": result.kpi_units, **record, "folder": folder})
        return
    title = " · ".join(filter(None, [result.record.name, " + ".join(result.record.controllers), case]))
    for heading, table in ((title, kpi_table(result)), ("", statistics_table(result.statistics))):
        if table.rows:
            output.print_table(heading, table.headers, table.rows)
    output.print_data_origins(result.record.data)
    output.console.print(f"Report: {folder / REPORT}")
