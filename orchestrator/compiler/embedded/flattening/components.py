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
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.flattening.instances import Component, Instance, Scope, Type
from orchestrator.compiler.embedded.flattening.modifiers import (
    Binding,
    Modifiers,
    binding_in,
    require_not_final,
)
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import (
    Choice,
    Enumeration,
    Kind,
    Scalar,
    Substitution,
    Term,
    Variability,
    apply,
    kind_of,
    symbols_in,
    variability_of,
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
        self._evaluator, self._model = evaluator, evaluator.model
        self._overrides = {name.replace(" ", ""): value for name, value in overrides.items()}
        self.unused_overrides = set(self._overrides)
        self._homes: dict[Variable, tuple[Component, tuple[int, ...]]] = {}
        self._given: dict[tuple[Component, str], Value] = {}
        self._evaluating: list[Variable] = []
        self._defaults: dict[Variable, Scalar] = {}

    def is_present(self, component: Component) -> bool:
        if component.present is None:
            condition = component.declaration.condition
            with located(component.declaration.place):
                value = condition is None or self._evaluator.evaluate(condition, Context.of(component.scope))
                component.present = bool(self.freeze(value, f"The condition of {component.name}"))
        return component.present

    def shape(self, component: Component) -> tuple[int, ...]:
        if component.shape is None:
            declared = [(size, component.scope) for size in component.declaration.dimensions]
            with located(component.declaration.place):
                sizes = [*declared, *component.type.resolved.dimensions]
                component.shape = tuple(self._size(component, axis, *size) for axis, size in enumerate(sizes))
        return component.shape

    def _size(self, component: Component, axis: int, size: syntax.Expression, scope: Scope) -> int:
        if size == syntax.Operation(":"):
            if component.name in self._overrides:
                given = np.shape(self._overrides[component.name])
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
            instances = []
            for index in np.ndindex(shape):
                own = (
                    tuple(m.element(index, shape) for m in component.modifiers)
                    if shape
                    else component.modifiers
                )
                name, modifiers = element_name(component.name, index), (*own, *resolved.modifiers)
                instances.append(
                    Instance(component.type, name, modifiers, component, owner.static, owner.guard)
                )
            return arrays.build(shape, instances)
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
        elif found != shape and component.name not in self._overrides:
            raise ModelError(
                f"{component.name} has size {list(shape)}, but its value has size {list(found)}."
            )
        kind = component.type.resolved.kind
        if kind and attribute in ("", "start", "min", "max", "nominal"):
            return arrays.each(lambda scalar: convert(scalar, kind, component.name), value)
        return value

    def _overridden(self, component: Component, value: Value) -> Value:
        shape, kind = self.shape(component), component.type.resolved.kind
        if not self._overrides or component.scope.instance.static or "parameter" not in component.prefixes:
            return value
        names = self.element_names(component)
        used = self._overrides.keys() & {component.name, *names}
        if not used or kind is None:
            return value
        if self.is_final(component):
            raise ModelError(f"{component.name} is final, so it cannot be overridden.")
        self.unused_overrides -= used
        given = {name: self._overrides[name] for name in used}
        if shape and component.name in given:
            whole = np.array(given.pop(component.name), dtype=object)
            if whole.shape != shape:
                raise ModelError(
                    f"{component.name} has size {list(shape)}, but is given {list(whole.shape)}."
                )
            given = dict(zip(names, whole.flat, strict=True)) | given
        if given.keys() != set(names) and value is None:
            raise ModelError(f"{component.name} has no value, so all its elements must be given.")
        old = iter(arrays.elements_of(value) if given.keys() != set(names) else names)
        return arrays.build(
            shape,
            [
                _literal(given[name], kind, name) if name in given else v
                for name, v in zip(names, old, strict=True)
            ],
        )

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

    def freeze(self, value: Scalar, what: str) -> Scalar:
        """The number that a parameter expression comes to. The parameters in it can no longer be set."""
        return self._number(value, what, self._model.frozen)

    def default(self, value: Scalar, what: str) -> Scalar:
        """The number that a parameter expression comes to if no parameter is set at run time."""
        return self._number(value, what, self._defaults)

    def _number(self, value: Scalar, what: str, known: dict[Variable, Scalar]) -> Scalar:
        if not isinstance(value, Term):
            kind_of(value)
            return value
        if variability_of(value) > Variability.PARAMETER:
            raise ModelError(f"{what} must be known before the simulation starts.")
        variables = [symbol for symbol in symbols_in(value) if isinstance(symbol, Variable)]
        for variable in variables:
            if variable in known:
                continue
            if variable in self._evaluating:
                raise ModelError(
                    f"The parameter {variable.name} is defined in terms of itself.", variable.place
                )
            self._evaluating.append(variable)
            try:
                if (binding := self.parameter_binding(variable)) is None:
                    raise ModelError(f"{what} cannot depend on {variable.name}, which has fixed = false.")
                known[variable] = self._number(binding, what, known)
            finally:
                self._evaluating.pop()
        return Substitution({variable: known[variable] for variable in variables})(value)


def _part(whole: Value, part: str | tuple[tuple[int, ...], tuple[int, ...]]) -> Value:
    if isinstance(part, str):
        return arrays.field_of(whole, part)
    index, shape = part
    found = arrays.shape_of(whole)
    if found and found[: len(shape)] != shape:
        raise ModelError(f"A modifier of size {list(found)} is given to an array of size {list(shape)}.")
    return whole[index] if found else whole


def _literal(value: Any, kind: Kind, name: str) -> Scalar:
    """A value from Python as one of the parameter's type."""
    value = value.item() if isinstance(value, np.generic) else value
    number = isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
    if isinstance(kind, Enumeration):
        if isinstance(value, str) and (literal := value.rpartition(".")[2]) in kind.literals:
            return Choice.of(kind, kind.literals.index(literal) + 1)
        if number and value in range(1, len(kind.literals) + 1):
            return Choice.of(kind, int(value))
    elif kind == "Real" and number:
        return float(value)
    elif kind == "Integer" and number and value == int(value):
        return int(value)
    elif kind == "Boolean" and value in (0, 1):
        return bool(value)
    elif kind == "String" and isinstance(value, str):
        return value
    raise ModelError(f"{name} is of type {kind}, so it cannot be {value!r}.")
