"""A scenario's parameter and input values, as the scalars that a model takes."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from orchestrator.errors import InputError, unknown
from orchestrator.fmi.model import Value, Variable
from orchestrator.fmi.values import accepted
from orchestrator.units import conversion, quantity


def scalars(
    plant: str, what: str, values: Mapping[str, Any], variables: Mapping[str, Variable]
) -> dict[str, Value]:
    """Each value checked against its variable. A list stands for an array, and ``"3 kW"`` is converted."""
    found: dict[str, Value] = {}
    for name, value in values.items():
        elements = dict(array_elements(name, value))
        whole = {
            known for known in variables if known.startswith(f"{name}[") and "." not in known[len(name) :]
        }
        if whole and whole != elements.keys():
            raise InputError(f"'{plant}.{name}' is an array of {len(whole)} values, and cannot be {value!r}.")
        if name in variables and name not in elements:
            raise InputError(f"'{plant}.{name}' takes one value, not {value!r}.")
        if not elements or not elements.keys() <= variables.keys():
            inputs = what == "input"
            choices = [
                k for k, v in variables.items() if v.causality == "input" or (v.settable and not inputs)
            ]
            raise unknown(what, f"{plant}.{name}", [f"{plant}.{choice}" for choice in choices])
        for element, given in elements.items():
            try:
                found[element] = _checked(variables[element], given)
            except InputError as error:
                raise InputError(f"Plant '{plant}': {error}") from None
    return found


def array_elements(name: str, value: Any, index: tuple[int, ...] = ()) -> Iterator[tuple[str, Any]]:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        for position, item in enumerate(value, start=1):
            yield from array_elements(name, item, (*index, position))
    else:
        yield (f"{name}[{','.join(map(str, index))}]" if index else name), value


def _checked(variable: Variable, value: Any) -> Value:
    if variable.kind == "real":
        if isinstance(value, str) and variable.unit and (amount := quantity(value)):
            gain, offset = conversion(amount[1], variable.unit, relative=variable.relative)
            value = amount[0] * gain + offset
        if isinstance(value, bool) or (isinstance(value, float) and not math.isfinite(value)):
            raise InputError(f"'{variable.name}' takes a finite number, not {value!r}.")
    return accepted(variable, value)
