"""The dispatch of Moll et al. (eqs. 1 to 16) in Pyomo, for a whole season or an MPC's horizon."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from orchestrator.errors import unknown
from orchestrator.planning.storage.checks import Array
from orchestrator.planning.storage.equipment import BATTERY, TANK, Chiller, Store

OBJECTIVES = ("imports", "printed")

# Weights in units of the mean price. The first three only choose among equally cheap plans: fill the stores
# early, never discharge for nothing, and spend the tank before the battery at any EER. The last puts
# comfort before any price.
_HOLDING_REWARD = 1e-4
_DISCHARGE_PENALTY = 1e-3
_TANK_WEIGHT = 0.02
_SHORTFALL_PENALTY = 1e3


@dataclass(frozen=True)
class Conditions:
    """Means over each step, and the stores' usable kWh at the start."""

    demand: Array
    pumping: Array
    surplus: Array
    """PV minus the site's other load."""
    price: Array
    temperature: Array | None = None
    """Outdoor air. Without it the chiller keeps its rated EER."""
    battery: float = 0.0
    tank: float = 0.0


@dataclass(frozen=True)
class DispatchProblem:
    """Builds the model once, and turns conditions into the values of its mutable parameters.

    The ``printed`` objective is eq. 2, which prices all of the plant's electricity that the battery does
    not supply. With ``imports`` the plant uses the surplus first, the stores take what is left, and only
    what is then bought has a price. The linear model follows the chiller's curve along its secants.
    """

    chiller: Chiller
    battery: Store = BATTERY
    tank: Store = TANK
    hours: float = 1.0
    objective: str = "imports"
    grid_charging: bool = False
    nonlinear: bool = False

    def __post_init__(self) -> None:
        if self.objective not in OBJECTIVES:
            raise unknown("objective", self.objective, OBJECTIVES)

    def build(self, steps: int) -> Any:
        import pyomo.environ as pyo

        battery, tank, hours, printed = self.battery, self.tank, self.hours, self.objective == "printed"
        m = pyo.ConcreteModel()
        m.steps = pyo.RangeSet(0, steps - 1)
        for name in self._values(Conditions(*np.zeros((4, 1)))):
            m.add_component(name, pyo.Param(m.steps, mutable=True, initialize=1.0, within=pyo.Any))
        m.battery_start = pyo.Param(mutable=True, initialize=0.0)
        m.tank_start = pyo.Param(mutable=True, initialize=0.0)

        def variable(limit: Any) -> Any:
            indexed = isinstance(limit, pyo.Param)
            return pyo.Var(m.steps, initialize=0.0, bounds=lambda _, t: (0, limit[t] if indexed else limit))

        m.battery_charge = variable(m.battery_charge_limit)  # x1; eqs. 3 and 6
        m.tank_charge = variable(m.tank_charge_limit)  # x2; eqs. 3, 6 and 9
        m.battery_to_chiller = variable(m.battery_discharge_limit)  # x3; eq. 3
        m.tank_discharge = variable(m.tank_discharge_limit)  # x4; eqs. 3 and 14
        m.battery_level = variable(battery.capacity)  # x5; eq. 4
        m.tank_level = variable(tank.capacity)  # x6; eq. 5
        m.battery_to_pumps = variable(m.pump_supply_limit)  # x7; eqs. 3 and 11
        m.relief = variable(m.shortfall)  # the tank's help with demand beyond the chiller, where eq. 9 fails
        m.bought = variable(None)  # eq. 16
        if self.nonlinear:
            m.serving, m.charging = pyo.Var(m.steps), pyo.Var(m.steps, initialize=0.0)
        m.need = pyo.Expression(m.steps)
        m.rules = pyo.ConstraintList()

        holding = _HOLDING_REWARD * min(1, 400 / steps)  # or a season of it would rival a price
        costs = []
        for t in m.steps:
            serving, charging = self._chiller_power(m, t)
            battery_out = m.battery_to_chiller[t] + m.battery_to_pumps[t]
            tank_out = m.tank_discharge[t] + m.relief[t]
            battery_before = m.battery_level[t - 1] if t else m.battery_start
            tank_before = m.tank_level[t - 1] if t else m.tank_start
            battery_in = battery.charge_efficiency * m.battery_charge[t]
            tank_in = tank.charge_efficiency * m.tank_charge[t]
            need = serving + charging + m.pumping[t] - battery_out
            m.need[t] = need if printed else need + m.battery_charge[t] - m.surplus[t]

            m.rules.add(hours * battery_out <= battery_before)  # eq. 7
            m.rules.add(hours * tank_out <= tank_before)  # eq. 8
            if not self.grid_charging:
                m.rules.add(m.battery_charge[t] + charging <= m.spare[t])  # eq. 10
            battery_change = battery_in - battery_out / battery.discharge_efficiency
            m.rules.add(m.battery_level[t] == battery_before + hours * battery_change)  # eq. 12
            tank_change = tank_in - tank_out / tank.discharge_efficiency
            m.rules.add(m.tank_level[t] == tank_before + hours * tank_change)  # eq. 13
            m.rules.add(m.battery_to_chiller[t] <= serving)  # eq. 15
            m.rules.add(m.bought[t] >= m.need[t])
            m.rules.add(tank_out <= tank.rate)
            if not printed:
                m.rules.add(battery_out <= battery.rate)  # x3 and x7 pass through one converter
            costs.append(
                m.positive_price[t] * m.bought[t]
                + m.negative_price[t] * m.need[t]
                + _DISCHARGE_PENALTY * (battery_out + _TANK_WEIGHT * m.tank_discharge[t])
                - holding * (m.battery_level[t] + _TANK_WEIGHT * m.tank_level[t])
                - _SHORTFALL_PENALTY * m.relief[t]
            )
        m.cost = pyo.Objective(expr=sum(costs))  # eq. 2
        return m

    def update(self, model: Any, conditions: Conditions) -> None:
        for name, values in self._values(conditions).items():
            for parameter, value in zip(model.component(name).values(), values.tolist(), strict=True):
                parameter.set_value(value)
        model.battery_start = min(max(conditions.battery, 0.0), self.battery.capacity)
        model.tank_start = min(max(conditions.tank, 0.0), self.tank.capacity)
        if self.nonlinear:
            model.serving.set_values(model.chiller_power.extract_values())

    def _chiller_power(self, m: Any, t: int) -> tuple[Any, Any]:
        """Pel[demand - x4], and the electricity that charging the tank adds to it."""
        if not self.nonlinear:
            serving = m.chiller_power[t] - m.discharge_slope[t] * m.tank_discharge[t]
            return serving, m.charge_slope[t] * m.tank_charge[t]

        def power(cooling: Any) -> Any:
            return cooling * self.chiller.input_ratio(cooling, m.full_cooling[t], m.full_ratio[t])

        load = m.served[t] - m.tank_discharge[t]
        # With the two as variables, each curve is written once and every other rule stays linear.
        serving, charging = m.serving[t], m.charging[t]
        m.rules.add(serving == power(load))
        if self.objective == "printed":
            m.rules.add(charging == power(m.tank_charge[t]))
        else:
            m.rules.add(serving + charging == power(load + m.tank_charge[t]))
        return serving, charging

    def _values(self, c: Conditions) -> dict[str, Array]:
        printed = self.objective == "printed"
        if c.temperature is None:
            full_cooling = np.full(len(c.demand), self.chiller.capacity)
            full_ratio = np.full(len(c.demand), 1 / self.chiller.eer)
        else:
            full_cooling, full_ratio = self.chiller.full_load(c.temperature)

        def power(cooling: Array) -> Array:
            if c.temperature is None:
                return np.asarray(cooling * full_ratio)
            return np.asarray(cooling * self.chiller.input_ratio(cooling, full_cooling, full_ratio))

        def slope(low: Array, width: Array) -> Array:
            width = np.maximum(width, 1e-3)
            return (power(low + width) - power(low)) / width

        capacity = np.minimum(full_cooling, self.chiller.capacity)
        served = np.minimum(c.demand, capacity)
        chiller_power, surplus = power(served), np.maximum(c.surplus, 0)
        spare = surplus if printed else np.maximum(surplus - chiller_power - c.pumping, 0)
        may_charge = (spare > 0) | self.grid_charging
        # Discharging into a surplus or at a negative price can only serve to burn energy in the stores'
        # losses, by charging at the same time. The plant cannot do that.
        may_discharge = ((spare == 0) & (c.price >= 0)) | printed
        most_in, most_out = np.minimum(self.tank.rate, capacity - served), np.minimum(self.tank.rate, served)
        price = c.price / (np.abs(c.price).mean() or 1.0)
        values = {
            "pumping": c.pumping,
            "surplus": surplus,
            "spare": spare,
            "shortfall": c.demand - served,
            "chiller_power": chiller_power,
            "positive_price": np.maximum(price, 0),
            # With PV to spare, more load is not more import, so a negative price pays nothing.
            "negative_price": np.minimum(price, 0) * ((spare == 0) | printed),
            "battery_charge_limit": self.battery.rate * may_charge,
            "battery_discharge_limit": self.battery.rate * may_discharge,
            "pump_supply_limit": np.minimum(self.battery.rate, c.pumping) * may_discharge,
            "tank_charge_limit": most_in * may_charge,
            "tank_discharge_limit": most_out * may_discharge,
        }
        if self.nonlinear:
            return values | {"served": served, "full_cooling": full_cooling, "full_ratio": full_ratio}
        return values | {
            "charge_slope": slope(served * (not printed), most_in),
            "discharge_slope": slope(served - most_out, most_out),
        }
