"""The linear program of the predictive controller, in kW, kWh, K and NOK."""

from typing import Any

from controllers.oslo.prediction import Array

KWH = 3.6e6
RAMP = 2.0
"""Fastest change of a supply temperature, in K an hour. A larger step would wake the idle borehole pump."""
MOVE_PRICE = 0.05
"""NOK for each kWh that a store takes in or gives up, for the pumping that a surge costs (assumed)."""


def build_program(
    slots: int,
    hours: float,
    heating_levels: Array,
    cooling_levels: Array,
    district_levels: int,
    hot_tank: float,
    cold_tank: float,
    ice_capacity: float,
    most_freezing: float,
    most_melting: float,
) -> Any:
    """A plan of ``slots`` slots of ``hours`` each. The tanks' heat capacities are in kWh/K.

    A setting is a weighted mean of its levels, so its cost is piecewise linear. The buffer tanks are in
    series with the heat pumps: raising the heating supply charges one, and lowering the cooling supply the
    other.
    """
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    times = model.times = pyo.RangeSet(0, slots - 1)
    last = slots - 1
    costs: list[Any] = []

    def parameter(name: str, *index: Any) -> Any:
        model.add_component(name, pyo.Param(*index, mutable=True, initialize=0.0))
        return model.component(name)

    def variable(name: str, *index: Any, bounds: tuple[float | None, float | None] = (0, None)) -> Any:
        model.add_component(name, pyo.Var(*index, bounds=bounds))
        return model.component(name)

    model.rules = pyo.ConstraintList()
    require = model.rules.add

    def choice(name: str, count: int) -> Any:
        levels = range(count)
        weight, cost = variable(f"{name}_weight", times, levels), parameter(f"{name}_cost", times, levels)
        for t in times:
            require(sum(weight[t, i] for i in levels) == 1)
            costs.extend(hours * cost[t, i] * weight[t, i] for i in levels)
        return weight

    choice("district", district_levels)
    for name, levels, stored, price in (
        ("heating", heating_levels.tolist(), hot_tank, parameter("heat_price", times)),
        ("cooling", cooling_levels.tolist(), -cold_tank, parameter("cold_price", times)),
    ):
        weight, now = choice(name, len(levels)), parameter(f"{name}_now")
        supply = variable(name, times)
        rise, fall = (variable(f"{name}_{way}", times, bounds=(0, RAMP * hours)) for way in ("rise", "fall"))
        for t in times:
            require(supply[t] == sum(level * weight[t, i] for i, level in enumerate(levels)))
            require(supply[t] == (supply[t - 1] if t else now) + rise[t] - fall[t])
            # What a tank holds at the end is worth what it would cost then.
            costs.append((price[t] - price[last]) * stored * (rise[t] - fall[t]))
            costs.append(MOVE_PRICE * abs(stored) * (rise[t] + fall[t]))

    freezing = variable("freezing", times, bounds=(0, most_freezing))
    melting = variable("melting", times, bounds=(0, most_melting))
    ice, ice_now = variable("ice", times), parameter("ice_now")
    ice_price, load, spare = (parameter(name, times) for name in ("ice_price", "cooling_load", "brine_spare"))
    for t in times:
        require(ice[t] == (ice[t - 1] if t else ice_now) + hours * (freezing[t] - melting[t]))
        require(ice[t] <= ice_capacity + 1)
        require(melting[t] <= load[t])
        require(freezing[t] <= spare[t])
        costs.append(hours * (ice_price[t] + MOVE_PRICE) * freezing[t])
        costs.append(-hours * model.cold_price[t] * melting[t])

    model.cost = pyo.Objective(expr=pyo.quicksum(costs))
    return model
