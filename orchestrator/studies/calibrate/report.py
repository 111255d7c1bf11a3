"""The tables, plots and report of a calibration."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from orchestrator.results.figures import COLOURS, new_figure, plain
from orchestrator.results.pages import Notes, Picture, Section, Table, render_page
from orchestrator.results.plots import unit_label
from orchestrator.studies.calibrate.metrics import means_over
from orchestrator.studies.calibrate.outcome import Calibration
from orchestrator.studies.sweep.report import generated_note, with_unit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_DRAWN = 3000
_HEADERS = {
    "standard_error": "Standard error",
    "measured": "Wanted",
    "percent": "Difference, %",
    "kpi": "KPI",
    "r2": "R²",
    "cv_rmse": "CV(RMSE), %",
    "nmbe": "NMBE, %",
    "rmse": "RMSE",
}


def render_calibration(calibration: Calibration) -> str:
    state = (
        f"{'Converged' if calibration.converged else 'Not converged'} after {len(calibration.history)} runs."
    )
    sections = [
        Section("", [state, generated_note(calibration.generated), Notes(calibration.warnings, warning=True)])
    ]
    sections += [Section(heading, [table]) for heading, table in tables(calibration).items()]
    sections += [Section(name, [Picture(series_figure(calibration, name))]) for name in calibration.series]
    sections.append(Section("The search", [Picture(_search_figure(calibration))]))
    return render_page(f"{calibration.name} · calibration", sections)


def tables(calibration: Calibration) -> dict[str, Table]:
    frames = {
        "Parameters": calibration.estimates.reset_index(),
        "Agreement": calibration.metrics.round({"r2": 4, "cv_rmse": 2, "nmbe": 2}),
        "Totals": calibration.totals.round({"percent": 3}).reset_index(),
    }
    return {heading: _table(frame) for heading, frame in frames.items() if len(frame)}


def _table(frame: pd.DataFrame) -> Table:
    cells = frame.astype(object).where(frame.notna(), None)
    cells["unit"] = [unit_label(unit) for unit in cells["unit"]]
    return Table([_HEADERS.get(name, name.capitalize()) for name in frame.columns], cells.to_numpy().tolist())


def series_figure(calibration: Calibration, signal: str) -> "Figure":
    """The signal over time, and the model against the measurements."""
    pairs, start = calibration.series[signal], calibration.start
    label = with_unit(signal, pairs.attrs["unit"])
    figure, (course, scatter) = new_figure(1, 2, size=(10.0, 3.6), width_ratios=(2.4, 1))
    shown = pairs.drop(columns="period").assign(at=pairs.index)
    for length, name in ((3600.0, "hourly"), (86400.0, "daily")):
        coarser = means_over(shown, length, float(np.median(np.diff(shown.index))), start)
        if len(shown) > _MOST_DRAWN and len(coarser) > 20:
            shown = coarser.set_index("at", drop=False)
            course.set_title(f"{name.capitalize()} means", loc="left", fontsize=10)

    def axis(times: Any) -> Any:
        seconds = np.asarray(times, float)
        return (
            seconds / 3600
            if start is None
            else (start + pd.to_timedelta(seconds, unit="s")).tz_localize(None)
        )

    time, dot = axis(shown["at"]), 2.5 if len(pairs) > 200 else 6
    course.plot(time, shown["before"], color="#b5b5b5", linewidth=0.9, label="Before the fit")
    course.plot(time, shown["measured"], ".", color="#222222", markersize=dot, label="Measured")
    course.plot(time, shown["simulated"], color=COLOURS[0], linewidth=1.2, label="Model")
    if len(held := pairs.index[pairs["period"] != "fitted"]):
        course.axvspan(*axis(held[[0, -1]]), color=COLOURS[1], alpha=0.15, linewidth=0, label="Held out")
    course.set(ylabel=plain(label), xlabel="Time, h" if start is None else plain(f"Time ({start.tz})"))
    if start is not None:
        from matplotlib import dates

        course.xaxis.set_major_formatter(dates.ConciseDateFormatter(course.xaxis.get_major_locator()))  # type: ignore[no-untyped-call]
    for _, rows in pairs.groupby("period"):
        scatter.plot(rows["measured"], rows["simulated"], ".", markersize=dot, alpha=0.5)
    scatter.axline((pairs["measured"].mean(),) * 2, slope=1, color="#444444", linewidth=0.8)
    scatter.set(xlabel="Measured", ylabel="Model")
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure


def _search_figure(calibration: Calibration) -> "Figure":
    history = calibration.history
    figure, (panel,) = new_figure()
    if (score := str(history.columns[-1])) in calibration.totals.index:
        key = str(history.columns[0])
        panel.plot(*history.sort_values(key).to_numpy(float).T, "o-", markersize=4)
        panel.axhline(calibration.totals["measured"][score], color=COLOURS[1], label="Target")
        panel.set(
            xlabel=plain(key),
            ylabel=plain(with_unit(score, calibration.totals.to_dict()["unit"][score] or None)),
        )
        panel.legend(frameon=False)
    else:
        panel.semilogy(history.index + 1, history[score].clip(lower=1e-20), "o", markersize=3)
        panel.set(xlabel="Run", ylabel="Misfit")
    return figure
