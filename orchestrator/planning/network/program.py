"""A linear program over design days: hourly flows, capacities, and stores that last through the seasons."""

from typing import Any

import numpy as np

from orchestrator.errors import InputError, RunError
from orchestrator.planning.network.design_days import DAY, DesignDays
from orchestrator.planning.network.parameters import Parameters

Flow = list[Any]
"""A Pyomo variable, an expression or a number for each hour of the design days, in kW."""


class Program:
    """Collects variables, constraints and annual costs in a Pyomo model, and solves it with HiGHS."""

    def __init__(self, days: DesignDays, parameters: Parameters) -> None:
        import pyomo.environ as pyo

        self.days, self.parameters = days, parameters
        self.hours = range(len(days.air))
        self.capacities: dict[tuple[str, int | None], Any] = {}
        """By device, and by building where it stands in one."""
        self.costs: dict[str, Any] = {}
        """EUR a year, by what they pay for."""
        self._model = pyo.ConcreteModel()
        self._model.amounts = pyo.VarList(domain=pyo.NonNegativeReals)
        self._model.rules = pyo.ConstraintList()

    def variable(self, low: float | None = 0, high: float | None = None) -> Any:
        import pyomo.environ as pyo

        variable = self._model.amounts.add()
        if low is None:
            variable.domain = pyo.Reals
        variable.bounds = (low, high)
        variable.value = 0  # The solver sets no value on a variable that nothing refers to.
        return variable

    def flow(self, high: float | None = None) -> Flow:
        return [self.variable(0, high) for _ in self.hours]

    def require(self, *relations: Any) -> None:
        for relation in relations:
            self._model.rules.add(relation)

    def limit(self, flow: Flow, capacity: Any) -> None:
        self.require(*(value <= capacity for value in flow))

    def pay(self, item: str, cost: Any) -> None:
        self.costs[item] = self.costs.get(item, 0.0) + cost

    def capacity(self, name: str, building: int | None = None, high: float | None = None) -> Any:
        """The size of a device of the parameters, which is paid for."""
        device = getattr(self.parameters, name)
        limits = [limit for limit in (high, device.max_capacity) if limit is not None]
        size = self.capacities[name, building] = self.variable(0, min(limits, default=None))
        self.pay(name, self.parameters.annual_cost(device) * size)
        return size

    def seasonal_store(self, gain: Flow, capacity: Any) -> Flow:
        """Keep a store between empty and ``capacity`` on every real day, and end the year as it began.

        Its content is that at the day's start plus the design day's change since (Kotzur et al., 2018). That
        is exact, as no gain depends on the content. Returns the content at the end of each real hour.
        """
        since = [self.variable(None) for _ in self.hours]
        lowest = [self.variable(None, 0) for _ in self.hours[::DAY]]
        highest = [self.variable() for _ in lowest]
        for t in self.hours:
            self.require(
                since[t] == (since[t - 1] if t % DAY else 0) + gain[t],
                lowest[t // DAY] <= since[t],
                since[t] <= highest[t // DAY],
            )
        calendar = self.days.calendar.tolist()
        start = [self.variable() for _ in calendar]
        for day, design in enumerate(calendar):
            self.require(
                start[(day + 1) % len(calendar)] == start[day] + since[design * DAY + DAY - 1],
                start[day] + lowest[design] >= 0,
                start[day] + highest[design] <= capacity,
            )
        return [
            start[day] + since[design * DAY + t] for day, design in enumerate(calendar) for t in range(DAY)
        ]

    def solve(self, system: str) -> None:
        """Minimise the total annualised cost (eq. B.1)."""
        import pyomo.environ as pyo
        from pyomo.contrib.solver.common.results import TerminationCondition as End
        from pyomo.contrib.solver.solvers.highs import Highs

        self._model.cost = pyo.Objective(expr=sum(self.costs.values()))
        result = Highs().solve(
            self._model,
            load_solutions=False,
            raise_exception_on_nonoptimal_result=False,
        )
        end = result.termination_condition
        if end in (End.provenInfeasible, End.infeasibleOrUnbounded, End.unbounded):
            raise InputError(
                f"The {system} has no cheapest design. Either the max_capacity of its devices is too low to "
                "meet the demands, or the prices reward using electricity without limit."
            )
        if end != End.convergenceCriteriaSatisfied:
            raise RunError(f"HiGHS did not solve the design of the {system}: {end.name}.")
        result.solution_loader.load_vars()


def solved(terms: list[Any]) -> np.ndarray:
    """The values of a solved flow, without the solver's noise around zero."""
    import pyomo.environ as pyo

    values = np.array([pyo.value(term) for term in terms], dtype=float)
    return np.where(np.abs(values) < 1e-7, 0.0, values)
