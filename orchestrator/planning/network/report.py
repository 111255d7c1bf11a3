"""The tables and plots of a network design."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from orchestrator.planning.network.design import KPIS, STORES, NetworkPlan
from orchestrator.planning.network.design_days import DAY
from orchestrator.planning.overlap_report import paired_bars, plot_profiles
from orchestrator.results.figures import COLOURS, legend_beside, new_figure
from orchestrator.results.pages import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SYSTEMS = (("Network", COLOURS[0]), ("Reference", COLOURS[1]))


def network_tables(plan: NetworkPlan) -> dict[str, Table]:
    network, reference = plan.network, plan.reference
    assert network.overlap

    def both(heading: str, ours: Mapping[str, float], theirs: Mapping[str, float]) -> Table:
        names = [name for name in {**ours, **theirs} if ours.get(name) or theirs.get(name)]
        rows = [(_label(name), ours.get(name), theirs.get(name)) for name in names]
        return Table([heading, "Network", "Reference"], rows)

    kpis = [(label, network.kpis[name], reference.kpis[name]) for name, label in KPIS.items()]
    docs = [
        ("District DOC", round(plan.district_doc, 4)),
        ("Mean BES DOC", round(network.overlap.mean_bes_doc, 4)),
        ("Network DOC", round(network.overlap.network_doc, 4)),
    ]
    sizes = [
        (
            _label(name),
            network.capacities.get(name),
            reference.capacities.get(name),
            "kWh" if name in STORES else "kW",
        )
        for name in {**network.capacities, **reference.capacities}
    ]
    costs = both("EUR", network.costs, reference.costs)
    total = ("Total", sum(network.costs.values()), sum(reference.costs.values()))
    return {
        f"Key figures, on {plan.design_days} design days": Table(["Figure", "Network", "Reference"], kpis),
        "Overlap": Table(["Figure", "Value"], docs),
        "Capacities": Table(["Device", "Network", "Reference", "Unit"], sizes),
        "Annual costs": Table(costs.headers, [*costs.rows, total]),
        "Annual energies": both("MWh", network.energies, reference.energies),
    }


def network_figures(plan: NetworkPlan) -> dict[str, "Figure"]:
    assert plan.network.overlap
    return {
        "costs": plot_costs(plan),
        "operation": plot_operation(plan),
        "profiles": plot_profiles(plan.network.overlap),
    }


def plot_costs(plan: NetworkPlan) -> "Figure":
    """What each system pays for in a year."""
    costs = pd.DataFrame({name: system.costs for name, system in plan.systems.items()}).fillna(0)
    costs = costs.loc[costs.max(axis=1).sort_values(ascending=False).index]
    costs = costs[costs.any(axis=1)]
    figure, (panel,) = new_figure(size=(10, 1.4 + 0.32 * len(costs)))
    names = [_label(name) for name in costs.index]
    paired_bars(panel, names, costs["network"], costs["reference"], "EUR a year", _SYSTEMS)
    return figure


def plot_operation(plan: NetworkPlan) -> "Figure":
    """The network's hub and electricity as daily means, and its stores hour by hour."""
    operation = plan.network.operation.reset_index(drop=True)
    daily = operation.groupby(operation.index // DAY).mean()
    figure, (hub, power, stores) = new_figure(3, sharex=True)
    for panel, names in (
        (hub, ("hub_cooling", "hub_heating", "ice_cooling", "ice_heat_pump")),
        (power, ("grid_import", "pv", "feed_in")),
    ):
        for name in names:
            panel.plot(
                daily.index + 0.5, daily[f"{name}_kw"], drawstyle="steps-mid", linewidth=1, label=_label(name)
            )
        panel.set_ylabel("kW, daily mean")
    for name in ("ice_store", "battery"):
        stores.plot(
            np.arange(1, len(operation) + 1) / DAY, operation[f"{name}_kwh"], linewidth=1, label=_label(name)
        )
    stores.set(ylabel="kWh", xlabel="Days from the start", xlim=(0, len(daily)))
    for panel in (hub, power, stores):
        legend_beside(panel)
    return figure


def _label(name: str) -> str:
    return {"pv": "PV", "feed_in": "Feed-in"}.get(name, name.replace("_", " ").capitalize())
