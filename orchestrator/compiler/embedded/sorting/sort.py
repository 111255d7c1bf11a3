"""From a flat model to a sorted one."""

from collections.abc import Iterable, Iterator
from itertools import compress

import casadi

from orchestrator.compiler.embedded.calculus import time_derivative
from orchestrator.compiler.embedded.faults import ModelError, unsupported
from orchestrator.compiler.embedded.flat import FlatModel, Variable
from orchestrator.compiler.embedded.sorting.doubts import doubtful_starts
from orchestrator.compiler.embedded.sorting.initial import solve_initial
from orchestrator.compiler.embedded.sorting.model import (
    SX,
    Check,
    Events,
    Initialisation,
    Loops,
    Signal,
    SortedModel,
)
from orchestrator.compiler.embedded.sorting.schedules import hidden_switches
from orchestrator.compiler.embedded.sorting.solving import Solution, solve
from orchestrator.compiler.embedded.sorting.symbolic import Translator
from orchestrator.compiler.embedded.sorting.system import System
from orchestrator.compiler.embedded.terms import (
    Scalar,
    Substitution,
    Symbol,
    Term,
    Variability,
    apply,
    choose,
    symbols_in,
    walk,
)


def sort(model: FlatModel) -> SortedModel:
    return _Sorter(model).result()


