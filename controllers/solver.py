"""A Pyomo model, translated once for HiGHS and solved again whenever its parameters have changed.

Pyomo's own persistent interface passes numbers one call at a time and captures the console around each
solve, which takes longer than a small problem does. It also starts from the last solve's basis, so that
among equally good plans the choice depends on the past, and a snapshot would not replay.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import highspy
import numpy as np
import pyomo.environ as pyo
from numpy.typing import NDArray
from pyomo.core.expr import DivisionExpression, NegationExpression, ProductExpression, SumExpression
from pyomo.core.expr.numvalue import is_constant
from pyomo.repn import generate_standard_repn

from orchestrator import InputError

_OPERATORS = {
    ProductExpression: operator.mul,
    DivisionExpression: operator.truediv,
    SumExpression: operator.add,
}


def _evaluator(expression: Any) -> Callable[[], Any]:
    """Plain arithmetic as nested closures, which run several times faster than Pyomo's tree walker."""
    if not callable(expression):
        return lambda: expression
    if isinstance(expression, NegationExpression):
        operand = _evaluator(expression.arg(0))
        return lambda: -operand()
    for kind, operation in _OPERATORS.items():
        if isinstance(expression, kind) and expression.nargs() == 2:
            left, right = map(_evaluator, expression.args)
            return lambda: operation(left(), right())
    return expression  # type: ignore[no-any-return]


class _Numbers:
    """A vector of Pyomo expressions, of which only those that can change are evaluated again."""

    def __init__(self, expressions: Sequence[Any]) -> None:
        self._values = np.zeros(len(expressions))
        places = []
        self._varying = []
        for place, expression in enumerate(expressions):
            if is_constant(expression):
                self._values[place] = pyo.value(expression)
            else:
                places.append(place)
                self._varying.append(_evaluator(expression))
        self._places = np.array(places, dtype=int)

    def evaluate(self) -> NDArray[np.float64]:
        self._values[self._places] = [expression() for expression in self._varying]
        return self._values


class _Matrices:
    """The model in the arrays that HiGHS takes. Fixed variables count as parameters."""

    def __init__(self, objective: Any, constraints: Sequence[Any]) -> None:
        self.variables: list[Any] = []
        self._columns: dict[int, int] = {}
        columns: list[int] = []
        starts, entries, lower, upper = [0], [], [], []
        for constraint in constraints:
            low, body, high = constraint.to_bounded_expression()
            terms = generate_standard_repn(body, compute_values=False, quadratic=False)
            if not terms.is_linear() and not terms.is_fixed():
                raise InputError(f"The MPC's constraint '{constraint.name}' is not linear, as HiGHS needs.")
            columns += map(self._column, terms.linear_vars)
            entries += terms.linear_coefs
            starts.append(len(columns))
            lower.append(-np.inf if low is None else low - terms.constant)
            upper.append(np.inf if high is None else high - terms.constant)
        self.starts, self.columns = np.array(starts, dtype=np.int32), np.array(columns, dtype=np.int32)
        self.entries, self.lower, self.upper = _Numbers(entries), _Numbers(lower), _Numbers(upper)

        terms = generate_standard_repn(objective.expr, compute_values=False)
        if terms.nonlinear_expr is not None:
            raise InputError("The MPC's objective is neither linear nor quadratic, as HiGHS needs.")
        costs = dict(zip(map(self._column, terms.linear_vars), terms.linear_coefs, strict=True))
        squares = {
            tuple(sorted(map(self._column, pair))): weight * (2 if pair[0] is pair[1] else 1)
            for pair, weight in zip(terms.quadratic_vars, terms.quadratic_coefs, strict=True)
        }
        count, pairs = len(self.variables), sorted(squares)
        self.costs = _Numbers([*(costs.get(column, 0) for column in range(count)), terms.constant])
        self.hessian = _Numbers([squares[pair] for pair in pairs])
        self.hessian_starts = np.searchsorted([pair[0] for pair in pairs], range(count + 1)).astype(np.int32)
        self.hessian_rows = np.array([pair[1] for pair in pairs], dtype=np.int32)
        self.integer = np.array([variable.is_integer() for variable in self.variables], dtype=np.int32)
        if pairs and self.integer.any():
            raise InputError(
                "HiGHS cannot solve an MPC with both a quadratic objective and integer variables."
            )

    def _column(self, variable: Any) -> int:
        if id(variable) not in self._columns:
            self._columns[id(variable)] = len(self.variables)
            self.variables.append(variable)
        return self._columns[id(variable)]


