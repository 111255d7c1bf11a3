"""Design every combination of building clusters, and find the DOC above which a network wins."""

import itertools
import multiprocessing
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from orchestrator.errors import InputError, unknown
from orchestrator.planning.demands import Demands, listed
from orchestrator.planning.network.design import KPIS, design_network
from orchestrator.results.figures import COLOURS, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_CLUSTERS = 12
_BETTER = {"supply_cost": -1, "exergy_efficiency": 1, "system_cop": 1, "co2": -1}


def study_clusters(
    heating: pd.DataFrame,
    cooling: pd.DataFrame,
    weather: pd.DataFrame,
    clusters: Mapping[str, Sequence[str]],
    *,
    workers: int | None = None,
    **options: Any,
) -> pd.DataFrame:
    """A row for each non-empty set of ``clusters``, with its DOCs and the KPIs of both systems.

    ``options`` go to ``design_network``. The designs run in ``workers`` processes, by default one a core, so
    a script that calls this needs an ``if __name__ == "__main__":`` guard.
    """
    demands = Demands.checked(heating, cooling, options.get("step"))
    groups = {str(name): [str(building) for building in members] for name, members in clusters.items()}
    _check(groups, list(demands.heating.columns))
    if workers is not None and workers < 1:
        raise InputError(f"The number of workers must be at least 1, not {workers}.")
    sets = [names for size in range(len(groups)) for names in itertools.combinations(groups, size + 1)]
    tasks = [
        (demands.of([each for name in names for each in groups[name]]), weather, options) for names in sets
    ]
    if workers == 1:
        rows = [_row(task) for task in tasks]
    else:
        # Forking a process whose solver has started threads can deadlock.
        with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn")) as pool:
            rows = list(pool.map(_row, tasks))
    return pd.DataFrame(rows, pd.Index(["+".join(names) for names in sets], name="clusters"))


def break_even(study: pd.DataFrame) -> pd.DataFrame:
    """For each KPI, the District DOCs at which the network overtakes the reference.

    It loses in every scenario with a DOC up to ``loses_up_to``, and wins in all from ``wins_from``.
    ``trend`` is where a straight line through its lead crosses zero. NaN means that there is no such DOC.
    """
    doc, rows = study["district_doc"], {}
    for kpi, sign in _BETTER.items():
        lead = sign * (study[f"network_{kpi}"] - study[f"reference_{kpi}"])
        slope, intercept = np.polyfit(doc, lead, 1) if doc.nunique() > 1 else (0.0, 0.0)
        crossing = -intercept / slope if slope > 0 else np.nan
        wins, losses = doc[lead > 0], doc[lead <= 0]
        rows[kpi] = {
            "loses_up_to": (losses[losses < wins.min()] if len(wins) else losses).max(),
            "wins_from": (wins[wins > losses.max()] if len(losses) else wins).min(),
            "trend": crossing if 0 <= crossing <= 1 else np.nan,
            "wins": len(wins),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("kpi")


def plot_study(study: pd.DataFrame) -> "Figure":
    """Each KPI of both systems against the District DOC, and how the three DOCs relate (eq. 19)."""
    figure, panels = new_figure(2, 3, size=(14, 7.5))
    doc, heated, crossings = (
        study["district_doc"],
        study["heating_cooling_ratio"] > 0,
        break_even(study)["trend"],
    )
    for panel, kpi in zip(panels, _BETTER, strict=False):
        for system, colour in zip(("network", "reference"), COLOURS, strict=False):
            for rows, marker, kind in ((heated, "^", "heating"), (~heated, "v", "cooling")):
                label = f"{system.capitalize()}, mostly {kind}"
                panel.scatter(
                    doc[rows], study[f"{system}_{kpi}"][rows], 22, colour, marker=marker, label=label
                )
        if not np.isnan(crossings[kpi]):
            panel.axvline(crossings[kpi], color="#444444", linestyle="--", linewidth=1)
            panel.set_title(f"Break-even by trend at {crossings[kpi]:.2f}", fontsize=10)
        panel.set(xlabel="District DOC", ylabel=KPIS[kpi])
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    points = panels[4].scatter(study["mean_bes_doc"], study["network_doc"], 22, doc)
    figure.colorbar(points, label="District DOC")
    panels[4].set(xlabel="Mean BES DOC", ylabel="Network DOC")
    panels[5].scatter((1 - study["network_doc"]) * (1 - study["mean_bes_doc"]), 1 - doc, 22)
    panels[5].plot([0, 1], [0, 1], color="#444444", linewidth=1)
    panels[5].set(xlabel="(1 − Network DOC) (1 − mean BES DOC)", ylabel="1 − District DOC")
    return figure


def _check(groups: Mapping[str, list[str]], buildings: Sequence[str]) -> None:
    if not 1 <= len(groups) <= _MOST_CLUSTERS or not all(groups.values()):
        raise InputError(
            f"Give 1 to {_MOST_CLUSTERS} clusters, each with a building. n make 2^n - 1 designs."
        )
    members = [name for names in groups.values() for name in names]
    for name in members:
        if name not in buildings:
            raise unknown("building", name, buildings)
    if twice := sorted({name for name in members if members.count(name) > 1}):
        raise InputError(f"A building can be in one cluster only, unlike {listed(twice)}.")


def _row(task: tuple[Demands, pd.DataFrame, dict[str, Any]]) -> dict[str, float]:
    demands, weather, options = task
    plan = design_network(demands.heating, demands.cooling, weather, **options)
    assert plan.network.overlap
    return {
        "district_doc": plan.district_doc,
        "mean_bes_doc": plan.network.overlap.mean_bes_doc,
        "network_doc": plan.network.overlap.network_doc,
        "heating_cooling_ratio": plan.heating_cooling_ratio,
        **{
            f"{name}_{kpi}": value
            for name, system in plan.systems.items()
            for kpi, value in system.kpis.items()
        },
    }
