"""Demands of the Xanthi residences, generated from the weather and fitted to the published totals."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from orchestrator.data import Request
from orchestrator.options import within


def _shape(hours: list[int], levels: list[float]) -> NDArray[np.float64]:
    """A factor for each hour of the day, with a mean of one."""
    shape = np.interp(range(24), hours, levels, period=24)
    return np.asarray(shape / shape.mean())


# Assumed, as usual where students live: set back at night, with peaks on rising and in the evening.
_HEATING = _shape([0, 4, 7, 11, 15, 19, 22], [0.7, 0.7, 1.3, 1.0, 0.9, 1.3, 1.1])
_HOT_WATER = _shape([1, 5, 8, 11, 17, 21], [0.3, 0.2, 1.8, 1.0, 1.0, 2.0])
# Assumed: the common spaces mostly need light, and the amphitheatre is in use from 9:00 to 21:00.
_ELECTRICITY = _shape([5, 8, 18, 21], [1.4, 0.6, 0.6, 1.4])
_AMPHITHEATRE = _shape([8, 9, 20, 21], [0, 1, 1, 0])

_HOT_WATER_PER_KELVIN = 778 * 50 / 86400 * 4184  # assumed: the usual 50 litres a day, for each of 778 rooms
_HEATING_PER_KELVIN = 33.03e3  # fitted: heating and hot water total 1,900 MWh a year
_COOLING_PER_KELVIN = 3.826e3  # fitted: 25.6 MWh a year


def demand(
    request: Request,
    scale: float = 1.0,
    heating_scale: float = 1.0,
    smoothing: float = 0.0,
    study_load: float = 332.85e3,
    electricity: float = 913.0,
) -> pd.DataFrame:
    """Hourly ``heating``, ``hot_water``, ``cooling`` and ``electricity`` in W.

    ``scale`` multiplies heating and hot water, and ``heating_scale`` heating alone. ``smoothing`` moves both
    that share of the way to their daily means. ``study_load`` is extra heating from 1 to 8 October: the
    paper's Table 11 implies 80.2 MWh in those days, a load of midwinter, and the default is fitted to that.
    ``electricity`` is the microgrid's mean load, by default the paper's 8 MWh a year.
    """
    within("scale", scale)
    within("heating_scale", heating_scale)
    within("smoothing", smoothing, 0, 1)
    within("study_load", study_load)
    within("electricity", electricity)
    index, hour = request.index, request.index.hour
    air = pd.Series(request.sample("weather.temp_air", "degC"), index)

    # Assumed: heating below 18 °C, in masonry that feels the last day's weather.
    felt = air.rolling(24, min_periods=1).mean()
    season = (index.month >= 10) | (index.month <= 4)
    study = (index.month == 10) & (index.day <= 8)
    heating = (_HEATING_PER_KELVIN * (18 - felt).clip(lower=0) * season + study_load * study) * _HEATING[hour]

    # Assumed: tap water at 45 °C, from mains that swing 5 K about 15 °C and are warmest in August.
    mains = 15 + 5 * np.cos(2 * np.pi * (index.dayofyear.to_numpy() - 225) / 365)
    heat = pd.DataFrame(
        {
            "heating": heating_scale * heating,
            "hot_water": _HOT_WATER_PER_KELVIN * (45 - mains) * _HOT_WATER[hour],
        }
    )
    heat += smoothing * (heat.groupby(index.date).transform("mean") - heat)

    # Assumed: the paper's one month of cooling is July, and days differ by a tenth in their electricity.
    cooling = _COOLING_PER_KELVIN * (air - 20).clip(lower=0) * _AMPHITHEATRE[hour] * (index.month == 7)
    use = np.maximum(1 + 0.1 * request.noise("electricity", "1d"), 0)
    return (scale * heat).assign(cooling=cooling, electricity=electricity * _ELECTRICITY[hour] * use)
