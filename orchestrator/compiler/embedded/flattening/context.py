"""The circumstances in which an expression is evaluated."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from orchestrator.compiler.embedded.faults import Place
from orchestrator.compiler.embedded.flattening.arrays import Value
from orchestrator.compiler.embedded.flattening.instances import Scope
from orchestrator.compiler.embedded.terms import Scalar, apply


@dataclass(frozen=True)
class Context:
    scope: Scope
    place: Place | None = None
    guard: Scalar = True
    """The condition under which this point is reached."""
    events: bool = True
    """Whether a relation here causes events."""
    in_when: bool = False
    iterators: Mapping[str, Value] = field(default_factory=dict)
    assigned: Mapping[Any, Value] = field(default_factory=dict)
    """What an algorithm has assigned so far: by component in a function, and by variable in a model."""
    end: int | None = None
    """The size of the dimension being subscripted."""

    @staticmethod
    def of(scope: Scope) -> Context:
        guard = scope.instance.guard
        return Context(scope) if guard is None else Context(scope, guard=guard, events=False)

    def given(self, condition: Scalar) -> Context:
        return replace(self, guard=apply("and", self.guard, condition))

    def with_iterator(self, name: str, value: Value) -> Context:
        return replace(self, iterators={**self.iterators, name: value})
