"""Works out parameter expressions at compile time."""

from collections.abc import Callable

from orchestrator.compiler.embedded.faults import ModelError
from orchestrator.compiler.embedded.flat import Variable
from orchestrator.compiler.embedded.terms import Scalar, Substitution, Variability, kind_of, variability_of


class Numbers:
    """Each parameter that it has had to read is noted in ``read``, with its value."""

    def __init__(self, binding_of: Callable[[Variable], Scalar], read: dict[Variable, Scalar]) -> None:
        self._binding_of, self._read = binding_of, read
        self._substitution = Substitution({})
        self._reading: list[Variable] = []

    def __call__(self, value: Scalar, what: str) -> Scalar:
        kind_of(value)
        if variability_of(value) > Variability.PARAMETER:
            raise ModelError(f"{what} must be known before the simulation starts.")
        for variable in self._substitution.open_symbols(value):
            if isinstance(variable, Variable) and variable not in self._read:
                self._read[variable] = self._parameter(variable, what)
                self._substitution.define(variable, self._read[variable])
        return self._substitution(value)

    def knows(self, value: Scalar) -> bool:
        """Whether an expression can be worked out without reading any further parameter."""
        return not self._substitution.open_symbols(value)

    def _parameter(self, variable: Variable, what: str) -> Scalar:
        if variable in self._reading:
            raise ModelError(f"The parameter {variable.name} is defined in terms of itself.", variable.place)
        self._reading.append(variable)
        try:
            if (binding := self._binding_of(variable)) is None:
                raise ModelError(f"{what} cannot depend on {variable.name}, which has fixed = false.")
            return self(binding, what)
        finally:
            self._reading.pop()
