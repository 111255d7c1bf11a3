"""Rebuild the sensitivity study in Table 4 of Rohde, Andresen and Nord (2018), in 45 runs of a year.

python scripts/oslo_sensitivity.py [--weather FILE.epw] [--workers N] [--out DIR]
"""

import argparse
from pathlib import Path

import numpy as np

from orchestrator import Simulation, sweep
from orchestrator.cli.output import print_table
from orchestrator.results.figures import legend_beside, new_figure
from orchestrator.results.pages import Picture, Section, Table, render_page

COPS = ["cop_system", "cop_system_storage"]
HEATING, COOLING = "demand.options.heating_scale", "demand.options.cooling_scale"


def table_4(flow_to_power: float) -> dict[str, dict[str, tuple[float, float]]]:
    """Each row's overrides, with their lower and upper values. Temperatures are in K."""
    return {
        "Layers of the tanks": {"plant.nLayers": (4, 6)},
        "Cells of the ground": {"plant.boreholes.nSegments": (3, 5), "plant.boreholes.nShells": (24, 36)},
        "Nusselt number in the borehole": {"plant.NuBorehole": (3.5, 6.5)},
        "Initial ground, near": {"plant.boreholes.TNear_start": (295.15, 301.15)},
        "Initial ground, far": {"plant.boreholes.TFar_start": (280.15, 286.15)},
        "Ground conductivity": {"plant.boreholes.kGround": (2.1, 3.4)},
        "Lorentz efficiencies": {
            "plant.hp12.eta": (0.410, 0.512),
            "plant.hp3.eta": (0.346, 0.422),
            "plant.hp45.eta": (0.339, 0.487),
        },
        "Exponent q": {"plant.q": (0.504, 0.756)},
        "Flow to power": {"plant.flowToPower": (0.8 * flow_to_power, 1.2 * flow_to_power)},
        "Space heating return": {"plant.spaceHeating.TReturn": (310.15, 316.15)},
        "Snow melting return": {"plant.snowMelting.TReturn": (286.15, 300.15)},
        "Space cooling return": {"plant.spaceCooling.TReturn": (286.35, 289.95)},
        "Product cooling return": {"plant.productCooling.TReturn": (267.95, 270.35)},
        "All demands": {HEATING: (0.8, 1.2), COOLING: (0.8, 1.2)},
        "Heating demands": {HEATING: (0.8, 1.2)},
        "Cooling demands": {COOLING: (0.8, 1.2)},
        "Mode switch difference": {"controller.switch_difference": (3.2, 4.8)},
        "Heating supply": {"controller.heating_supply": (325.15, 331.15)},
        "Space cooling supply": {"controller.cooling_supply": (277.35, 280.95)},
        "Exchanger area": {"plant.areaFactor": (0.8, 1.2)},
        "Collectors": {"plant.nCollectors": (110, 170)},
        "Boreholes": {"plant.nBoreholes": (50, 74)},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--weather", type=Path, help="a weather file, in place of the generated year")
    parser.add_argument("--workers", type=int, help="processes; by default one a core")
    parser.add_argument("--out", type=Path, default=Path("runs/oslo-sensitivity"))
    arguments = parser.parse_args()
    overrides = {"weather.file": str(arguments.weather.resolve())} if arguments.weather else {}

    with Simulation("oslo", overrides=overrides) as simulation:
        rows = table_4(simulation.obs["plant.flowToPower"])
    points = [{key: pair[side] for key, pair in row.items()} for row in rows.values() for side in (0, 1)]
    runs = sweep("oslo", points=[{}, *points], overrides=overrides, workers=arguments.workers)
    if runs.failures:
        raise SystemExit(f"Runs failed: {runs.failures}")
    cops = runs.kpis[COPS].to_numpy()
    changes = 100 * (cops[1:] / cops[0] - 1).reshape(len(rows), 2, len(COPS))

    figure, panels = new_figure(1, 2, size=(10, 7), sharey=True, sharex=True)
    for column, panel in enumerate(panels):
        for side, label in enumerate(("Lower value", "Upper value")):
            panel.barh(np.arange(len(rows)) + 0.4 * side - 0.2, changes[:, side, column], 0.4, label=label)
        panel.set(title=COPS[column], xlabel="Change, %", yticks=range(len(rows)), yticklabels=list(rows))
    panels[0].invert_yaxis()
    legend_beside(panels[-1])
    headers = ("Parameter", "System, lower", "System, upper", "With storage, lower", "With storage, upper")
    table = Table(headers, [(name, *row.T.ravel().round(2)) for name, row in zip(rows, changes, strict=True)])
    section = Section("Change of the COPs, %", [Picture(figure), table])

    print_table(section.heading, table.headers, table.rows)
    arguments.out.mkdir(parents=True, exist_ok=True)
    (report := arguments.out / "report.html").write_text(render_page("Oslo sensitivity", [section]), "utf-8")
    print(f"Report: {report}")


if __name__ == "__main__":
    main()
