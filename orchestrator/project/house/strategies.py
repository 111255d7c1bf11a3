"""Two ways to heat the room."""

from orchestrator import Commands, Controller, Observation


class Thermostat(Controller):
    """Full power below the set point, none above it."""

    def __init__(self, setpoint: float = 294.15, power: float = 8000.0) -> None:
        self.setpoint, self.power = setpoint, power

    def step(self, obs: Observation) -> Commands:
        return {"room.QHeat": self.power if obs["room.T"] < self.setpoint else 0.0}


class Preheat(Thermostat):
    """Warms the room a little more while electricity is cheaper than in the hours ahead."""

    horizon = "6h"

    def step(self, obs: Observation) -> Commands:
        ahead = obs.forecast(["prices.price"], self.horizon)["prices.price"]
        shift = 0.8 if obs["prices.price"] < ahead.mean() else -0.5
        return {"room.QHeat": self.power if obs["room.T"] < self.setpoint + shift else 0.0}
