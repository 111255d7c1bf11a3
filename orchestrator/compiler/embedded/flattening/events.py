"""The operators that tie a model to time: relations, rounding, der, pre, sample and when-conditions."""

from orchestrator.compiler.embedded.calculus import time_derivative
from orchestrator.compiler.embedded.faults import ModelError, unsupported
from orchestrator.compiler.embedded.flat import FlatModel, Held, Sampler, Variable
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.terms import (
    NUMERIC,
    Scalar,
    Symbol,
    Term,
    Variability,
    apply,
    kind_of,
    symbols_in,
    total,
    variability_of,
)


class Events:
    def __init__(self, model: FlatModel) -> None:
        self._model = model
        self._differentiated = 0

    def mark(self) -> tuple[int, int, int]:
        """A point that ``undo`` can return to. Whatever else a discarded branch made stays unused."""
        return self._differentiated, len(self._model.assertions), len(self._model.resets)

    def undo(self, mark: tuple[int, int, int]) -> None:
        self._differentiated = mark[0]
        del self._model.assertions[mark[1] :], self._model.resets[mark[2] :]

    def differentiated_since(self, mark: tuple[int, int, int]) -> bool:
        return self._differentiated > mark[0]

    def relation(self, operator: str, left: Scalar, right: Scalar, context: Context) -> Scalar:
        live = apply(operator, left, right)
        if not self._causes_events(live, context) or operator in ("==", "<>") or kind_of(left) not in NUMERIC:
            return live
        self._model.held.append(Held.of_relation(live, left, right, self._model.time, context.place))
        return self._model.held[-1].symbol

    def rounded(self, operator: str, value: Scalar, context: Context) -> Scalar:
        """``floor`` or ``ceil``, as an Integer."""
        live = apply(operator, value)
        if not self._causes_events(live, context):
            return live
        self._model.held.append(Held.of_rounding(live, operator, value, context.place))
        return self._model.held[-1].symbol

    def watched(self, value: Scalar, context: Context) -> Scalar:
        """A discrete value whose changes cause events though nothing in it does, as in a function."""
        if kind_of(value) == "Real" or not self._causes_events(value, context):
            return value
        symbol = Symbol("watched", kind_of(value), Variability.DISCRETE)
        self._model.held.append(Held(symbol, value, 0.0, 1.0, context.place))
        return symbol

    @staticmethod
    def _causes_events(live: Scalar, context: Context) -> bool:
        return context.events and not context.in_when and variability_of(live) == Variability.CONTINUOUS

    def derivative(self, value: Scalar) -> Scalar:
        self._differentiated += 1
        return time_derivative(value, self._derivative_of)

    def _derivative_of(self, symbol: Symbol) -> Scalar:
        if symbol is self._model.time:
            return 1.0
        if not isinstance(symbol, Variable):
            raise unsupported(f"der() of {symbol.name}; give it a variable of its own")
        derivative = Symbol(f"der({symbol.name})", "Real", Variability.CONTINUOUS)
        return self._model.derivatives.setdefault(symbol, derivative)

    def previous(self, value: Scalar) -> Scalar:
        if variability_of(value) <= Variability.PARAMETER:
            return value
        if not isinstance(value, Variable):
            raise ModelError("pre(), edge() and change() need a variable, not an expression.")
        return self._model.previous.setdefault(
            value, Symbol(f"pre({value.name})", value.kind, Variability.DISCRETE)
        )

    def sample(self, start: Scalar, interval: Scalar) -> Scalar:
        if variability_of(start, interval) > Variability.PARAMETER:
            raise ModelError("The start and interval of sample() must be parameters.")
        symbol = Symbol("sample", "Boolean", Variability.DISCRETE)
        self._model.samplers.append(Sampler(symbol, start, interval))
        return symbol

    def fires(self, conditions: list[Scalar], context: Context) -> Scalar:
        """Whether a branch of a when-clause is active: one of its conditions has just become true."""
        model, edges = self._model, []
        for condition in (self.watched(each, context) for each in conditions):
            if kind_of(condition) != "Boolean":
                raise ModelError(f"The condition of a when-clause must be Boolean, not {kind_of(condition)}.")
            before = Symbol("pre(condition)", "Boolean", Variability.DISCRETE)
            model.conditions.append((before, condition))
            edges.append(apply("and", model.at_event, apply("and", condition, apply("not", before))))
            if _starts_active(condition, model.initial):
                edges.append(apply("and", model.initial, condition))
        return total("or", edges, False)


def _starts_active(condition: Scalar, initial: Symbol) -> bool:
    negated = isinstance(condition, Term) and condition.op == "not"
    return not negated and initial in symbols_in(condition)
