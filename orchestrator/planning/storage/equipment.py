"""The chiller and the stores as the planner sees them. The defaults are those of ``UIBDHC.Plant``."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from orchestrator.planning.storage.checks import Array, require_between

# The corner at the least part load is rounded over this width, as IPOPT needs two derivatives.
_CORNER = 0.002


@dataclass(frozen=True)
class Store:
    """A battery or a tank: usable ``capacity`` in kWh, and the ``rate`` in or out in kW."""

    capacity: float
    rate: float
    charge_efficiency: float = 1.0
    discharge_efficiency: float = 1.0

    def __post_init__(self) -> None:
        require_between("capacity of a store", self.capacity, 0)
        require_between("rate of a store", self.rate, 0)
        require_between("charge efficiency", self.charge_efficiency, 0, 1, above=True)
        require_between("discharge efficiency", self.discharge_efficiency, 0, 1, above=True)


BATTERY = Store(4000, 1000, 0.85, 1.0)
"""Eqs. 3, 4 and 12."""
TANK = Store(750, 500, 0.85, 0.85)
"""Eqs. 3, 5 and 13."""


@dataclass(frozen=True)
class Chiller:
    """An air-cooled chiller with EnergyPlus's curves, as ``LocalEnergy.Cooling.AirCooledChiller``.

    The curves are the mean of chillers 179 and 182 in PNNL's Copper library.
    """

    capacity: float = 4000.0
    eer: float = 3.07
    supply_temperature: float = 7.0
    capacity_curve: tuple[float, ...] = (1.086, 0.03959, 3.812e-4, -5.485e-3, -7.635e-5, -4.032e-4)
    input_curve: tuple[float, ...] = (0.5638, -2.807e-3, 1.591e-4, 3.637e-3, 3.993e-4, -5.694e-4)
    part_load_curve: tuple[float, ...] = (0.06021, 0.5759, 0.3522)
    min_part_load: float = 0.2

    def __post_init__(self) -> None:
        require_between("chiller's capacity", self.capacity, 0, above=True)
        require_between("EER", self.eer, 0, above=True)
        require_between("supply temperature in °C", self.supply_temperature, 4.4, 10)
        require_between("least part load", self.min_part_load, 0, 1, above=True)

    def full_load(self, temperature: Array) -> tuple[Array, Array]:
        """Cooling at a part load of 1, and the electricity per cooling there, at each air temperature."""
        x, y = self.supply_temperature, np.clip(temperature, -1.1, 51.7)

        def curve(c: tuple[float, ...]) -> Array:
            return c[0] + c[1] * x + c[2] * x * x + (c[3] + c[4] * y + c[5] * x) * y

        return self.capacity * curve(self.capacity_curve), curve(self.input_curve) / self.eer

    def input_ratio(self, cooling: Any, full_cooling: Any, full_ratio: Any) -> Any:
        """Electricity per cooling, for numbers or Pyomo expressions. Below the least part load it cycles."""
        load, least = cooling / full_cooling, self.min_part_load
        running = (load + least + ((load - least) ** 2 + _CORNER**2) ** 0.5) / 2
        idle, linear, square = self.part_load_curve
        return full_ratio * (idle / running + linear + square * running)
