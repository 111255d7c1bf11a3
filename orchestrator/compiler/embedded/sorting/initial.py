"""The initial problem: the model's equations and its initial ones, solved for where the states start."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from orchestrator.compiler.embedded.faults import ModelError, listing
from orchestrator.compiler.embedded.flat import Assertion, Equation, Variable, default_start
from orchestrator.compiler.embedded.sorting.matching import Matching
from orchestrator.compiler.embedded.sorting.solving import Solution, solve
from orchestrator.compiler.embedded.sorting.system import System
from orchestrator.compiler.embedded.terms import (
    Scalar,
    Substitution,
    Symbol,
    Variability,
    apply,
    common_kind,
    symbols_in,
)

_AGREEMENT = 1e-8
"""Assumed: initial equations that say the same twice agree to this share, which is well above rounding."""


def solve_initial(
    system: System,
    rewrite: Callable[[Scalar], Scalar],
    previous: Mapping[Variable, Symbol],
    free_parameters: Sequence[Variable],
) -> tuple[Solution, list[Assertion]]:
    """The solution, and checks for the initial equations that were not needed to find it."""
    model = system.model
    flags = {model.initial: True, model.at_event: False} | {
        sampler.symbol: False for sampler in model.samplers
    }
    at_start = Substitution(flags)
    wanted: list[Symbol] = [*free_parameters, *system.states, *previous.values()]
    matching = Matching([*system.unknowns, *wanted])

    def add(equation: Equation) -> int:
        sides = (at_start(rewrite(side)) for side in (equation.left, equation.right))
        return matching.add(replace(equation, left=next(sides), right=next(sides)))

    copies = [Equation(symbol, v, v.place) for v, symbol in previous.items() if not v.discrete]
    not_yet = set(wanted) - {equation.left for equation in copies}
    for number in [add(equation) for equation in (*system.equations, *copies)]:
        matching.match(number, not_yet)
    given = [*_fixed_starts(model.variables, previous), *model.initial_equations]
    numbers = [add(equation) for equation in given]
    # An equation that could settle either goes to a parameter before a state, and to a state before a pre().
    for barred in ({*system.states, *previous.values()}, set(previous.values()), set()):
        for number in matching.spare_equations:
            matching.match(number, barred)
    starts = system.guesses()
    starts |= {symbol: variable.start for variable, symbol in previous.items()}
    for unknown in matching.spare_unknowns:
        if unknown in free_parameters:
            raise ModelError(
                f"No initial equation determines {listing(matching.underdetermined())} (fixed = false)."
            )
        matching.match(add(Equation(unknown, starts.get(unknown, default_start(unknown.kind)), None)))
    repeated = [e for number, e in zip(numbers, given, strict=True) if number not in matching.unknown_of]
    checks = [_consistency(equation, model.initial) for equation in repeated]
    return solve(matching, matching.needed_for(wanted)), checks


def _fixed_starts(variables: Sequence[Variable], previous: Mapping[Variable, Symbol]) -> list[Equation]:
    return [
        Equation(previous[v] if v.discrete else v, v.start, v.place)
        for v in variables
        if v.attributes.get("fixed") and v.variability > Variability.PARAMETER and v.causality != "input"
        if not v.discrete or v in previous
    ]


def _consistency(equation: Equation, initial: Symbol) -> Assertion:
    left, right = equation.left, equation.right
    if common_kind(left, right) == "Real":
        size = apply("+", apply("max", apply("abs", left), apply("abs", right)), 1)
        agree = apply("<=", apply("abs", apply("-", left, right)), apply("*", size, _AGREEMENT))
    else:
        agree = apply("==", left, right)
    names = listing(symbols_in(left, right))
    message = (f"The initial conditions contradict each other: that on {names} has ", left, " = ", right)
    return Assertion(apply("or", apply("not", initial), agree), message, equation.place)
