"""How far a battery keeps a PV surplus under the export limit (section 2 of Moll et al.)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from orchestrator.planning.storage.checks import require_between, step_hours, values_of
from orchestrator.planning.storage.equipment import BATTERY


def hours_over_limit(
    surplus: "pd.Series[float]",
    limit: float,
    sizes: Iterable[float],
    *,
    efficiency: float = BATTERY.charge_efficiency,
) -> pd.DataFrame:
    """For each usable battery size, the ``hours`` in which PV is still curtailed, and the kWh ``curtailed``.

    The battery starts empty, takes only what exceeds ``limit``, and empties into the site or the grid as
    fast as the limit allows. It has no power limit of its own. ``surplus`` is PV minus load, signed.
    """
    require_between("export limit", limit, 0)
    require_between("charge efficiency", efficiency, 0, 1, above=True)
    capacity = np.array(list(sizes), dtype=float)
    for size in capacity:
        require_between("battery's size", size, 0)
    step = step_hours(surplus.index)
    level, hours, curtailed = np.zeros((3, len(capacity)))
    for excess in (values_of(surplus, "surplus", signed=True) - limit) * step:
        wanted = level + (excess * efficiency if excess > 0 else excess)
        level = wanted.clip(0, capacity)
        hours += step * (wanted > capacity + 1e-9)
        curtailed += (wanted - capacity).clip(min=0) / efficiency
    return pd.DataFrame({"hours": hours, "curtailed": curtailed}, index=pd.Index(capacity, name="battery"))
