"""Rebuild the storage study of Moll et al. (EuroSun 2024), and test its schedule on the Modelica plant.

python scripts/uib_study.py [--weather FILE.epw] [--prices FILE.csv] [--out DIR]

It solves eleven season-long programs, and takes a few minutes.
"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from controllers.uib import PredictionModel, Replay
from orchestrator import Simulation, load_data, load_scenario, simulate
from orchestrator.cli.output import print_table
from orchestrator.planning import storage
from orchestrator.results.pages import Picture, Section, Table, render_page

Overrides = dict[str, Any]
PAPER_COSTS = {3.07: 2725.66, 3.72: 2113.04, 5.17: 1454.63}
HEADERS = ("Figure", "Ours", "Paper", "Kind")


def sizing(season: pd.DataFrame, year: pd.DataFrame) -> Section:
    cooling = season["demand.cooling"] / 1e3
    cycles = storage.split_cycles(cooling, season["surplus"], efficiency=2.5, pump_share=0.1)
    over = storage.hours_over_limit(
        year["surplus"], 3000, [*range(0, 5001, 500), 5300, *range(5500, 12001, 500)]
    )
    over_share = 100 * over["hours"] / (year["solar.pv"] > 0).sum()
    pv = year["surplus"] + year["campus.load"] / 1e3
    rows = [
        ("Peak cooling demand, kW", cooling.max(), 2800, "fitted"),
        ("Season's cooling demand, MWh", cooling.sum() / 1e3, None, "predicted"),
        ("PV over the campus's consumption, %", 1e5 * pv.sum() / year["campus.load"].sum(), 113, "predicted"),
        ("Cycles covered by 4,000 kWh of cold, %", 100 * cycles.coverage(tank=4000), 80, "fitted"),
        ("Size for 80 %, kWh of cold", cycles.size_for(0.8), 4000, "fitted"),
        ("Cycles covered by the tank, %", 100 * cycles.coverage(tank=750), 9.64, "predicted"),
        (
            "Cycles covered by both stores, %",
            100 * cycles.coverage(tank=750, battery=4000),
            98.8,
            "predicted",
        ),
        ("Gross battery, kWh", storage.gross_size(4000, 0.9), 4445, "arithmetic"),
        ("Gross tank, kWh", storage.gross_size(750, 0.85), 882, "arithmetic"),
        ("Generating hours over 3 MW, %", over_share[0], 37.5, "predicted"),
        ("The same with 5,300 kWh of battery, %", over_share[5300], 7.5, "predicted"),
    ]
    sizes = {"80 % of cycles": cycles.size_for(0.8), "Tank": 750, "Tank and battery": 750 + 4000 * 2.5}
    pictures = Picture(storage.plot_cycles(cycles, sizes)), Picture(storage.plot_export(over))
    return Section("Sizing", [Table(HEADERS, rows), *pictures])


def costs(season: pd.DataFrame, plant: PredictionModel) -> Section:
    rows = []
    for eer, paper in PAPER_COSTS.items():
        chiller = replace(plant.chiller, eer=eer)
        printed, linear, imports = (
            storage.optimal_dispatch(season, chiller=chiller, objective=objective, nonlinear=nonlinear)
            for objective, nonlinear in (("printed", True), ("printed", False), ("imports", False))
        )
        if eer == plant.chiller.eer:
            without = (plan.cost_without_storage for plan in (printed, linear, imports))
            rows.append((f"No storage, EER {eer}", 24381.11, *without))
        rows.append((f"Both stores, EER {eer}", paper, printed.cost, linear.cost, imports.cost))
    headers = ("Plant", "Paper", "Eq. 2, nonlinear", "Eq. 2, linear", "Imports, linear")
    return Section("The season's cooling cost in EUR, all predicted", [Table(headers, rows)])


def plan_and_plant(season: pd.DataFrame, plant: PredictionModel, overrides: Overrides) -> Section:
    linear, plan = (
        storage.optimal_dispatch(season, chiller=plant.chiller, nonlinear=flag) for flag in (False, True)
    )
    rows: list[tuple[object, ...]] = [("Plan, no storage", plan.cost_without_storage, None, 0, 0)]
    runs = {name: name for name in ("no-storage", "rule-based", "mpc")} | {
        "optimum replayed": Replay(plan.schedule)
    }
    kpis = {name: simulate("uib", controller=how, overrides=overrides).kpis for name, how in runs.items()}
    reference = kpis["no-storage"]["cooling_cost"]

    def row(name: str, cost: float, *discharged: float) -> tuple[object, ...]:
        return name, cost, 100 * (reference - cost) / (reference - plan.cost), *discharged

    for name, optimum in (("linear", linear), ("nonlinear", plan)):
        given = optimum.schedule[["battery_discharge", "tank_discharge"]].sum() / 1e3
        rows.append(row(f"Plan, {name} optimum", optimum.cost, *given))
    for name, run in kpis.items():
        rows.append(
            row(f"Plant, {name}", run["cooling_cost"], run["battery_discharge"], run["store_discharge"])
        )
    headers = ("Run", "Cooling cost, EUR", "Of the optimum's saving, %", "Battery, MWh", "Tank, MWh")
    return Section("Plan and plant", [Table(headers, rows), Picture(storage.plot_dispatch(plan))])


def shown(section: Section) -> Section:
    for table in (block for block in section.blocks if isinstance(block, Table)):
        print_table(section.heading, table.headers, table.rows)
    return section


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--weather", type=Path, help="a weather file, in place of the generated year")
    parser.add_argument("--prices", type=Path, help="2023's hourly prices, in place of the generated ones")
    parser.add_argument("--out", type=Path, default=Path("runs/uib-study"))
    arguments = parser.parse_args()
    files = {"weather.file": arguments.weather, "prices.file": arguments.prices}
    overrides = {key: str(path.resolve()) for key, path in files.items() if path}

    with Simulation("uib", overrides=overrides) as simulation:
        plant = PredictionModel.read(simulation.obs.__getitem__)
    season = plant.season(load_data(load_scenario("uib", overrides=overrides)))
    weather_only = {key: value for key, value in overrides.items() if key == "weather.file"}
    whole_year = weather_only | {"run.start": "2023-01-01", "run.duration": "365d"}
    year = plant.season(load_data(load_scenario("uib", overrides=whole_year)))
    sections = [
        shown(sizing(season, year)),
        shown(costs(season, plant)),
        shown(plan_and_plant(season, plant, overrides)),
    ]
    arguments.out.mkdir(parents=True, exist_ok=True)
    (report := arguments.out / "report.html").write_text(render_page("UIB storage study", sections), "utf-8")
    print(f"Report: {report}")


if __name__ == "__main__":
    main()
