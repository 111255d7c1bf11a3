"""The stepping interface over a ``PythonPlant``."""

import numbers
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orchestrator.errors import InputError, RunError, unknown
from orchestrator.fmi.model import Causality, Description, Kind, Model, Value, Variable
from orchestrator.fmi.python_plant import Declaration, Input, Output, Parameter, PythonPlant
from orchestrator.fmi.values import Stage, accepted, find, require_buffered, require_settable


class PythonModel(Model):
    """Runs the given plant object, which is changed by the run."""

    def __init__(self, plant: PythonPlant) -> None:
        if not isinstance(plant, PythonPlant):
            raise InputError(
                f"A plant's class must derive from PythonPlant, and {type(plant).__name__} does not."
            )
        self._plant = plant
        self.description = _describe(plant)
        self._stage = Stage.NEW
        self._time = 0.0
        self._stale = False
        for name, variable in self.description.variables.items():
            setattr(plant, name, variable.start)

    def _call(self, method: str, *arguments: Any) -> Any:
        try:
            return getattr(self._plant, method)(*arguments)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            raise RunError(
                f"{self.description.name}.{method} raised {type(error).__name__}: {error} "
                f"({Path(frame.filename).name}, line {frame.lineno})"
            ) from error

    def _refresh(self) -> None:
        if self._stale:
            if self._stage is Stage.INITIALIZING:
                self._call("initialize", self._time)
            self._call("update", self._time)
            self._stale = False

    def begin(self, time: float) -> None:
        self._stage, self._time, self._stale = Stage.INITIALIZING, time, True

    def initialize(self) -> None:
        self._refresh()
        self._stage = Stage.RUNNING

    def get(self, name: str) -> Value:
        variable = find(self.description, name)
        self._refresh()
        return self._value(variable)

    def _value(self, variable: Variable) -> Value:
        value = getattr(self._plant, variable.name)
        if variable.kind == "string":
            if isinstance(value, str):
                return value
        elif isinstance(value, float | numbers.Real | np.bool_):
            if variable.kind == "real":
                return float(value)
            if variable.kind == "boolean" and value in (0, 1):
                return bool(value)
            if variable.kind == "integer" and float(value).is_integer():
                return int(float(value))
        raise RunError(
            f"'{variable.name}' is declared as {variable.kind}, but the plant set it to {value!r}."
        )

    def set(self, name: str, value: Value) -> None:
        variable = find(self.description, name)
        require_settable(variable, self._stage)
        setattr(self._plant, name, accepted(variable, value))
        self._stale = self._stage is not Stage.NEW

    def _buffered(self, names: Sequence[str]) -> list[Variable]:
        variables = [find(self.description, name) for name in names]
        for variable in variables:
            require_buffered(variable)
        return variables

    def reader(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Callable[[], None]:
        variables = self._buffered(names)

        def read() -> None:
            self._refresh()
            buffer[:] = [self._value(variable) for variable in variables]

        return read

    def writer(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Callable[[], None]:
        variables = self._buffered(names)
        for variable in variables:
            require_settable(variable, Stage.RUNNING)

        def write() -> None:
            for variable, value in zip(variables, buffer.tolist(), strict=True):
                setattr(
                    self._plant,
                    variable.name,
                    value if variable.kind == "real" else accepted(variable, value),
                )
            self._stale = True

        return write

    def step(self, time: float, size: float) -> float | None:
        self._refresh()
        if self._call("step", time, size) is not None:
            raise RunError(f"{self.description.name}.step returned a value. Assign outputs as attributes.")
        self._time, self._stale = time + size, True
        return self._time if self._plant.finished else None

    def save_state(self) -> object:
        return self._call("save_state"), self._time

    def restore_state(self, state: Any) -> None:
        self._call("restore_state", state[0])
        self._time, self._stale = state[1], True

    def close(self) -> None:
        if self._stage is not Stage.CLOSED:
            self._stage = Stage.CLOSED
            self._call("close")


def _describe(plant: PythonPlant) -> Description:
    members = {name: value for base in reversed(type(plant).__mro__) for name, value in vars(base).items()}
    declared = {name: value for name, value in members.items() if isinstance(value, Declaration)}
    if taken := [name for name in declared if hasattr(PythonPlant, name)]:
        raise InputError(f"'{taken[0]}' cannot name a variable, because PythonPlant uses that name.")
    variables = {name: _variable(name, each, getattr(plant, name)) for name, each in declared.items()}
    inputs = [name for name, each in declared.items() if isinstance(each, Input)]
    feedthrough = {}
    for name, each in declared.items():
        if isinstance(each, Output):
            knowns = [each.depends_on] if isinstance(each.depends_on, str) else each.depends_on
            if strangers := [known for known in knowns if known not in inputs]:
                raise unknown(f"input, on which '{name}' depends:", strangers[0], inputs)
            feedthrough[name] = frozenset(knowns)
    details = {"interface": "python"}
    return Description(type(plant).__name__, variables, feedthrough, can_restore=True, details=details)


def _variable(name: str, declaration: Declaration[Any], start: object) -> Variable:
    """``start`` is the declared value, unless the plant's ``__init__`` assigned another."""
    causality: Causality = (
        "input"
        if isinstance(declaration, Input)
        else "output"
        if isinstance(declaration, Output)
        else "parameter"
    )
    kinds: dict[type, Kind] = {bool: "boolean", str: "string"}
    kind = kinds.get(type(declaration.start), "integer" if declaration.integer else "real")
    return Variable(
        name,
        causality,
        kind,
        declaration.unit,
        declaration.description,
        accepted(Variable(name, causality, kind), start),
        declaration.minimum,
        declaration.maximum,
        settable=causality != "output",
        tunable=isinstance(declaration, Parameter) and declaration.tunable,
    )
