"""Figures of the storage methods."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from orchestrator.planning.storage.checks import step_hours
from orchestrator.planning.storage.cycles import Cycles
from orchestrator.planning.storage.dispatch import Dispatch
from orchestrator.results.figures import COLOURS, legend_beside, new_figure, plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_cycles(cycles: Cycles, sizes: Mapping[str, float] | None = None) -> "Figure":
    """The cumulative frequency of the storage needed, with a line for each named size in thermal kWh."""
    figure, (panel,) = new_figure(size=(10, 3.8))
    frequency = cycles.frequency()
    panel.step(np.r_[0, frequency.index], np.r_[0, 100 * frequency], where="post", label="Cycles")
    for colour, (name, size) in zip(COLOURS[1:], (sizes or {}).items(), strict=False):
        label = f"{plain(name)}: {size:,.0f} kWh, {100 * cycles.coverage(tank=size):.1f} %"
        panel.axvline(size, color=colour, linestyle="--", linewidth=1.2, label=label)
    panel.set(
        xlabel="Usable storage [kWh thermal]", ylabel="Cycles covered [%]", xlim=(0, None), ylim=(0, 102)
    )
    legend_beside(panel)
    return figure


def plot_export(table: pd.DataFrame) -> "Figure":
    """The result of ``hours_over_limit`` against the battery's size."""
    figure, (hours, energy) = new_figure(1, 2, size=(10, 3.2))
    hours.plot(table.index, table["hours"], marker=".")
    energy.plot(table.index, table["curtailed"] / 1e3, marker=".")
    for panel, label in ((hours, "Time over the export limit [h]"), (energy, "PV curtailed [MWh]")):
        panel.set(xlabel="Usable battery [kWh]", ylabel=label, ylim=(0, None))
    return figure


def plot_dispatch(dispatch: Dispatch) -> "Figure":
    """The week in which the stores give the most."""
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

    schedule = dispatch.schedule
    rows = min(max(round(168 / step_hours(schedule.index)), 1), len(schedule))
    given = (schedule["battery_discharge"] + schedule["tank_discharge"]).to_numpy()
    first = int(np.convolve(given, np.ones(rows), "valid").argmax())
    week = schedule.iloc[first : first + rows]
    if isinstance(week.index, pd.TimedeltaIndex):
        week = week.set_axis(week.index.total_seconds() / 3600)
    figure, (power, level) = new_figure(2, sharex=True)
    for store in ("battery", "tank"):
        net = week[f"{store}_charge"] - week[f"{store}_discharge"]
        power.step(week.index, net, where="post", label=f"Into the {store}")
        before = schedule[f"{store}_level"].shift(fill_value=0).iloc[first : first + rows]
        level.plot(week.index, before, label=store.capitalize())
    power.step(week.index, week["bought"], where="post", label="Bought")
    power.set(ylabel="Power [kW]")
    level.set(ylabel="Stored [kWh]")
    if isinstance(week.index, pd.DatetimeIndex):
        locator = AutoDateLocator(tz=week.index.tz)  # type: ignore[no-untyped-call]
        level.xaxis.set_major_locator(locator)
        level.xaxis.set_major_formatter(ConciseDateFormatter(locator, tz=week.index.tz))  # type: ignore[no-untyped-call]
    else:
        level.set(xlabel="Hour")
    legend_beside(power)
    legend_beside(level)
    return figure
