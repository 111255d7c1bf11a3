"""Every logged signal in one buffer, which the plants read into and write from directly."""

import math
import re
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from orchestrator.engine.plant import Plant
from orchestrator.errors import InputError, unknown
from orchestrator.fmi.model import BUFFERED_KINDS, Value, Variable
from orchestrator.fmi.values import accepted
from orchestrator.results.coding import Codes
from orchestrator.results.signals import Role, Signal

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Lane:
    """One plant's stretch of the buffer: numbers first, then the kinds that need codes."""

    numbers: list[str]
    coded: list[str]
    first: int

    @property
    def number_slots(self) -> slice:
        return slice(self.first, self.first + len(self.numbers))

    @property
    def slots(self) -> slice:
        return slice(self.first, self.first + len(self.numbers) + len(self.coded))


def offered_signals(plants: Sequence[Plant], data: Sequence[Signal]) -> dict[str, Signal]:
    """All that could be logged: the data, and each variable of each plant."""
    offered = {}
    for plant in plants:
        description = plant.model.description
        for name, variable in plant.variables.items():
            role: Role = variable.causality if variable.causality in ("input", "output") else "local"
            followed = description.feedthrough.get(name, ()) if description.feedthrough_declared else ()
            offered[f"{plant.name}.{name}"] = Signal(
                f"{plant.name}.{name}",
                role,
                variable.kind,
                variable.unit,
                variable.description,
                held=role == "input" or variable.kind != "real",
                jumps_with=tuple(
                    f"{plant.name}.{source}" for source in sorted(followed) if source in plant.inputs
                ),
                relative=variable.relative,
            )
    return offered | {signal.name: signal for signal in data}


def matching(patterns: Iterable[str], names: Collection[str]) -> set[str]:
    """The names that the patterns of ``run.log`` select. Only ``*`` is special, as names hold brackets."""
    found = set()
    for pattern in patterns:
        expression = re.compile(".*".join(map(re.escape, re.split(r"\*+", pattern))) + r"(\[[\d,]+\])?")
        if not (matches := set(filter(expression.fullmatch, names))):
            raise unknown("signal in run.log:", pattern, names)
        found |= matches
    return found


class Bus:
    """Slot 0 is the time. What is read from the plants follows, then their inputs, then the data."""

    def __init__(self, plants: Sequence[Plant], offered: dict[str, Signal], wanted: Collection[str]) -> None:
        self.plants = {plant.name: plant for plant in plants}
        self.offered = offered
        self._arrays: dict[str, dict[str, tuple[int, ...]]] = {}
        self.signals: dict[str, Signal] = {}
        self.read_lanes = {plant.name: self._lane(plant, "output", wanted) for plant in plants}
        first_input = 1 + len(self.signals)
        self.input_lanes = {plant.name: self._lane(plant, "input", ()) for plant in plants}
        self.input_slots = slice(first_input, 1 + len(self.signals))
        self.signals |= {name: signal for name, signal in offered.items() if signal.role == "data"}
        self.data_slots = slice(self.input_slots.stop, 1 + len(self.signals))

        self.slots = {name: slot for slot, name in enumerate(self.signals, start=1)}
        self.real_slots = {
            name: self.slots[name] for name, each in self.signals.items() if each.kind == "real"
        }
        self.values = np.zeros(1 + len(self.signals))
        # Single numbers move through a memoryview several times faster than through NumPy.
        self.view = self.values.data.cast("B").cast("d")
        self.row = cast(Callable[[], list[float]], self.view.tolist)
        self.codes = Codes()
        self.clipped: dict[str, tuple[int, float, float]] = {}
        """For each input that was clipped: in how many steps, and the first and the last time."""

    def variable(self, signal: str) -> tuple[Plant, Variable]:
        plant, _, name = signal.partition(".")
        return self.plants[plant], self.plants[plant].variables[name]

    def elements(self, name: str) -> dict[str, tuple[int, ...]]:
        """Each element of the array of that name, with its place from 0. Empty if there is no such array."""
        if name not in self._arrays:
            found = filter(None, map(re.compile(re.escape(name) + r"\[([\d,]+)\]").fullmatch, self.offered))
            self._arrays[name] = {each[0]: tuple(int(i) - 1 for i in each[1].split(",")) for each in found}
        return self._arrays[name]

    def value(self, signal: str) -> Value:
        return self.codes.decode(self.view[self.slots[signal]], self.signals[signal].kind)

    def bounds(self, signal: str) -> tuple[float, float]:
        """An input's bounds. Without any they still leave out the infinities."""
        variable = self.variable(signal)[1]
        low = -sys.float_info.max if variable.minimum is None else variable.minimum
        return low, sys.float_info.max if variable.maximum is None else variable.maximum

    def checked(self, signal: str, value: Any) -> Value:
        """The value in the input's own type, or an ``InputError`` that names the input."""
        plant, variable = self.variable(signal)
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, float | np.floating) and not math.isfinite(value):
            raise InputError(
                f"'{signal}' was given {'NaN' if math.isnan(value) else value}, not a finite number."
            )
        if (
            isinstance(value, bool | np.bool_)
            and variable.kind == "real"
            and variable.unit not in (None, "1")
        ):
            raise InputError(f"'{signal}' takes a number in {variable.unit}, not {value!r}.")
        try:
            return accepted(variable, value)
        except InputError as error:
            raise InputError(
                str(error).replace(f"'{variable.name}", f"'{plant.name}.{variable.name}", 1)
            ) from None

    def assign(self, signal: str, value: Value) -> None:
        """Put a checked value on an input, clipped to its bounds."""
        if isinstance(value, int | float):
            low, high = self.bounds(signal)
            if not low <= value <= high:
                bound = low if value < low else high
                if abs(value - bound) > _ROUNDING * max(abs(bound), self.variable(signal)[1].nominal or 1.0):
                    self._count_clip(signal)
                value = type(value)(bound)
        self.view[self.slots[signal]] = self.codes.encode(value)

    def _count_clip(self, signal: str) -> None:
        now = self.view[0]
        count, first, last = self.clipped.get(signal, (0, now, math.nan))
        self.clipped[signal] = (count + (last != now), first, now)

    def _lane(self, plant: Plant, role: Role, wanted: Collection[str]) -> Lane:
        signals = {name: self.offered[f"{plant.name}.{name}"] for name in plant.variables}
        names = [n for n, s in signals.items() if s.role == role or (s.role == "local" and s.name in wanted)]
        numbers = [name for name in names if signals[name].kind in BUFFERED_KINDS]
        coded = [name for name in names if signals[name].kind not in BUFFERED_KINDS]
        lane = Lane(numbers, coded, 1 + len(self.signals))
        self.signals |= {signals[name].name: signals[name] for name in [*numbers, *coded]}
        return lane
