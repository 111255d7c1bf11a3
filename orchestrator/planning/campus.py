"""A generated stand-in for the campus of Wirtz et al., whose measured demands may not be passed on."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from orchestrator.data import Request, synthetic

CLUSTERS = {
    "A": ("02", "17"),
    "B": ("03", "04"),
    "C": ("08", "09", "10", "11", "16"),
    "D": ("05", "06", "07"),
    "E": ("01", "12"),
    "F": ("13", "14", "15"),
}
"""The groups whose totals are those of the paper's Table 3, which itself misprints four of them."""


class _Use(NamedTuple):
    """Shares of the annual heating and cooling that do not follow the weather, and the rise by day."""

    base_heating: float
    base_cooling: float
    daytime: float


# Assumed from the use: laboratories and data centres run all year, while offices follow the weather.
_OFFICE, _MIXED, _LABORATORY = _Use(0.05, 0.5, 0.5), _Use(0.25, 0.7, 0.3), _Use(0.3, 0.7, 0.2)
_CANTEEN, _DATA_CENTRE = _Use(0.25, 0.2, 0.6), _Use(0.25, 0.75, 0.05)

# Table A.4: MWh of heating and of cooling a year, and the use.
_BUILDINGS = {
    "01": (1352, 490, _MIXED),
    "02": (1209, 84, _CANTEEN),
    "03": (302, 3426, _DATA_CENTRE),
    "04": (685, 3920, _DATA_CENTRE),
    "05": (455, 119, _LABORATORY),
    "06": (640, 220, _MIXED),
    "07": (138, 38, _MIXED),
    "08": (91, 15, _LABORATORY),
    "09": (497, 1063, _MIXED),
    "10": (33, 71, _OFFICE),
    "11": (35, 129, _OFFICE),
    "12": (350, 168, _LABORATORY),
    "13": (239, 0, _MIXED),
    "14": (107, 109, _LABORATORY),
    "15": (5, 131, _LABORATORY),
    "16": (21, 59, _OFFICE),
    "17": (201, 0, _OFFICE),
}
# Monthly means of the weather that the authors published with the demands, in °C and kWh/m² a day.
_TEMPERATURE = (3.5, 2.9, 6.2, 9.5, 12.9, 16.3, 19.5, 20.2, 14.6, 10.1, 10.1, 9.8)
_DAILY_RANGE = (4.9, 5.9, 7.9, 11.5, 9.7, 10.3, 9.6, 9.7, 6.0, 5.8, 5.1, 5.5)
_IRRADIATION = (0.74, 1.54, 2.45, 4.5, 5.29, 6.03, 5.26, 4.45, 2.93, 1.71, 1.0, 0.71)


def generated_weather(seed: int = 0) -> pd.DataFrame:
    """An hourly year with the campus's monthly means."""
    request = _request(seed)
    # Assumed: the west of Germany. The place sets only the length of the days.
    return synthetic.weather(request, 50.9, 6.4, _TEMPERATURE, _IRRADIATION, _DAILY_RANGE).set_axis(
        request.index
    )


def generated_campus(seed: int = 0) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """A year of hourly heating and cooling in kW with the totals of Table A.4, and its weather."""
    request, weather = _request(seed), generated_weather(seed)
    index = request.index
    # Assumed, as usual for degree-hours: walls delay the air by some hours, and the limit is 15 °C.
    felt = weather["temp_air"].ewm(span=12).mean().to_numpy()
    cold, warm = np.maximum(15 - felt, 0), np.maximum(felt - 15, 0)
    working = (index.dayofweek < 5) & (index.hour >= 7) & (index.hour < 18)

    def profile(name: str, total: float, base: float, driver: np.ndarray, daytime: float) -> np.ndarray:
        shape = (base + (1 - base) * driver / driver.mean()) * (1 + daytime * working)
        shape *= np.exp(0.15 * request.noise(name, "12h"))
        return np.asarray(shape * total * 1000 / shape.sum())

    heating, cooling = pd.DataFrame(index=index), pd.DataFrame(index=index)
    for name, (heat, cool, use) in _BUILDINGS.items():
        heating[name] = profile(f"heating {name}", heat, use.base_heating, cold, use.daytime)
        cooling[name] = profile(f"cooling {name}", cool, use.base_cooling, warm, use.daytime)
    return heating, cooling, weather


def _request(seed: int) -> Request:
    index = pd.date_range("2015-01-01", periods=8760, freq="h", tz="Etc/GMT-1")
    return Request(index, index[0], {}, seed)
