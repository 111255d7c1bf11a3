"""Rebuild the results of Rohde, Andresen and Nord (2018): Table 5, the balanced cases and five years.

python scripts/oslo_study.py [--weather FILE.epw] [--workers N] [--out DIR]
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from orchestrator import simulate, solve
from orchestrator.cli.output import print_table
from orchestrator.results.figures import legend_beside, new_figure
from orchestrator.results.pages import Picture, Section, Table, render_page

CASES = {"As built": None, "More collectors": "more-collectors", "More district heat": "more-district-heat"}
COPS = ["cop_system", "cop_system_storage"]
HEADERS = ("Figure", "Ours", "Paper", "Difference, %", "Kind")
FIRST_YEAR = [
    ("Space heating from the plant, MWh", "space_heating", 2104, "total fitted"),
    ("Space heating from district heat, MWh", "district_space_heating", 5, "predicted"),
    ("Space cooling, MWh", "space_cooling", 1211, "fitted"),
    ("Hot water from the plant, MWh", "hot_water", 682, "predicted*"),
    ("Hot water from district heat, MWh", "district_hot_water", 572, "predicted*"),
    ("Product cooling, MWh", "product_cooling", 372, "fitted"),
    ("Snow melting, MWh", "snow_melting", 198, "fitted"),
    ("Electricity, MWh", "electricity", 1212, "partly fitted"),
    ("  heat pumps, MWh", "heat_pump_electricity", 836, "predicted"),
    ("  pumps, MWh", "pump_electricity", 109, "fitted"),
    ("  borehole pumps among them, MWh", "ground_pump_electricity", 63, "predicted"),
    ("District heat, MWh", "district_heat", 577, "predicted*"),
    ("Solar heat, MWh", "solar_heat", 91, "predicted*"),
    ("Borehole balance, MWh", "btes_balance", -469, "predicted*"),
    ("COP of the system", "cop_system", 3.77, "predicted"),
    ("COP of system and storage", "cop_system_storage", 3.38, "predicted"),
]
CAVEAT = "* Rests on an assumption that was chosen with the paper's result in view: see docs/oslo.md."


def beside_paper(heading: str, rows: Sequence[tuple[str, float, float, str]]) -> Section:
    table = [
        (name, ours, paper, round(100 * (ours / paper - 1), 1), kind) for name, ours, paper, kind in rows
    ]
    return Section(heading, [Table(HEADERS, table), CAVEAT])


def long_term(years: dict[str, pd.DataFrame], collectors: float) -> Section:
    base, solar, district = years.values()
    fall = 100 * (1 - base[COPS].iloc[-1] / base[COPS].iloc[0])
    rows = [
        ("Cooling of the ground in five years, K", -base["ground_temperature_change"].sum(), 3, "predicted*"),
        ("Fall of the system's COP, %", fall["cop_system"], 10, "predicted"),
        ("Fall of the COP with storage, %", fall["cop_system_storage"], 10, "predicted"),
        ("Collectors that balance the ground", round(collectors), 830, "predicted*"),
        ("Solar heat of 830 collectors, MWh", solar["solar_heat"].iloc[0], 565, "predicted*"),
        ("More district heat: for hot water, MWh", district["district_hot_water"].iloc[0], 1122, "predicted"),
        ("More district heat: electricity, MWh", district["electricity"].iloc[0], 1099, "predicted"),
    ]
    return beside_paper("Long-term operation", rows)


def cops(years: dict[str, pd.DataFrame], months: pd.DataFrame) -> Section:
    figure, panels = new_figure(1, 2, size=(10, 3.5), sharey=True)
    for panel, kpi in zip(panels, COPS, strict=True):
        for name, table in years.items():
            panel.plot(range(1, len(table) + 1), table[kpi], marker="o", label=name)
        panel.set(title=kpi, xlabel="Year", xticks=range(1, 6))
    legend_beside(panels[-1])
    columns = [*COPS, "btes_balance"]
    periods = [(name, table[columns]) for name, table in (*years.items(), ("As built", months))]
    rows = [(name, str(period), *values) for name, table in periods for period, *values in table.itertuples()]
    return Section(
        "Both COPs by year and by month", [Picture(figure), Table(("Case", "Period", *columns), rows)]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--weather", type=Path, help="a weather file, in place of the generated year")
    parser.add_argument("--workers", type=int, help="processes for the search; by default one a core")
    parser.add_argument("--out", type=Path, default=Path("runs/oslo-study"))
    arguments = parser.parse_args()
    overrides = {"weather.file": str(arguments.weather.resolve())} if arguments.weather else {}

    five_years = overrides | {"run.duration": "1826d"}
    results = {name: simulate("oslo", case=case, overrides=five_years) for name, case in CASES.items()}
    years = {name: result.kpis_by("year") for name, result in results.items()}
    balanced = solve(
        "oslo",
        parameter="plant.nCollectors",
        bounds=(140, 2000),
        kpi="btes_balance",
        target=0,
        tolerance=1e-3,
        overrides=overrides,
        workers=arguments.workers,
    )
    first = years["As built"].iloc[0]
    sections = [
        beside_paper(
            "The first year", [(name, first[kpi], paper, kind) for name, kpi, paper, kind in FIRST_YEAR]
        ),
        long_term(years, balanced.parameters["plant.nCollectors"]),
        cops(years, results["As built"].kpis_by("month").iloc[:12]),
    ]

    for section in sections:
        for table in (block for block in section.blocks if isinstance(block, Table)):
            print_table(section.heading, table.headers, table.rows)
    print(CAVEAT)
    arguments.out.mkdir(parents=True, exist_ok=True)
    (report := arguments.out / "report.html").write_text(render_page("Oslo study", sections), "utf-8")
    print(f"Report: {report}")


if __name__ == "__main__":
    main()
