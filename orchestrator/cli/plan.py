"""``orchestrator plan``: size a system before anything is simulated."""

import math
from pathlib import Path
from typing import Annotated

import typer

from orchestrator.cli.options import JsonFlag, OverwriteFlag, SetOption, parse_settings
from orchestrator.cli.output import messages
from orchestrator.cli.plan_shared import OutOption, ReadOption, StepOption, UnitOption, check_output, show
from orchestrator.cli.plan_storage import storage

app = typer.Typer(
    help="Size storage and networks from hourly files, before any simulation.", no_args_is_help=True
)
app.command()(storage)

FileArgument = Annotated[Path, typer.Argument(metavar="FILE", help="The demands, with a column for each.")]
HeatingOption = Annotated[
    str, typer.Option(metavar="PATTERN", help="The heating columns, such as 'heat_*'. * is the building.")
]
CoolingOption = Annotated[str, typer.Option(metavar="PATTERN", help="The cooling columns, such as 'cool_*'.")]
UnpairedFlag = Annotated[
    bool, typer.Option("--unpaired", help="Accept buildings that have only a heating or a cooling column.")
]


@app.command()
def overlap(
    file: FileArgument,
    heating: HeatingOption,
    cooling: CoolingOption,
    resolution: Annotated[
        str | None, typer.Option(metavar="DURATION", help="Average over this time, to stand for storage.")
    ] = None,
    candidate: Annotated[
        list[str] | None,
        typer.Option(
            metavar="BUILDING", help="Leave it out of the district, and rank adding it. Repeatable."
        ),
    ] = None,
    heating_cop: Annotated[float, typer.Option(help="Of the buildings' heat pumps.")] = 3.5,
    cooling_cop: Annotated[
        float | None, typer.Option(help="Of the buildings' chillers. Without it, they are cooled directly.")
    ] = None,
    unit: UnitOption = None,
    step: StepOption = None,
    unpaired: UnpairedFlag = False,
    read: ReadOption = None,
    out: OutOption = None,
    overwrite: OverwriteFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """How far a district's heating and cooling demands cancel out, and which buildings help."""
    from orchestrator.planning.files import read_demands
    from orchestrator.planning.findings import save_findings
    from orchestrator.planning.overlap import demand_overlap, rank_buildings
    from orchestrator.planning.overlap_report import overlap_figures, overlap_tables

    check_output(out, overwrite)
    notes: list[str] = []
    demands = read_demands(
        file,
        heating,
        cooling,
        unit=unit,
        step=step,
        unpaired=unpaired,
        settings=parse_settings(read),
        notes=notes,
    )
    ranking = rank_buildings(
        demands.heating, demands.cooling, candidates=candidate or (), resolution=resolution, step=demands.step
    )
    district = demands.of([name for name in demands.heating.columns if name not in (candidate or ())])
    found = demand_overlap(
        district.heating,
        district.cooling,
        heating_cop=heating_cop,
        cooling_cop=math.inf if cooling_cop is None else cooling_cop,
        resolution=resolution,
        step=demands.step,
    )
    figures = found.to_dict() | {"ranking": ranking.reset_index().to_dict("records"), "notes": notes}
    tables = overlap_tables(found, ranking)
    show(figures, tables, notes, as_json)
    if out:
        profiles = found.profiles.set_axis(["_".join([*key, "kw"]) for key in found.profiles.columns], axis=1)
        frames = {"buildings": found.buildings, "ranking": ranking, "profiles": profiles}
        plots = overlap_figures(found, ranking)
        report = save_findings(
            out, "Demand overlap", figures=figures, tables=tables, plots=plots, frames=frames, notes=notes
        )
        messages.print(f"Report: {report}")


@app.command()
def network(
    file: FileArgument,
    heating: HeatingOption,
    cooling: CoolingOption,
    weather: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Else a generated year of western Germany.")
    ] = None,
    temperature: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The air, in the weather file.")
    ] = None,
    irradiance: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="The sun on the PV modules.")
    ] = None,
    prices: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Spot prices. Else the parameter electricity.spot.")
    ] = None,
    price_column: Annotated[str | None, typer.Option(metavar="COLUMN", help="If there are several.")] = None,
    soil: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Soil temperatures. Else the mean of the air.")
    ] = None,
    design_days: Annotated[int, typer.Option(min=1, help="Typical days. Those of the peaks are added.")] = 12,
    settings: SetOption = None,
    unit: UnitOption = None,
    step: StepOption = None,
    unpaired: UnpairedFlag = False,
    read: ReadOption = None,
    out: OutOption = None,
    overwrite: OverwriteFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """The cheapest low-temperature network for a district, beside buildings that supply themselves."""
    from orchestrator.planning.files import read_conditions, read_demands
    from orchestrator.planning.findings import save_findings
    from orchestrator.planning.network import design_network, load_parameters
    from orchestrator.planning.network.report import network_figures, network_tables

    check_output(out, overwrite)
    parameters = load_parameters(parse_settings(settings))
    notes: list[str] = []
    reading = parse_settings(read)
    others = {key: reading.pop(key) for key in list(reading) if "." in key}
    demands = read_demands(
        file, heating, cooling, unit=unit, step=step, unpaired=unpaired, settings=reading, notes=notes
    )
    columns = {"temperature": temperature, "irradiance": irradiance, "price_column": price_column}
    conditions = read_conditions(demands, weather, prices, soil, settings=others, notes=notes, **columns)
    plan = design_network(
        demands.heating,
        demands.cooling,
        parameters=parameters,
        design_days=design_days,
        step=demands.step,
        **conditions,
    )
    notes += plan.notes
    figures, tables = plan.to_dict() | {"notes": notes}, network_tables(plan)
    show(figures, tables, notes, as_json)
    if out:
        frames = {f"{name}_operation": system.operation for name, system in plan.systems.items()}
        frames |= {f"{name}_buildings": system.building_capacities for name, system in plan.systems.items()}
        plots = network_figures(plan)
        report = save_findings(
            out, "Network design", figures=figures, tables=tables, plots=plots, frames=frames, notes=notes
        )
        messages.print(f"Report: {report}")
