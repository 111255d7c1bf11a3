"""Plots of a run's signals over time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from orchestrator.errors import InputError, unknown
from orchestrator.results.figures import legend_beside, new_figure, plain
from orchestrator.results.reductions import Array, Reducer, in_steps
from orchestrator.results.result import Result
from orchestrator.results.signals import Signal
from orchestrator.results.spec import PlotSpec, ReportSpec
from orchestrator.units import conversion

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DAY = 86_400.0
WEEK = 7 * DAY
_MOST_POINTS = 2500
_MOST_PANELS, _MOST_LINES = 8, 8
_SUMMARY = ("mean", "min", "max")
_TIME_UNITS = (("days", DAY), ("hours", 3600.0), ("minutes", 60.0))


@dataclass(frozen=True)
class Trace:
    """A signal's rows or, where there are too many to draw, its mean and range in each interval."""

    time: Array
    value: Array
    held: bool
    bounds: tuple[Array, Array] | None = None


def check_report(report: ReportSpec, signals: Mapping[str, Signal]) -> set[str]:
    """The signals that the report names. Raises if one is unknown, or does not fit its panel's unit."""
    numeric = [name for name, signal in signals.items() if signal.numeric]
    names = [*(name for plot in report.plots for name in plot.signals), *filter(None, [report.week])]
    try:
        for name in set(names).difference(numeric):
            raise unknown("signal", name, numeric)
        for plot in report.plots:
            for name in plot.signals:
                scale(signals[name], panel_unit(plot, signals))
    except InputError as error:
        raise InputError(f"report: {error}") from None
    return set(names)


def panels(result: Result) -> Sequence[PlotSpec]:
    """The scenario's own panels, or else one for each unit."""
    if chosen := result.record.report_spec().plots:
        return chosen
    by_unit: dict[str, list[str]] = {}
    for name, signal in result.about.items():
        if signal.numeric and signal.role != "data":
            by_unit.setdefault(signal.unit or name, []).append(name)
    for name, signal in result.about.items():
        if signal.role == "data" and sum(other.role == "data" for other in result.about.values()) <= 4:
            by_unit.setdefault(signal.unit or name, []).append(name)
    groups = list(by_unit.values())[:_MOST_PANELS]
    return [PlotSpec(signals={name: name for name in names[:_MOST_LINES]}) for names in groups]


def panel_unit(plot: PlotSpec, signals: Mapping[str, Signal]) -> str | None:
    return plot.unit or signals[next(iter(plot.signals))].unit


def scale(signal: Signal, unit: str | None) -> tuple[float, float]:
    return conversion(signal.unit, unit, relative=signal.relative) if signal.unit and unit else (1.0, 0.0)


def interval_for(result: Result, begin: float, end: float) -> float | None:
    """The length of the intervals that a span is drawn in, or None if each row is drawn."""
    step = float(result.record.scenario["run"]["step"])
    if end - begin > 5 * WEEK and step < DAY:
        return DAY * float(np.ceil((end - begin) / DAY / _MOST_POINTS))
    rows = (end - begin) / step
    return step * float(np.ceil(2 * rows / _MOST_POINTS)) if rows > _MOST_POINTS else None


def traces(result: Result, names: Sequence[str], begin: float, end: float) -> dict[str, Trace]:
    chunks = (chunk.loc[begin:end] for chunk in result.store.chunks(names))
    interval = interval_for(result, begin, end)
    if interval is None:
        rows = pd.concat([chunk.copy() for chunk in chunks])
        time = rows.index.to_numpy()
        return {name: Trace(time, rows[name].to_numpy(float), result.about[name].held) for name in names}
    edges = np.arange(begin, end, interval)
    reducers = {name: [Reducer(kind, itemgetter(name), edges) for kind in _SUMMARY] for name in names}
    for steps in in_steps((chunk for chunk in chunks if len(chunk)), result.about):
        for reducer in (reducer for three in reducers.values() for reducer in three):
            reducer.add(steps)
    middles = (edges + np.minimum(edges + interval, end)) / 2
    with np.errstate(invalid="ignore"):
        return {
            name: Trace(middles, mean.result(), False, (low.result(), high.result()))
            for name, (mean, low, high) in reducers.items()
        }


