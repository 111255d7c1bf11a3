"""A schedule made in advance, played to the plant without feedback."""

import pandas as pd

from controllers.uib.commands import store_commands
from orchestrator import Commands, Controller, Observation


class Replay(Controller):
    """Plays an hourly ``Dispatch.schedule`` whose first row is the run's first hour. It idles outside it."""

    def __init__(self, schedule: pd.DataFrame, plant: str = "plant", grid_charging: bool = False) -> None:
        names = ["battery_charge", "battery_discharge", "tank_charge", "tank_discharge"]
        self._watts = schedule[names].to_numpy() * 1e3
        self.plant = plant
        self.grid_charging = grid_charging

    def step(self, obs: Observation) -> Commands:
        if not 0 <= (hour := int(obs.time // 3600)) < len(self._watts):
            return store_commands(self.plant)
        battery_in, battery_out, tank_in, tank_out = self._watts[hour].tolist()
        return store_commands(
            self.plant,
            battery_charge=battery_in,
            battery_discharge=battery_out,
            store_charge=tank_in,
            store_discharge=tank_out,
            from_grid=self.grid_charging,
        )
