"""Connection sets and their equations: equal potentials, flows that sum to zero, and mixed streams."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeAlias

from orchestrator.compiler.embedded.faults import ModelError, Place
from orchestrator.compiler.embedded.flat import Equation, Variable
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.arrays import Value
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.flattening.instances import Component, Instance
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import (
    Scalar,
    Variability,
    apply,
    choose,
    common_kind,
    total,
    variability_of,
)

if TYPE_CHECKING:
    from orchestrator.compiler.embedded.flattening.expressions import Evaluator

_End: TypeAlias = tuple[Variable, bool]
"""A connector's variable, and whether it is connected from outside its model (an inside connector)."""
_SMALL_FLOW = 1e-10
"""Assumed: below this flow streams mix in equal parts. It is far under any flow of interest in kg/s."""


class Connections:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self._sets: dict[_End, list[_End]] = {}
        self._places: dict[_End, Place | None] = {}
        self._uses: Counter[Instance | Variable] = Counter()
        self.flows: dict[Variable, None] = {}
        self.streams: dict[Variable, Variable] = {}
        """The flow that carries each stream variable."""
        self._incoming: dict[Variable, Scalar] = {}

    def connect(self, clause: syntax.Connect, context: Context) -> None:
        sides = [
            self._evaluator.resolve(side, context, absent_ok=True) for side in (clause.left, clause.right)
        ]
        if sides[0] is None or sides[1] is None:
            return
        inside = [_is_inside(side, context) for side in (clause.left, clause.right)]
        for side in sides:
            self._uses.update(arrays.elements_of(side))
        for one, other in self._pairs(*sides):
            common_kind(one, other)
            if variability_of(one, other) <= Variability.PARAMETER:
                self._evaluator.require(
                    apply("==", one, other), ("Connected parameters must be equal",), context
                )
                continue
            if (one in self.flows, one in self.streams) != (other in self.flows, other in self.streams):
                raise ModelError(f"{one} and {other} cannot be connected: only one is a flow or a stream.")
            ends = [(one, inside[0]), (other, inside[1])]
            small, large = sorted((self._sets.setdefault(end, [end]) for end in ends), key=len)
            if small is not large:
                large.extend(small)
                self._sets.update(dict.fromkeys(small, large))
            self._places.update(dict.fromkeys(ends, clause.place))

    def _pairs(self, left: Value, right: Value) -> Iterator[tuple[Scalar, Scalar]]:
        components = self._evaluator.components
        arrays.require_same_shape(left, right)
        for one, other in zip(arrays.elements_of(left), arrays.elements_of(right), strict=True):
            if not isinstance(one, Instance) and not isinstance(other, Instance):
                yield one, other
                continue
            mine, theirs = (
                {c.declaration.name: c for c in side.components if components.is_present(c)}
                if isinstance(side, Instance)
                else {}
                for side in (one, other)
            )
            if mine.keys() != theirs.keys():
                raise ModelError(f"{one.name} and {other.name} cannot be connected: their variables differ.")
            for name, component in mine.items():
                yield from self._pairs(components.contents(component), components.contents(theirs[name]))

    def cardinality(self, connector: Value) -> int:
        return self._uses[connector]

    def equations(self) -> Iterator[Equation]:
        for members in {id(members): members for members in self._sets.values()}.values():
            first, place = members[0][0], self._places[members[0]]
            if first in self.flows:
                yield Equation(
                    total("+", (v if inside else apply("neg", v) for v, inside in members), 0), 0.0, place
                )
            elif first in self.streams:
                yield from (Equation(end[0], self._mixture(end), place) for end in members if not end[1])
            else:
                yield from (Equation(first, end[0], self._places[end]) for end in members[1:])
        yield from (Equation(flow, 0.0, flow.place) for flow in self.flows if (flow, True) not in self._sets)

    def in_stream(self, stream: Scalar) -> Scalar:
        """A stand-in, because the connections may not all be known yet. ``stream_equations`` defines it."""
        if not isinstance(stream, Variable):
            raise ModelError("inStream() and actualStream() need a stream variable.")
        symbol = Variable(f"inStream({stream.name})", "Real", Variability.CONTINUOUS, stream.place, "")
        if stream not in self._incoming:
            symbol.causality = "hidden"
            self._incoming[stream] = symbol
            self._evaluator.model.variables.append(symbol)
        return self._incoming[stream]

    def actual_stream(self, stream: Scalar) -> Scalar:
        incoming = self.in_stream(stream)
        return choose(apply(">", self._flow(stream), 0), incoming, stream)

    def _flow(self, stream: Variable) -> Variable:
        if stream not in self.streams:
            raise ModelError(f"{stream.name} is not a stream variable.")
        return self.streams[stream]

    def stream_equations(self) -> Iterator[Equation]:
        done: set[Variable] = set()
        while waiting := [stream for stream in self._incoming if stream not in done]:
            done.update(waiting)
            for stream in waiting:
                self._flow(stream)
                self._incoming[stream].attributes = {
                    k: v for k, v in stream.attributes.items() if k != "fixed"
                }
                yield Equation(self._incoming[stream], self._mixture((stream, True)), stream.place)

    def _mixture(self, receiver: _End) -> Scalar:
        """What flows to one end of a connection from all the others."""
        others = [end for end in self._sets.get(receiver, []) if end != receiver]
        sources = [end for end in others if self._can_supply(end)] if len(others) > 1 else others
        if not sources:
            return receiver[0] if receiver[1] else self.in_stream(receiver[0])
        values = [stream if inside else self.in_stream(stream) for stream, inside in sources]
        if len(values) == 1:
            return values[0]
        flows = [apply("neg", self.streams[s]) if inside else self.streams[s] for s, inside in sources]
        weights = [apply("max", flow, _SMALL_FLOW) for flow in flows]
        carried = total("+", (apply("*", *pair) for pair in zip(weights, values, strict=True)), 0)
        return apply("/", carried, total("+", weights, 0))

    def _can_supply(self, end: _End) -> bool:
        stream, inside = end
        bound = self.streams[stream].attributes.get("min" if inside else "max")
        return not isinstance(bound, float) or (bound < 0 if inside else bound > 0)


def _is_inside(reference: syntax.Reference, context: Context) -> bool:
    first = context.scope.find(reference.name[0])
    return (
        not isinstance(first, Component)
        or first.type.definition.kind != "connector"
        or first.actual is not first
    )
