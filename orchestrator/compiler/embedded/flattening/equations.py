"""Turns the equation sections of a class into scalar equations."""

from collections.abc import Sequence
from dataclasses import replace

from orchestrator.compiler.embedded.faults import ModelError, located
from orchestrator.compiler.embedded.flat import Equation, Variable
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.arrays import Value
from orchestrator.compiler.embedded.flattening.components import convert
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.flattening.expressions import Evaluator
from orchestrator.compiler.embedded.flattening.statements import paired_outputs
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import Scalar, Symbol, Term, Variability, apply, choose, common_kind

_Branches = Sequence[tuple[syntax.Expression, Sequence[syntax.Clause]]]


def has_connect(clause: syntax.Clause) -> bool:
    if isinstance(clause, syntax.For):
        return any(map(has_connect, clause.body))
    if isinstance(clause, syntax.Branches):
        return any(
            has_connect(inner) for _, body in (*clause.branches, (None, clause.otherwise)) for inner in body
        )
    return isinstance(clause, syntax.Connect)


class Equations:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator

    def of(self, clauses: Sequence[syntax.Clause], context: Context) -> list[Equation]:
        found = []
        for clause in clauses:
            with located(clause.place):
                found += self._clause(clause, replace(context, place=clause.place))
        return found

    def equate(self, left: Value, right: Value, context: Context) -> list[Equation]:
        found = []

        def add(one: Scalar, other: Scalar) -> None:
            kind = common_kind(one, other)
            whole_number = isinstance(one, Variable) and one.kind == "Integer"
            if whole_number and kind == "Real" and not isinstance(other, Variable):
                raise ModelError(f"The Integer {one.name} cannot equal a Real expression. Use integer().")
            if kind == "Real":
                found.append(Equation(one, other, context.place))
            elif kind != "String":
                watched = self._evaluator.events.watched
                found.append(Equation(watched(one, context), watched(other, context), context.place))

        arrays.each_scalar(add, left, right)
        return found

    def _clause(self, clause: syntax.Clause, context: Context) -> list[Equation]:
        evaluator = self._evaluator
        match clause:
            case syntax.Equality(left=syntax.Operation("tuple", targets), right=syntax.Call() as call):
                pairs = paired_outputs(targets, evaluator.functions.call(call, context))
                return [
                    e
                    for t, value in pairs
                    for e in self.equate(evaluator.evaluate(t, context), value, context)
                ]
            case syntax.Equality():
                return self.equate(
                    evaluator.evaluate(clause.left, context),
                    evaluator.evaluate(clause.right, context),
                    context,
                )
            case syntax.For():
                values = evaluator.loop(clause.values, context)
                return [
                    e for v in values for e in self.of(clause.body, context.with_iterator(clause.iterator, v))
                ]
            case syntax.Branches(keyword="if"):
                return self._if(clause.branches, clause.otherwise, context)
            case syntax.Branches(keyword="when") if not context.in_when:
                return self._when(clause.branches, context)
            case syntax.Connect() if context.guard is True:
                evaluator.connections.connect(clause, context)
            case syntax.Invoke():
                evaluator.functions.call(clause.call, context)
            case _:
                raise ModelError("This cannot stand under a condition that changes at run time.")
        return []

    def _if(
        self, branches: _Branches, otherwise: Sequence[syntax.Clause], context: Context
    ) -> list[Equation]:
        if not branches:
            return self.of(otherwise, context)
        condition, body = self._evaluator.evaluate(branches[0][0], context), branches[0][1]

        def both() -> list[Equation]:
            then = self.of(body, context.given(condition))
            rest = self._if(branches[1:], otherwise, context.given(apply("not", condition)))
            return _merge(condition, then, rest)

        def one(taken: bool) -> list[Equation]:
            return self.of(body, context) if taken else self._if(branches[1:], otherwise, context)

        return self._evaluator.attempt(condition, both, one)

    def _when(self, branches: _Branches, context: Context) -> list[Equation]:
        evaluator, rest = self._evaluator, context
        if context.guard is not True:
            raise ModelError("A when-clause cannot stand under a condition that changes at run time.")
        active: list[tuple[Scalar, dict[Variable, Equation]]] = []
        for condition, body in branches:
            fires = evaluator.events.fires(
                arrays.elements_of(evaluator.evaluate(condition, context)), context
            )
            equations = self.of(body, replace(rest.given(fires), in_when=True))
            if not all(isinstance(equation.left, Variable) for equation in equations):
                raise ModelError("Each equation in a when-clause must have one variable on its left side.")
            active.append((fires, {equation.left: equation for equation in equations}))
            if active[-1][1].keys() != active[0][1].keys() or len(active[-1][1]) < len(equations):
                raise ModelError("Each branch of a when-clause must define the same variables, once each.")
            rest = rest.given(apply("not", fires))
        found = []
        for variable, first in active[0][1].items():
            variable.discrete = True
            value = evaluator.events.previous(variable)
            for fires, defined in reversed(active):
                value = choose(fires, convert(defined[variable].right, variable.kind, variable.name), value)
            found.append(Equation(variable, value, first.place, assigns=True))
        return found


def _merge(condition: Term, then: list[Equation], otherwise: list[Equation]) -> list[Equation]:
    """Equations that switch between two branches. Those for the same variable are paired first."""
    if len(then) != len(otherwise):
        raise ModelError("The branches of an if-equation must have the same number of equations.")
    merged, unpaired, remaining = [], [], list(otherwise)
    for equation in then:
        twin = next((e for e in remaining if e.left is equation.left and isinstance(e.left, Symbol)), None)
        if twin:
            remaining = [other for other in remaining if other is not twin]
            merged.append(replace(equation, right=choose(condition, equation.right, twin.right)))
        else:
            unpaired.append(equation)
    if unpaired and condition.variability == Variability.PARAMETER:
        raise ModelError("The branches of this if-equation differ in structure.")
    for one, other in zip(unpaired, remaining, strict=True):
        residuals = (apply("-", equation.left, equation.right) for equation in (one, other))
        merged.append(Equation(choose(condition, *residuals), 0.0, one.place))
    return merged
