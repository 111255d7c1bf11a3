"""``orchestrator calibrate``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from orchestrator.cli import options, output
from orchestrator.cli import study_options as shared
from orchestrator.errors import InputError, RunError


def calibrate(
    scenario: options.ScenarioArgument,
    fit: Annotated[list[str], typer.Option(metavar="KEY=LOW:HIGH", help="A parameter to fit. Repeatable.")],
    measurements: Annotated[Path | None, typer.Option(metavar="FILE", help="The measured series.")] = None,
    series: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SIGNAL[=COLUMN]", help="A signal, and the column that measures it. Repeatable."
        ),
    ] = None,
    totals: Annotated[
        list[str] | None, typer.Option("--total", metavar="KPI=VALUE", help="A measured KPI. Repeatable.")
    ] = None,
    target: Annotated[
        str | None, typer.Option(metavar="KPI=VALUE", help="Instead, solve one parameter for this KPI value.")
    ] = None,
    holdout: Annotated[
        str, typer.Option(metavar="SHARE|DURATION", help="The end of the series that the fit does not see.")
    ] = "0.25",
    means: Annotated[
        bool, typer.Option("--means", help="A row is the mean over its interval, not the value at its time.")
    ] = False,
    read: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUE", help="How to read FILE: timezone=UTC, units.room.T=degC. Repeatable."
        ),
    ] = None,
    samples: Annotated[int, typer.Option(metavar="N", help="Start from the best of this many points.")] = 0,
    seed: shared.SeedOption = 0,
    max_runs: Annotated[int | None, typer.Option(metavar="N", help="Stop after this many runs.")] = None,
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
    """Fit parameters to measurements, or solve one for a KPI target."""
    from orchestrator.results.folder import REPORT
    from orchestrator.studies.calibrate import calibrate as run_fit
    from orchestrator.studies.calibrate import solve
    from orchestrator.studies.calibrate.report import tables
    from orchestrator.studies.sweep.report import generated_note

    bounds = {
        key: shared.split_bounds(key, text)
        for key, text in shared.keyed("--fit", "KEY=LOW:HIGH", fit).items()
    }
    columns = shared.keyed("--series", "SIGNAL or SIGNAL=COLUMN", series, bare=True)
    folder = out or options.fresh_folder(scenario)
    common: dict[str, Any] = {
        "controller": controller,
        "case": case,
        "overrides": options.parse_settings(settings),
    }
    common |= {
        "compiler": compiler,
        "workers": workers,
        "scheduler": scheduler,
        "out": folder,
        "overwrite": overwrite,
    }
    with output.figures_only(as_json), output.progress_bar(scenario) as progress:
        if target is None:
            result = run_fit(
                scenario,
                bounds,
                measurements,
                {signal: column or signal for signal, column in columns.items()},
                _values("--total", "KPI=VALUE", totals),
                holdout=options.parse_value(holdout),
                means=means,
                read=_values("--read", "KEY=VALUE", read),
                samples=samples,
                seed=seed,
                max_runs=max_runs,
                progress=progress,
                **common,
            )
        elif len(bounds) > 1 or measurements or series or totals or samples or max_runs:
            raise InputError("--target goes with one --fit, and with no measurements, samples or --max-runs.")
        else:
            ((key, ends),), ((kpi, value),) = (
                bounds.items(),
                _values("--target", "KPI=VALUE", [target]).items(),
            )
            result = solve(scenario, key, ends, kpi, value, progress=progress, **common)

    output.print_warnings(result.warnings)
    if as_json:
        output.print_json(result.figures() | {"folder": folder})
    else:
        for heading, table in tables(result).items():
            output.print_table(heading, table.headers, table.rows)
        flags = " ".join(f"--set {key}={value:.8g}" for key, value in result.parameters.items())
        for line in filter(
            None, [generated_note(result.generated), f"To use: {flags}", f"Report: {folder / REPORT}"]
        ):
            output.console.print(line)
    if not result.converged:
        raise RunError("The target was not met." if target else "The fit did not converge. Raise --max-runs.")


def _values(flag: str, form: str, texts: list[str] | None) -> dict[str, Any]:
    return {key: options.parse_value(text) for key, text in shared.keyed(flag, form, texts).items()}
