"""Walks a model's instances and collects their variables and equations."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from orchestrator.compiler.embedded.faults import ModelError, located
from orchestrator.compiler.embedded.flat import Equation, FlatModel, Variable
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.algorithms import ModelAlgorithm
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.flattening.equations import Equations, has_connect
from orchestrator.compiler.embedded.flattening.expressions import Evaluator
from orchestrator.compiler.embedded.flattening.instances import Component, Instance, Scope, Type
from orchestrator.compiler.embedded.flattening.modifiers import binding_in
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import Term, Variability, variability_of
from orchestrator.compiler.names import split_name
from orchestrator.errors import suggest, unknown

_ATTRIBUTES = ("start", "fixed", "min", "max", "nominal", "unit", "displayUnit", "quantity")
_IGNORED_ATTRIBUTES = ("stateSelect", "unbounded")


def flatten(top: syntax.Class, name: str, overrides: Mapping[str, Any]) -> FlatModel:
    """The model ``name`` in the package ``top``, with ``overrides`` as the values of those parameters."""
    of = Type(top, None).package.scopes[0].find_type(tuple(split_name(name)))
    definition = of.resolved.type.definition
    if definition.kind not in ("model", "block", "class") or "partial" in definition.prefixes:
        what = f"partial {definition.kind}" if "partial" in definition.prefixes else definition.kind
        raise ModelError(f"{name} is a {what}, which cannot be simulated.", definition.place)
    model = FlatModel(name, of.definition.description)
    _Flattener(model, overrides).run(Instance(of, ""))
    return model


class _Flattener:
    def __init__(self, model: FlatModel, overrides: Mapping[str, Any]) -> None:
        self._model = model
        self._evaluator = Evaluator(model, overrides)
        self._components = self._evaluator.components
        self._equations = Equations(self._evaluator)
        self._instances: list[Instance] = []

    def run(self, root: Instance) -> None:
        model, evaluator = self._model, self._evaluator
        leaves = list(self._leaves(root))
        for component in leaves:
            with _inside(component.scope.instance), located(component.declaration.place):
                self._declare(component)
        scopes = [scope for instance in self._instances for scope in instance.scopes]
        # Connections come first, because cardinality() counts them.
        for connecting in (True, False):
            for scope in scopes:
                clauses = [c for c in scope.type.definition.equations if has_connect(c) == connecting]
                with _inside(scope.instance):
                    model.equations += self._equations.of(clauses, Context(scope))
        for component in leaves:
            with _inside(component.scope.instance), located(component.declaration.place):
                self._bind(component)
        for scope in scopes:
            with _inside(scope.instance):
                self._other_sections(scope)
        model.equations += evaluator.connections.equations()
        model.equations += evaluator.connections.stream_equations()
        for name in self._components.overrides.unused:
            raise unknown("parameter", name, (c.name for c in leaves if "parameter" in c.prefixes))
        self._settle()
        for key, expression in root.type.definition.experiment.items():
            with suppress(ModelError):
                value = self._components.default(
                    evaluator.evaluate(expression, Context(root.scopes[-1])), key
                )
                model.experiment |= {key: float(value)} if isinstance(value, int | float) else {}

    def _other_sections(self, scope: Scope) -> None:
        model, definition = self._model, scope.type.definition
        for body in definition.algorithms:
            model.equations += ModelAlgorithm(self._evaluator).equations(body, Context(scope), initial=False)
        at_start = Context(scope, guard=model.initial, events=False)
        model.initial_equations += self._equations.of(definition.initial_equations, at_start)
        for body in definition.initial_algorithms:
            model.initial_equations += ModelAlgorithm(self._evaluator).equations(body, at_start, initial=True)

    def _leaves(self, instance: Instance) -> Iterator[Component]:
        """The components of basic types in and under an instance."""
        self._instances.append(instance)
        present = [c for c in instance.components if c.actual is c and self._components.is_present(c)]
        for component in present:
            with _inside(instance):
                if component.type.resolved.kind:
                    yield component
                    continue
                for inner in arrays.elements_of(self._components.contents(component)):
                    yield from self._leaves(inner)
        flows, streams = (
            [v for c in present if prefix in c.prefixes and c.type.resolved.kind for v in self._variables(c)]
            for prefix in ("flow", "stream")
        )
        if streams and len(flows) != 1:
            raise ModelError(f"{instance.name} has stream variables, so it needs exactly one flow variable.")
        self._evaluator.connections.flows.update(dict.fromkeys(flows))
        self._evaluator.connections.streams.update(zip(streams, flows * len(streams), strict=True))

    def _variables(self, component: Component) -> list[Variable]:
        return [
            v for v in arrays.elements_of(self._components.contents(component)) if isinstance(v, Variable)
        ]

    def _declare(self, component: Component) -> None:
        components = self._components
        given = {
            name for m in (*component.modifiers, *component.type.resolved.modifiers) for name in m.children
        }
        for name in given.difference(_ATTRIBUTES, _IGNORED_ATTRIBUTES):
            raise ModelError(f"{component.name} has no attribute '{name}'. {suggest(name, _ATTRIBUTES)}")
        variables = self._variables(component) or self._constants(component)
        for attribute in given.intersection(_ATTRIBUTES) if variables else ():
            if (values := components.given(component, attribute)) is None:
                continue
            for variable, value in zip(variables, arrays.elements_of(values), strict=True):
                if variability_of(value) > Variability.PARAMETER:
                    raise ModelError(
                        f"The {attribute} attribute of {variable.name} must not change with time."
                    )
                variable.attributes[attribute] = (
                    components.freeze(value, attribute) if attribute == "fixed" else value
                )
        for variable in variables:
            variable.attributes["relativeQuantity"] = "relative" in component.prefixes or None
            variable.start_depth = components.start_depth(component)
            if variable.variability > Variability.PARAMETER:
                variable.causality = _causality(component)
        self._model.variables += variables

    def _constants(self, component: Component) -> list[Variable]:
        """Constants and Strings are used by value, and have variables only so that they can be read."""
        found = []
        declaration, kind = component.declaration, component.type.resolved.kind or ""
        values = arrays.elements_of(self._components.contents(component))
        for name, value in zip(self._components.element_names(component), values, strict=True):
            variability = Variability.PARAMETER if "parameter" in component.prefixes else Variability.CONSTANT
            found.append(Variable(name, kind, variability, declaration.place, declaration.description))
            self._model.frozen[found[-1]] = value
        return found

    def _bind(self, component: Component) -> None:
        model, components, prefixes = self._model, self._components, component.prefixes
        if not (variables := self._variables(component)):
            return
        given = components.given(component)
        values = [None] * len(variables) if given is None else arrays.elements_of(given)
        binding = binding_in(component.modifiers)
        place = (binding and binding.origin.place) or component.declaration.place
        for variable, value in zip(variables, values, strict=True):
            if variable.variability == Variability.PARAMETER:
                variable.binding = components.parameter_binding(variable)
                if variable.binding is None and value is not None:
                    model.initial_equations.append(Equation(variable, value, place))
                if variability_of(variable.binding) > Variability.PARAMETER:
                    raise ModelError(
                        f"The parameter {variable.name} is bound to something that changes with time."
                    )
                if variable.binding is not None and value is None:
                    model.warnings.append(
                        f"{place}: {variable.name} has no value, so its start value is used."
                    )
                if "evaluate" in prefixes:
                    with suppress(ModelError):
                        components.freeze(variable, variable.name)
                variable.tunable = not components.is_final(component) and "protected" not in prefixes
            elif value is None:
                continue
            elif variable.causality == "input" and variability_of(value) <= Variability.PARAMETER:
                variable.attributes["start"] = value
            else:
                variable.causality = "local" if variable.causality == "input" else variable.causality
                model.equations += self._equations.equate(variable, value, Context(component.scope, place))

    def _settle(self) -> None:
        """Work out the numbers for the model description, now that no more parameters will be frozen."""
        for variable in self._model.variables:
            known = variable.binding is not None and not isinstance(variable.binding, Term)
            variable.tunable &= known and variable not in self._model.frozen
            for key, value in list(variable.attributes.items()):
                if isinstance(value, Term) and (key != "start" or variable.causality == "input"):
                    del variable.attributes[key]
                    # A bound that follows a parameter would be stale once the parameter is set.
                    if key in ("nominal", "start"):
                        with suppress(ModelError):
                            variable.attributes[key] = self._components.default(value, key)


@contextmanager
def _inside(instance: Instance) -> Iterator[None]:
    """Name the component in an error, as its place may be deep in a library."""
    try:
        yield
    except ModelError as error:
        if instance.name and "\nThis is in " not in str(error):
            name = instance.name if len(instance.name) <= 120 else f"{instance.name[:40]}..."
            error.args = (f"{error}\nThis is in {name} ({instance.type.name}).",)
        raise


def _causality(component: Component) -> str:
    """Inputs and outputs of the model itself, or in its connectors and records, are those of the FMU."""
    parent = component.scope.instance.component
    while parent and parent.type.definition.kind in ("connector", "record"):
        parent = parent.scope.instance.component
    if parent or "protected" in component.prefixes:
        return "local"
    return next((prefix for prefix in ("input", "output") if prefix in component.prefixes), "local")
