"""Plots that lay several runs over each other."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from orchestrator.results import plots
from orchestrator.results.figures import legend_beside, new_figure, plain
from orchestrator.results.reductions import Array
from orchestrator.results.result import Result
from orchestrator.results.stores import whole
from orchestrator.units import is_unit, si_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_PANELS = 6
_SHARES = np.linspace(0, 1, 401)


@dataclass(frozen=True)
class Shown:
    """A signal that the comparison plots, with its duration curve in each run."""

    name: str
    title: str
    unit: str | None
    curves: Mapping[str, Array]


def telling_signals(results: Mapping[str, Result]) -> list[Shown]:
    """Those of the report's signals that differ between the runs, the first of each panel first."""
    first = next(iter(results.values()))
    rounds = zip_longest(*([(plot, name) for name in plot.signals] for plot in plots.panels(first)))
    candidates = {name: plot for each in rounds for plot, name in filter(None, each)}
    different, alike = list[Shown](), list[Shown]()
    for name, plot in candidates.items():
        if len(different) < _MOST_PANELS and all(name in result.about for result in results.values()):
            unit = plots.panel_unit(plot, first.about)
            curves = {label: _duration_curve(result, name, unit) for label, result in results.items()}
            stacked = np.array(list(curves.values()))
            same = np.ptp(stacked, axis=0).max() <= 1e-3 * np.ptp(stacked)
            title = ": ".join(filter(None, [plot.title, plot.signals[name]]))
            (alike if same else different).append(Shown(name, title, unit, curves))
    return different or alike[:_MOST_PANELS]


def overlay(results: Mapping[str, Result], shown: Sequence[Shown], begin: float, end: float) -> "Figure":
    """All runs on the first run's time axis."""
    first = next(iter(results.values()))
    figure, axes = new_figure(len(shown), sharex=True, size=(10.0, 0.6 + 1.9 * len(shown)))
    for label, result in results.items():
        names = [each.name for each in shown]
        found = plots.traces(result, names, begin, min(end, result.end)) if begin < result.end else None
        for each, panel in zip(shown, axes, strict=True):
            trace = found[each.name] if found else plots.Trace(np.empty(0), np.empty(0), False)
            line = plots.Trace(trace.time, trace.value, trace.held)
            plots.draw_trace(panel, first, line, label, plots.scale(result.about[each.name], each.unit))
    for each, panel in zip(shown, axes, strict=True):
        _title(panel, each.title, each.unit)
    legend_beside(axes[0])
    plots.label_time(axes[-1], first, begin, end)
    return figure


def duration_curves(shown: Sequence[Shown]) -> "Figure":
    figure, axes = _grid(len(shown))
    for each, panel in zip(shown, axes, strict=True):
        for label, curve in each.curves.items():
            panel.plot(100 * _SHARES, curve, label=plain(label), linewidth=1.3)
        _title(panel, each.title, each.unit)
        panel.set_xlabel("Share of the time at or above, %")
    _legend_above(figure, axes[0])
    return figure


def energy_bars(results: Mapping[str, Result], period: Literal["day", "month"]) -> "Figure | None":
    """The KPIs that are energies, in each period. Those that differ most between the runs come first."""
    units = next(iter(results.values())).kpi_units
    totals = pd.DataFrame([result.kpis for result in results.values()])
    energies = [name for name, unit in units.items() if unit and is_unit(unit) and si_unit(unit) == "J"]
    names = sorted(energies, key=lambda name: totals[name].min() - totals[name].max())[:_MOST_PANELS]
    if not names:
        return None
    table = pd.concat(
        {label: result.kpis_by(period) for label, result in results.items()}, axis=1
    ).sort_index()
    places, width = np.arange(len(table)), 0.8 / len(results)
    figure, axes = _grid(len(names))
    for name, panel in zip(names, axes, strict=True):
        for index, label in enumerate(results):
            if (label, name) in table:
                panel.bar(places - 0.4 + (index + 0.5) * width, table[label, name], width, label=plain(label))
        every = -(-len(table) // 12)
        panel.set_xticks(places[::every], list(map(str, table.index[::every])), rotation=45, ha="right")
        _title(panel, name, units[name])
    _legend_above(figure, axes[0])
    return figure


def _duration_curve(result: Result, name: str, unit: str | None) -> Array:
    gain, offset = plots.scale(result.about[name], unit)
    return np.asarray(
        np.quantile(whole(result.store, [name])[name].to_numpy(float), 1 - _SHARES) * gain + offset
    )


def _grid(count: int) -> tuple["Figure", list["Axes"]]:
    rows = (count + 1) // 2
    figure, axes = new_figure(rows, min(count, 2), size=(10.0, 0.5 + 2.7 * rows))
    for spare in axes[count:]:
        spare.remove()
    return figure, axes[:count]


def _title(panel: "Axes", title: str, unit: str | None) -> None:
    panel.set_title(plain(title), loc="left", fontsize=10)
    panel.set_ylabel(plain(plots.unit_label(unit)))


def _legend_above(figure: "Figure", panel: "Axes") -> None:
    figure.legend(*panel.get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
