"""Runs statements on symbols. Loops are unrolled, and paths that part are merged by condition."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from orchestrator.compiler.embedded.faults import ModelError, SubscriptError, located, unsupported
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.arrays import Record, Value, select
from orchestrator.compiler.embedded.flattening.components import convert
from orchestrator.compiler.embedded.flattening.context import Context
from orchestrator.compiler.embedded.parsing import syntax
from orchestrator.compiler.embedded.terms import Scalar, Term, Variability, apply, kind_of, variability_of

if TYPE_CHECKING:
    from orchestrator.compiler.embedded.flattening.expressions import Evaluator

MOST_SYMBOLIC_TURNS = 100
"""How far a loop is unrolled when its condition is only known at run time. More turns stop the run."""
_MOST_NESTED_TURNS = 30 * MOST_SYMBOLIC_TURNS
_MOST_TURNS = 100_000


@dataclass
class _Exits:
    """The paths that have left a loop or a function, each as its guard and what it had assigned."""

    breaks: list[Context] = field(default_factory=list)
    returns: list[Context] = field(default_factory=list)


class Interpreter:
    """A context stands for a path through the algorithm, and None for one that has ended."""

    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self._exits = _Exits()

    def _unassigned(self, key: Any) -> Value:
        raise NotImplementedError

    def _assign(self, target: syntax.Reference, value: Value, context: Context) -> Context:
        raise NotImplementedError

    def _replaced(self, old: Value, target: syntax.Reference, value: Value, context: Context) -> Value:
        name = target.name[0]

        def put(old: Value, indices: Sequence[Value], value: Value) -> Value:
            if not indices and len(target.name) == 1:
                return arrays.each_scalar(lambda before, new: convert(new, kind_of(before), name), old, value)
            if not indices:
                inner = syntax.Reference(target.name[1:], target.subscripts[1:])
                if not isinstance(old, Record):
                    raise unsupported("assigning to a field of a whole array of records")
                changed = self._replaced(arrays.field_of(old, inner.name[0]), inner, value, context)
                return Record({**old.fields, inner.name[0]: changed})
            index, new = indices[0], old.copy()
            if isinstance(index, np.ndarray):
                if arrays.shape_of(value)[:1] != index.shape:
                    raise ModelError(
                        f"The value does not have the size of the part of {name} that it is assigned to."
                    )
                for each, part in zip(index, value, strict=True):
                    new = put(new, [each, *indices[1:]], part)
                return new
            self._evaluator.check_index(index, len(old), context, name)
            for number in range(len(old)) if isinstance(index, Term) else [index - 1]:
                changed = put(old[number], indices[1:], value)
                new[number] = select(apply("==", index, number + 1), changed, old[number])
            return new

        return put(old, self._evaluator.indices(arrays.shape_of(old), target.subscripts[0], context), value)

    def _join(self, paths: Sequence[Context | None], around: Context, whole: bool) -> Context | None:
        """One path for several exclusive ones, which are ``whole`` if no other has left on the way."""
        alive = [path for path in paths if path and path.guard is not False]
        if not alive:
            return None
        assigned, guard = dict(alive[-1].assigned), alive[-1].guard
        for path in reversed(alive[:-1]):
            for key in {**assigned, **path.assigned}:
                then, otherwise = (
                    a[key] if key in a else self._unassigned(key) for a in (path.assigned, assigned)
                )
                assigned[key] = select(_beyond(path.guard, around.guard), then, otherwise)
            guard = apply("or", path.guard, guard)
        return replace(around, assigned=assigned, guard=around.guard if whole else guard)

    def _block(self, clauses: Sequence[syntax.Clause], context: Context) -> Context | None:
        path: Context | None = context
        for clause in clauses:
            if path is None:
                break
            with located(clause.place):
                path = self._statement(clause, replace(path, place=clause.place))
        return path

    def _uncertain_block(self, clauses: Sequence[syntax.Clause], context: Context) -> Context | None:
        """A block that may never be reached, so that a bad subscript in it is a fault only if it is."""
        try:
            return self._block(clauses, context)
        except SubscriptError as error:
            if not isinstance(context.guard, Term):
                raise
            self._evaluator.require(False, (str(error),), context)
            return None

    def _statement(self, clause: syntax.Clause, context: Context) -> Context | None:
        evaluator = self._evaluator
        match clause:
            case syntax.Equality(left=syntax.Reference() as target):
                return self._assign(target, evaluator.evaluate(clause.right, context), context)
            case syntax.Equality(left=syntax.Operation(operands=targets), right=syntax.Call() as call):
                for each, value in paired_outputs(targets, evaluator.functions.call(call, context)):
                    if isinstance(each, syntax.Reference):
                        context = self._assign(each, value, context)
                return context
            case syntax.Invoke():
                evaluator.functions.call(clause.call, context)
                return context
            case syntax.Jump():
                (self._exits.breaks if clause.keyword == "break" else self._exits.returns).append(context)
                return None
            case syntax.Branches(keyword="if"):
                return self._if(clause.branches, clause.otherwise, context)
            case syntax.Branches(keyword="when"):
                return self._when(clause, context)
            case syntax.For() | syntax.Branches():
                outer, self._exits.breaks = self._exits.breaks, []
                returned = len(self._exits.returns)
                try:
                    last = (
                        self._for(clause, context)
                        if isinstance(clause, syntax.For)
                        else self._while(clause, context)
                    )
                    return self._join(
                        [*self._exits.breaks, last], context, returned == len(self._exits.returns)
                    )
                finally:
                    self._exits.breaks = outer
        raise ModelError("This cannot stand in an algorithm.")

    def _if(
        self,
        branches: Sequence[tuple[syntax.Expression, Sequence[syntax.Clause]]],
        otherwise: Sequence[syntax.Clause],
        context: Context,
    ) -> Context | None:
        if not branches:
            return self._uncertain_block(otherwise, context)
        condition, body = self._evaluator.evaluate(branches[0][0], context), branches[0][1]
        left = len(self._exits.breaks), len(self._exits.returns)

        def both() -> Context | None:
            then = self._uncertain_block(body, context.given(condition))
            rest = self._if(branches[1:], otherwise, context.given(apply("not", condition)))
            return self._join(
                [then, rest], context, left == (len(self._exits.breaks), len(self._exits.returns))
            )

        def one(taken: bool) -> Context | None:
            del self._exits.breaks[left[0] :], self._exits.returns[left[1] :]
            return self._block(body, context) if taken else self._if(branches[1:], otherwise, context)

        return self._evaluator.attempt(condition, both, one)

    def _when(self, clause: syntax.Branches, context: Context) -> Context | None:
        paths, rest = [], context
        for condition, body in clause.branches:
            fires = self._evaluator.events.fires(
                arrays.elements_of(self._evaluator.evaluate(condition, context)), context
            )
            paths.append(self._block(body, replace(rest.given(fires), in_when=True)))
            rest = rest.given(apply("not", fires))
        return self._join([*paths, rest], context, True)

    def _for(self, clause: syntax.For, context: Context) -> Context | None:
        if isinstance(clause.values, syntax.Operation) and clause.values.operator == "range":
            bounds = [self._evaluator.evaluate(bound, context) for bound in clause.values.operands]
            if variability_of(*bounds) > Variability.PARAMETER:
                return self._count(clause, bounds, context)
        path: Context | None = context
        for value in self._evaluator.loop(clause.values, context):
            path = path and self._block(clause.body, path.with_iterator(clause.iterator, value))
        return path

    def _count(self, clause: syntax.For, bounds: list[Scalar], context: Context) -> Context | None:
        """A for-loop whose range is only known at run time."""
        first, last = bounds[0], bounds[-1]
        step = self._evaluator.components.freeze(bounds[1], "The step of a range") if len(bounds) == 3 else 1

        def turn(path: Context, number: int) -> tuple[Scalar, Context]:
            value = apply("+", first, number * step)
            return apply("<=" if step > 0 else ">=", value, last), path.with_iterator(clause.iterator, value)

        return self._repeat(turn, clause.body, context)

    def _while(self, clause: syntax.Branches, context: Context) -> Context | None:
        ((test, body),) = clause.branches
        return self._repeat(lambda path, _: (self._evaluator.evaluate(test, path), path), body, context)

    def _repeat(
        self,
        turn: Callable[[Context, int], tuple[Scalar, Context]],
        body: Sequence[syntax.Clause],
        context: Context,
    ) -> Context | None:
        """Unroll a loop. ``turn`` gives the condition for another turn, and the context to take it in."""
        path: Context | None = replace(context, events=False)
        uncertain = 0
        for number in range(_MOST_TURNS):
            if path is None:
                return None
            try:
                condition, path = turn(path, number)
            except SubscriptError as error:
                if not uncertain:
                    raise
                self._evaluator.require(False, (str(error),), path)
                return path
            if variability_of(condition) == Variability.PARAMETER:
                with suppress(ModelError):
                    condition = self._evaluator.components.freeze(condition, "The condition of a loop")
            if condition is False:
                return path
            self._evaluator.functions.unrolled += isinstance(condition, Term)
            if self._evaluator.functions.unrolled > _MOST_NESTED_TURNS:
                raise unsupported("nested loops whose lengths are only known at run time")
            uncertain += isinstance(condition, Term) or path.guard is not context.guard
            if uncertain > MOST_SYMBOLIC_TURNS:
                message = f"A loop needs more than {MOST_SYMBOLIC_TURNS} turns, the embedded compiler's limit"
                self._evaluator.require(apply("not", condition), (message,), path)
                return path
            self._exits.breaks.append(path.given(apply("not", condition)))
            path = self._uncertain_block(body, path.given(condition))
        raise ModelError("This loop does not end.")


def _beyond(guard: Scalar, around: Scalar) -> Scalar:
    """The part of a path's guard that is not already in the guard around it."""
    added: list[Scalar] = []
    rest = guard
    while rest is not around and isinstance(rest, Term) and rest.op == "and" and len(added) < 4:
        rest, condition = rest.args
        added.append(condition)
    if rest is not around or not added:
        return guard
    result = added.pop()
    while added:
        result = apply("and", result, added.pop())
    return result


def paired_outputs(
    targets: Sequence[syntax.Expression], outputs: Sequence[Value]
) -> list[tuple[syntax.Expression, Value]]:
    if len(targets) > len(outputs):
        raise ModelError(f"The function has {len(outputs)} outputs, but {len(targets)} are asked for.")
    return [pair for pair in zip(targets, outputs, strict=False) if pair[0] != syntax.Operation("nothing")]
