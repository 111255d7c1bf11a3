"""``orchestrator sensitivity``."""

from typing import Annotated

import typer

from orchestrator.cli import options, output
from orchestrator.cli import study_options as shared


def sensitivity(
    scenario: options.ScenarioArgument,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY[=LOW:HIGH]", help="A parameter; without bounds it moves by --change. Repeatable."
        ),
    ],
    kpis: Annotated[
        list[str] | None, typer.Option("--kpi", metavar="NAME", help="Repeatable; by default all.")
    ] = None,
    method: Annotated[
        str, typer.Option(metavar="oat|morris|sobol", help="'oat' moves one parameter at a time.")
    ] = "oat",
    change: Annotated[
        float, typer.Option(metavar="SHARE", help="Of a parameter's value, down and up.")
    ] = 0.1,
    samples: Annotated[
        int | None,
        typer.Option(metavar="N", help="Morris's trajectories (20) or Sobol's base samples (256)."),
    ] = None,
    seed: shared.SeedOption = 0,
    controller: shared.ControllerOption = None,
    case: options.CaseOption = None,
    settings: options.SetOption = None,
    workers: shared.WorkersOption = None,
    scheduler: shared.SchedulerOption = None,
    out: shared.OutOption = None,
    overwrite: options.OverwriteFlag = False,
    compiler: options.CompilerOption = options.Compiler.AUTO,
    as_json: options.JsonFlag = False,
) -> None:
    """Rank parameters by how much they move each KPI."""
    from orchestrator.studies.sensitivity import sensitivity as analyse
    from orchestrator.studies.sensitivity.report import heading, kpi_table

    given = shared.keyed("--vary", "KEY or KEY=LOW:HIGH", vary, bare=True)
    folder = out or options.fresh_folder(scenario)
    with shared.resumable(folder), output.figures_only(as_json), output.progress_bar(scenario) as progress:
        result = analyse(
            scenario,
            {key: shared.split_bounds(key, text) if text else None for key, text in given.items()},
            kpis,
            method=method,
            change=change,
            samples=samples,
            seed=seed,
            controller=controller,
            case=case,
            overrides=options.parse_settings(settings),
            compiler=compiler,
            workers=workers,
            scheduler=scheduler,
            out=folder,
            overwrite=overwrite,
            progress=progress,
        )

    output.print_warnings(result.warnings)
    if as_json:
        runs = result.sweep
        figures = {"method": method, "effects": result.table.to_dict("records"), "units": runs.kpi_units}
        counts = {"runs": len(runs.points), "failed": len(runs.failures)}
        output.print_json(figures | counts | {"warnings": result.warnings, "folder": folder})
    else:
        for kpi in result.table["kpi"].unique():
            table = kpi_table(result, kpi)
            output.print_table(heading(result, kpi), table.headers, table.rows)
    shared.finish(result.sweep, folder, as_json=as_json)
