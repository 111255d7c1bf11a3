"""Evaluates expressions to scalars, arrays and records of terms."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from orchestrator.compiler.embedded.faults import MissingElementError, ModelError, SubscriptError, unsupported
from orchestrator.compiler.embedded.flat import Assertion, FlatModel
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.arrays import Message, Value, select
from orchestrator.compiler.embedded.flattening.components import Components
from orchestrator.compiler.embedded.flattening.connections import Connections
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.flattening.events import Events
from orchestrator.compiler.embedded.flattening.functions import Functions
from orchestrator.compiler.embedded.flattening.instances import Component, Instance, Type
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import (
    RELATIONS,
    Choice,
    Enumeration,
    Scalar,
    Term,
    Variability,
    apply,
    choose,
    kind_of,
    variability_of,
)
from orchestrator.errors import suggest

T = TypeVar("T")


class Evaluator:
    def __init__(self, model: FlatModel, overrides: Mapping[str, Any]) -> None:
        self.model = model
        self.components = Components(self, overrides)
        self.events = Events(model)
        self.functions = Functions(self)
        self.connections = Connections(self)

    def evaluate(self, expression: syntax.Expression, context: Context) -> Value:
        if isinstance(expression, syntax.Literal):
            return expression.value
        if isinstance(expression, syntax.Reference):
            return self.components.value(self.resolve(expression, context))
        if isinstance(expression, syntax.Operation):
            return self._operation(expression.operator, expression.operands, context)
        if isinstance(expression, syntax.Call):
            results = self.functions.call(expression, context)
            if not results:
                raise ModelError(f"{'.'.join(expression.function)} returns no value.")
            return results[0]
        *inner, (name, values) = expression.iterators
        body = syntax.Comprehension(expression.body, tuple(inner)) if inner else expression.body
        return arrays.stack(
            [self.evaluate(body, context.with_iterator(name, v)) for v in self.loop(values, context)]
        )

    def loop(self, values: syntax.Expression, context: Context) -> list[Value]:
        """What a for-loop runs over."""
        found = self.evaluate(values, context)
        if isinstance(found, Type):
            return self.literals(found)
        if not arrays.shape_of(found):
            raise ModelError("A for-loop needs a vector to run over.")
        return list(found)

    def literals(self, of: Type) -> list[Scalar]:
        kind = of.resolved.kind
        if isinstance(kind, Enumeration):
            return [Choice.of(kind, number + 1) for number in range(len(kind.literals))]
        if kind != "Boolean":
            raise ModelError(f"{of.name} is a class, where a value is needed.")
        return [False, True]

    def resolve(self, reference: syntax.Reference, context: Context, absent_ok: bool = False) -> Value:
        """What a name stands for: values, instances or a class. None if absent, where that is allowed."""
        name, subscripts, scope = reference.name, reference.subscripts, context.scope
        if not name[0]:
            name, subscripts, scope = name[1:], subscripts[1:], scope.top
        found: Value = context.iterators[name[0]] if name[0] in context.iterators else scope.find(name[0])
        if found is None and name == ("time",):
            return self.model.time
        if found is None:
            raise ModelError(f"'{name[0]}' was not found. {suggest(name[0], scope.names)}")
        return self._follow(found, name, subscripts, context, absent_ok)

    def _follow(
        self,
        found: Value,
        name: syntax.Name,
        subscripts: Sequence[Sequence[syntax.Expression]],
        context: Context,
        absent_ok: bool,
    ) -> Value:
        if isinstance(found, Component):
            component = found.actual
            if not self.components.is_present(component):
                if absent_ok:
                    return None
                raise ModelError(f"{component.name} is used, but its condition is false.")
            assigned = context.assigned
            found = assigned[component] if component in assigned else self.components.contents(component)
            if component.scope.instance.static:
                found = self.components.value(found)
            elif assigned:
                whole = found if len(name) > 1 else self.components.value(found)
                found = arrays.each_scalar(lambda v: assigned.get(v, v) if isinstance(v, Term) else v, whole)
        if subscripts[0]:
            found = self.subscript(found, subscripts[0], context, name[0])
        if len(name) == 1:
            return found
        if isinstance(found, Type):
            kind = found.resolved.kind
            if isinstance(kind, Enumeration) and name[1] in kind.literals:
                return Choice.of(kind, kind.literals.index(name[1]) + 1)
            found = found.package
        parts = [
            self._follow(_member(element, name), name[1:], subscripts[1:], context, absent_ok)
            for element in arrays.elements_of(found)
        ]
        if any(part is None for part in parts):
            return None
        return arrays.stack(parts, found.shape) if isinstance(found, np.ndarray) else parts[0]

    def indices(
        self, shape: Sequence[int], subscripts: Sequence[syntax.Expression], context: Context
    ) -> list[Value]:
        """For each subscript an index from 1, a vector of them, or a term if it varies at run time."""
        if len(subscripts) > len(shape):
            raise ModelError(f"{len(subscripts)} subscripts are given to a value of {len(shape)} dimensions.")
        return [
            arrays.build([size], range(1, size + 1))
            if subscript == syntax.Operation(":")
            else arrays.each(self._index, self.evaluate(subscript, replace(context, end=size)))
            for subscript, size in zip(subscripts, shape, strict=False)
        ]

    def _index(self, value: Scalar) -> Scalar:
        if kind_of(value) in ("Real", "String"):
            raise ModelError(f"A subscript cannot be of type {kind_of(value)}.")
        if variability_of(value) == Variability.PARAMETER and self.functions.depth == 0:
            value = self.components.freeze(value, "A subscript")
        return choose(value, 2, 1) if kind_of(value) == "Boolean" else apply("ordinal", value)

    def subscript(
        self, value: Value, subscripts: Sequence[syntax.Expression], context: Context, name: str
    ) -> Value:
        return self._pick(value, self.indices(arrays.shape_of(value), subscripts, context), context, name)

    def _pick(self, value: Value, indices: Sequence[Value], context: Context, name: str) -> Value:
        if not indices:
            return value
        index, rest = indices[0], indices[1:]
        if isinstance(index, np.ndarray):
            if not index.size:
                kept = [len(i) for i in rest if isinstance(i, np.ndarray)]
                return arrays.build((0, *kept, *value.shape[len(indices) :]), [])
            return arrays.stack([self._pick(value, [each, *rest], context, name) for each in index])
        self.check_index(index, len(value), context, name)
        if not isinstance(index, Term):
            return self._pick(value[index - 1], rest, context, name)
        *options, result = (self.components.value(self._pick(row, rest, context, name)) for row in value)
        for number, option in enumerate(options, 1):
            result = select(apply("==", index, number), option, result)
        return result

    def check_index(self, index: Scalar, size: int, context: Context, name: str) -> None:
        inside = size > 0 and apply("and", apply(">=", index, 1), apply("<=", index, size))
        if inside is False:
            raise SubscriptError(f"The subscript {index} is outside {name}, which has {size} elements.")
        self.require(
            inside, ("The subscript ", index, f" is outside {name}, which has {size} elements"), context
        )

    def require(
        self, holds: Scalar, message: tuple[Scalar, ...], context: Context, warning: bool = False
    ) -> None:
        """Check something at run time, whenever this point is reached."""
        holds = apply("or", apply("not", context.guard), holds)
        if holds is not True:
            self.model.assertions.append(Assertion(holds, message, context.place, warning, context.in_when))

    def attempt(self, condition: Scalar, both: Callable[[], T], one: Callable[[bool], T]) -> T:
        """Keep both branches for run time if that works. Else the condition's parameters pick one now."""
        if kind_of(condition) != "Boolean":
            raise ModelError(f"A condition must be Boolean, not {kind_of(condition)}.")
        if not isinstance(condition, Term):
            return one(condition)
        if condition.variability > Variability.PARAMETER:
            return both()
        if self.components.freeze.knows(condition):
            return one(self.components.freeze(condition, "This condition"))
        mark = self.events.mark()
        try:
            result = both()
            if not self.events.differentiated_since(mark):
                return result
        except MissingElementError:
            raise
        except ModelError:
            pass
        self.events.undo(mark)
        return one(self.components.freeze(condition, "This condition"))

    def _operation(self, operator: str, operands: Sequence[syntax.Expression], context: Context) -> Value:
        if operator == "if":
            return self._conditional(operands, context)
        if operator == "end" and context.end is not None:
            return context.end
        if operator == "index":
            return self.subscript(self.evaluate(operands[0], context), operands[1:], context, "the array")
        if operator in ("and", "or"):
            first = self.evaluate(operands[0], context)
            if first is (operator == "or"):
                return first
            if isinstance(first, Term):
                context = context.given(first if operator == "and" else apply("not", first))
            return arrays.each(lambda a, b: apply(operator, a, b), first, self.evaluate(operands[1], context))
        values = [self.evaluate(operand, context) for operand in operands]
        match operator:
            case "array":
                return arrays.stack(values)
            case "row" | "rows":
                dimensions = max(2, *(len(arrays.shape_of(value)) for value in values))
                return arrays.concatenate(1 if operator == "row" else 0, values, dimensions)
            case "range":
                return self._range(values)
            case "field":
                return arrays.field_of(*values)
            case "end" | ":" | "tuple" | "nothing":
                raise ModelError(f"'{operator}' cannot be used here.")
            case _ if operator in RELATIONS:
                return self.events.relation(operator, values[0], values[1], context)
        return _arithmetic(operator, values)

    def _conditional(self, operands: Sequence[syntax.Expression], context: Context) -> Value:
        condition = self.evaluate(operands[0], context)

        def both() -> Value:
            results = []
            for branch, taken in ((operands[1], condition), (operands[2], apply("not", condition))):
                try:
                    results.append(self.evaluate(branch, context.given(taken)))
                except SubscriptError as error:
                    if condition.variability == Variability.PARAMETER or (
                        branch is operands[2] and not results
                    ):
                        raise
                    self.require(apply("not", taken), (str(error),), context)
            return select(condition, results[0], results[-1])

        return self.attempt(
            condition, both, lambda taken: self.evaluate(operands[1 if taken else 2], context)
        )

    def _range(self, values: Sequence[Scalar]) -> Value:
        if variability_of(*values) > Variability.PARAMETER:
            raise unsupported("a range whose bounds change at run time")
        first, *steps, last = (self.components.freeze(value, "A range") for value in values)
        step = steps[0] if steps else 1
        if step == 0:
            raise ModelError("The step of a range cannot be zero.")
        numbers = [first + step * i for i in range(math.floor((last - first) / step + 1e-12) + 1)]
        if isinstance(first, Choice):
            numbers = [Choice.of(first.kind, number) for number in numbers]
        return arrays.build([len(numbers)], [*map(bool, numbers)] if isinstance(first, bool) else numbers)


