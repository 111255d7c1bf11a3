"""Pairs each equation with the unknown that it determines, and orders the pairs into blocks."""

from collections import deque
from collections.abc import Container, Iterable, Sequence

import casadi

from orchestrator.compiler.embedded.flat import Equation, Variable
from orchestrator.compiler.embedded.terms import Symbol, Term, common_kind, symbols_in


class Matching:
    """A matching that grows one equation at a time. An unknown that is matched stays matched."""

    def __init__(self, unknowns: Iterable[Symbol]) -> None:
        self.unknowns = dict.fromkeys(unknowns)
        self.equations: list[Equation] = []
        self.uses: list[list[Symbol]] = []
        self.candidates: list[list[Symbol]] = []
        """The unknowns that each equation could be solved for."""
        self.equation_of: dict[Symbol, int] = {}
        self.unknown_of: dict[int, Symbol] = {}

    def add(self, equation: Equation) -> int:
        uses = [symbol for symbol in symbols_in(equation.left, equation.right) if symbol in self.unknowns]
        self.equations.append(equation)
        self.uses.append(uses)
        self.candidates.append(_candidates(equation, uses))
        return len(self.equations) - 1

    def match(self, number: int, barred: Container[Symbol] = ()) -> bool:
        """Find an unknown for an equation, passing others along the shortest chain if need be."""
        reached_from: dict[Symbol, int] = {}
        queue = deque([number])
        while queue:
            current = queue.popleft()
            for unknown in self.candidates[current]:
                if unknown in reached_from:
                    continue
                reached_from[unknown] = current
                if unknown in self.equation_of:
                    queue.append(self.equation_of[unknown])
                elif unknown not in barred:
                    self._shift(unknown, reached_from)
                    return True
        return False

    def _shift(self, free: Symbol | None, reached_from: dict[Symbol, int]) -> None:
        while free:
            number = reached_from[free]
            self.equation_of[free] = number
            self.unknown_of[number], free = free, self.unknown_of.get(number)

    @property
    def spare_equations(self) -> list[int]:
        return [number for number in range(len(self.equations)) if number not in self.unknown_of]

    @property
    def spare_unknowns(self) -> list[Symbol]:
        return [unknown for unknown in self.unknowns if unknown not in self.equation_of]

    def needed_for(self, unknowns: Iterable[Symbol]) -> list[int]:
        """The equations that it takes to compute some unknowns."""
        needed: dict[int, None] = {}
        waiting = list(unknowns)
        while waiting:
            number = self.equation_of.get(waiting.pop())
            if number is not None and number not in needed:
                needed[number] = None
                waiting += self.uses[number]
        return list(needed)

    def underdetermined(self) -> list[Symbol]:
        """The unknowns among which an equation is missing."""
        users: dict[Symbol, list[int]] = {}
        for number in self.unknown_of:
            for unknown in self.candidates[number]:
                users.setdefault(unknown, []).append(number)
        found = self.spare_unknowns
        seen = set(found)
        for unknown in found:
            fresh = {self.unknown_of[number]: None for number in users.get(unknown, [])}
            found += [other for other in fresh if other not in seen]
            seen.update(fresh)
        return found

    def blocks(self, numbers: Sequence[int]) -> list[list[int]]:
        """The equations in groups that must be solved together, each after those that it needs."""
        if not numbers:
            return []
        position = {self.unknown_of[number]: index for index, number in enumerate(numbers)}
        pairs = [
            (row, position[u])
            for row, number in enumerate(numbers)
            for u in self.uses[number]
            if u in position
        ]
        pattern = casadi.Sparsity.triplet(len(numbers), len(numbers), *map(list, zip(*pairs, strict=True)))
        count, rows, _, starts, *_ = pattern.btf()
        return [[numbers[row] for row in rows[starts[block] : starts[block + 1]]] for block in range(count)]


def _candidates(equation: Equation, uses: list[Symbol]) -> list[Symbol]:
    left, right = equation.left, equation.right
    kind = common_kind(left, right)
    if kind == "Real" and equation.assigns and isinstance(left, Variable) and left.discrete:
        return [symbol for symbol in uses if symbol is left or symbol is right]
    if kind == "Real" or (kind == "Integer" and not equation.assigns):
        return [symbol for symbol in uses if symbol.kind == kind]
    return [side for side in (left, right) if isinstance(side, Term) and side in uses]
