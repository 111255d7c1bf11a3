"""The equations of a flat model with parameters expanded, aliases removed and the states chosen."""

from dataclasses import replace

from orchestrator.compiler.embedded.calculus import split_linear, time_derivative
from orchestrator.compiler.embedded.faults import ModelError, listing, unsupported
from orchestrator.compiler.embedded.flat import Equation, FlatModel, Variable
from orchestrator.compiler.embedded.sorting.aliases import find_aliases
from orchestrator.compiler.embedded.sorting.matching import Matching
from orchestrator.compiler.embedded.sorting.solving import solve
from orchestrator.compiler.embedded.terms import (
    Scalar,
    Substitution,
    Symbol,
    Variability,
    apply,
    symbols_in,
    variability_of,
)


class System:
    def __init__(self, model: FlatModel) -> None:
        self.model = model
        self._parameters = _expand_parameters(model)
        self._aliases = Substitution({})
        equations = [self.rewritten(equation) for equation in model.equations]
        used = set(symbols_in(*(side for equation in equations for side in (equation.left, equation.right))))
        differentiated = {variable for variable, rate in model.derivatives.items() if rate in used}
        self.aliases, equations = find_aliases(equations, differentiated)
        self.derivatives = {v: rate for v, rate in model.derivatives.items() if v not in self.aliases}
        self._aliases = self._alias_substitution()
        self.equations = [self.rewritten(equation) for equation in equations]
        differentiated = {self.aliases.get(variable, (variable,))[0] for variable in differentiated}
        kept = [v for v in model.variables if v.variability > Variability.PARAMETER and v not in self.aliases]
        for variable in kept:
            if variable in differentiated and variable.causality == "input":
                raise unsupported(f"der() of the input {variable.name} (higher index)", variable.place)
            if variable in differentiated and variable.discrete:
                raise ModelError(f"{variable.name} is discrete, so it has no derivative.", variable.place)
        self.states = [variable for variable in kept if variable in differentiated]
        self.unknowns: list[Symbol] = [
            self.derivatives[v] if v in differentiated else v for v in kept if v.causality != "input"
        ]
        self.matching = self._match()

    def rewrite(self, value: Scalar) -> Scalar:
        return self._aliases(self._parameters(value))

    def rewritten(self, equation: Equation) -> Equation:
        return replace(equation, left=self.rewrite(equation.left), right=self.rewrite(equation.right))

    def _alias_substitution(self) -> Substitution:
        values: dict[Symbol, Scalar] = {}
        for alias, (kept, sign) in self.aliases.items():
            values[alias] = apply("*", kept, sign)
            if alias in self.model.derivatives:
                rate = Symbol(f"der({kept.name})", "Real", Variability.CONTINUOUS)
                values[self.model.derivatives[alias]] = apply(
                    "*", self.derivatives.setdefault(kept, rate), sign
                )
        return Substitution(values)

    def guesses(self) -> dict[Symbol, Scalar]:
        """The start value of each variable that has one, from whichever of its aliases gives it outermost."""
        found: dict[Symbol, Scalar] = {}
        starting = [variable for variable in self.model.variables if "start" in variable.attributes]
        for variable in sorted(starting, key=lambda v: (-v.start_depth, v not in self.aliases)):
            kept, sign = self.aliases.get(variable, (variable, 1))
            found[kept] = self.rewrite(variable.start if sign == 1 else apply("neg", variable.start))
        return found

    def nominals(self) -> dict[Symbol, float]:
        found: dict[Symbol, float] = {}
        for variable in sorted(self.model.variables, key=lambda v: v not in self.aliases):
            if variable.kind == "Real" and (nominal := variable.attributes.get("nominal")):
                found[self.aliases.get(variable, (variable,))[0]] = abs(nominal)
        return found

    def _match(self) -> Matching:
        while True:
            matching = Matching(self.unknowns)
            for number in [matching.add(equation) for equation in self.equations]:
                matching.match(number)
            spare = matching.spare_equations
            if not spare and not matching.spare_unknowns:
                return matching
            if len(self.equations) != len(self.unknowns):
                raise self._unbalanced(matching)
            touched: set[Symbol] = set()
            if not any([self._tie_state(matching, number, touched) for number in spare]):  # noqa: C419
                raise self._unbalanced(matching)

    def _tie_state(self, matching: Matching, number: int, touched: set[Symbol]) -> bool:
        """If a spare equation gives a state in terms of others, let it follow from them."""
        equation = matching.equations[number]
        if not all(unknown in matching.equation_of for unknown in matching.uses[number]):
            return False
        solution = solve(matching, matching.needed_for(matching.uses[number]))
        constraint = solution.value(apply("-", equation.left, equation.right))
        varying = [s for s in symbols_in(constraint) if s.variability > Variability.PARAMETER]
        tied = [s for s in varying if isinstance(s, Variable) and s in self.states]
        if not tied or touched.intersection(varying):
            return False
        # Only a state with a constant slope can follow wherever the solution goes.
        slopes = {state: parts[0] for state in tied if (parts := split_linear(constraint, state))}
        able = [
            state
            for state, slope in slopes.items()
            if slope != 0 and variability_of(slope) <= Variability.PARAMETER
        ]
        if len(tied) < len(varying) or not able:
            raise unsupported(
                f"higher-index models: this equation constrains the states {listing(tied)}", equation.place
            )
        touched.update(tied)
        follower = min(able, key=lambda state: (bool(state.attributes.get("fixed")), -state.start_depth))
        self.states.remove(follower)
        self.unknowns.append(follower)
        rates: dict[Symbol, Symbol] = {state: self.derivatives[state] for state in tied}
        self.equations.append(Equation(time_derivative(constraint, rates.__getitem__), 0.0, equation.place))
        return True

    def _unbalanced(self, matching: Matching) -> ModelError:
        equations, unknowns = (len(items) + len(self.aliases) for items in (self.equations, self.unknowns))
        fault = "structurally singular" if equations == unknowns else "not balanced"
        lines = [f"{self.model.name} is {fault}: it has {equations} equations and {unknowns} unknowns."]
        if missing := matching.underdetermined():
            lines.append(f"Too few equations determine {listing(self._with_aliases(missing))}.")
        for number in matching.spare_equations[:5]:
            rivals = [number, *matching.needed_for(matching.candidates[number])]
            original = matching.equations[number]
            among = matching.uses[number] or symbols_in(original.left, original.right)
            names = listing(self._with_aliases(among)) or "no variable"
            places = listing(filter(None, (matching.equations[rival].place for rival in rivals)))
            lines.append(f"Too many equations determine {names}, at {places}.")
        return ModelError("\n".join(lines))

    def _with_aliases(self, symbols: list[Symbol]) -> list[Symbol]:
        return [*symbols, *(alias for alias, (kept, _) in self.aliases.items() if kept in symbols)]


def _expand_parameters(model: FlatModel) -> Substitution:
    """Writes each parameter in terms of those that are set at run time or by the initial equations."""
    expansion = Substitution(model.frozen)
    done: set[Symbol] = set(model.frozen)
    path: list[Variable] = []

    def expand(variable: Symbol) -> None:
        if (
            variable in done
            or not isinstance(variable, Variable)
            or variable.tunable
            or variable.binding is None
        ):
            return
        if variable in path:
            circle = listing(path[path.index(variable) :])
            raise ModelError(
                f"These parameters are defined in terms of each other: {circle}.", variable.place
            )
        path.append(variable)
        for other in symbols_in(variable.binding):
            expand(other)
        expansion.define(variable, expansion(variable.binding))
        done.add(path.pop())

    for variable in model.variables:
        expand(variable)
    return expansion
