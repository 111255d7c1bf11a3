"""The plots and the report of a sweep."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from orchestrator.results.figures import COLOURS, new_figure, plain
from orchestrator.results.pages import Notes, Picture, Section, Table, render_page
from orchestrator.results.plots import unit_label
from orchestrator.studies.sweep.table import STATUS, Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_ROWS, _MOST_KPIS, _MOST_KEYS = 500, 12, 6


def render_sweep(sweep: Sweep) -> str:
    sections = [overview(sweep)]
    moving = [name for name in sweep.kpi_units if sweep.kpis[name].nunique() > 1]
    if sweep.keys and (shown := moving[:_MOST_KPIS]):
        left_out = [name for name in sweep.kpi_units if name not in shown]
        caption = f"Only in the table: {', '.join(left_out)}." if left_out else ""
        sections.append(Section("KPIs", [Picture(kpi_figure(sweep, shown), caption)]))
    more = f"The first {_MOST_ROWS} points. All are in summary.csv." if len(sweep.points) > _MOST_ROWS else ""
    sections.append(Section("Points", [more, points_table(sweep, _MOST_ROWS)]))
    return render_page(f"{sweep.name} · sweep", sections)


def overview(sweep: Sweep, more_warnings: Sequence[str] = ()) -> Section:
    count = f"{len(sweep.points)} points over {', '.join(sweep.keys)}, of which {len(sweep.failures)} failed."
    notes = Notes([*more_warnings, *sweep.failure_lines(), *sweep.warnings], warning=True)
    return Section("", [count, generated_note(sweep.generated), notes])


def generated_note(tables: Sequence[str]) -> str:
    return f"Generated, not measured: {', '.join(tables)}" if tables else ""


def with_unit(name: str, unit: str | None) -> str:
    return f"{name} [{unit_label(unit)}]" if unit_label(unit) else name


def points_table(sweep: Sweep, most: int) -> Table:
    headers = [*sweep.keys, *(with_unit(name, unit) for name, unit in sweep.kpi_units.items()), STATUS]
    rows = []
    for row, cells in enumerate(sweep.table.head(most).to_numpy(object).tolist()):
        given = [
            cell if key in sweep.points[row] else None for key, cell in zip(sweep.keys, cells, strict=False)
        ]
        kpis = cells[len(given) : -2]
        rows.append([*given, *(kpis if cells[-2] == "ok" else [None] * len(kpis)), cells[-2]])
    return Table(headers, rows)


def kpi_figure(sweep: Sweep, kpis: Sequence[str]) -> "Figure":
    """A panel for each KPI and key. Points that differ in that key alone are joined."""
    given: pd.DataFrame = sweep.table.loc[:, sweep.keys]
    keys = ([key for key in sweep.keys if given[key].nunique(dropna=False) > 1] or sweep.keys)[:_MOST_KEYS]
    # With few combinations of the other keys, one panel with a line for each says it all.
    main = max(keys, key=lambda key: (_is_numeric(given[key]), given[key].nunique()))
    others = [key for key in keys if key != main]
    lines = len(given[others].drop_duplicates()) if others else 1
    if lines <= min(len(COLOURS), max(len(given) // 2, 1)):
        columns = min(len(kpis), 3 if len(kpis) > 4 else 2)
        panels = [(kpi, main) for kpi in kpis]
    else:
        columns, panels = len(keys), [(kpi, key) for kpi in kpis for key in keys]
        others = []
    rows = -(-len(panels) // columns)
    figure, axes = new_figure(rows, columns, size=(10.0, 0.7 + 2.5 * rows))
    for panel, (kpi, key) in zip(axes, panels, strict=False):
        _draw(panel, given[keys], key, sweep.kpis[kpi], labelled=bool(others) or len(keys) == 1)
        panel.set_xlabel(plain(key))
        panel.set_ylabel(plain(with_unit(kpi, sweep.kpi_units[kpi])))
    for spare in axes[len(panels) :]:
        spare.remove()
    if others:
        title = plain(", ".join(others))
        figure.legend(
            *axes[0].get_legend_handles_labels(),
            title=title,
            loc="outside upper center",
            ncols=5,
            frameon=False,
        )
    return figure


def _draw(
    panel: "Axes", given: pd.DataFrame, key: str, values: "pd.Series[float]", *, labelled: bool
) -> None:
    numeric = _is_numeric(given[key])
    places = (
        given[key] if numeric else given[key].map(lambda cell: "as written" if pd.isna(cell) else plain(cell))
    )
    if not labelled:
        panel.plot(places.to_numpy(), values.to_numpy(), "o", markersize=4, alpha=0.6)
        return
    others = (
        given.drop(columns=key).apply(lambda row: ", ".join(map(str, row)), axis=1)
        if given.shape[1] > 1
        else None
    )
    for label, group in [("", places)] if others is None else places.groupby(others, sort=False):
        line = group.sort_values() if numeric else group
        style = "o-" if numeric else "o"
        panel.plot(line.to_numpy(), values[line.index].to_numpy(), style, markersize=4, label=plain(label))
    if not numeric:
        panel.margins(x=0.2)


def _is_numeric(column: Any) -> bool:
    return bool(column.dtype.kind in "iuf")
