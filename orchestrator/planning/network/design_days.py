"""A year reduced to a few design days, with the calendar that says which stands for each real day."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from orchestrator.planning.demands import Demands

DAY = 24
DAYS_A_YEAR = 365


@dataclass(frozen=True)
class DesignDays:
    """Hourly values, design day after design day. Demands are in kW, with a column for each building."""

    heating: np.ndarray
    cooling: np.ndarray
    air: np.ndarray
    soil: np.ndarray
    pv_yield: np.ndarray
    price: np.ndarray
    calendar: np.ndarray
    """The design day of each real day."""
    peak_heating: np.ndarray
    """Each building's highest demand in the real data, which the design days may miss."""
    peak_cooling: np.ndarray

    @property
    def weights(self) -> np.ndarray:
        """The hours of a year that each hour stands for."""
        days = len(self.calendar)
        scale = 1.0 if days in (DAYS_A_YEAR, DAYS_A_YEAR + 1) else DAYS_A_YEAR / days
        return np.repeat(np.bincount(self.calendar), DAY) * scale

    def annual(self, power: np.ndarray) -> float:
        """MWh a year from kW in each hour, summed over buildings if there are several."""
        return float(np.sum(self.weights @ power)) / 1000

    def expand(self, values: np.ndarray) -> np.ndarray:
        """Values of the design days' hours, laid out along the real days."""
        return np.asarray(values[(self.calendar[:, None] * DAY + np.arange(DAY)).ravel()])


def reduce_to_design_days(demands: Demands, conditions: pd.DataFrame, count: int) -> DesignDays:
    """Group the days into ``count`` typical ones, and add the days of peak heating and peak cooling.

    ``conditions`` has the columns ``air``, ``soil``, ``pv_yield`` and ``price``. Every series keeps its sum
    over each group, and no demand exceeds its real peak.
    """
    heating, cooling = demands.heating.to_numpy(), demands.cooling.to_numpy()
    features = conditions[["air", "pv_yield", "price"]].reset_index(drop=True)
    calendar, medoids = _cluster(features.assign(heating=heating.sum(1), cooling=cooling.sum(1)), count)

    def typical(values: np.ndarray, *, scaled: bool) -> np.ndarray:
        days = values.reshape(len(calendar), DAY, -1)
        shape = _scaled_medoid if scaled else _shifted_medoid
        return np.concatenate(
            [shape(days[calendar == group], days[day]) for group, day in enumerate(medoids)]
        )

    air, soil, price = typical(conditions[["air", "soil", "price"]].to_numpy(), scaled=False).T
    return DesignDays(
        heating=typical(heating, scaled=True),
        cooling=typical(cooling, scaled=True),
        air=air,
        soil=soil,
        pv_yield=typical(conditions["pv_yield"].to_numpy(), scaled=True)[:, 0],
        price=price,
        calendar=calendar,
        peak_heating=heating.max(axis=0),
        peak_cooling=cooling.max(axis=0),
    )


def _cluster(features: pd.DataFrame, count: int) -> tuple[np.ndarray, list[int]]:
    """The group of each day, and the day that represents each group."""
    days = len(features) // DAY
    varying = features.loc[:, features.max() > features.min()]
    if count >= days:
        return np.arange(days), list(range(days))
    if varying.empty:
        return np.zeros(days, int), [0]

    import tsam

    # Demands decide the design, and prices barely move it, so they count for more and for less.
    importance = {"heating": 2.0, "cooling": 2.0, "air": 1.0, "pv_yield": 1.0, "price": 0.5}
    weights = {name: importance[name] for name in varying.columns}
    result = tsam.aggregate(
        varying.set_axis(pd.date_range("2001-01-01", periods=len(varying), freq="h")),
        count,
        weights=weights,
        preserve_column_means=False,
    )
    # A peak's day must stand alone to keep its values. tsam leaves it in its group if it is the medoid.
    labels = np.array(result.cluster_assignments)
    for name in varying.columns.intersection(["heating", "cooling"]):
        labels[varying[name].to_numpy().argmax() // DAY] = labels.max() + 1
    calendar = np.unique(labels, return_inverse=True)[1]

    points = (varying / (varying.max() - varying.min()) * pd.Series(weights)).to_numpy().reshape(days, -1)
    groups = [np.flatnonzero(calendar == group) for group in range(calendar.max() + 1)]
    nearest = [np.square(points[group] - points[group].mean(axis=0)).sum(axis=1).argmin() for group in groups]
    return calendar, [int(group[index]) for group, index in zip(groups, nearest, strict=True)]


def _scaled_medoid(members: np.ndarray, medoid: np.ndarray) -> np.ndarray:
    """A real day's shape at its group's energy. The mean day would be smoother, and overstate the overlap.

    The mean day does serve for a series in which the medoid is empty, or would be scaled above every member.
    """
    mean = members.mean(axis=0)
    energy = medoid.sum(axis=0)
    scaled = medoid * mean.sum(axis=0) / np.where(energy > 0, energy, 1)
    usable = (energy > 0) & (scaled.max(axis=0) <= members.max(axis=(0, 1)))
    return np.asarray(np.where(usable, scaled, mean))


def _shifted_medoid(members: np.ndarray, medoid: np.ndarray) -> np.ndarray:
    return np.asarray(medoid + members.mean(axis=(0, 1)) - medoid.mean(axis=0))
