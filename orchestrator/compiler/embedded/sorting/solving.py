"""Solves sorted blocks. What has no closed form is torn down to a few unknowns for Newton's method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from orchestrator.compiler.embedded.calculus import split_linear
from orchestrator.compiler.embedded.faults import ModelError, listing, unsupported
from orchestrator.compiler.embedded.flat import Equation, Variable
from orchestrator.compiler.embedded.sorting.matching import Matching
from orchestrator.compiler.embedded.terms import Scalar, Substitution, Symbol, Term, apply, symbols_in, total

_LARGEST_CLOSED_FORM = 3
_LONGEST_CHAIN = 12
"""Rounding error can grow with each link of a torn chain, as in a long ladder of resistances."""


@dataclass
class Solution:
    value: Substitution = field(default_factory=lambda: Substitution({}))
    """Rewrites an expression in terms of the knowns and the iterated unknowns."""
    solved: set[Symbol] = field(default_factory=set)
    iterated: list[Symbol] = field(default_factory=list)
    residuals: list[Scalar] = field(default_factory=list)
    block_ends: list[int] = field(default_factory=list)


def solve(matching: Matching, numbers: Sequence[int]) -> Solution:
    solution = Solution()
    for block in matching.blocks(numbers):
        unknowns = [matching.unknown_of[number] for number in block]
        solution.solved.update(unknowns)
        if len(block) == 1:
            _refuse_missing_pre(matching.equations[block[0]], unknowns[0])
        if len(block) == 1 and (value := _isolate(matching.equations[block[0]], unknowns[0])) is not None:
            solution.value.define(unknowns[0], solution.value(value))
        else:
            _solve_loop(matching, block, unknowns, solution)
    return solution


def _refuse_missing_pre(equation: Equation, unknown: Symbol) -> None:
    """``n = n + 1`` in a when-equation, which has no solution whenever it is active."""
    rest = equation.right if equation.assigns and unknown.kind in ("Real", "Integer") else None
    while isinstance(rest, Term) and rest.op == "if":
        _, branch, rest = rest.args
        if unknown in symbols_in(branch) and (parts := split_linear(branch, unknown)) and parts[0] == 1:
            raise ModelError(
                f"{unknown.name} cancels out of its own equation. Its old value is pre({unknown.name}).",
                equation.place,
            )


def _isolate(
    equation: Equation, unknown: Symbol, safe: Callable[[Scalar], bool] = lambda slope: True
) -> Scalar:
    """The unknown in terms of the rest, or None."""
    for side, other in ((equation.left, equation.right), (equation.right, equation.left)):
        if side is unknown and unknown not in symbols_in(other):
            return apply("real", other) if unknown.kind == "Real" else other
    if unknown.kind not in ("Real", "Integer"):
        return None
    parts = split_linear(apply("-", equation.left, equation.right), unknown)
    if parts is None or parts[0] == 0 or not safe(parts[0]):
        return None
    slope, offset = parts
    if unknown.kind == "Integer":
        return apply("*", offset, -slope) if slope in (1, -1) else None
    return apply("/", offset, apply("neg", slope))


def _solve_loop(matching: Matching, block: list[int], unknowns: list[Symbol], solution: Solution) -> None:
    place = matching.equations[block[0]].place
    if any(u.kind != "Real" or (isinstance(u, Variable) and u.discrete) for u in unknowns):
        raise unsupported(
            f"an algebraic loop through discrete variables ({listing(unknowns)}; pre() breaks one)", place
        )
    torn, assignments, left_over = _tear(matching, block, unknowns)
    local = Substitution({})
    for unknown, value in assignments:
        local.define(unknown, local(value))
    equations = [matching.equations[number] for number in left_over]
    residuals = [local(apply("-", equation.left, equation.right)) for equation in equations]
    system = _linear_system(residuals, torn) if len(torn) <= _LARGEST_CLOSED_FORM else None
    if system:
        matrix, offsets = system
        if (determinant := _determinant(matrix)) == 0:
            raise ModelError(
                f"The model is singular: its equations do not determine {listing(unknowns)}.", place
            )
        for column, unknown in enumerate(torn):
            swapped = [[*row[:column], b, *row[column + 1 :]] for row, b in zip(matrix, offsets, strict=True)]
            value = apply("/", apply("neg", _determinant(swapped)), determinant)
            solution.value.define(unknown, solution.value(value))
    for unknown, value in assignments:
        solution.value.define(unknown, solution.value(value))
    if not system and torn:
        solution.iterated += torn
        solution.residuals += [solution.value(apply("-", e.left, e.right)) for e in equations]
        solution.block_ends.append(len(solution.iterated))


def _tear(
    matching: Matching, block: list[int], unknowns: list[Symbol]
) -> tuple[list[Symbol], list[tuple[Symbol, Scalar]], list[int]]:
    """Unknowns to guess, assignments that give the others from them, and the equations left to satisfy.

    An assignment never divides by anything that could be zero at run time.
    """
    depth: dict[Symbol, int] = {}
    users: dict[Symbol, list[int]] = {unknown: [] for unknown in unknowns}
    open_in = {number: [u for u in matching.uses[number] if u in users] for number in block}
    explicit: dict[tuple[int, Symbol], Scalar] = {}
    for number, inside in open_in.items():
        for unknown in inside:
            users[unknown].append(number)
            explicit[number, unknown] = _isolate(
                matching.equations[number], unknown, lambda a: not isinstance(a, Term)
            )

    def merit(unknown: Symbol) -> tuple[bool, bool, int, int]:
        pairs = [n for n in users[unknown] if len(open_in.get(n, ())) == 2]
        freed = sum(explicit[n, u] is not None for n in pairs for u in open_in[n] if u is not unknown)
        nonlinear = any(explicit[n, unknown] is None for n in users[unknown])
        return (
            isinstance(unknown, Variable) and "start" in unknown.attributes,
            nonlinear,
            freed,
            len(users[unknown]),
        )

    torn, assignments = [], []
    while len(depth) < len(unknowns):
        torn.append(max((unknown for unknown in unknowns if unknown not in depth), key=merit))
        depth[torn[-1]] = 0
        known = [torn[-1]]
        for newest in known:
            for number in users[newest]:
                if number not in open_in:
                    continue
                rest = open_in[number] = [unknown for unknown in open_in[number] if unknown not in depth]
                chain = 1 + max(depth.get(unknown, 0) for unknown in matching.uses[number])
                if len(rest) == 1 and explicit[number, rest[0]] is not None and chain <= _LONGEST_CHAIN:
                    assignments.append((rest[0], explicit[number, rest[0]]))
                    depth[rest[0]] = chain
                    known.append(rest[0])
                    del open_in[number]
    return torn, assignments, list(open_in)


def _linear_system(
    residuals: list[Scalar], unknowns: list[Symbol]
) -> tuple[list[list[Scalar]], list[Scalar]] | None:
    """``(A, b)`` such that the residuals are ``A * unknowns + b``, or None."""
    matrix, offsets = [], []
    for rest in residuals:
        row = []
        for unknown in unknowns:
            parts = split_linear(rest, unknown)
            if parts is None or set(unknowns).intersection(symbols_in(parts[0])):
                return None
            row.append(parts[0])
            rest = parts[1]
        matrix.append(row)
        offsets.append(rest)
    return matrix, offsets


def _determinant(matrix: list[list[Scalar]]) -> Scalar:
    terms = (
        apply("*", apply("*", pivot, (-1) ** i), _determinant([row[:i] + row[i + 1 :] for row in matrix[1:]]))
        for i, pivot in enumerate(matrix[0] if matrix else ())
    )
    return total("+", terms, 1)
