"""Hourly demands of the UIB campus, generated from the weather and fitted to Moll et al.'s figures."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from orchestrator.data import Request
from orchestrator.options import within

# Assumed, as usual for a Spanish university: lectures from 8:00 with a thinner afternoon, closing at 21:00.
_OCCUPANCY = np.interp(np.arange(24) + 0.5, [6, 9, 13, 15, 18, 22], [0, 1, 1, 0.85, 0.7, 0])
_WEEKEND = 0.15  # assumed: only researchers come in
_AUGUST = 0.6  # assumed: no lectures, and half the staff away


def cooling(request: Request, scale: float = 1.0) -> pd.DataFrame:
    """The six buildings' cooling demand in W, times ``scale``.

    Assumed: the buildings need cooling above 18 °C of outdoor air, which they feel over three hours, and
    full sun is worth 4 K. Fitted: the slope to the paper's peak of 2.8 MW, and the share that runs day
    and night (laboratories, animals) to its 80 % of cycles covered by 4,000 kWh.
    """
    air = np.mean(
        [request.sample("weather.temp_air", "degC", request.times + (0.5 - lag) * 3600) for lag in range(3)],
        0,
    )
    excess = np.maximum(air + 4 * request.mean("weather.ghi", "W/m2") / 1000 - 18, 0)
    watts_per_kelvin, always_on = 1.87e5, 0.125
    share = always_on + (1 - always_on) * _occupancy(request.index)
    return pd.DataFrame(
        {"cooling": within("scale", scale) * watts_per_kelvin * share * excess}, index=request.index
    )


def campus(request: Request, scale: float = 1.0) -> pd.DataFrame:
    """The campus's electricity in W without the new plant, times ``scale``.

    Fitted: the year's mean day runs from the paper's 0.75 MW to its 1.4 MW. Assumed: two fifths of the
    daytime rise is the other buildings' air conditioning, which grows either side of 17 °C.
    """
    conditioning = np.abs(request.mean("weather.temp_air", "degC") - 17)
    load = 7.5e5 + _occupancy(request.index) * (5.7e5 + 6.5e4 * conditioning)
    return pd.DataFrame({"load": within("scale", scale) * load}, index=request.index)


def _occupancy(index: pd.DatetimeIndex) -> NDArray[np.float64]:
    days = np.where(index.dayofweek >= 5, _WEEKEND, 1.0) * np.where(index.month == 8, _AUGUST, 1.0)
    return np.asarray(_OCCUPANCY[index.hour] * days)
