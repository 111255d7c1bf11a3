"""How well a model agrees with a measured series."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

_HOUR, _DAY = 3600.0, 86400.0
COLUMNS = ["signal", "period", "resolution", "count", "r2", "cv_rmse", "nmbe", "rmse", "unit"]


def agreement(measured: "pd.Series[float]", simulated: "pd.Series[float]") -> dict[str, float]:
    """CV(RMSE) and NMBE are percentages of the measured mean. NMBE is positive where the model is too low."""
    error = (measured - simulated).to_numpy()
    mean, variance = abs(float(measured.mean())), float(measured.var(ddof=0))
    square = float(np.mean(error**2))
    return {
        "count": len(error),
        "r2": 1 - square / variance if measured.nunique() > 1 else math.nan,
        "cv_rmse": 100 * math.sqrt(square) / mean if mean else math.nan,
        "nmbe": 100 * float(error.mean()) / mean if mean else math.nan,
        "rmse": math.sqrt(square),
    }


def metric_rows(
    signal: str, pairs: pd.DataFrame, unit: str | None, start: pd.Timestamp | None
) -> Iterator[dict[str, Any]]:
    """``pairs`` is indexed by seconds, with the columns ``measured``, ``simulated`` and ``period``."""
    spacing = float(np.median(np.diff(pairs.index)))
    for period, rows in pairs.groupby("period", sort=False):
        both = rows[["measured", "simulated"]]
        tables = {"measured": both}
        for resolution, length in (("hourly", _HOUR), ("daily", _DAY)):
            if spacing <= length * 1.05:  # a day is an hour longer when the clock changes
                tables[resolution] = means_over(both, length, spacing, start)
        for resolution, table in tables.items():
            if len(table):
                figures = agreement(table["measured"], table["simulated"])
                yield {"signal": signal, "period": period, "resolution": resolution, **figures, "unit": unit}


def means_over(rows: pd.DataFrame, length: float, spacing: float, start: pd.Timestamp | None) -> pd.DataFrame:
    """The mean of each clock hour or calendar day that has at least half of its measurements."""
    times = rows.index.to_numpy(float)
    if start is None:
        bins = times // length
    elif length == _DAY:
        bins = (start + pd.to_timedelta(times, unit="s")).tz_localize(None).normalize().to_numpy()
    else:
        bins = (times + 60 * start.minute + start.second) // length
    groups = rows.groupby(bins)
    return groups.mean()[groups.size() >= length / spacing / 2]
