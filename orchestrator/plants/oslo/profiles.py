"""Hourly demands of the Oslo building complex, which follow the weather.

Rohde, Andresen and Nord (2018) publish only annual totals. Every shape here is assumed, and the coefficient
in front of it is fitted so that the scenario's default year gives the published total.
"""

import numpy as np
import pandas as pd

from orchestrator.data import Request
from orchestrator.options import within

SPACE_HEATING = 27_934.0  # W/K, for 2,109 MWh
HOT_WATER = 143_265.0  # W, for 1,255 MWh
SNOW_MELTING = 170_630.0  # W, for 198 MWh
PROCESS_COOLING = 67_700.0  # W, for half of 1,213 MWh
COMFORT_COOLING = 28_237.0  # W/K, for the other half
PRODUCT_COOLING = 42_202.0  # W, for 372 MWh

# Hotels and flats draw in the morning and the evening, the food court in between.
TAPS = (
    *(0.45, 0.35, 0.3, 0.3, 0.35, 0.6, 1.2, 1.7, 1.7, 1.4, 1.2, 1.15),
    *(1.15, 1.1, 1.0, 1.0, 1.1, 1.2, 1.3, 1.35, 1.3, 1.15, 0.95, 0.7),
)


def demand(request: Request, heating_scale: float = 1.0, cooling_scale: float = 1.0) -> pd.DataFrame:
    """The five demands in W. The scales multiply the three heating and the two cooling demands."""
    within("heating_scale", heating_scale)
    within("cooling_scale", cooling_scale)
    index = request.index
    air = request.mean("weather.temp_air", "degC")
    sun = request.mean("weather.ghi", "W/m2")
    hour = index.hour.to_numpy()
    # Offices and shops are over half of the floor area, so ventilation and gains follow their hours.
    opening = np.interp(hour, [5, 8, 17, 21], [0, 1, 1, 0])
    busy = opening * np.where(index.dayofweek >= 5, 0.5, 1)

    # Sunshine acts on the buildings like warmer air: 1 K for each 150 W/m².
    felt = air + sun / 150
    # Rooms differ, so heating fades out around 15 °C and cooling fades in around 11 °C.
    space_heating = SPACE_HEATING * _ramp(15 - felt) * (0.9 + 0.25 * busy)
    # Server rooms and shops need cooling all year: the paper's heat source in the heating season.
    space_cooling = PROCESS_COOLING * (0.8 + 0.5 * busy) + COMFORT_COOLING * _ramp(felt - 11) * (
        0.6 + 0.6 * busy
    )

    # Snow falls on two winter days in five, the same days each year, and mostly near the freezing point.
    snowfall = np.random.default_rng(0).random(367)[index.dayofyear]
    snow_melting = (
        SNOW_MELTING
        * np.clip((snowfall - 0.6) / 0.2, 0, 1.5)
        * np.interp(air, [-15, -3, 0, 3], [0.5, 1, 1, 0])
    )

    return pd.DataFrame(
        {
            "space_heating": heating_scale * space_heating,
            "hot_water": heating_scale * HOT_WATER * np.array(TAPS)[hour],
            "snow_melting": heating_scale * snow_melting,
            "space_cooling": cooling_scale * space_cooling,
            "product_cooling": cooling_scale * PRODUCT_COOLING * (0.85 + 0.3 * opening),
        },
        index=index,
    )


def _ramp(excess: np.ndarray) -> np.ndarray:
    """The positive part of a temperature difference, with its corner spread over a few kelvin."""
    return np.asarray(np.maximum(excess, 0) + 1.5 * np.log1p(np.exp(-np.abs(excess) / 1.5)))
