"""The Demand Overlap Coefficient (DOC): the share of heating and cooling demands that cancel out.

Equation numbers are those of Wirtz et al., "Quantifying demand balancing in bidirectional low temperature
networks".
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from orchestrator.durations import Duration
from orchestrator.errors import InputError, unknown
from orchestrator.planning.demands import HOUR, Demands, Profiles, demand_values

HEATING_COP = 3.5
"""What the paper's annual flows imply: 6,400 MWh from the heat pumps, 4,556 MWh into them."""

LEVELS = {
    "demand": "Demand of the buildings",
    "bes": "Demand of their energy systems",
    "network": "After balancing in buildings",
    "hub": "Residual for the hub",
}


@dataclass(frozen=True)
class Overlap:
    """How far a district's demands balance: in its buildings, then in a network between them."""

    district_doc: float
    """Eq. 6, from the demands alone."""
    mean_bes_doc: float
    """Eq. 11: the share balanced inside the building energy systems (BES)."""
    network_doc: float
    """Eq. 15: the share of the rest that is balanced between buildings."""
    heating_cooling_ratio: float
    """Eq. 28: 1 for heating alone, -1 for cooling alone."""
    buildings: pd.DataFrame
    """A row a building: ``heating_mwh``, ``cooling_mwh``, ``heating_cooling_ratio``, ``bes_doc`` (eq. 10)."""
    profiles: pd.DataFrame
    """The district's sums in kW, with columns ``(level, "heating" | "cooling")`` for each of ``LEVELS``."""
    step: float
    """Seconds between the rows of ``profiles``."""

    @property
    def levels(self) -> pd.DataFrame:
        """Energy and peak of heating and cooling at each level, from the demand to the hub's residual."""
        energy, peak = self.profiles.sum() * self.step / HOUR / 1000, self.profiles.max()
        columns = {
            f"{kind}_{suffix}": [values[level, kind] for level in LEVELS]
            for suffix, values in (("mwh", energy), ("peak_kw", peak))
            for kind in ("heating", "cooling")
        }
        return pd.DataFrame(columns, pd.Index(list(LEVELS), name="level"))

    @property
    def balanced(self) -> dict[str, float]:
        """MWh that cancel out, heating plus cooling: in the buildings and in the network."""
        total = self.levels[["heating_mwh", "cooling_mwh"]].sum(axis=1)
        return {
            "buildings": float(self.mean_bes_doc * total["bes"]),
            "network": float(self.network_doc * total["network"]),
        }

    def to_dict(self) -> dict[str, Any]:
        return {
            "district_doc": self.district_doc,
            "mean_bes_doc": self.mean_bes_doc,
            "network_doc": self.network_doc,
            "heating_cooling_ratio": self.heating_cooling_ratio,
            "resolution_s": self.step,
            "balanced_mwh": self.balanced,
            "levels": self.levels.to_dict("index"),
            "buildings": self.buildings.to_dict("index"),
        }


def overlap_coefficient(heating: ArrayLike, cooling: ArrayLike) -> float:
    """The DOC of two equally spaced profiles in one unit (eq. 5). It is 0 where there is no demand."""
    heat, cool = np.asarray(heating), np.asarray(cooling)
    if heat.ndim != 1 or heat.shape != cool.shape or not heat.size:
        raise InputError(
            f"Heating and cooling must be two profiles of one length, not of shapes {heat.shape} and "
            f"{cool.shape}."
        )
    both = demand_values(pd.DataFrame({"heating": heat, "cooling": cool}), "demand").to_numpy()
    return _doc(both[:, 0], both[:, 1])


def demand_overlap(
    heating: Profiles,
    cooling: Profiles,
    *,
    heating_cop: float = HEATING_COP,
    cooling_cop: float = math.inf,
    resolution: Duration | None = None,
    step: Duration | None = None,
) -> Overlap:
    """The overlap of demands in kW, given as two frames with a column for each building.

    The COPs are those of the buildings' heat pumps and chillers (eqs. 7 and 8). An infinite one passes the
    demand on unchanged, as direct cooling does. A coarser ``resolution`` stands for storage that evens out
    such a period. ``step`` is the time between rows that have no time stamps: an hour by default.
    """
    if not heating_cop >= 1:
        raise InputError(f"The heating COP must be at least 1, not {heating_cop}.")
    if not cooling_cop > 0:
        raise InputError(f"The cooling COP must be above 0, not {cooling_cop}.")
    demands = _prepared(heating, cooling, resolution, step)
    sources = demands.heating.to_numpy() * (1 - 1 / heating_cop)
    return balance(demands, sources, demands.cooling.to_numpy() * (1 + 1 / cooling_cop))


