"""Jacobians, with the symbolic part of their LU factorisation done once, at compile time."""

import heapq
from collections import Counter
from dataclasses import dataclass

import casadi

from orchestrator.compiler.embedded.export import c_text
from orchestrator.compiler.embedded.sorting.model import SX

_DENSE = 32
"""Entries in a row from which it is worth splitting."""


def jacobian(values: SX, unknowns: SX) -> SX:
    """By forward mode, as in reverse the undefined slope of a branch that is not taken spoils the other.

    That takes a sweep for each entry of the fullest row. So a long sum, such as a meter over all states,
    is differentiated term by term.
    """
    counts = Counter(casadi.jacobian_sparsity(values, unknowns).row())
    if max(counts.values(), default=0) < _DENSE:
        return casadi.jacobian(values, unknowns, {"allow_reverse": False})
    rows, signs, terms = [], [], []
    for row, value in enumerate(casadi.vertsplit(values)):
        for sign, term in _summands(value, 4 * counts[row] if counts[row] >= _DENSE else 0):
            rows.append(row)
            signs.append(sign)
            terms.append(term)
    adding = casadi.DM.triplet(rows, list(range(len(rows))), signs, values.numel(), len(rows))
    return casadi.mtimes(adding, casadi.jacobian(casadi.vertcat(*terms), unknowns, {"allow_reverse": False}))


def _summands(value: SX, most: int) -> list[tuple[float, SX]]:
    found: list[tuple[float, SX]] = []
    waiting = [(1.0, value)]
    while waiting:
        sign, term = waiting.pop()
        if len(found) + len(waiting) < most and term.op() in (casadi.OP_ADD, casadi.OP_SUB):
            waiting += [(sign, term.dep(0)), (sign if term.op() == casadi.OP_ADD else -sign, term.dep(1))]
        else:
            found.append((sign, term))
    return found


@dataclass(frozen=True)
class SparseMatrix:
    size: int
    places: list[tuple[int, int]]
    """The row and column of each entry. The whole diagonal comes first."""
    entries: SX

    @staticmethod
    def of(matrix: SX) -> "SparseMatrix":
        size = matrix.size1()
        found = dict(zip(zip(*matrix.sparsity().get_triplet(), strict=True), matrix.nonzeros(), strict=True))
        found = {(index, index): casadi.SX(0) for index in range(size)} | found
        return SparseMatrix(size, list(found), casadi.vertcat(casadi.SX(0, 1), *found.values()))

    def tables(self, name: str) -> tuple[str, str]:
        """The C arrays of a ``Pattern``, and its initialiser."""
        order = self._pivot_order()
        rank = {unknown: pivot for pivot, unknown in enumerate(order)}
        rows: list[set[int]] = [set() for _ in order]
        for row, column in self.places:
            rows[rank[row]].add(rank[column])
        slots: dict[tuple[int, int], int] = {}
        starts = [0]
        for pivot, columns in enumerate(rows):
            _fill_in(pivot, rows)
            slots |= {(pivot, column): starts[-1] + offset for offset, column in enumerate(sorted(columns))}
            starts.append(len(slots))
        lower = _interleaved([pair for pair in slots if pair[0] > pair[1]])
        sweep = lower + _interleaved([pair for pair in reversed(slots) if pair[0] < pair[1]])
        tables = {
            "row": [row for row, _ in self.places],
            "column": [column for _, column in self.places],
            "slot": [slots[rank[row], rank[column]] for row, column in self.places],
            "order": [*order, *(rank[unknown] for unknown in range(self.size))],
            "start": starts,
            "diagonal": [slots[pivot, pivot] for pivot in range(self.size)],
            "target": [order[column] for _, column in slots],
            "sweep": [number for pair in sweep for number in (order[pair[0]], order[pair[1]])],
            "sweep_slot": [slots[pair] for pair in sweep],
        }
        text = "".join(c_text.array("int", f"{name}_{key}", values) for key, values in tables.items())
        members = [self.size, len(self.places), len(lower), *(f"{name}_{key}" for key in tables)]
        return text, f"{{{', '.join(map(str, members))}}}"

    def _pivot_order(self) -> list[int]:
        """Markowitz's rule on the diagonal: next comes the pivot that can fill in the fewest entries."""
        rows: list[set[int]] = [set() for _ in range(self.size)]
        columns: list[set[int]] = [set() for _ in range(self.size)]
        for row, column in self.places[self.size :]:
            rows[row].add(column)
            columns[column].add(row)

        def cost(index: int) -> tuple[int, int]:
            return len(rows[index]) * len(columns[index]), index

        order: dict[int, None] = {}
        waiting = sorted(map(cost, range(self.size)))
        while waiting:
            entry = heapq.heappop(waiting)
            pivot = entry[1]
            if pivot in order or entry != cost(pivot):
                continue
            order[pivot] = None
            for row in columns[pivot]:
                rows[row] |= rows[pivot]
                rows[row] -= {row, pivot}
            for column in rows[pivot]:
                columns[column] |= columns[pivot]
                columns[column] -= {column, pivot}
            for neighbour in rows[pivot] | columns[pivot]:
                heapq.heappush(waiting, cost(neighbour))
        return list(order)


def _interleaved(updates: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """Updates of one unknown by another, reordered so that neighbours seldom wait for each other."""
    ready: dict[int, int] = {}
    turns = []
    for target, source in updates:
        ready[target] = max(ready.get(target, 0), ready.get(source, 0)) + 1
        turns.append(ready[target])
    return [update for _, update in sorted(zip(turns, updates, strict=True))]


def _fill_in(pivot: int, rows: list[set[int]]) -> None:
    columns = rows[pivot]
    waiting = [column for column in columns if column < pivot]
    while waiting:
        earlier = waiting.pop()
        fresh = [column for column in rows[earlier] if column > earlier and column not in columns]
        columns.update(fresh)
        waiting += [column for column in fresh if column < pivot]
