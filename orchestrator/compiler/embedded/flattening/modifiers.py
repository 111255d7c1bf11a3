"""Modifiers bound to the scope that they were written in.

An element's modifiers are kept apart, outermost first, rather than merged: the first that gives a value wins.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, TypeAlias

from orchestrator.compiler.embedded.faults import ModelError, Place
from orchestrator.compiler.embedded.flattening.arrays import Value
from orchestrator.compiler.embedded.parsing import syntax

if TYPE_CHECKING:
    from orchestrator.compiler.embedded.flattening.instances import Scope


@dataclass(eq=False)
class Binding:
    """An expression in its scope, a given value, or a part of another binding."""

    expression: syntax.Expression | None = None
    scope: Scope | None = None
    place: Place | None = None
    whole: Binding | None = None
    part: str | tuple[tuple[int, ...], tuple[int, ...]] = ""
    """A field of the whole, or the index of an element and the shape that the whole should start with."""
    value: Value = None
    busy: bool = False

    @property
    def origin(self) -> Binding:
        return self.whole.origin if self.whole else self


@dataclass(frozen=True)
class Modifier:
    binding: Binding | None = None
    children: Mapping[str, Modifier] = field(default_factory=dict)
    each: bool = False
    final: bool = False
    redeclared: tuple[syntax.Name, Scope] | None = None
    place: Place | None = None
    dimensions: tuple[tuple[syntax.Expression, Scope], ...] = ()

    def child(self, name: str) -> Modifier | None:
        """What this modifier says of one element of its class."""
        child = self.children.get(name)
        if self.binding:
            child = replace(
                child or Modifier(place=self.place), binding=Binding(whole=self.binding, part=name)
            )
        return replace(child, final=True) if child and self.final else child

    def element(self, index: tuple[int, ...], shape: tuple[int, ...], top: bool = True) -> Modifier:
        """What this modifier of an array says of one element."""
        children = {
            name: replace(child, each=False) if top and child.each else child.element(index, shape, False)
            for name, child in self.children.items()
        }
        binding = self.binding and Binding(whole=self.binding, part=(index, shape))
        return replace(self, binding=binding, children=children)


Modifiers: TypeAlias = tuple[Modifier, ...]


def bind(modification: syntax.Modification, scope: Scope, place: Place) -> Modifier:
    return Modifier(
        Binding(modification.value, scope, place) if modification.value else None,
        {name: bind(child, scope, place) for name, child in modification.children.items()},
        modification.each,
        modification.final,
        (modification.redeclared, scope) if modification.redeclared else None,
        place,
        tuple((size, scope) for size in modification.dimensions),
    )


def modifiers_of(modifiers: Modifiers, name: str) -> Modifiers:
    return tuple(child for modifier in modifiers if (child := modifier.child(name)))


def binding_in(modifiers: Modifiers) -> Binding | None:
    return next((modifier.binding for modifier in modifiers if modifier.binding), None)


def require_not_final(modifiers: Modifiers, name: str) -> None:
    """Refuse a value written over a final one. That of a whole record may repeat a final field."""
    written = [
        modifier for modifier in modifiers if modifier.binding and not isinstance(_last_field(modifier), str)
    ]
    if any(modifier.final for modifier in written[1:]):
        raise ModelError(f"{name} is final, so it cannot be modified.", written[0].place)


def _last_field(modifier: Modifier) -> str | None:
    binding = modifier.binding
    while binding and binding.whole:
        if isinstance(binding.part, str):
            return binding.part
        binding = binding.whole
    return None
