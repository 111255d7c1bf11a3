"""The two kinds of algorithm: the body of a function, and a section of a model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from orchestrator.compiler.embedded.faults import ModelError, Place, unsupported
from orchestrator.compiler.embedded.flat import Equation, Variable
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.arrays import Value
from orchestrator.compiler.embedded.flattening.components import convert
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.flattening.instances import Component, Instance
from orchestrator.compiler.embedded.flattening.modifiers import binding_in
from orchestrator.compiler.embedded.flattening.statements import Interpreter
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import Scalar, Variability


class FunctionBody(Interpreter):
    def outputs(self, call: Instance, guard: Scalar) -> list[Value]:
        sections = [(scope, body) for scope in call.scopes for body in scope.type.definition.algorithms]
        assigned: Any = {}
        for scope, body in sections[-1:]:
            start = Context(scope, guard=guard, events=False)
            last = self._block(body, start)
            end = self._join([*self._exits.returns, last], start, True)
            assigned = end.assigned if end else {}
        outputs = [component for component in call.components if "output" in component.prefixes]
        for output in outputs:
            missing = (
                output not in assigned and output.type.resolved.kind and not binding_in(output.modifiers)
            )
            if missing and not sections:
                raise ModelError(f"{call.name} does not assign its output {output.declaration.name}.")
        return [assigned[output] if output in assigned else self._unassigned(output) for output in outputs]

    def _unassigned(self, key: Any) -> Value:
        return self._evaluator.components.value(self._evaluator.components.contents(key))

    def _assign(self, target: syntax.Reference, value: Value, context: Context) -> Context:
        component = context.scope.find(target.name[0])
        if not isinstance(component, Component) or component.scope.instance is not context.scope.instance:
            raise ModelError(f"'{target.name[0]}' is not a variable of this function.")
        if syntax.Operation(":") in component.declaration.dimensions and target.subscripts == ((),):
            new = value
        else:
            old = (
                context.assigned[component] if component in context.assigned else self._unassigned(component)
            )
            new = self._replaced(old, target, value, context)
        return replace(context, assigned={**context.assigned, component: new})


class ModelAlgorithm(Interpreter):
    def equations(self, body: Sequence[syntax.Clause], context: Context, initial: bool) -> list[Equation]:
        """An equation for each variable that the section assigns."""
        self._initial = initial
        self._evaluator.functions.unrolled = 0
        self._targets: dict[Variable, Place | None] = {}
        # A variable that is read before it is assigned has its initial value, so the targets are found first.
        mark = self._evaluator.events.mark()
        self._block(body, context)
        self._evaluator.events.undo(mark)
        end = self._block(
            body, replace(context, assigned={key: self._unassigned(key) for key in self._targets})
        )
        if end is None:
            raise ModelError("break and return cannot end the algorithm of a model.")
        return [Equation(key, end.assigned[key], place, assigns=True) for key, place in self._targets.items()]

    def _unassigned(self, key: Any) -> Value:
        return self._evaluator.events.previous(key) if key.discrete and not self._initial else key.start

    def _assign(self, target: syntax.Reference, value: Value, context: Context) -> Context:
        assigned = dict(context.assigned)

        def put(variable: Scalar, new: Scalar) -> None:
            if not isinstance(variable, Variable):
                raise unsupported("assigning to a constant, or to an element that is chosen at run time")
            if variable.variability == Variability.PARAMETER and not self._initial:
                raise ModelError(f"The parameter {variable.name} cannot be assigned.")
            variable.discrete |= context.in_when
            self._targets.setdefault(variable, context.place)
            assigned[variable] = convert(new, variable.kind, variable.name)

        evaluate, declared = self._evaluator.evaluate, replace(context, assigned={})
        if len(target.name) == 1 and target.subscripts[0]:
            # The subscripts may vary at run time, or read what was just assigned.
            whole = syntax.Reference(target.name, ((),))
            variables, old = evaluate(whole, declared), evaluate(whole, context)
            new = self._replaced(old, target, value, context)
            for variable, before, after in zip(*map(arrays.scalars_of, (variables, old, new)), strict=True):
                if after is not before:
                    put(variable, after)
        else:
            arrays.each_scalar(put, evaluate(target, declared), value)
        return replace(context, assigned=assigned)
