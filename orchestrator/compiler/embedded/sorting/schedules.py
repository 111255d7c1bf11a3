"""Switches of the time alone that cause no event, such as an hour of the day tested inside a function.

Nothing tells the integrator of such a pulse unless a stage happens to fall in it, so it can be missed whole.
"""

from collections.abc import Container, Iterable, Iterator

from orchestrator.compiler.embedded.flat import Held
from orchestrator.compiler.embedded.terms import Scalar, Symbol, Term, walk


def hidden_switches(roots: Iterable[Scalar], time: Symbol, integrated: Container[Term]) -> Iterator[Held]:
    """Held values that no equation uses: they only make the integrator stop where ``roots`` may jump."""
    timed: set[Term] = {time}
    moving: set[Term] = set()
    for term in walk(roots):
        arguments = [argument for argument in term.args if isinstance(argument, Term)]
        if term in integrated or not moving.isdisjoint(arguments):
            moving.add(term)
        elif not timed.isdisjoint(arguments):
            timed.add(term)
            if term.op in ("<", "<=", ">", ">="):
                yield Held.of_relation(term, term.args[0], term.args[1], time, None)
            elif term.op in ("floor", "ceil"):
                yield Held.of_rounding(term, term.op, term.args[0], None)
