"""Tornado charts, bars of indices, and the report that holds them."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from orchestrator.results.figures import new_figure, plain
from orchestrator.results.pages import Picture, Section, Table, format_cell, render_page
from orchestrator.results.plots import unit_label
from orchestrator.studies.sensitivity.analysis import Sensitivity
from orchestrator.studies.sweep.report import overview, with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_HEADERS = {
    "oat": {
        "parameter": "Parameter",
        "value": "Value",
        "low": "Low",
        "high": "High",
        "kpi_low": "KPI at low",
        "percent_low": "%",
        "kpi_high": "KPI at high",
        "percent_high": "%",
    },
    "morris": {"parameter": "Parameter", "mu_star": "μ*", "mu_star_conf": "±", "mu": "μ", "sigma": "σ"},
    "sobol": {"parameter": "Parameter", "S1": "First order", "S1_conf": "±", "ST": "Total", "ST_conf": "±"},
}
_EXPLANATIONS = {
    "oat": "Each parameter was set to its low and its high value, with the others as the scenario has them.",
    "morris": "μ* is the mean size of a parameter's effect over its whole range, in the KPI's unit. "
    "A large σ shows a curved response or an interaction. ± is a 95 % confidence interval.",
    "sobol": "Shares of the KPI's variance: from a parameter alone (first order), and with its interactions "
    "(total). ± is a 95 % confidence interval.",
}


def render_sensitivity(result: Sensitivity) -> str:
    sections = [overview(result.sweep, result.warnings), Section("", [_EXPLANATIONS[result.method]])]
    for kpi in result.table["kpi"].unique():
        sections.append(
            Section(heading(result, kpi), [Picture(kpi_figure(result, kpi)), kpi_table(result, kpi)])
        )
    return render_page(f"{result.sweep.name} · sensitivity", sections)


def heading(result: Sensitivity, kpi: str) -> str:
    unit = result.sweep.kpi_units[kpi]
    return (
        f"{kpi} = {format_cell(result.base[kpi])} {unit_label(unit)}".rstrip()
        if result.base
        else with_unit(kpi, unit)
    )


def kpi_table(result: Sensitivity, kpi: str) -> Table:
    headers = _HEADERS[result.method]
    rows = result.table[result.table["kpi"] == kpi].round({"percent_low": 2, "percent_high": 2})
    return Table(list(headers.values()), rows[list(headers)].to_numpy(object).tolist())


def kpi_figure(result: Sensitivity, kpi: str) -> "Figure":
    rows, unit = result.table[result.table["kpi"] == kpi], result.sweep.kpi_units[kpi]
    figure, (panel,) = new_figure(size=(10.0, 1.5 + 0.45 * len(rows)))
    labels = list(rows["parameter"])
    if result.method == "oat":
        in_percent = bool(rows["percent_low"].notna().any() or rows["percent_high"].notna().any())
        changes = {
            f"{end.capitalize()} value": rows[f"percent_{end}"]
            if in_percent
            else rows[f"kpi_{end}"] - rows["kpi_base"]
            for end in ("low", "high")
        }
        _bars(panel, changes, {})
        ends = zip(labels, rows["low"], rows["high"], strict=True)
        labels = [f"{key}\n{format_cell(low)} to {format_cell(high)}" for key, low, high in ends]
        panel.set_xlabel(plain(f"Change in {with_unit(kpi, '%' if in_percent else unit)}"))
    elif result.method == "morris":
        _bars(panel, {"μ*": rows["mu_star"], "σ": rows["sigma"]}, {"μ*": rows["mu_star_conf"]})
        panel.set_xlabel(plain(f"Effect on {with_unit(kpi, unit)} over the whole range"))
    else:
        errors = {"First order": rows["S1_conf"], "Total": rows["ST_conf"]}
        _bars(panel, {"First order": rows["S1"], "Total": rows["ST"]}, errors)
        panel.set_xlabel(plain(f"Share of the variance of {kpi}"))
    panel.set_yticks(range(len(rows)), list(map(plain, labels)))
    panel.set_ylim(len(rows) - 0.5, -0.5)
    panel.axvline(0, color="#444444", linewidth=0.8)
    panel.grid(visible=False, axis="y")
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    return figure


def _bars(panel: "Axes", pair: dict[str, "pd.Series[float]"], errors: dict[str, "pd.Series[float]"]) -> None:
    """Two bars a row. They share a line where they point apart, and else lie one above the other."""
    first, second = (values.to_numpy(float) for values in pair.values())
    apart = (first * second < 0) & (not errors)
    for side, (label, values) in zip((-1, 1), pair.items(), strict=True):
        places = np.arange(len(values)) + np.where(apart, 0, 0.17 * side)
        spread = errors[label].to_numpy(float) if label in errors else None
        panel.barh(places, values.to_numpy(float), np.where(apart, 0.68, 0.34), xerr=spread, label=label)
