"""Rebuild Table 11 and the microgrid comparison of the Xanthi study (Energies 2022, 15, 3688).

python scripts/xanthi_study.py [--weather FILE.epw] [--out DIR]
"""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np

from orchestrator import Result, simulate
from orchestrator.cli.output import print_table
from orchestrator.results.figures import legend_beside, new_figure
from orchestrator.results.pages import Picture, Section, Table, render_page

Run = Callable[..., Result]

# Solar fraction in % and biomass in MWh: the existing system, then measures 1 to 8.
TABLE_11 = {
    "solar_fraction": [12.64, 14.32, 12.93, 28.70, 13.62, 14.80, 12.81, 14.21, 37.26],
    "biomass": [70.1, 68.8, 69.9, 57.2, 68.9, 51.3, 69.9, 68.8, 43.8],
}
JUNE = ("june-reference", "june-orc", "june-li-ion")
HEADERS = ("Figure", "Ours", "Paper", "Kind")


def measures(run: Run) -> Section:
    cases = {"existing": None} | {f"measure-{number}": f"measure-{number}" for number in range(1, 9)}
    kpis = [run(case=case).kpis for case in cases.values()]
    ours = {
        "solar_fraction": [100 * k["solar_fraction"] for k in kpis],
        "biomass": [k["biomass"] for k in kpis],
    }
    figure, panels = new_figure(2, sharex=True)
    for panel, name, label in zip(panels, ours, ("Solar fraction, %", "Biomass, MWh"), strict=True):
        panel.bar(np.arange(9) - 0.2, ours[name], 0.4, label="Ours")
        panel.bar(np.arange(9) + 0.2, TABLE_11[name], 0.4, label="Paper")
        panel.set(ylabel=label, xticks=range(9), xticklabels=cases)
    legend_beside(panels[0])
    columns = [table[name] for name in ours for table in (ours, TABLE_11)]
    rows = list(zip(cases, *columns, [k["heating_unmet"] for k in kpis], strict=True))
    headers = ("Case", "Solar fraction, %", "Paper", "Biomass, MWh", "Paper", "Unmet, MWh")
    return Section("1 to 8 October: predicted, from a fitted load", [Table(headers, rows), Picture(figure)])


def totals(run: Run) -> Section:
    october, july = run(case="october").kpis, run(case="summer-cooling").kpis
    rows = [
        ("October, solar heat and biomass, MWh", october["solar_heat"] + october["biomass"], 63, "fitted"),
        ("October, solar heat, MWh", october["solar_heat"], 47.8, "predicted"),
        ("Cooling, MWh", july["cooling_delivered"], 25.6, "fitted"),
        ("The chiller's heat, MWh", july["chiller_heat"], 45, "predicted"),
        ("Its seasonal COP", july["cooling_delivered"] / july["chiller_heat"], 0.57, "predicted"),
        ("Solar fraction of that month, %", 100 * july["solar_fraction"], 94, "predicted"),
    ]
    return Section("The validation month and the cooling month", [Table(HEADERS, rows)])


def microgrid(run: Run) -> Section:
    results = {case: run(case=case) for case in JUNE}
    reference, orc, lithium = (result.kpis for result in results.values())
    made = [kpis["pv_generation"] + kpis["orc_generation"] for kpis in (reference, orc, lithium)]
    rows = [
        ("Li-ion discharge over its capacity", lithium["battery_discharge"] / 0.5307, 4.11, "fitted"),
        ("Lead-acid discharge over its capacity", reference["battery_discharge"] / 0.5443, 3.61, "predicted"),
        ("More generation with the ORC, %", 100 * (made[1] / made[0] - 1), 9.04, "predicted"),
        ("More generation with Li-ion, %", 100 * (made[2] / made[0] - 1), 4.53, "predicted"),
        *(
            (f"Load shed in {case}, kWh", 1e3 * results[case].kpis["load_shed"], None, "predicted")
            for case in JUNE
        ),
    ]
    shown = {
        "microgrid.SoC": ("Charge, %", 100),
        "microgrid.PPV": ("PV, kW", 1e-3),
        "thermal.PORC": ("ORC, kW", 1e-3),
        "microgrid.PShed": ("Shed, kW", 1e-3),
    }
    figure, panels = new_figure(len(shown), sharex=True)
    for panel, (signal, (label, gain)) in zip(panels, shown.items(), strict=True):
        for case, result in results.items():
            panel.plot(result.signals.index / 86400, gain * result.signals[signal], label=case, linewidth=1)
        panel.set_ylabel(label)
    panels[-1].set_xlabel("Days from 1 June")
    legend_beside(panels[0])
    return Section("The microgrid over 15 days of June", [Table(HEADERS, rows), Picture(figure)])


def control(run: Run) -> Section:
    runs = {
        "rule-based": run(),
        "mpc": run("mpc"),
        "mpc, radiators at 10 K": run("mpc", extra={"controller.spread": 10}),
        "rule-based, radiators at 30 K": run(extra={"controller.spread": 30}),
    }
    # Heat left in the tanks at the end need not be fired for later.
    net = {name: result.kpis["biomass"] - result.kpis["heat_stored"] for name, result in runs.items()}
    starts = {
        name: (result.signals["thermal.boilerFiring"].diff() > 0).sum() for name, result in runs.items()
    }
    shown = ("biomass", "heat_stored", "heating_unmet", "supply_min", "supply_max")
    rows = [
        (name, 100 * (1 - net[name] / net["rule-based"]), starts[name], *(result.kpis[kpi] for kpi in shown))
        for name, result in runs.items()
    ]
    return Section(
        "Controllers, 1 to 8 October", [Table(("Controller", "Saving, %", "Starts", *shown), rows)]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--weather", type=Path, help="a weather file, in place of the generated year")
    parser.add_argument("--out", type=Path, default=Path("runs/xanthi-study"))
    arguments = parser.parse_args()
    weather = {"weather.file": str(arguments.weather.resolve())} if arguments.weather else {}

    def run(
        controller: str | None = None, case: str | None = None, extra: dict[str, float] | None = None
    ) -> Result:
        return simulate("xanthi", controller, case=case, overrides={**weather, **(extra or {})})

    sections = [study(run) for study in (measures, totals, microgrid, control)]
    for section in sections:
        for table in (block for block in section.blocks if isinstance(block, Table)):
            print_table(section.heading, table.headers, table.rows)
    arguments.out.mkdir(parents=True, exist_ok=True)
    (report := arguments.out / "report.html").write_text(render_page("Xanthi study", sections), "utf-8")
    print(f"Report: {report}")


if __name__ == "__main__":
    main()
