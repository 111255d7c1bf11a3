"""Design the 63 cluster scenarios of Wirtz et al., and find the DOC above which a network pays.

python scripts/cluster_study.py [DEMANDS.csv --weather FILE] [--workers N] [--out DIR]

Without a file it uses a generated campus with the paper's annual totals.
"""

import argparse
import sys
from pathlib import Path
from typing import Any

from orchestrator.cli.output import print_table, print_warnings
from orchestrator.errors import OrchestratorError
from orchestrator.planning.campus import CLUSTERS, generated_campus
from orchestrator.planning.clusters import break_even, plot_study, study_clusters
from orchestrator.planning.files import read_conditions, read_demands
from orchestrator.planning.findings import save_findings
from orchestrator.planning.network.design import DESIGN_DAYS, KPIS
from orchestrator.results.folder import refuse_to_overwrite
from orchestrator.results.pages import Table


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("file", nargs="?", type=Path, help="hourly demands")
    parser.add_argument("--heating", default="heat_*", metavar="PATTERN")
    parser.add_argument("--cooling", default="cool_*", metavar="PATTERN")
    parser.add_argument("--cluster", action="append", metavar="NAME=01,02", help="default: the paper's six")
    for name in ("weather", "prices", "soil"):
        parser.add_argument(f"--{name}", type=Path, metavar="FILE")
    for name in ("temperature", "irradiance", "price-column"):
        parser.add_argument(f"--{name}", metavar="COLUMN")
    parser.add_argument("--design-days", type=int, default=DESIGN_DAYS)
    parser.add_argument("--workers", type=int, help="default: one for each core")
    parser.add_argument("--out", type=Path, default=Path("runs/cluster-study"))
    parser.add_argument("--overwrite", action="store_true")
    arguments = parser.parse_args()
    if not arguments.file and (arguments.weather or arguments.prices or arguments.soil):
        parser.error("--weather, --prices and --soil go with a file of demands")
    return arguments


def inputs(given: argparse.Namespace, notes: list[str]) -> dict[str, Any]:
    if not given.file:
        notes.append("The demands and the weather are generated.")
        return dict(zip(("heating", "cooling", "weather"), generated_campus(), strict=True))
    demands = read_demands(given.file, given.heating, given.cooling, notes=notes)
    columns = {name: getattr(given, name) for name in ("temperature", "irradiance", "price_column")}
    conditions = read_conditions(demands, given.weather, given.prices, given.soil, notes=notes, **columns)
    return {"heating": demands.heating, "cooling": demands.cooling, **conditions}


def main() -> None:
    given = parse()
    refuse_to_overwrite(given.out, overwrite=given.overwrite)
    notes: list[str] = []
    data = inputs(given, notes)
    print_warnings(notes)
    own = {name: names.split(",") for name, _, names in (text.partition("=") for text in given.cluster or ())}
    study = study_clusters(
        **data, clusters=own or CLUSTERS, workers=given.workers, design_days=given.design_days
    )

    found = break_even(study)
    headers = ["KPI", "Loses up to", "Wins from", "Trend crosses at", f"Wins of {len(study)}"]
    table = Table(headers, list(found.round(3).rename(KPIS).itertuples()))
    title = "The District DOC at which the network breaks even"
    print_table(title, table.headers, table.rows)
    report = save_findings(
        given.out,
        "Cluster study",
        figures={"break_even": found.to_dict("index"), "notes": notes},
        tables={title: table},
        plots={"kpis": plot_study(study)},
        frames={"scenarios": study},
        notes=notes,
    )
    print(f"Report: {report}")


if __name__ == "__main__":
    try:
        main()
    except OrchestratorError as error:
        sys.exit(f"Error: {error}")
