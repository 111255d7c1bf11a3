"""The tables and plots of a demand overlap."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from orchestrator.planning.demands import HOUR
from orchestrator.planning.overlap import LEVELS, Overlap
from orchestrator.results.figures import COLOURS, new_figure, plain
from orchestrator.results.pages import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

COLD, WARM, BOTH = COLOURS[0], COLOURS[3], COLOURS[2]
_MOST_BARS = 40


def overlap_tables(overlap: Overlap, ranking: pd.DataFrame) -> dict[str, Table]:
    summary = [
        ("District DOC", round(overlap.district_doc, 4)),
        ("Mean BES DOC", round(overlap.mean_bes_doc, 4)),
        ("Network DOC", round(overlap.network_doc, 4)),
        ("Heating-cooling ratio", round(overlap.heating_cooling_ratio, 4)),
        ("Balanced in buildings, MWh", overlap.balanced["buildings"]),
        ("Balanced in the network, MWh", overlap.balanced["network"]),
    ]
    energies = ["Heating, MWh", "Cooling, MWh"]
    return {
        "Demand overlap": Table(["Figure", "Value"], summary),
        "From demand to hub": Table(
            ["Level", *energies, "Heating peak, kW", "Cooling peak, kW"],
            list(overlap.levels.rename(LEVELS).itertuples()),
        ),
        "Buildings": Table(
            ["Building", *energies, "Heating-cooling ratio", "BES DOC"],
            list(overlap.buildings.round({"heating_cooling_ratio": 3, "bes_doc": 3}).itertuples()),
        ),
        "Changes, the best first": Table(
            ["Building", "Action", "District DOC after", "Change", "Change in overlap, MWh"],
            list(ranking.round({"district_doc": 4, "doc_change": 4}).itertuples()),
        ),
    }


def overlap_figures(overlap: Overlap, ranking: pd.DataFrame) -> dict[str, "Figure"]:
    return {
        "profiles": plot_profiles(overlap),
        "balancing": plot_balancing(overlap),
        "buildings": plot_buildings(overlap, ranking),
    }


def plot_profiles(overlap: Overlap) -> "Figure":
    """Heating and cooling through time at each level, as the paper's Fig. 9."""
    figure, panels = new_figure(len(LEVELS), sharex=True, sharey=True)
    edges = np.arange(len(overlap.profiles) + 1) * overlap.step / HOUR / 24
    for panel, (level, title) in zip(panels, LEVELS.items(), strict=True):
        heat, cool = (overlap.profiles[level, kind].to_numpy() for kind in ("heating", "cooling"))
        panel.stairs(np.minimum(heat, cool), edges, fill=True, color=BOTH, alpha=0.35, label="Overlap")
        panel.stairs(cool, edges, baseline=None, color=COLD, linewidth=0.6, label="Cooling")
        panel.stairs(heat, edges, baseline=None, color=WARM, linewidth=0.6, label="Heating")
        panel.set(ylabel="kW", xlim=(0, edges[-1]))
        panel.set_title(title, loc="left", fontsize=10)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=3, frameon=False)
    panels[-1].set_xlabel("Days from the start")
    return figure


def plot_balancing(overlap: Overlap) -> "Figure":
    """The energy that is left at each level, as the paper's Fig. 8."""
    figure, (panel,) = new_figure(size=(10, 3.4))
    levels = overlap.levels
    paired_bars(panel, list(LEVELS.values()), levels["heating_mwh"], levels["cooling_mwh"], "MWh")
    return figure


def plot_buildings(overlap: Overlap, ranking: pd.DataFrame) -> "Figure":
    """The largest buildings' demands and BES DOCs, and the changes that move the District DOC most."""
    sizes = overlap.buildings["heating_mwh"] + overlap.buildings["cooling_mwh"]
    shown = overlap.buildings.loc[sizes.nlargest(_MOST_BARS).index]
    changes = ranking[ranking.index.isin(ranking["doc_change"].abs().nlargest(_MOST_BARS).index)]
    figure, (demand, doc, rank) = new_figure(1, 3, size=(11, 1.6 + 0.28 * max(len(changes), 4)))
    names = [plain(name) for name in shown.index]
    paired_bars(demand, names, shown["heating_mwh"], shown["cooling_mwh"], "MWh")
    doc.barh(range(len(names)), shown["bes_doc"], color=BOTH, tick_label=names)
    doc.set(xlabel="BES DOC", xlim=(0, 1))
    actions = [plain(f"{action} {name}") for name, action in changes["action"].items()]
    colours = np.where(changes["doc_change"] > 0, BOTH, COLOURS[6])
    rank.barh(range(len(actions)), changes["doc_change"], color=colours, tick_label=actions)
    rank.set_xlabel("Change in District DOC")
    doc.invert_yaxis()
    rank.invert_yaxis()
    return figure


def paired_bars(
    panel: "Axes",
    names: list[str],
    first: pd.Series,
    second: pd.Series,
    unit: str,
    kinds: tuple[tuple[str, str], tuple[str, str]] = (("Heating", WARM), ("Cooling", COLD)),
) -> None:
    """Two bars for each name, from the top down. ``kinds`` has the label and the colour of each."""
    places = np.arange(len(names))
    for offset, values, (label, colour) in zip((-0.2, 0.2), (first, second), kinds, strict=True):
        panel.barh(places + offset, values, 0.4, color=colour, label=label)
    panel.set_yticks(places, names)
    panel.set_xlabel(unit)
    panel.invert_yaxis()
    panel.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False, fontsize=9)
