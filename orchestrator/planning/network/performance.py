"""What is known before the optimisation: COPs, the reach of direct cooling, and the yield of PV."""

import numpy as np
from numpy.typing import ArrayLike

from orchestrator.planning.network.parameters import PV, Machine, Parameters, Temperatures

KELVIN = 273.15


def heating_cop(p: Parameters, machine: Machine, evaporating: ArrayLike, condensing: ArrayLike) -> np.ndarray:
    """Eq. B.21, from the refrigerant's temperatures in °C. No heat pump does worse than a resistor."""
    carnot = np.add(condensing, KELVIN) / _lift(evaporating, condensing)
    return np.asarray(np.clip(machine.carnot_efficiency * carnot, 1, p.max_heating_cop))


def cooling_cop(p: Parameters, machine: Machine, evaporating: ArrayLike, condensing: ArrayLike) -> np.ndarray:
    """Eq. B.22, from the refrigerant's temperatures in °C."""
    carnot = np.add(evaporating, KELVIN) / _lift(evaporating, condensing)
    return np.asarray(np.minimum(machine.carnot_efficiency * carnot, p.max_cooling_cop))


def direct_cooling_share(t: Temperatures) -> float:
    """How much of a building's cooling a counterflow exchanger can pass to the network."""
    if t.warm_pipe + t.water_approach > t.cooling_return:
        return 0.0
    reachable = t.cooling_return - (t.cold_pipe + t.water_approach)
    return min(1.0, reachable / (t.cooling_return - t.cooling_supply))


def pv_yield(pv: PV, irradiance: np.ndarray, air: np.ndarray) -> np.ndarray:
    """kW for each kW of rating, from W/m² on the modules and °C (eqs. B.10 and B.11)."""
    from pvlib import pvsystem, temperature

    cell = temperature.ross(irradiance, air, noct=pv.noct)
    return np.asarray(np.maximum(pvsystem.pvwatts_dc(irradiance, cell, 1.0, pv.temperature_coefficient), 0))


def _lift(evaporating: ArrayLike, condensing: ArrayLike) -> np.ndarray:
    # With no lift the Carnot COP is unbounded, and the caller's cap applies.
    return np.asarray(np.maximum(np.subtract(condensing, evaporating), 1e-6))
