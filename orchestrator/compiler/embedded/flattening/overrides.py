"""Parameter values that come from outside the model, to be compiled in."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from orchestrator.compiler.embedded.faults import ModelError
from orchestrator.compiler.embedded.flattening import arrays
from orchestrator.compiler.embedded.flattening.arrays import Value
from orchestrator.compiler.embedded.terms import Choice, Enumeration, Kind, Scalar


class Overrides:
    """Values by the name of a parameter, or of one of its elements."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = {name.replace(" ", ""): value for name, value in values.items()}
        self.unused = set(self.values)

    def concern(self, name: str, elements: Sequence[str]) -> bool:
        return not self.values.keys().isdisjoint((name, *elements))

    def applied(
        self, name: str, elements: Sequence[str], shape: tuple[int, ...], kind: Kind, old: Value
    ) -> Value:
        given = {key: self.values[key] for key in (name, *elements) if key in self.values}
        self.unused -= given.keys()
        if shape and name in given:
            whole = np.array(given.pop(name), dtype=object)
            if whole.shape != shape:
                raise ModelError(f"{name} has size {list(shape)}, but is given {list(whole.shape)}.")
            given = dict(zip(elements, whole.flat, strict=True)) | given
        new = {element: _literal(value, kind, element) for element, value in given.items()}
        if len(new) < len(elements):
            if old is None:
                raise ModelError(f"{name} has no value, so all its elements must be given.")
            new = dict(zip(elements, arrays.elements_of(old), strict=True)) | new
        return arrays.build(shape, [new[element] for element in elements])


def _literal(value: Any, kind: Kind, name: str) -> Scalar:
    """A value from Python as one of the parameter's type."""
    value = value.item() if isinstance(value, np.generic) else value
    number = isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
    if isinstance(kind, Enumeration):
        if isinstance(value, str) and (literal := value.rpartition(".")[2]) in kind.literals:
            return Choice.of(kind, kind.literals.index(literal) + 1)
        if number and value in range(1, len(kind.literals) + 1):
            return Choice.of(kind, int(value))
    elif kind == "Real" and number:
        return float(value)
    elif kind == "Integer" and number and value == int(value):
        return int(value)
    elif kind == "Boolean" and value in (0, 1):
        return bool(value)
    elif kind == "String" and isinstance(value, str):
        return value
    raise ModelError(f"{name} is of type {kind}, so it cannot be {value!r}.")
