"""The report of a comparison."""

import math
from typing import Literal

from orchestrator.durations import format_duration
from orchestrator.results import plots
from orchestrator.results.pages import Notes, Picture, Section, Table, format_cell, render_page
from orchestrator.results.report import describe_period, inputs_section, statistics_table
from orchestrator.results.result import Result
from orchestrator.studies.compare import figures
from orchestrator.studies.compare.comparison import Comparison


def render_comparison(comparison: Comparison) -> str:
    results = comparison.results
    failures = [f"{label} failed: {cause}" for label, cause in comparison.failures.items()]
    notes = Notes([*failures, *comparison.warnings], warning=True)
    title = f"{comparison.name} · comparison"
    if not results:
        return render_page(title, [Section("", [notes])])
    first = next(iter(results.values()))
    periods = {label: describe_period(result) for label, result in results.items()}
    aligned = len(set(periods.values())) == 1
    when = (
        describe_period(first) if aligned else Notes([f"{label}: {text}" for label, text in periods.items()])
    )
    sections = [Section("", [first.record.scenario.get("description", ""), when, notes])]
    if comparison.kpi_units:
        sections.append(Section("KPIs", [kpi_table(comparison)]))
    sections += _plot_sections(results, aligned=aligned)
    if (controllers := controller_table(comparison)).rows:
        sections.append(Section("Controllers", ["Times are in seconds.", controllers]))
    return render_page(title, [*sections, *_input_sections(results)])


def kpi_table(comparison: Comparison, *, differences: bool = True) -> Table:
    """A column a run and, after each but the first, its difference from the first."""
    headers = ["KPI", "Unit"]
    for index, label in enumerate(comparison.results):
        headers += [label, "difference"] if index and differences else [label]
    rows = []
    for name, values in comparison.kpis.items():
        unit = comparison.kpi_units[str(name)]
        first, *others = values.tolist()
        row = [name, plots.unit_label(unit), first]
        for value in others:
            row += [value, _difference(value, first, unit)] if differences else [value]
        rows.append(row)
    return Table(headers, rows)


def controller_table(comparison: Comparison) -> Table:
    return statistics_table(
        {
            label if len(result.statistics) == 1 else f"{label}: {name}": counts
            for label, result in comparison.results.items()
            for name, counts in result.statistics.items()
        }
    )


def _difference(value: float, first: float, unit: str | None) -> str:
    change = value - first
    if math.isnan(change) or abs(change) <= 1e-6 * max(abs(first), 1e-3):
        return ""
    # A share of next to nothing says nothing, and nor does a share of a temperature.
    telling = abs(change) < 100 * abs(first) and unit not in ("K", "degC", "°C")
    share = f" ({100 * change / abs(first):+.1f} %)" if telling else ""
    return f"{'+' if change > 0 else ''}{format_cell(change)}{share}"


def _plot_sections(results: dict[str, Result], *, aligned: bool) -> list[Section]:
    first = next(iter(results.values()))
    sections = []
    if shown := figures.telling_signals(results):
        for begin, end, heading in plots.spans(first):
            interval = plots.interval_for(first, begin, end)
            caption = f"Means over {format_duration(interval)}. " if interval else ""
            caption += "" if aligned else "Each run is drawn from its own start, on the first run's axis."
            sections.append(Section(heading, [Picture(figures.overlay(results, shown, begin, end), caption)]))
        sections.append(Section("Duration curves", [Picture(figures.duration_curves(shown))]))
    if all(result.start is not None for result in results.values()):
        period: Literal["day", "month"] = "month" if first.end > 31 * plots.DAY else "day"
        if bars := figures.energy_bars(results, period):
            sections.append(
                Section("Monthly energy" if period == "month" else "Daily energy", [Picture(bars)])
            )
    return sections


def _input_sections(results: dict[str, Result]) -> list[Section]:
    """One section if all runs had the same inputs, or else one for each set of them."""
    groups: dict[str, list[str]] = {}
    for label, result in results.items():
        groups.setdefault(repr(inputs_section(result)), []).append(label)
    return [
        Section(
            "Inputs" if len(groups) == 1 else f"Inputs of {'; '.join(labels)}",
            inputs_section(results[labels[0]]).blocks,
        )
        for labels in groups.values()
    ]
