"""``orchestrator plan storage``: size a battery and a tank for a PV surplus, and dispatch them."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from orchestrator.cli.options import JsonFlag, OverwriteFlag, parse_settings
from orchestrator.cli.output import messages
from orchestrator.cli.plan_shared import OutOption, ReadOption, StepOption, UnitOption, check_output, show
from orchestrator.errors import InputError


def _column(text: str) -> Any:
    return typer.Option(metavar="COLUMN", help=text, rich_help_panel="Columns")


def _sizing(text: str, metavar: str | None = None) -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel="Sizing")


def _dispatch(text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="Dispatch")


def storage(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The demand, and the PV surplus.")],
    cooling: Annotated[str | None, _column("Cooling demand. A pattern such as 'cool_*' is summed.")] = None,
    heating: Annotated[str | None, _column("Heating demand, likewise.")] = None,
    surplus: Annotated[str | None, _column("PV minus the site's other load.")] = None,
    pv: Annotated[str | None, _column("PV generation, with --load in place of --surplus.")] = None,
    load: Annotated[str | None, _column("The site's other load.")] = None,
    price: Annotated[str | None, _column("Electricity price. With it, the dispatch is solved.")] = None,
    temperature: Annotated[str | None, _column("Outdoor air, for the chiller's curves.")] = None,
    coverage: Annotated[float, _sizing("Share of the cycles to size for, from 0 to 1.")] = 0.8,
    tank: Annotated[float, _sizing("Usable thermal kWh of the tank to assess.")] = 750,
    battery: Annotated[float, _sizing("Usable kWh of the battery to assess.")] = 4000,
    tank_depth: Annotated[float, _sizing("The tank's depth of discharge.")] = 0.85,
    battery_depth: Annotated[float, _sizing("The battery's depth of discharge.")] = 0.9,
    eer: Annotated[float, _sizing("Cooling per electricity; the rated value in the dispatch.")] = 2.5,
    cop: Annotated[float, _sizing("Heat per electricity.")] = 3.0,
    pump_share: Annotated[float, _sizing("The pumps' share of the plant's electricity.")] = 0.1,
    cooling_months: Annotated[str | None, _sizing("Such as 5-10. Else all.", "MONTHS")] = None,
    heating_months: Annotated[str | None, _sizing("Such as 11-4. Else all.", "MONTHS")] = None,
    export_limit: Annotated[float, _sizing("Most kW that the grid accepts.")] = 3000,
    price_unit: Annotated[str | None, _dispatch("If the header names none.", metavar="UNIT")] = None,
    chiller: Annotated[float, _dispatch("The chiller's capacity in kW.")] = 4000,
    battery_rate: Annotated[float, _dispatch("Most kW in or out.")] = 1000,
    tank_rate: Annotated[float, _dispatch("Most kW in or out.")] = 500,
    objective: Annotated[str, _dispatch("'imports', or 'printed' for the paper's eq. 2.")] = "imports",
    nonlinear: Annotated[bool, _dispatch("Keep the quadratic curves, for IPOPT.", "--nonlinear")] = False,
    grid_charging: Annotated[bool, _dispatch("Let the grid charge the stores.", "--grid-charging")] = False,
    unit: UnitOption = None,
    step: StepOption = None,
    read: ReadOption = None,
    out: OutOption = None,
    overwrite: OverwriteFlag = False,
    as_json: JsonFlag = False,
) -> None:
    """The battery and tank that let a PV surplus cover a cooling or heating demand, and what they save."""
    from orchestrator.planning import storage as methods
    from orchestrator.planning.findings import save_findings
    from orchestrator.planning.storage.cycles import NoCycleError
    from orchestrator.planning.storage.files import parse_months, read_site
    from orchestrator.planning.storage.report import Sizes, StorageReport

    check_output(out, overwrite)
    if not price and (temperature or price_unit or nonlinear or grid_charging or objective != "imports"):
        raise InputError("The options of the dispatch need prices. Name their column with --price.")
    seasons = {"cooling": (eer, parse_months(cooling_months)), "heating": (cop, parse_months(heating_months))}
    notes: list[str] = []
    site = read_site(
        file,
        {"cooling": cooling, "heating": heating, "surplus": surplus, "pv": pv, "load": load},
        price=price,
        temperature=temperature,
        unit=unit,
        price_unit=price_unit,
        step=step,
        settings=parse_settings(read),
        notes=notes,
    )
    if price and "cooling" not in site:
        raise InputError("The dispatch is that of a chiller. Name its demand with --cooling.")

    report = StorageReport(draw=out is not None)
    for season, (efficiency, months) in seasons.items():
        if season in site:
            options: dict[str, Any] = {"efficiency": efficiency, "pump_share": pump_share, "months": months}
            try:
                cycles = methods.split_cycles(site[season], site["surplus"], **options)
            except NoCycleError as error:
                notes.append(f"{season.capitalize()}: {error}")
                continue
            report.add_season(season, cycles, coverage, Sizes(tank, battery, tank_depth, battery_depth))
    if not report.figures and not price:
        raise InputError(" ".join(notes))
    sizes = [(battery or export_limit or 1000) * quarters / 4 for quarters in (0, 1, 2, 3, 4, 6, 8, 12)]
    report.add_export(export_limit, methods.hours_over_limit(site["surplus"], export_limit, sizes))
    if price:
        dispatch = methods.optimal_dispatch(
            site.rename(columns={"cooling": "demand"}),
            chiller=methods.Chiller(chiller, eer),
            battery=replace(methods.BATTERY, capacity=battery, rate=battery_rate),
            tank=replace(methods.TANK, capacity=tank, rate=tank_rate),
            pump_share=pump_share,
            objective=objective,
            grid_charging=grid_charging,
            nonlinear=nonlinear,
        )
        if cooling_months:
            notes.append("The dispatch covers every row of the file; --cooling-months applies to the sizing.")
        if (lacking := dispatch.schedule["unmet"].max()) > 1e-3:
            notes.append(f"The chiller and the tank fall short by up to {lacking:,.0f} kW. Raise --chiller.")
        report.add_dispatch(dispatch, site.attrs["currency"])

    figures = report.figures | {"notes": notes}
    show(figures, report.tables, notes, as_json)
    if out:
        parts: dict[str, Any] = {"tables": report.tables, "plots": report.plots, "frames": report.frames}
        messages.print(
            f"Report: {save_findings(out, 'Storage sizing', figures=figures, notes=notes, **parts)}"
        )
