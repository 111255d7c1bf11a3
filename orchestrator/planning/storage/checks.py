"""What the storage methods require of their series and settings."""

import math

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from orchestrator.errors import InputError
from orchestrator.planning.demands import HOUR, demand_values, finite_values, step_of

Array = NDArray[np.float64]


def require_between(
    name: str, value: float, low: float, high: float = math.inf, *, above: bool = False
) -> None:
    """Refuse a setting outside ``low`` to ``high``, or at ``low`` if it must be ``above`` it."""
    if not (math.isfinite(value) and low <= value <= high) or (above and value == low):
        lower = f"above {low:g}" if above else f"at least {low:g}"
        upper = f" and at most {high:g}" if high < math.inf else ""
        raise InputError(f"The {name} must be {lower}{upper}, not {value:g}.")


def values_of(series: "pd.Series[float]", name: str, *, signed: bool = False) -> Array:
    """The numbers of a series that is complete and, unless ``signed``, nowhere negative."""
    if not isinstance(series, pd.Series) or series.empty:
        raise InputError(f"The {name} must be a pandas Series with at least one row.")
    check = finite_values if signed else demand_values
    return check(series.to_frame(series.name or name), "series").to_numpy(dtype=float)[:, 0]


def step_hours(index: "pd.Index[float]") -> float:
    """Hours from one row to the next. Rows without time stamps are an hour apart."""
    return step_of(index, None) / HOUR
