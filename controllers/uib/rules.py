"""Control without optimisation."""

import numpy as np

from controllers.uib.commands import FULL, store_commands
from controllers.uib.prediction import read_store
from orchestrator import Commands, Controller, Observation, RunContext
from orchestrator.options import flag, within

_WARM = 1.0  # K above the set point; the mains alone add a few tenths
_NEARLY_FULL = 0.99


class NoStorage(Controller):
    """Leaves both stores idle: the reference for what storage saves."""

    def __init__(self, plant: str = "plant") -> None:
        self.plant = plant

    def step(self, obs: Observation) -> Commands:
        return store_commands(self.plant)


class RuleBased(Controller):
    """Stores the PV surplus, and spends it as soon as cooling would buy electricity.

    The battery loses less than the tank, so it gets a scarce surplus first. The tank is spent first, being
    the slower of the two. Below ``reserve`` the battery is kept for the dearer half of the next twelve
    hours, whose day-ahead prices are known. With ``grid_charging`` it also charges in the cheapest quarter
    of those hours, if the dearest quarter pays for its losses, up to that reserve.
    """

    horizon = "12h"

    def __init__(self, plant: str = "plant", reserve: float = 0.25, grid_charging: bool = False) -> None:
        self.plant = plant
        self.reserve = within("reserve", reserve, 0, 1)
        self.grid_charging = flag("grid_charging", grid_charging)

    def start(self, context: RunContext) -> None:
        self._battery = read_store(context.parameter, f"{self.plant}.battery")

    def step(self, obs: Observation) -> Commands:
        plant, battery = self.plant, self._battery
        soc, price = obs[f"{plant}.socBattery"], obs["prices.price"]
        low = soc < self.reserve and battery.capacity > 0
        cheap = dear = middle = price
        if low:
            ahead = obs.forecast("prices.price", self.horizon, "1h").to_numpy()
            cheap, middle, dear = np.quantile(ahead, [0.25, 0.5, 0.75])

        # The tank's own charging counts as surplus, or it would switch itself off at the next call.
        for_tank = max(obs[f"{plant}.QStore"], 0) * obs[f"{plant}.chiller.EIR"]
        surplus = obs[f"{plant}.PPV"] - obs[f"{plant}.PCampus"] - obs[f"{plant}.PCooling"] + for_tank
        pays = price <= cheap and price < dear * battery.charge_efficiency * battery.discharge_efficiency
        if (
            self.grid_charging
            and obs[f"{plant}.PPV"] <= obs[f"{plant}.PCampus"]
            and (price < 0 or (low and pays))
        ):
            return store_commands(plant, battery_charge=FULL, store_charge=FULL * (price < 0), from_grid=True)

        battery_served = soc > _NEARLY_FULL or battery.capacity == 0 or surplus > battery.rate * 1e3
        overloaded = obs[f"{plant}.TSupply"] > obs[f"{plant}.TSupplySet"] + _WARM
        return store_commands(
            plant,
            battery_charge=FULL,
            store_charge=FULL * battery_served,
            battery_discharge=FULL * (price > 0 and price >= middle),
            store_discharge=FULL * (price > 0 or overloaded),
        )