def spans(result: Result) -> list[tuple[float, float, str]]:
    """What a report shows: each span's begin, end and heading."""
    return [(0.0, result.end, "The whole period"), *filter(None, [_telling_span(result)])]


def _telling_span(result: Result) -> tuple[float, float, str] | None:
    """The week (in a short run, the day) worth a closer look, and why. None if the run is shorter."""
    length, word = (WEEK, "week") if result.end >= 2 * WEEK else (DAY, "day")
    candidates = [name for plot in panels(result) for name in plot.signals]
    if result.end < 2 * DAY or not candidates:
        return None
    chosen = result.record.report_spec().week
    name = chosen or next((name for name in candidates if result.about[name].role == "input"), candidates[0])
    edges = np.arange(0.0, result.end, DAY)
    daily = [Reducer(kind, itemgetter(name), edges) for kind in _SUMMARY]
    for steps in in_steps(result.store.chunks([name]), result.about):
        for reducer in daily:
            reducer.add(steps)
    with np.errstate(invalid="ignore"):
        mean, low, high = (np.nan_to_num(reducer.result()) for reducer in daily)
    score = np.convolve(mean if chosen else high - low, np.ones(round(length / DAY)), "valid")
    begin = min(float(edges[np.argmax(score)]), result.end - length)
    return begin, begin + length, f"The {word} in which {name} {'is highest' if chosen else 'varies most'}"


def draw(result: Result, begin: float, end: float) -> "Figure":
    """All panels over one span."""
    plots = panels(result)
    found = traces(result, list({name: 0 for plot in plots for name in plot.signals}), begin, end)
    figure, axes = new_figure(len(plots), sharex=True, size=(10.0, 0.6 + 2.0 * len(plots)))
    for plot, panel in zip(plots, axes, strict=True):
        unit = panel_unit(plot, result.about)
        for name, label in plot.signals.items():
            draw_trace(panel, result, found[name], label, scale(result.about[name], unit))
        panel.set_title(plain(plot.title), loc="left", fontsize=10)
        panel.set_ylabel(plain(unit_label(unit)))
        legend_beside(panel)
    label_time(axes[-1], result, begin, end)
    return figure


def draw_trace(panel: "Axes", result: Result, trace: Trace, label: str, scaling: tuple[float, float]) -> None:
    gain, offset = scaling
    time = time_axis(result, trace.time)
    style = "steps-post" if trace.held else "default"
    (line,) = panel.plot(
        time, trace.value * gain + offset, label=plain(label), linewidth=1.1, drawstyle=style
    )
    if trace.bounds:
        low, high = (bound * gain + offset for bound in trace.bounds)
        panel.fill_between(time, low, high, color=line.get_color(), alpha=0.12, linewidth=0)


def unit_label(unit: str | None) -> str:
    return {"degC": "°C", "1": "", None: ""}.get(unit, unit or "")


def time_axis(result: Result, time: Array) -> Any:
    """Seconds as positions on the time axis: dates if the run has a calendar."""
    if result.start is None:
        return time / _time_unit(result)[1]
    return (result.start + pd.to_timedelta(time, unit="s")).tz_convert(None).to_numpy()


def label_time(panel: "Axes", result: Result, begin: float, end: float) -> None:
    from matplotlib import dates

    panel.set_xlim(*time_axis(result, np.array([begin, end])))
    if result.start is None:
        panel.set_xlabel(f"Time, {_time_unit(result)[0]}")
        return
    locator = dates.AutoDateLocator(tz=result.start.tz)  # type: ignore[no-untyped-call]
    panel.xaxis.set_major_locator(locator)
    panel.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, tz=result.start.tz))  # type: ignore[no-untyped-call]
    panel.set_xlabel(plain(f"Time ({result.start.tz})"))


def _time_unit(result: Result) -> tuple[str, float]:
    return next((unit for unit in _TIME_UNITS if result.end >= 3 * unit[1]), ("seconds", 1.0))
