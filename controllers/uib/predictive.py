"""The dispatch of Moll et al. (eqs. 1 to 16) on a receding horizon."""

from typing import Any

import numpy as np

from controllers.mpc import MPC
from controllers.uib.commands import FULL, store_commands
from controllers.uib.prediction import SIGNALS, PredictionModel
from controllers.uib.rules import RuleBased
from orchestrator import Commands, Observation, RunContext
from orchestrator.durations import Duration
from orchestrator.options import flag
from orchestrator.planning.storage import Conditions, DispatchProblem

_NOTHING = 1e-4  # kW or kWh, well above the solver's tolerance


class Predictive(MPC):
    """Solves the linear dispatch over the horizon, and hands its first period to the plant's interlocks."""

    def __init__(
        self,
        plant: str = "plant",
        horizon: Duration = "24h",
        grid_charging: bool = False,
        time_limit: Duration = "60s",
    ) -> None:
        super().__init__(horizon, RuleBased(plant, grid_charging=grid_charging), time_limit)
        self.plant = plant
        self.grid_charging = flag("grid_charging", grid_charging)

    def build(self, context: RunContext) -> Any:
        self._prediction = known = PredictionModel.read(context.parameter, self.plant)
        self._end = context.duration
        self._problem = DispatchProblem(
            known.chiller, known.battery, known.tank, self.period / 3600, grid_charging=self.grid_charging
        )
        return self._problem.build(self.steps)

    def update(self, model: Any, obs: Observation) -> None:
        known = self._prediction
        forecast = obs.forecast(SIGNALS, self.horizon, average=True).to_numpy().T
        columns = known.columns(dict(zip(SIGNALS, forecast, strict=True)))
        # Eq. 2 ends with the season, so nothing is held back for a dear hour that the run never reaches.
        columns["price"][obs.time + self.period * np.arange(self.steps) >= self._end] = 0
        conditions = Conditions(
            **columns,
            battery=obs[f"{self.plant}.socBattery"] * known.battery.capacity,
            tank=obs[f"{self.plant}.socStore"] * known.tank.capacity,
        )
        self._problem.update(model, conditions)

    def commands(self, model: Any, obs: Observation) -> Commands:
        battery_in, tank_in = model.battery_charge[0].value, model.tank_charge[0].value
        battery_out = model.battery_to_chiller[0].value + model.battery_to_pumps[0].value
        tank_out = model.tank_discharge[0].value + model.relief[0].value
        buys = model.need[0]() > _NOTHING
        if self.grid_charging and buys and battery_in + tank_in > _NOTHING:
            return store_commands(
                self.plant,
                battery_charge=battery_in * 1e3,
                store_charge=tank_in * 1e3,
                battery_discharge=battery_out * 1e3,
                store_discharge=tank_out * 1e3,
                from_grid=True,
            )

        # The plan holds means over the period. Where it means "all that is needed" or "all there is", the
        # interlocks get a free hand, so that they follow the load within the period.
        paid = model.positive_price[0].value > 0
        covers = paid and not buys
        battery_spent = paid and model.battery_level[0].value < _NOTHING
        tank_spent = paid and model.tank_level[0].value < _NOTHING
        tank_covers = covers and battery_out < _NOTHING
        tank_fills = model.tank_level[0].value > self._problem.tank.capacity - _NOTHING
        return store_commands(
            self.plant,
            battery_charge=FULL,
            store_charge=FULL if tank_fills else tank_in * 1e3,
            battery_discharge=FULL if covers or battery_spent else battery_out * 1e3,
            store_discharge=FULL if tank_covers or tank_spent else tank_out * 1e3,
        )
