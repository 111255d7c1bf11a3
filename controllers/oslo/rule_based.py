"""The control of Rohde, Andresen and Nord (2018), sections 3.1.7 and 3.3."""

import math

import numpy as np

from controllers.oslo.options import COOLING_RANGE, HEATING_RANGE
from controllers.oslo.solar import SolarPriority
from orchestrator import Commands, Controller, Observation, RunContext
from orchestrator.options import within

HOUR = 3600.0
MELTING_HOURS = np.arange(-3.0, 5.0)
MELTED = np.cumsum([0, 1, 2, 3, 4, 3, 2, 1]) / 16
"""The share of the ice that has melted by each of those hours, counted from the day's peak of cooling."""
NIGHT_ENDS = 6
"""The hour at which making ice stops. From midnight the store is full after 4.6 hours."""


class RuleBased(Controller):
    """Heating mode and cooling mode, switched by the buffer tanks; solar priority; ice made at night.

    Temperatures are in K. In cooling mode the heating supply is ``setback`` lower. The mode changes when the
    other side's tank has strayed ``switch_difference`` from its set point.
    """

    horizon = "24h"

    def __init__(
        self,
        heating_supply: float = 328.15,
        cooling_supply: float = 279.15,
        setback: float = 4.0,
        switch_difference: float = 4.0,
    ) -> None:
        self.heating_supply = within("heating_supply", heating_supply, *HEATING_RANGE, "K")
        self.cooling_supply = within("cooling_supply", cooling_supply, *COOLING_RANGE, "K")
        self.setback = within("setback", setback, 0, 13, "K")
        # The plant stops a supply from straying more than 5 K, so a larger difference would never switch.
        self.switch_difference = within("switch_difference", switch_difference, 0.1, 4.9, "K")

    def start(self, context: RunContext) -> None:
        self.period = context.period
        self.solar = SolarPriority(context)
        self.ice_capacity = float(context.parameter("plant.ice.capacity"))
        self.ice_rate = float(context.parameter("plant.ice.QChargeMax"))
        self.summer_supply = max(self.heating_supply - self.setback, HEATING_RANGE[0])
        # At the ends of their ranges the plant lets the supplies stray by only 2 K.
        self.too_cold = max(self.summer_supply - self.switch_difference, HEATING_RANGE[0] - 1.9)
        self.too_warm = min(self.cooling_supply + self.switch_difference, COOLING_RANGE[1] + 1.9)
        self.cooling_mode = False
        self.switches = 0
        self.midnight = -math.inf
        self.peak = 0.0

    def step(self, obs: Observation) -> Commands:
        if self.cooling_mode:
            switch = obs["plant.THotTank"] < self.too_cold
        else:
            switch = obs["plant.TColdTank"] > self.too_warm
        if switch:
            self.cooling_mode = not self.cooling_mode
            self.switches += 1
        supply = self.summer_supply if self.cooling_mode else self.heating_supply
        charge, discharge = self._ice(obs) if self.cooling_mode else (0.0, 0.0)
        return {
            "plant.coolingMode": float(self.cooling_mode),
            "plant.THeatingSet": supply,
            "plant.TCoolingSet": self.cooling_supply,
            "plant.hotWaterShare": 1.0,
            "plant.districtShare": 0.0,
            "plant.QIceCharge": charge,
            "plant.QIceDischarge": discharge,
            **self.solar.commands(obs, self.cooling_mode, supply),
        }

    def statistics(self) -> dict[str, float]:
        """How often the mode changed."""
        return {"mode_switches": self.switches}

    def _ice(self, obs: Observation) -> tuple[float, float]:
        """The rates of freezing and of melting, in W."""
        if obs.time >= self.midnight + 24 * HOUR:
            now = obs.timestamp
            self.midnight = obs.time - (now.hour * HOUR + now.minute * 60 + now.second)
            ahead = obs.forecast("demand.space_cooling", (24 - now.hour) * HOUR, HOUR).to_numpy()
            self.peak = now.hour + float(ahead.argmax())
        hour = (obs.time - self.midnight) / HOUR
        if hour < NIGHT_ENDS:
            return min(self.ice_rate, max(self.ice_capacity - obs["plant.EIce"], 0.0) / self.period), 0.0
        # The mean of the profile over the period, so that the same ice melts whatever the period is.
        since = hour - self.peak
        before, after = np.interp([since, since + self.period / HOUR], MELTING_HOURS, MELTED)
        return 0.0, float((after - before) * self.ice_capacity / self.period)
