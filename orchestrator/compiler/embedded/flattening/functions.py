"""Calls. A function is run on symbols where it is called, so none is left in the flat model."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from orchestrator.compiler.embedded.faults import ModelError, located, unsupported
from orchestrator.compiler.embedded.flat import Variable
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.algorithms import FunctionBody
from orchestrator.compiler.embedded.flattening.arrays import Message, Value
from orchestrator.compiler.embedded.flattening.builtins import REFUSED, builtin
from orchestrator.compiler.embedded.flattening.constructors import is_argument
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.flattening.instances import Component, Instance, Type
from orchestrator.compiler.embedded.flattening.modifiers import Binding, Modifier, binding_in
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import (
    ELEMENTARY,
    Enumeration,
    Term,
    Variability,
    apply,
    choose,
)
from orchestrator.errors import suggest

if TYPE_CHECKING:
    from orchestrator.compiler.embedded.flattening.expressions import Evaluator

_DEEPEST = 200


@dataclass
class _Partial:
    """A function passed as an argument, with the inputs that are already bound."""

    function: Type
    bound: dict[str, Value]


class Functions:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self._running: list[syntax.Class] = []
        self.unrolled = 0
        """Turns of loops with run-time conditions, since the outermost call began."""

    @property
    def depth(self) -> int:
        return len(self._running)

    def call(self, call: syntax.Call, context: Context) -> list[Value]:
        """The outputs of a call."""
        evaluate, path = self._evaluator.evaluate, tuple(filter(None, call.function))
        scope = context.scope if call.function[0] else context.scope.top
        if path[0] in ("Clock", "Connections"):
            raise unsupported(REFUSED[path[0]])
        found = scope.find(path[0])
        if len(path) == 1 and not _is_callable(found):
            return self._builtin(path[0], call, context)
        arguments = [evaluate(argument, context) for argument in call.arguments]
        named = {name: evaluate(argument, context) for name, argument in call.named}
        if isinstance(found, Component) and len(path) == 1:
            passed = self.passed_function(found)
            function, named = passed.function, passed.bound | named
        elif isinstance(found, Component):
            function = self._evaluator.resolve(syntax.Reference(path, ((),) * len(path)), context)
        else:
            function = scope.find_type(path)
        if call.partial:
            return [_Partial(function, named)]
        if isinstance(kind := function.resolved.kind, Enumeration):
            number = arguments[0]
            self._evaluator.check_index(number, len(kind.literals), context, kind.name)
            *others, result = self._evaluator.literals(function)
            for literal in others:
                result = choose(apply("==", number, int(literal)), literal, result)
            return [result]
        return self._user(function, arguments, named, context)

    def passed_function(self, component: Component) -> _Partial:
        binding = binding_in(component.modifiers)
        value = self._evaluator.components.bound(binding) if binding else None
        if not isinstance(value, Type | _Partial):
            raise ModelError(f"{component.name} must be given a function.")
        return value if isinstance(value, _Partial) else _Partial(value, {})

    def _builtin(self, name: str, call: syntax.Call, context: Context) -> list[Value]:
        evaluator = self._evaluator
        if name in REFUSED or (name == "sample" and len(call.arguments) != 2):
            raise unsupported(REFUSED.get(name, "clocks (sample() of one argument)"))
        first = call.arguments[0] if call.arguments else None
        if name in ("size", "cardinality") and isinstance(first, syntax.Reference):
            if name == "cardinality":
                return [evaluator.connections.cardinality(evaluator.resolve(first, context))]
            if (size := self._declared_size(first, call.arguments[1:], context)) is not None:
                return [size]
        if name == "array" and isinstance(first, syntax.Comprehension):
            return [evaluator.evaluate(first, context)]
        if name in ("sum", "product", "min", "max") and isinstance(first, syntax.Comprehension):
            return [self._reduction(name, first, context)]
        inner = replace(context, events=False) if name in ("noEvent", "smooth") else context
        inner = replace(inner, assigned={}) if name == "pre" else inner
        function = self._special(name, call, context) or builtin(name, evaluator, context)
        if function is None:
            raise ModelError(f"The function '{name}' was not found.")
        if name == "reinit" and first:
            arguments = [evaluator.evaluate(first, replace(inner, assigned={}))]
            arguments += [evaluator.evaluate(argument, inner) for argument in call.arguments[1:]]
        else:
            arguments = [evaluator.evaluate(argument, inner) for argument in call.arguments]
        named = {key: evaluator.evaluate(argument, inner) for key, argument in call.named}
        try:
            return [function(*arguments, **named)]
        except (TypeError, ValueError, IndexError):
            raise ModelError(f"{name}() cannot take these arguments.") from None

    def _declared_size(
        self, reference: syntax.Reference, axes: tuple[syntax.Expression, ...], context: Context
    ) -> int | None:
        """A size of a plain component, without asking for a value that may itself depend on the size."""
        name, components = reference.name[0], self._evaluator.components
        found = None if name in context.iterators or not name else context.scope.find(name)
        if reference.subscripts != ((),) or not isinstance(found, Component) or found in context.assigned:
            return None
        axis = components.freeze(self._evaluator.evaluate(axes[0], context), "size()") if axes else 0
        return components.size(found.actual, axis - 1) if 0 < axis <= len(found.actual.dimensions) else None

    def _reduction(self, name: str, over: syntax.Comprehension, context: Context) -> Value:
        contexts = [context]
        for iterator, values in over.iterators:
            contexts = [
                c.with_iterator(iterator, v) for c in contexts for v in self._evaluator.loop(values, c)
            ]
        terms = [self._evaluator.evaluate(over.body, each) for each in contexts]
        reduce = builtin(name, self._evaluator, context)
        assert reduce
        return arrays.each(lambda *scalars: reduce(arrays.stack(scalars)), *terms)

    def _special(self, name: str, call: syntax.Call, context: Context) -> Callable[..., Value] | None:
        evaluator = self._evaluator

        def before() -> Value:
            variables = evaluator.evaluate(call.arguments[0], replace(context, assigned={}))
            return arrays.each_scalar(evaluator.events.previous, variables)

        def check(condition: Value, message: Value, level: Value = 2) -> None:
            pieces = message.pieces if isinstance(message, Message) else (message,)
            warning = evaluator.components.freeze(level, "The level of an assertion") == 1
            evaluator.require(condition, pieces, context, warning)

        def reset(state: Value, value: Value) -> None:
            if not context.in_when or not isinstance(state, Variable):
                raise ModelError("reinit() takes a state, and can only stand in a when-clause.")
            evaluator.model.resets.append((state, context.guard, value))

        special: dict[str, Callable[..., Value]] = {
            "noEvent": lambda value: value,
            "smooth": lambda order, value: value,
            "pre": lambda value: before(),
            "edge": lambda value: arrays.each(lambda a, b: apply("and", a, apply("not", b)), value, before()),
            "change": lambda value: arrays.each(lambda a, b: apply("<>", a, b), value, before()),
            "assert": check,
            "reinit": lambda state, value: arrays.each_scalar(reset, state, value),
        }
        return special.get(name)

    def _user(
        self, function: Type, arguments: list[Value], named: dict[str, Value], context: Context
    ) -> list[Value]:
        record = function.resolved.type.definition.kind == "record"
        inputs = {
            component.declaration.name: component
            for component in function.package.components
            if (is_argument(component) if record else "input" in component.prefixes)
        }
        free = [name for name in inputs if name not in named]
        if len(arguments) > len(free):
            raise ModelError(f"{function.name} takes {len(inputs)} arguments, but is given more.")
        for name in named.keys() - inputs.keys():
            raise ModelError(f"{function.name} has no input '{name}'. {suggest(name, inputs)}")
        given = dict(zip(free, arguments, strict=False)) | named
        for name in inputs.keys() - given.keys():
            if not binding_in(inputs[name].modifiers) and (not record or inputs[name].type.resolved.kind):
                raise ModelError(f"{function.name} is called without its input '{name}'.")
        extra = {
            name: arrays.shape_of(value)[: _surplus(value, inputs[name])] for name, value in given.items()
        }
        shapes = {shape for shape in extra.values() if shape}
        if len(shapes) > 1:
            raise ModelError(f"{function.name} is applied to arrays of different sizes.")
        if not shapes:
            return self._run(function, given, context)
        (shape,) = shapes
        calls = [
            {name: v[index] if extra[name] else v for name, v in given.items()} for index in np.ndindex(shape)
        ]
        return [arrays.stack([self._run(function, each, context)[0] for each in calls], shape)]

    def _run(self, function: Type, given: dict[str, Value], context: Context) -> list[Value]:
        components, definition = self._evaluator.components, function.resolved.type.definition
        if definition.kind not in ("function", "record"):
            raise ModelError(f"{function.name} is a {definition.kind}, which cannot be called.")
        if definition in self._running:
            # A recursion can only be unrolled if what counts it down is known.
            given = {
                name: components.freeze(value, name)
                if isinstance(value, Term)
                and value.kind == "Integer"
                and value.variability == Variability.PARAMETER
                else value
                for name, value in given.items()
            }
        if self.depth > _DEEPEST:
            raise unsupported(f"recursion whose depth is only known at run time ({function.name})")
        arguments = Modifier(children={name: Modifier(Binding(value=value)) for name, value in given.items()})
        modifiers = (arguments, *function.resolved.modifiers)
        instance = Instance(function, function.name, modifiers, static=True, guard=context.guard)
        if definition.kind == "record":
            return [components.value(instance)]
        if any("external" in scope.type.definition.prefixes for scope in instance.scopes):
            return [_external(function, given)]
        if "partial" in definition.prefixes:
            raise ModelError(f"{function.name} is a partial function, which cannot be called.")
        self.unrolled *= bool(self._running)
        self._running.append(definition)
        try:
            with located(definition.place):
                return FunctionBody(self._evaluator).outputs(instance, context.guard)
        finally:
            self._running.pop()


def _is_callable(found: Component | Type | None) -> bool:
    if isinstance(found, Component):
        return found.type.definition.kind == "function"
    return found is not None and found.enclosing is not None


def _surplus(value: Value, formal: Component) -> int:
    """How many more dimensions an argument has than its input. The call is repeated over those."""
    return max(len(arrays.shape_of(value)) - len(formal.dimensions), 0)


def _external(function: Type, given: dict[str, Value]) -> Value:
    """The Standard Library declares the built-in mathematical functions as external ones."""
    target = function.resolved.type
    name = target.definition.name
    if target.name != f"Modelica.Math.{name}" or name not in (*ELEMENTARY, "atan2"):
        raise unsupported(f"external functions ({target.name})")
    return apply(name, *(given[key] for key in sorted(given)))