def balance(demands: Demands, drawn: np.ndarray, rejected: np.ndarray) -> Overlap:
    """The overlap, given the heat in kW that each building's system draws and rejects in each step."""
    heat, cool = demands.heating.to_numpy(), demands.cooling.to_numpy()
    inside = np.minimum(drawn, rejected)
    net_heat, net_cool = (drawn - inside).sum(axis=1), (rejected - inside).sum(axis=1)
    between = np.minimum(net_heat, net_cool)
    sums = (
        *(heat.sum(axis=1), cool.sum(axis=1), drawn.sum(axis=1), rejected.sum(axis=1)),
        *(net_heat, net_cool, net_heat - between, net_cool - between),
    )
    columns = pd.MultiIndex.from_product([list(LEVELS), ["heating", "cooling"]])
    mwh = demands.step / HOUR / 1000
    buildings = {
        "heating_mwh": heat.sum(axis=0) * mwh,
        "cooling_mwh": cool.sum(axis=0) * mwh,
        "heating_cooling_ratio": [_ratio(*pair) for pair in zip(heat.T, cool.T, strict=True)],
        "bes_doc": [_doc(*pair) for pair in zip(drawn.T, rejected.T, strict=True)],
    }
    return Overlap(
        district_doc=_doc(sums[0], sums[1]),
        mean_bes_doc=_doc(drawn, rejected),
        network_doc=_doc(net_heat, net_cool),
        heating_cooling_ratio=_ratio(heat, cool),
        buildings=pd.DataFrame(buildings, demands.heating.columns.rename("building")),
        profiles=pd.DataFrame(np.column_stack(sums), demands.heating.index, columns),
        step=demands.step,
    )


def rank_buildings(
    heating: Profiles,
    cooling: Profiles,
    *,
    candidates: Sequence[str] = (),
    resolution: Duration | None = None,
    step: Duration | None = None,
) -> pd.DataFrame:
    """What adding each of the ``candidates``, or dropping each other building, does to the District DOC.

    The columns are ``action``, the ``district_doc`` after it, ``doc_change`` and ``overlap_change_mwh``
    (overlapping heating plus cooling). The change that raises the DOC most comes first.
    """
    demands = _prepared(heating, cooling, resolution, step)
    names = list(demands.heating.columns)
    outside = [candidates] if isinstance(candidates, str) else [str(name) for name in candidates]
    for name in outside:
        if name not in names:
            raise unknown("building", name, names)
    member = ~np.isin(names, outside)
    if not member.any():
        raise InputError("Every building is a candidate, which leaves no district to add them to.")

    def measures(chosen: np.ndarray) -> tuple[float, float]:
        heat, cool = demands.heating.to_numpy() @ chosen, demands.cooling.to_numpy() @ chosen
        return _doc(heat, cool), 2 * np.minimum(heat, cool).sum() * demands.step / HOUR / 1000

    now = measures(member)
    after = np.array([measures(member ^ switch) for switch in np.eye(len(names), dtype=bool)])
    ranking = {
        "action": np.where(member, "drop", "add"),
        "district_doc": after[:, 0],
        "doc_change": after[:, 0] - now[0],
        "overlap_change_mwh": after[:, 1] - now[1],
    }
    frame = pd.DataFrame(ranking, pd.Index(names, name="building"))
    return frame.sort_values("doc_change", ascending=False, kind="stable")


def _prepared(
    heating: Profiles, cooling: Profiles, resolution: Duration | None, step: Duration | None
) -> Demands:
    demands = Demands.checked(heating, cooling, step)
    return demands if resolution is None else demands.coarsened(resolution)


def _doc(heating: np.ndarray, cooling: np.ndarray) -> float:
    # As overlap over overlap plus mismatch, rounding cannot take the share above 1.
    overlap = 2 * np.minimum(heating, cooling).sum()
    return float(overlap / (overlap + np.abs(heating - cooling).sum())) if overlap else 0.0


def _ratio(heating: np.ndarray, cooling: np.ndarray) -> float:
    heat, cool = heating.sum(), cooling.sum()
    return float((heat - cool) / (heat + cool)) if heat + cool else 0.0
