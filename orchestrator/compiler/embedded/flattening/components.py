"""What a component holds (variables, values or instances), and what its parameters come to."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from orchestrator.compiler.embedded.faults import ModelError, located, unsupported
from orchestrator.compiler.embedded.flat import Variable, default_start
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.arrays import Message, Record, Value
from orchestrator.compiler.embedded.flattening.constructors import as_declaration
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.flattening.instances import Component, Instance, Scope, Type
from orchestrator.compiler.embedded.flattening.modifiers import (
    Binding,
    Modifiers,
    binding_in,
    require_not_final,
)
from orchestrator.compiler.embedded.flattening.numbers import Numbers
from orchestrator.compiler.embedded.flattening.overrides import Overrides
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import (
    Kind,
    Scalar,
    Variability,
    apply,
    kind_of,
)

if TYPE_CHECKING:
    from orchestrator.compiler.embedded.flattening.expressions import Evaluator


def convert(value: Scalar, kind: Kind, name: str) -> Scalar:
    """The value as one of the declared type."""
    found = "String" if isinstance(value, Message) else kind_of(value)
    if found == kind:
        return value
    if (found, kind) == ("Integer", "Real"):
        return apply("real", value)
    raise ModelError(f"{name} is of type {kind}, but is given a value of type {found}.")


def element_name(name: str, index: tuple[int, ...]) -> str:
    return f"{name}[{','.join(str(i + 1) for i in index)}]" if index else name


class Components:
    def __init__(self, evaluator: Evaluator, overrides: Mapping[str, Any]) -> None:
        self._evaluator = evaluator
        self.overrides = Overrides(overrides)
        self.freeze = Numbers(self.parameter_binding, evaluator.model.frozen)
        """The number that a parameter expression comes to. The parameters in it can no longer be set."""
        self.default = Numbers(self.parameter_binding, {})
        """The number that it comes to if no parameter is set at run time."""
        self._homes: dict[Variable, tuple[Component, tuple[int, ...]]] = {}
        self._given: dict[tuple[Component, str], Value] = {}

    def is_present(self, component: Component) -> bool:
        if component.present is None:
            condition = component.declaration.condition
            with located(component.declaration.place):
                value = condition is None or self._evaluator.evaluate(condition, Context.of(component.scope))
                component.present = bool(self.freeze(value, f"The condition of {component.name}"))
        return component.present

    def shape(self, component: Component) -> tuple[int, ...]:
        if component.shape is None:
            component.shape = tuple(self.size(component, axis) for axis in range(len(component.dimensions)))
        return component.shape

    def size(self, component: Component, axis: int) -> int:
        """One dimension alone, because another may be written in terms of it."""
        with located(component.declaration.place):
            return self._size(component, axis, *component.dimensions[axis])

    def _size(self, component: Component, axis: int, size: syntax.Expression, scope: Scope) -> int:
        if size == syntax.Operation(":"):
            if component.name in self.overrides.values:
                given = np.shape(self.overrides.values[component.name])
            elif binding := binding_in(component.modifiers) or binding_in(
                self._all_modifiers(component, "start")
            ):
                given = arrays.shape_of(self.bound(binding))
            else:
                given = ()
            if axis >= len(given) and (given or scope.instance.guard is None):
                raise ModelError(f"The size of {component.name} cannot be found from its value.")
            return given[axis] if given else 0
        value = self._evaluator.evaluate(size, Context.of(scope))
        if isinstance(value, Type):
            return len(self._evaluator.literals(value))
        number = self.freeze(value, f"The size of {component.name}")
        if type(number) is not int or number < 0:
            raise ModelError(f"The size of {component.name} must be a whole number, 0 or more, not {number}.")
        return number

    def contents(self, component: Component) -> Value:
        if component.contents is None:
            if component.busy:
                raise ModelError(
                    f"{component.name} is defined in terms of itself.", component.declaration.place
                )
            component.busy = True
            try:
                with located(component.declaration.place):
                    component.contents = self._create(component)
            finally:
                component.busy = False
        return component.contents

    def value(self, contents: Value) -> Value:
        """The contents with each instance of a record turned into its value."""
        elements = arrays.elements_of(contents)
        if not elements or not isinstance(elements[0], Instance):
            return contents
        records = [
            Record(
                {
                    c.declaration.name: self.value(self.contents(c))
                    for c in each.components
                    if self.is_present(c)
                }
            )
            for each in elements
        ]
        return arrays.build(arrays.shape_of(contents), records)

    def _create(self, component: Component) -> Value:
        owner, resolved, shape = component.scope.instance, component.type.resolved, self.shape(component)
        prefixes, kind = component.prefixes, resolved.kind
        if component.type.definition.kind == "function":
            return self._evaluator.functions.passed_function(component)
        if kind is None:
            if "partial" in resolved.type.definition.prefixes and not owner.static:
                raise ModelError(f"{component.name} is of the partial class {resolved.type.name}.")
            return arrays.build(shape, [self._instance(component, index) for index in np.ndindex(shape)])
        if owner.static or "constant" in prefixes or kind == "String":
            return self._known_value(component, kind)
        discrete = "discrete" in prefixes or kind != "Real"
        variability = Variability.DISCRETE if discrete else Variability.CONTINUOUS
        variability = Variability.PARAMETER if "parameter" in prefixes else variability
        variables = []
        for index in np.ndindex(shape):
            name, declaration = element_name(component.name, index), component.declaration
            variables.append(Variable(name, kind, variability, declaration.place, declaration.description))
            self._homes[variables[-1]] = (component, index)
        return arrays.build(shape, variables)

    def _instance(self, component: Component, index: tuple[int, ...]) -> Instance:
        of, owner, shape = component.type, component.scope.instance, self.shape(component)
        own = tuple(m.element(index, shape) for m in component.modifiers) if shape else component.modifiers
        modifiers = (*own, *of.resolved.modifiers)
        if "parameter" in component.prefixes and not owner.static:
            of, modifiers = as_declaration(of, modifiers) or (of, modifiers)
        return Instance(
            of, element_name(component.name, index), modifiers, component, owner.static, owner.guard
        )

    def _known_value(self, component: Component, kind: Kind) -> Value:
        owner = component.scope.instance
        if kind == "String" and not owner.static and not component.prefixes & {"parameter", "constant"}:
            raise unsupported(f"String variables ({component.name})")
        value = self.given(component)
        if value is None and owner.guard is None:
            value = self.given(component, "start")
        if value is None:
            if owner.guard is None and kind != "String":
                raise ModelError(f"{component.name} has no value.")
            # What a function reads before assigning it is undefined, and must not pass for a result.
            return arrays.fill(math.nan if kind == "Real" else default_start(kind), self.shape(component))
        if not owner.static:
            return arrays.each(lambda scalar: self.freeze(scalar, f"The constant {component.name}"), value)
        return value

    def _all_modifiers(self, component: Component, attribute: str) -> Modifiers:
        modifiers = (*component.modifiers, *component.type.resolved.modifiers)
        if not attribute:
            return modifiers
        return tuple(m.children[attribute] for m in modifiers if attribute in m.children)

    def given(self, component: Component, attribute: str = "") -> Value:
        """The value that its modifiers give to a component of a basic type, or to an attribute. Else None."""
        key = (component, attribute)
        if key not in self._given:
            modifiers = self._all_modifiers(component, attribute)
            require_not_final(modifiers, f"{component.name}.{attribute}".rstrip("."))
            binding = binding_in(modifiers)
            with located(binding.origin.place if binding else component.declaration.place):
                value = self.bound(binding) if binding else None
                if value is not None:
                    value = self._fit(component, attribute, value)
                self._given[key] = value if attribute else self._overridden(component, value)
        return self._given[key]

    def _fit(self, component: Component, attribute: str, value: Value) -> Value:
        shape, found = self.shape(component), arrays.shape_of(value)
        if attribute and shape[len(shape) - len(found) :] == found:
            value = arrays.fill(value, shape[: len(shape) - len(found)])
        elif 0 in shape and 0 in found:
            return arrays.build(shape, [])
        elif found != shape and component.name not in self.overrides.values:
            raise ModelError(
                f"{component.name} has size {list(shape)}, but its value has size {list(found)}."
            )
        kind = component.type.resolved.kind
        if kind and attribute in ("", "start", "min", "max", "nominal"):
            return arrays.each(lambda scalar: convert(scalar, kind, component.name), value)
        return value

    def _overridden(self, component: Component, value: Value) -> Value:
        kind, overrides = component.type.resolved.kind, self.overrides
        settable = "parameter" in component.prefixes and not component.scope.instance.static
        if not (overrides.values and kind and settable):
            return value
        if not overrides.concern(component.name, elements := self.element_names(component)):
            return value
        if self.is_final(component):
            raise ModelError(f"{component.name} is final, so it cannot be overridden.")
        return overrides.applied(component.name, elements, self.shape(component), kind, value)

    def element_names(self, component: Component) -> list[str]:
        return [element_name(component.name, index) for index in np.ndindex(self.shape(component))]

    def is_final(self, component: Component) -> bool:
        return any(modifier.final for modifier in component.modifiers)

    def start_depth(self, component: Component) -> int:
        binding = binding_in(self._all_modifiers(component, "start"))
        scope = binding.origin.scope if binding else None
        return 1000 if scope is None or scope.instance.static else scope.instance.depth

    def bound(self, binding: Binding) -> Value:
        if binding.value is not None:
            return binding.value
        if binding.whole:
            with located(binding.origin.place):
                binding.value = _part(self.bound(binding.whole), binding.part)
        elif binding.busy:
            raise ModelError("This value is defined in terms of itself.", binding.place)
        elif binding.expression and binding.scope:
            binding.busy = True
            try:
                with located(binding.place):
                    context = replace(Context.of(binding.scope), place=binding.place)
                    binding.value = self._evaluator.evaluate(binding.expression, context)
            finally:
                binding.busy = False
        return binding.value

    def parameter_binding(self, variable: Variable) -> Scalar:
        """What a parameter is bound to, or None if it is left to the initial equations."""
        component, index = self._homes[variable]
        value, fixed = self.given(component), self.given(component, "fixed")
        if fixed is not None and not self.freeze(fixed[index] if index else fixed, "The attribute fixed"):
            return None
        if value is None:
            value = self.given(component, "start")
        if value is None:
            raise ModelError(f"The parameter {variable.name} has no value.", variable.place)
        return value[index] if index else value


def _part(whole: Value, part: str | tuple[tuple[int, ...], tuple[int, ...]]) -> Value:
    if isinstance(part, str):
        return arrays.field_of(whole, part)
    index, shape = part
    found = arrays.shape_of(whole)
    if found and found[: len(shape)] != shape:
        raise ModelError(f"A modifier of size {list(found)} is given to an array of size {list(shape)}.")
    return whole[index] if found else whole
