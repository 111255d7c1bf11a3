import math

import numpy as np
import pyomo.environ as pyo
import pytest

from controllers import MPC, fill
from controllers.solver import Solver
from orchestrator import Controller, InputError, RunContext, RunError

CONTEXT = RunContext(period=3600, step=900, duration=86400, seed=0, parameter=float, unit=str)


class Buyer(MPC):
    """Buys an amount over the horizon, at most 1 a period, where it is cheapest."""

    domain = pyo.Reals

    def build(self, context):
        m = pyo.ConcreteModel()
        periods = range(self.steps)
        m.price = pyo.Param(periods, mutable=True)
        m.amount = pyo.Param(mutable=True)
        m.buy = pyo.Var(periods, bounds=(0, 1), domain=self.domain)
        m.enough = pyo.Constraint(expr=sum(m.buy.values()) >= m.amount)
        m.cost = pyo.Objective(expr=sum(m.price[t] * m.buy[t] for t in periods))
        return m

    def update(self, model, obs):
        fill(model.price, obs["prices"])
        model.amount = obs["amount"]

    def commands(self, model, obs):
        return {"plan": [variable.value for variable in model.buy.values()]}


class Counter(Controller):
    def start(self, context):
        self.calls = 0

    def step(self, obs):
        self.calls += 1
        return {"calls": self.calls}


def started(**options):
    controller = Buyer(**{"horizon": "3h", **options})
    controller.start(CONTEXT)
    return controller


def test_the_plan_follows_the_parameters_and_the_solver_is_silent(capfd):
    controller = started()
    assert controller.step({"prices": [3, 1, 2], "amount": 1.5}) == {"plan": [0, 1, 0.5]}
    assert controller.step({"prices": np.array([1.0, 3, 2]), "amount": 0.25}) == {"plan": [0.25, 0, 0]}
    assert capfd.readouterr() == ("", "")


def test_integer_variables_come_back_whole():
    controller = Buyer("3h")
    controller.domain = pyo.Binary
    controller.start(CONTEXT)
    assert controller.step({"prices": [3, 1, 2], "amount": 1.5}) == {"plan": [0, 1, 1]}


@pytest.mark.parametrize("bad", [{"amount": 4}, {"amount": math.nan}, {"prices": [1, math.nan, 2]}])
def test_the_fallback_acts_for_a_failed_solve_only_and_is_counted(bad):
    controller = started(fallback=Counter())
    good = {"prices": [3, 1, 2], "amount": 1}
    assert controller.step(good | bad) == {"calls": 1}
    assert controller.step(good) == {"plan": [0, 1, 0]}
    assert (controller.statistics()["solves"], controller.statistics()["fallbacks"]) == (2, 1)


def test_the_fallback_acts_when_time_runs_out():
    controller = started(fallback=lambda obs: {"safe": 1}, time_limit=1e-9)
    assert controller.step({"prices": [3, 1, 2], "amount": 1}) == {"safe": 1}


def test_a_failed_solve_without_a_fallback_fails_the_run_with_its_cause():
    with pytest.raises(RunError, match="infeasible"):
        started().step({"prices": [3, 1, 2], "amount": 4})


def test_a_restored_controller_repeats_its_choices_among_equal_plans():
    controller = started(horizon="24h", fallback=Counter())
    random = np.random.default_rng(1)
    observations = [{"prices": random.integers(1, 3, 24), "amount": random.uniform(0, 30)} for _ in range(40)]
    for obs in observations[:20]:
        controller.step(obs)
    state = controller.save_state()
    first = [controller.step(obs) for obs in observations[20:]]
    for _ in range(2):
        controller.restore_state(state)
        assert controller.model.amount.value == observations[19]["amount"]
        assert [controller.step(obs) for obs in observations[20:]] == first
        assert controller.statistics()["solves"] == 40


def test_changes_to_the_structure_between_calls_are_followed():
    controller = started()
    model, obs = controller.model, {"prices": [3, 1, 2], "amount": 1}
    controller.step(obs)
    model.buy[1].fix(0.25)
    assert controller.step(obs) == {"plan": [0, 0.25, 0.75]}
    model.buy[1].unfix()
    model.buy[1].setub(0.5)
    assert controller.step(obs) == {"plan": [0, 0.5, 0.5]}
    model.rule = pyo.Constraint(expr=model.buy[2] == 0)
    assert controller.step(obs) == {"plan": [0.5, 0.5, 0]}
    model.enough.deactivate()
    assert controller.step(obs) == {"plan": [0, 0, 0]}


def test_a_quadratic_objective_finds_the_nearest_point_on_a_line():
    m = pyo.ConcreteModel()
    m.x, m.y, m.target = pyo.Var(), pyo.Var(), pyo.Param(mutable=True)
    m.line = pyo.Constraint(expr=m.x + m.y == 1)
    m.distance = pyo.Objective(expr=(m.x - m.target) ** 2 + (m.y - m.x) ** 2)
    solver = Solver(m, {})
    for target in (3, -2):
        m.target = target
        assert solver.solve(60) is None
        assert m.x.value == pytest.approx((target + 2) / 5, abs=1e-6)


def test_random_programs_reach_the_optimum_of_pyomos_own_interface():
    random = np.random.default_rng(2)
    m = pyo.ConcreteModel()
    rows, columns = range(4), range(6)
    m.a, m.b = pyo.Param(rows, columns, mutable=True), pyo.Param(rows, mutable=True)
    m.c = pyo.Param(columns, mutable=True)
    m.x = pyo.Var(columns, bounds=lambda m, j: (-1, 1 + abs(m.c[j])))
    m.x[0].domain = pyo.Integers
    m.rows = pyo.Constraint(
        rows, rule=lambda m, i: (-5, sum(m.a[i, j] * m.x[j] for j in columns) - m.b[i], 2)
    )
    m.gain = pyo.Objective(expr=sum(m.c[j] * m.x[j] for j in columns) + m.b[0], sense=pyo.maximize)
    solver = Solver(m, {})
    for _ in range(5):
        for parameter, size in ((m.a, 24), (m.b, 4), (m.c, 6)):
            fill(parameter, random.uniform(-2, 2, size))
        assert solver.solve(60) is None
        ours = m.gain()
        pyo.SolverFactory("highs").solve(m)
        assert ours == pytest.approx(m.gain(), rel=1e-4)


def test_mistakes_in_the_model_are_named():
    controller = started()
    with pytest.raises(InputError, match="'price' takes 3 values, not 2"):
        controller.step({"prices": [1, 2], "amount": 1})
    controller.model.product = pyo.Constraint(expr=controller.model.buy[0] * controller.model.buy[1] <= 1)
    with pytest.raises(InputError, match="'product' is not linear"):
        controller.step({"prices": [1, 2, 3], "amount": 1})
    with pytest.raises(InputError, match="no option 'gap'"):
        started(solver_options={"gap": 1})
    with pytest.raises(InputError, match="instance"):
        Buyer(fallback=Counter)