class _Sorter:
    def __init__(self, model: FlatModel) -> None:
        self._model, self._system, self._sx = model, System(model), Translator()
        system = self._system
        self._solution = solve(system.matching, range(len(system.equations)))
        self._guesses, self._nominals = system.guesses(), system.nominals()
        self._stray = Substitution({})
        self._used = self._symbols_in_use()
        self._stray = Substitution(dict(self._stray_derivatives()))
        remembered = [pair for pair in model.previous.items() if pair[1] in self._used]
        self._previous = dict(sorted(remembered, key=lambda pair: pair[0].discrete))
        self._refuse_continuous_pre()

    def _refuse_continuous_pre(self) -> None:
        continuous = {symbol for variable, symbol in self._previous.items() if not variable.discrete}
        at_rest = Substitution({self._model.at_event: False, self._model.initial: False})
        for equation in self._system.equations if continuous else ():
            for symbol in continuous.intersection(
                symbols_in(at_rest(equation.left), at_rest(equation.right))
            ):
                raise ModelError(
                    f"{symbol.name} of a continuous variable can only stand in a when-clause.",
                    equation.place,
                )

    def _rewrite(self, value: Scalar) -> Scalar:
        return self._stray(self._system.rewrite(value))

    def _solved(self, value: Scalar) -> Scalar:
        return self._solution.value(self._rewrite(value))

    def _column(self, values: Iterable[Scalar]) -> SX:
        return self._sx.column(map(self._solved, values))

    def _symbols_in_use(self) -> set[Term]:
        """Branches that parameters switched off leave relations behind, which must cost nothing."""
        model = self._model
        behind = {held.symbol: held.live for held in model.held} | dict(model.conditions)
        waiting = [side for e in (*model.equations, *model.initial_equations) for side in (e.left, e.right)]
        waiting += [value for check in model.assertions for value in (check.holds, *check.message)]
        waiting += [value for reset in model.resets for value in reset]
        used: set[Term] = set()
        while waiting:
            found = list(walk(map(self._system.rewrite, waiting), used))
            used.update(found)
            waiting = [behind[term] for term in found if isinstance(term, Symbol) and term in behind]
        return used

    def _stray_derivatives(self) -> Iterator[tuple[Symbol, Scalar]]:
        """Derivatives of algebraic variables, which only the likes of an initial ``der(T) = 0`` use."""
        system = self._system
        rates: dict[Symbol, Scalar] = {state: system.derivatives[state] for state in system.states}
        rates[self._model.time] = 1.0
        for variable, rate in system.derivatives.items():
            if rate in self._used and rate not in system.matching.unknowns:
                try:
                    yield rate, time_derivative(self._solution.value(variable), rates.__getitem__)
                except KeyError:
                    raise unsupported(
                        f"{rate.name}, as {variable.name} is not a state (higher index)"
                    ) from None

    def result(self) -> SortedModel:
        model, system, sx = self._model, self._system, self._sx
        parameters = [
            v for v in model.variables if v.variability == Variability.PARAMETER and v not in model.frozen
        ]
        tunable, free = [v for v in parameters if v.tunable], [v for v in parameters if v.binding is None]
        inputs = [variable for variable in model.variables if variable.causality == "input"]
        start, repeated = solve_initial(system, self._rewrite, self._previous, free)
        conditions = [pair for pair in model.conditions if pair[0] in self._used]
        checks = [(check, self._solved(check.holds)) for check in (*model.assertions, *repeated)]
        initialisation = Initialisation(
            self._loops(start, Substitution(dict.fromkeys(free, 0.0))),
            sx.column(map(start.value, system.states)),
            sx.column(map(start.value, free)),
            sx.column([*map(start.value, self._previous.values()), *(False for _ in conditions)]),
            sx.column(
                start.value(unknown if unknown in start.solved else self._guesses.get(unknown, 0.0))
                for unknown in self._solution.iterated
            ),
        )
        rates = [self._solved(system.derivatives[state]) for state in system.states]
        sx.column(symbols_in(*rates))
        loops, iterated = self._loops(self._solution, Substitution({})), self._solution.iterated
        nonlinear = casadi.which_depends(loops.residuals, loops.unknowns, 2, False) if iterated else []
        return SortedModel(
            name=model.name,
            description=model.description,
            experiment=model.experiment,
            time=sx(model.time),
            states=sx.column(system.states),
            nominals=[self._nominals.get(state, 1.0) for state in system.states],
            derivatives=sx.with_reciprocals().column(rates),
            loops=loops,
            parameters=sx.column(tunable),
            free_parameters=sx.column(free),
            inputs=sx.column(inputs),
            defaults=[*(float(v.binding) for v in tunable), *(float(v.start) for v in inputs)],
            initialisation=initialisation,
            events=self._events(conditions, rates),
            checks=[
                Check(sx(holds), tuple(map(self._piece, c.message)), c.place, c.warning, c.in_when)
                for c, holds in checks
                if holds is not True
            ],
            signals=list(self._signals()),
            warnings=[
                *model.warnings,
                *doubtful_starts(system, start, self._solved, compress(iterated, nonlinear)),
            ],
        )

    def _piece(self, piece: Scalar) -> SX:
        return piece if isinstance(piece, str) else self._sx(self._solved(piece))

    def _loops(self, solution: Solution, not_yet_known: Substitution) -> Loops:
        unknowns = solution.iterated
        return Loops(
            self._sx.column(unknowns),
            self._sx.column(solution.residuals),
            self._sx.column(not_yet_known(self._guesses.get(unknown, 0.0)) for unknown in unknowns),
            [self._nominals.get(unknown, 1.0) for unknown in unknowns],
            solution.block_ends,
        )

    def _events(self, conditions: list[tuple[Symbol, Scalar]], rates: list[Scalar]) -> Events:
        model, system, sx = self._model, self._system, self._sx
        held = [each for each in model.held if each.symbol in self._used]
        driving = [*rates, *self._solution.residuals] if rates else []
        held += hidden_switches(driving, model.time, {*system.states, *self._solution.iterated})
        samplers = [sampler for sampler in model.samplers if sampler.symbol in self._used]
        after: dict[Symbol, Scalar] = {state: state for state in system.states}
        for variable, active, value in model.resets:
            state, sign = system.aliases.get(variable, (variable, 1))
            if state not in after:
                raise ModelError(f"reinit() needs a state, and {variable.name} is not one.", variable.place)
            after[state] = choose(active, apply("*", value, sign), after[state])
        at_rest = Substitution({model.at_event: False, model.initial: False})
        instants = [at_rest(self._solved(each.instant)) for each in held if each.instant is not None]
        return Events(
            held=sx.column(each.symbol for each in held),
            live=self._column(each.live for each in held),
            margins=self._column(each.margin for each in held),
            distances=self._column(each.distance for each in held),
            sizes=self._column(each.size if self._is_integrated(each.margin) else 0.0 for each in held),
            places=[each.place for each in held],
            memory=sx.column([*self._previous.values(), *(symbol for symbol, _ in conditions)]),
            remembered=self._column([*self._previous, *(condition for _, condition in conditions)]),
            continuous_memory=sum(not variable.discrete for variable in self._previous),
            samples=sx.column(sampler.symbol for sampler in samplers),
            sample_starts=self._column(sampler.start for sampler in samplers),
            sample_intervals=self._column(sampler.interval for sampler in samplers),
            instants=sx.column(filter(self._is_steady, instants)),
            initial=sx(model.initial),
            at_event=sx(model.at_event),
            reset_states=self._column(after.values()),
        )

    def _is_integrated(self, value: Scalar) -> bool:
        return not {*self._system.states, *self._solution.iterated}.isdisjoint(
            symbols_in(self._solved(value))
        )

    @staticmethod
    def _is_steady(value: Scalar) -> bool:
        return all(
            symbol.variability < Variability.CONTINUOUS
            or (isinstance(symbol, Variable) and symbol.causality == "input")
            for symbol in symbols_in(value)
        )

    def _signals(self) -> Iterator[Signal]:
        for variable in self._model.variables:
            if variable.causality == "hidden":
                continue
            attributes = {k: v for k, v in variable.attributes.items() if k not in ("start", "fixed")}
            value = self._solved(variable)
            causality, variability = variable.causality, "discrete" if variable.discrete else "continuous"
            if variable.variability == Variability.CONSTANT:
                variability, attributes["start"] = "constant", value
            elif variable.tunable:
                causality, variability, attributes["start"] = "parameter", "fixed", variable.binding
            elif variable.variability == Variability.PARAMETER:
                causality, variability = "calculatedParameter", "fixed"
            elif causality == "input":
                attributes["start"] = variable.start
            value = value if variable.kind == "String" else self._sx(value)
            yield Signal(
                variable.name, variable.kind, causality, variability, value, variable.description, attributes
            )
        for state in self._system.states:
            rate = self._system.derivatives[state]
            value = self._sx(self._solved(rate))
            yield Signal(rate.name, "Real", "local", "continuous", value, "", {}, derivative_of=state.name)
