"""Warnings of start values that are legal, but probably not what the modeller means."""

from collections.abc import Callable, Container, Iterable, Iterator

from orchestrator.compiler.embedded.faults import listing
from orchestrator.compiler.embedded.flat import Variable
from orchestrator.compiler.embedded.sorting.solving import Solution
from orchestrator.compiler.embedded.sorting.system import System
from orchestrator.compiler.embedded.terms import (
    Scalar,
    Substitution,
    Symbol,
    Term,
    Variability,
    apply,
    symbols_in,
)


def doubtful_starts(
    system: System, start: Solution, solved: Callable[[Scalar], Scalar], nonlinear: Iterable[Symbol]
) -> Iterator[str]:
    """``nonlinear`` are the iterated unknowns that their equations are not linear in."""
    guesses = system.guesses()
    defaults = Substitution({v: v.binding for v in system.model.variables if v.tunable})
    loose = [v for v in system.model.variables if "start" in v.attributes and not v.attributes.get("fixed")]
    unset = {s for s in system.states if s not in guesses and start.value(s) == 0}
    yield from _ignored([v for v in loose if unset and defaults(system.rewrite(v.start)) != 0], unset, solved)
    yield from _conflicting(loose, system, start, defaults)
    if blind := [u for u in nonlinear if isinstance(u, Variable) and u not in guesses]:
        yield (
            f"{blind[0].place}: The iteration for {listing(blind)} begins at 0. If the equations have "
            "several solutions, it may find the wrong one. Give a start value near the right one."
        )


def _ignored(
    loose: list[Variable], unset: Container[Symbol], solved: Callable[[Scalar], Scalar]
) -> Iterator[str]:
    """The likes of ``U = C*T; der(U) = Q`` with only a loose start value on ``T``."""
    for variable in loose:
        varying = [s for s in symbols_in(solved(variable)) if s.variability > Variability.PARAMETER]
        if len(varying) == 1 and varying[0] in unset:
            yield (
                f"{variable.place}: {variable.name} follows {varying[0].name}, which starts at 0. "
                "To start from its own start value, give it fixed = true."
            )


def _conflicting(
    loose: list[Variable], system: System, start: Solution, defaults: Substitution
) -> Iterator[str]:
    """Two connected heat capacities, each with a loose start value of its own."""
    states = set(system.states)
    offers: dict[Symbol, list[tuple[Variable, Scalar]]] = {}
    for variable in loose:
        state, sign = system.aliases.get(variable, (variable, 1))
        if state in states and not isinstance(value := defaults(system.rewrite(variable.start)), Term):
            offers.setdefault(state, []).append((variable, apply("*", value, sign)))
    for kept, offered in offers.items():
        outermost = min(variable.start_depth for variable, _ in offered)
        rivals = {value: variable for variable, value in offered if variable.start_depth == outermost}
        if len(rivals) > 1 and (taken := rivals.get(defaults(start.value(kept)))):
            yield (
                f"{taken.place}: {listing(rivals.values())} are one state, but have different start values. "
                f"That of {taken.name} is used."
            )
