"""The cheapest way to run a battery and a tank through a season that is known in advance."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from orchestrator.errors import InputError, RunError, unknown
from orchestrator.planning.storage.checks import Array, require_between, step_hours, values_of
from orchestrator.planning.storage.equipment import BATTERY, TANK, Chiller, Store
from orchestrator.planning.storage.formulation import Conditions, DispatchProblem
from orchestrator.planning.storage.ipopt import solve_with_ipopt


@dataclass(frozen=True)
class Dispatch:
    """An optimal schedule. Costs are those of the cooling plant alone, in the prices' currency."""

    schedule: pd.DataFrame
    """In kW: ``battery_charge``, ``battery_discharge``, ``tank_charge``, ``tank_discharge``, the electricity
    ``bought`` and the cooling ``unmet``. In kWh at the end of the row: ``battery_level``, ``tank_level``."""
    cost: float
    cost_without_storage: float

    @property
    def saving(self) -> float:
        return self.cost_without_storage - self.cost


def optimal_dispatch(
    data: pd.DataFrame,
    *,
    chiller: Chiller | None = None,
    battery: Store = BATTERY,
    tank: Store = TANK,
    pump_share: float = 0.1,
    objective: str = "imports",
    grid_charging: bool = False,
    nonlinear: bool = False,
) -> Dispatch:
    """Solve eqs. 1 to 16 of Moll et al. over all rows, from empty stores.

    ``data`` has the columns ``demand`` (cooling), ``surplus`` (PV minus other load) and ``price``. With
    ``temperature`` the chiller follows its curves. Without ``pumping``, pumps take ``pump_share`` of the
    plant's electricity at the rated EER. ``nonlinear`` keeps the quadratic part-load curve, for IPOPT.
    """
    chiller = chiller or Chiller()
    conditions = _conditions(data, chiller, pump_share)
    if nonlinear and conditions.temperature is None:
        raise InputError("The nonlinear dispatch needs the outdoor temperature, for the chiller's curves.")
    hours = step_hours(data.index)
    problem = DispatchProblem(chiller, battery, tank, hours, objective, grid_charging, nonlinear)
    model = problem.build(len(data))
    problem.update(model, conditions)

    def read(name: str) -> Array:
        return np.array([entry() for entry in model.component(name).values()], dtype=float)

    def cost() -> float:
        return float(hours * conditions.price @ read("need").clip(min=0))

    cost_without_storage = cost()  # the variables start with both stores idle
    if nonlinear:
        solve_with_ipopt(model)
    else:
        _solve_with_highs(model)
    schedule = {
        "battery_charge": read("battery_charge"),
        "battery_discharge": read("battery_to_chiller") + read("battery_to_pumps"),
        "tank_charge": read("tank_charge"),
        "tank_discharge": read("tank_discharge") + read("relief"),
        "battery_level": read("battery_level"),
        "tank_level": read("tank_level"),
        "bought": read("need"),
        "unmet": read("shortfall") - read("relief"),
    }
    return Dispatch(pd.DataFrame(schedule, index=data.index).clip(lower=0), cost(), cost_without_storage)


def _conditions(data: pd.DataFrame, chiller: Chiller, pump_share: float) -> Conditions:
    require_between("pumps' share", pump_share, 0, 0.99)
    for name in ("demand", "surplus", "price"):
        if name not in data:
            raise unknown("column", name, map(str, data.columns))
    demand = values_of(data["demand"], "demand")
    pumping = demand / chiller.eer * pump_share / (1 - pump_share)
    temperature = (
        values_of(data["temperature"], "temperature", signed=True) if "temperature" in data else None
    )
    if temperature is not None and temperature.max() > 70:
        raise InputError(f"The outdoor temperature reaches {temperature.max():g}; give it in °C.")
    return Conditions(
        demand=demand,
        pumping=values_of(data["pumping"], "pumping") if "pumping" in data else pumping,
        surplus=values_of(data["surplus"], "surplus", signed=True),
        price=values_of(data["price"], "price", signed=True),
        temperature=temperature,
    )


def _solve_with_highs(model: Any) -> None:
    import pyomo.environ as pyo

    results = pyo.SolverFactory("highs").solve(model, load_solutions=False)
    if not pyo.check_optimal_termination(results):
        raise RunError(f"HiGHS found no optimal dispatch ({results.solver.termination_condition}).")
    model.solutions.load_from(results)