def _member(element: Value, name: syntax.Name) -> Value:
    if not isinstance(element, Instance):
        return arrays.field_of(element, name[1])
    return element.member(name[1])


def _arithmetic(operator: str, values: Sequence[Value]) -> Value:
    if any(isinstance(value, arrays.Record) for value in values):
        raise unsupported("overloaded operators on records, such as Complex")
    if operator == "+" and all(isinstance(value, str | Message) for value in values):
        pieces = [piece for v in values for piece in (v.pieces if isinstance(v, Message) else (v,))]
        return Message(tuple(pieces)) if any(isinstance(p, Term) for p in pieces) else "".join(pieces)
    if operator == "*":
        return arrays.multiply(*values)
    if operator in ("+", "-"):
        arrays.require_same_shape(*values)
    elif operator in ("/", "^") and arrays.shape_of(values[1]):
        raise ModelError(f"The right side of '{operator}' must be a scalar. For elements, use '.{operator}'.")
    elif operator == "^" and (shape := arrays.shape_of(values[0])):
        if len(shape) != 2 or type(values[1]) is not int or values[1] < 0:
            raise ModelError("'^' raises a square matrix to a whole constant. For elements, use '.^'.")
        result = np.eye(shape[0], dtype=int).astype(object)
        for _ in range(values[1]):
            result = arrays.multiply(result, values[0])
        return result
    return arrays.each(lambda *scalars: apply(operator.lstrip("."), *scalars), *values)