class Solver:
    """Solves one linear, mixed-integer linear or convex quadratic model, any number of times."""

    def __init__(self, model: Any, options: Mapping[str, Any]) -> None:
        self._model = model
        self._structure: list[object] = []
        self._highs = highspy.Highs()
        self._options = options
        for name, value in {"output_flag": False, **options}.items():
            if self._highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise InputError(f"HiGHS has no option '{name}' that takes {value!r}.")

    def solve(self, time_limit: float) -> str | None:
        """Load the optimum into the model's variables, or return why there is none."""
        self._follow_structure()
        if not self._pass_numbers():
            return "a parameter is not a usable number"
        highs, matrices = self._highs, self._matrices
        # For continuous problems HiGHS holds the limit against the time of all its solves together.
        spent = 0.0 if matrices.integer.any() else highs.getRunTime()
        highs.setOptionValue("time_limit", spent + time_limit)
        highs.run()
        if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            return str(highs.modelStatusToString(status)).lower()
        values = np.array(highs.getSolution().col_value)
        values = np.where(matrices.integer, values.round(), values) + 0.0  # adding zero turns -0.0 into 0.0
        for variable, value in zip(matrices.variables, values.tolist(), strict=True):
            variable.set_value(value, skip_validation=True)
        return None

    def _follow_structure(self) -> None:
        """Translate again if a constraint was added, replaced or switched, or a variable fixed or freed."""
        objectives, constraints, fixed = [], [], []
        for part in self._model.component_objects((pyo.Objective, pyo.Constraint, pyo.Var), active=True):
            if part.ctype is pyo.Var:
                fixed += [variable for variable in part.values() if variable.fixed]
            elif part.ctype is pyo.Constraint:
                constraints += [constraint for constraint in part.values() if constraint.active]
            else:
                objectives += [objective for objective in part.values() if objective.active]
        if len(objectives) != 1:
            raise InputError(f"The MPC's model needs one active objective, and has {len(objectives)}.")
        self._sense = int(objectives[0].sense)
        structure = [objectives[0].expr, *(constraint.expr for constraint in constraints), *fixed]
        if len(structure) != len(self._structure) or not all(map(operator.is_, structure, self._structure)):
            self._matrices = _Matrices(objectives[0], constraints)
            self._structure = structure
            if "presolve" not in self._options:
                # On a continuous problem of this size, presolving takes longer than solving.
                self._highs.setOptionValue("presolve", "choose" if self._matrices.integer.any() else "off")

    def _pass_numbers(self) -> bool:
        matrices = self._matrices
        costs, entries, hessian = (n.evaluate() for n in (matrices.costs, matrices.entries, matrices.hessian))
        lower, upper = matrices.lower.evaluate(), matrices.upper.evaluate()
        bounds = [variable.bounds for variable in matrices.variables]
        low = np.array([-np.inf if bound is None else bound for bound, _ in bounds], dtype=float)
        high = np.array([np.inf if bound is None else bound for _, bound in bounds], dtype=float)
        if np.isnan(np.concatenate([costs, entries, hessian, lower, upper, low, high])).any():
            return False
        status = self._highs.passModel(
            len(low), len(lower), len(entries), len(hessian),
            int(highspy.MatrixFormat.kRowwise), int(highspy.HessianFormat.kTriangular), self._sense,
            costs[-1], costs[:-1], low, high, lower, upper,
            matrices.starts, matrices.columns, entries,
            matrices.hessian_starts, matrices.hessian_rows, hessian,
            matrices.integer,
        )  # fmt: skip
        return bool(status != highspy.HighsStatus.kError)
