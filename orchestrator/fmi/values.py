"""Which values a variable accepts, and when."""

import math
import numbers
from enum import Enum

import numpy as np

from orchestrator.errors import InputError, unknown
from orchestrator.fmi.model import BUFFERED_KINDS, Description, Value, Variable


class Stage(Enum):
    """Where a model is in the order of calls."""

    NEW = "new"
    INITIALIZING = "initializing"
    RUNNING = "running"
    CLOSED = "closed"


def find(description: Description, name: str) -> Variable:
    """The variable of that name."""
    if name not in description.variables:
        raise unknown("variable", name, description.variables)
    return description.variables[name]


def require_buffered(variable: Variable) -> None:
    """Refuse a variable that a float64 cannot carry."""
    if variable.kind not in BUFFERED_KINDS:
        raise InputError(f"'{variable.name}' is of the kind {variable.kind}, which a float cannot carry.")


def require_settable(variable: Variable, stage: Stage) -> None:
    """Refuse a write that the standard forbids. Some FMUs would accept it and do nothing."""
    if not variable.settable:
        raise InputError(
            f"'{variable.name}' cannot be set: the model computes it, or it was fixed at build time."
        )
    if variable.structural and stage is not Stage.NEW:
        raise InputError(f"'{variable.name}' is structural, so it can be set only before the run.")
    if stage is Stage.RUNNING and variable.causality != "input" and not variable.tunable:
        raise InputError(f"'{variable.name}' can be set only before the run: it is not an input or tunable.")


def accepted(variable: Variable, value: object) -> Value:
    """The value in the variable's own type. Inputs are not held to their bounds: the engine clips them."""
    if isinstance(value, np.generic):
        value = value.item()
    name, kind = variable.name, variable.kind
    if kind == "string":
        if isinstance(value, str) and "\0" not in value:
            return value
        hint = """ On the command line, quote it: '"12"'.""" if isinstance(value, int | float) else ""
        raise InputError(f"'{name}' takes text, not {value!r}.{hint}")
    if kind == "binary":
        try:
            return value if isinstance(value, bytes) else bytes.fromhex(value)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            raise InputError(f"'{name}' takes bytes or hexadecimal digits, not {value!r}.") from None
    if kind == "boolean":
        if isinstance(value, numbers.Real) and value in (0, 1):
            return bool(value)
        raise InputError(f"'{name}' takes true or false, not {value!r}.")
    if kind == "enumeration" and isinstance(value, str):
        if value not in variable.items:
            raise unknown(f"choice for '{name}':", value, variable.items)
        return variable.items[value]
    return _number(variable, value)


def _number(variable: Variable, value: object) -> float:
    name = variable.name
    if not isinstance(value, int | float) or value != value:
        raise InputError(f"'{name}' takes a number, not {value!r}.")
    if variable.kind != "real" and isinstance(value, float) and not value.is_integer():
        raise InputError(f"'{name}' takes a whole number, not {value!r}.")
    if variable.items and value not in variable.items.values():
        choices = ", ".join(f"{item} ({number})" for item, number in variable.items.items())
        raise InputError(f"'{name}' takes one of {choices}, not {value!r}.")
    low = -math.inf if variable.minimum is None else variable.minimum
    high = math.inf if variable.maximum is None else variable.maximum
    if variable.causality != "input" and not low <= value <= high:
        raise InputError(f"'{name}' must be between {low:g} and {high:g}, not {value!r}.")
    return float(value) if variable.kind == "real" else int(value)
