"""``orchestrator sweep``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from orchestrator.cli import options, output
from orchestrator.cli import study_options as shared

_MOST_PRINTED = 50


def sweep(
    scenario: options.ScenarioArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=V1,V2,...", help="An override, 'controller' or 'case'. Repeat it for a grid."
        ),
    ] = None,
    points: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table with a column a key and a row a point.")
    ] = None,
    ranges: Annotated[
        list[str] | None,
        typer.Option("--range", metavar="KEY=LOW:HIGH", help="A side of a Latin hypercube. Repeatable."),
    ] = None,
    samples: Annotated[int | None, typer.Option(metavar="N", help="The points of the hypercube.")] = None,
    seed: shared.SeedOption = 0,
    controller: shared.ControllerOption = None,
    case: options.CaseOption = None,
    settings: options.SetOption = None,
    workers: shared.WorkersOption = None,
    scheduler: shared.SchedulerOption = None,
    runs_per_worker: Annotated[
        int, typer.Option(metavar="N", help="Replace a worker's process after this many runs.")
    ] = 100,
    out: shared.OutOption = None,
    overwrite: options.OverwriteFlag = False,
    compiler: options.CompilerOption = options.Compiler.AUTO,
    as_json: options.JsonFlag = False,
) -> None:
    """Run a scenario at many points. The same command resumes a sweep that was stopped."""
    from orchestrator.studies.sweep import sweep as run_sweep
    from orchestrator.studies.sweep.report import points_table

    grid = shared.keyed("--vary", "KEY=V1,V2,...", vary)
    spans = shared.keyed("--range", "KEY=LOW:HIGH", ranges)
    folder = out or options.fresh_folder(scenario)
    with shared.resumable(folder), output.figures_only(as_json), output.progress_bar(scenario) as progress:
        result = run_sweep(
            scenario,
            {key: shared.split_values(key, text) for key, text in grid.items()},
            points=_read_points(points) if points else None,
            ranges={key: shared.split_bounds(key, text) for key, text in spans.items()},
            samples=samples,
            seed=seed,
            controller=controller,
            case=case,
            overrides=options.parse_settings(settings),
            compiler=compiler,
            workers=workers,
            scheduler=scheduler,
            runs_per_worker=runs_per_worker,
            out=folder,
            overwrite=overwrite,
            progress=progress,
        )

    output.print_warnings(result.warnings)
    if as_json:
        counts = {"failed": len(result.failures), "resumed": result.resumed}
        figures = {"points": result.table.to_dict("records"), "units": result.kpi_units, **counts}
        output.print_json(figures | {"warnings": result.warnings, "folder": folder})
    else:
        table = points_table(result, _MOST_PRINTED)
        output.print_table(result.name, table.headers, table.rows)
        if (more := len(result.points) - _MOST_PRINTED) > 0:
            output.console.print(f"And {more} more in summary.csv.")
    shared.finish(result, folder, as_json=as_json)


def _read_points(file: Path) -> list[dict[str, Any]]:
    from orchestrator.studies.sweep.listing import read_points

    return read_points(file, options.parse_value)
