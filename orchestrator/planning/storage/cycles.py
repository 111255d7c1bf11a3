"""Sizing from the charge and discharge cycles of a season (section 3.2 of Moll et al.)."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from orchestrator.errors import InputError
from orchestrator.planning.storage.checks import require_between, step_hours, values_of


class NoCycleError(InputError):
    """The season offers nothing to size a store for."""


@dataclass(frozen=True)
class Cycles:
    """A season's cycles, and the sizes that follow from them."""

    table: pd.DataFrame
    """A row a cycle: its ``start`` and ``hours``, and in thermal kWh the ``surplus`` that could be stored,
    the ``deficit`` that follows, and the smaller of the two, which is the storage ``needed``."""
    efficiency: float
    """The EER or COP that turns a battery's energy into cooling or heat."""

    def frequency(self) -> "pd.Series[float]":
        """The share of cycles that need no more than each energy in the index."""
        counts = self.table["needed"].value_counts().sort_index()
        return (counts.cumsum() / len(self.table)).rename("coverage")

    def size_for(self, coverage: float) -> float:
        """The least usable thermal kWh that cover this share of the cycles."""
        require_between("coverage", coverage, 0, 1, above=True)
        rank = max(math.ceil(round(coverage * len(self.table), 9)), 1)
        return float(np.sort(self.table["needed"])[rank - 1])

    def coverage(self, *, tank: float = 0.0, battery: float = 0.0) -> float:
        """The share of cycles that a tank (thermal kWh) and a battery (electric kWh), both usable, cover."""
        require_between("tank's size", tank, 0)
        require_between("battery's size", battery, 0)
        return float((self.table["needed"] <= (tank + battery * self.efficiency) * (1 + 1e-12)).mean())


def split_cycles(
    demand: "pd.Series[float]",
    surplus: "pd.Series[float]",
    *,
    efficiency: float = 2.5,
    pump_share: float = 0.1,
    months: Collection[int] | None = None,
) -> Cycles:
    """Split a cooling or heating demand into cycles: a period of net surplus, and the deficit up to the next.

    ``surplus`` is the PV that the site does not use otherwise; negative values count as none. The pumps
    take ``pump_share`` of it, and the rest makes cooling or heat at ``efficiency``. A deficit before the
    first surplus, or a surplus with no deficit after it, is no cycle. ``months`` keeps the cycles that
    start in them.
    """
    require_between("EER or COP", efficiency, 0, above=True)
    require_between("pumps' share", pump_share, 0, 0.99)
    if not demand.index.equals(surplus.index):
        raise InputError("The demand and the surplus must have the same rows.")
    hours = step_hours(demand.index)
    made = values_of(surplus, "surplus", signed=True).clip(min=0) * (1 - pump_share) * efficiency
    balance = (made - values_of(demand, "demand")) * hours

    # An hour in balance, such as a night without demand, continues the period that it is in.
    charging = pd.Series(np.sign(balance)).replace(0, np.nan).ffill().to_numpy() > 0
    starts = np.flatnonzero(charging & ~np.r_[False, charging[:-1]])
    stored = np.add.reduceat(balance.clip(min=0), starts)
    drawn = np.add.reduceat((-balance).clip(min=0), starts)
    table = pd.DataFrame(
        {
            "start": demand.index[starts],
            "hours": np.diff(starts, append=len(balance)) * hours,
            "surplus": stored,
            "deficit": drawn,
            "needed": np.minimum(stored, drawn),
        }
    )[drawn > 0]
    if months is not None:
        if not isinstance(demand.index, pd.DatetimeIndex):
            raise InputError("Months can be chosen only from rows with time stamps.")
        table = table[table["start"].dt.month.isin(list(months))]
    if table.empty:
        raise NoCycleError("There is no cycle to size a store for: no net surplus is followed by a deficit.")
    return Cycles(table.reset_index(drop=True), efficiency)


def gross_size(usable: float, depth_of_discharge: float) -> float:
    """The capacity to install so that this much of it can be used."""
    require_between("usable size", usable, 0)
    require_between("depth of discharge", depth_of_discharge, 0, 1, above=True)
    return usable / depth_of_discharge
