"""Record constructors."""

from dataclasses import replace

from orchestrator.compiler.embedded.flattening.instances import Component, Type
from orchestrator.compiler.embedded.flattening.modifiers import Binding, Modifier, Modifiers, binding_in
from orchestrator.compiler.embedded.parsing import syntax


def is_argument(field: Component) -> bool:
    """Whether a record's field is an input of its constructor."""
    fixed = "constant" in field.prefixes or any(modifier.final for modifier in field.modifiers)
    return "protected" not in field.prefixes and not (fixed and binding_in(field.modifiers))


def as_declaration(declared: Type, modifiers: Modifiers) -> tuple[Type, Modifiers] | None:
    """Read ``Medium m = Water(rho = 990)`` as ``Water m(rho = 990)``, or None if the value is no constructor.

    The values are the same, but a field that is computed from others then follows when those are set.
    """
    number = next((number for number, modifier in enumerate(modifiers) if modifier.binding), None)
    binding = binding_in(modifiers)
    if number is None or not binding:
        return None
    call, scope, place = _written(binding), binding.origin.scope, binding.origin.place
    if not isinstance(call, syntax.Call) or not scope:
        return None
    if call.function[0] and not isinstance(scope.find(call.function[0]), Type):
        return None
    made = scope.find_type(call.function)
    if made.resolved.type.definition.kind != "record":
        return None
    fields, named = made.package.components, dict(call.named)
    free = [f.declaration.name for f in fields if is_argument(f) and f.declaration.name not in named]
    same_fields = {f.declaration.name for f in fields} == {
        f.declaration.name for f in declared.package.components
    }
    if not same_fields or len(call.arguments) > len(free):
        return None
    given = dict(zip(free, call.arguments, strict=False)) | named
    children = {name: Modifier(Binding(value, scope, place), place=place) for name, value in given.items()}
    arguments = replace(modifiers[number], binding=None, children=children)
    return made, (*modifiers[:number], arguments, *made.resolved.modifiers)


def _written(binding: Binding) -> syntax.Expression | None:
    """The text of a binding, also if it is an element of an array that is written out."""
    if not binding.whole:
        return binding.expression
    expression = _written(binding.whole)
    if isinstance(binding.part, str):
        return None
    for index, size in zip(*binding.part, strict=True):
        if not isinstance(expression, syntax.Operation) or expression.operator != "array":
            return None
        expression = expression.operands[index] if len(expression.operands) == size else None
    return expression
