"""What the planner needs to know about ``UIBDHC.Plant``, read from its parameters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from orchestrator.planning.storage import Chiller, Store

Parameters = Callable[[str], Any]
Array = NDArray[np.float64]

SIGNALS = ("demand.cooling", "campus.load", "solar.pv", "weather.temp_air", "prices.price")
"""The scenario's data, in W, W, W per watt-peak, °C and EUR/MWh."""

_KWH = 3.6e6


def read_store(parameter: Parameters, name: str) -> Store:
    usable, rate, charging, discharging = (
        parameter(f"{name}.{key}") for key in ("usable", "rate", "etaCharge", "etaDischarge")
    )
    return Store(usable / _KWH, rate / 1e3, charging, discharging)


@dataclass(frozen=True)
class PredictionModel:
    """The plant with its network at the design temperatures and without water mass, in kW and kWh."""

    chiller: Chiller
    battery: Store
    tank: Store
    pv_peak: float
    pumping_per_cooling: float
    pumping_at_rest: float
    ground_gain: float

    @classmethod
    def read(cls, parameter: Parameters, plant: str = "plant") -> Self:
        def get(name: str) -> float:
            return float(parameter(f"{plant}.{name}"))

        def curve(name: str, terms: int) -> tuple[float, ...]:
            return tuple(get(f"chiller.{name}[{term + 1}]") for term in range(terms))

        supply, design_supply, design_return, room = map(
            get, ("TSupplySet", "buildings.TSupplyDesign", "buildings.TReturnDesign", "buildings.TRoom")
        )
        rise = (design_return - design_supply) * (room - supply) / (room - design_supply)
        return cls(
            chiller=Chiller(
                capacity=get("chiller.capacity") / 1e3,
                eer=get("chiller.EER"),
                supply_temperature=min(max(supply - 273.15, 4.4), 10),
                capacity_curve=curve("capacityCurve", 6),
                input_curve=curve("inputCurve", 6),
                part_load_curve=curve("partLoadCurve", 3),
                min_part_load=get("chiller.minPartLoad"),
            ),
            battery=read_store(parameter, f"{plant}.battery"),
            tank=read_store(parameter, f"{plant}.store"),
            pv_peak=get("pv.PPeak") / 1e3,
            pumping_per_cooling=get("pump.work") / (get("buildings.medium.cp") * rise),
            pumping_at_rest=get("pump.work") * get("buildings.mBypass_flow") / 1e3,
            ground_gain=(get("supplyMain.UA") + get("returnMain.UA"))
            * (get("TGround") - supply - rise / 2)
            / 1e3,
        )

    def columns(self, data: Mapping[str, Array]) -> dict[str, Array]:
        """The dispatch's columns from ``SIGNALS``. The demand includes heat from pumps and ground."""
        cooling, campus, pv = (np.maximum(data[name], 0) for name in SIGNALS[:3])
        pumping = self.pumping_at_rest + self.pumping_per_cooling * cooling / 1e3
        return {
            "demand": np.maximum(cooling / 1e3 + pumping + self.ground_gain, 0),
            "pumping": pumping,
            "surplus": self.pv_peak * pv - campus / 1e3,
            "temperature": data["weather.temp_air"],
            "price": data["prices.price"] / 1e3,
        }

    def season(self, data: pd.DataFrame) -> pd.DataFrame:
        """The scenario's data from ``load_data`` as hourly means, with the dispatch's columns added."""
        steps = data.iloc[:-1]
        hourly = steps.groupby(steps.index.to_numpy() // 3600).mean()
        hourly.index = data.attrs["start"] + pd.to_timedelta(hourly.index, unit="h")
        return hourly.assign(**self.columns({name: hourly[name].to_numpy() for name in SIGNALS}))
