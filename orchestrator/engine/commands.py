"""A controller's commands on their way to the inputs."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from orchestrator.engine.bus import Bus
from orchestrator.engine.settings import array_elements
from orchestrator.errors import InputError, unknown
from orchestrator.fmi.model import Value

_PLAIN_NUMBERS = frozenset({float, int, np.float64})


class Commander:
    """Writes for one controller, or for the caller of ``Simulation.advance``, which has no name."""

    def __init__(self, bus: Bus, owners: dict[str, str], name: str | None) -> None:
        """``owners`` is shared, and says what writes each input: two writers would hide each other."""
        self._bus, self._owners, self._name = bus, owners, name
        self._known: dict[str, tuple[int, float, float]] = {}
        self.written: set[str] = set()

    def apply(self, commands: Any) -> None:
        if type(commands) is dict:
            known, view = self._known, self._bus.view
            for name, value in commands.items():
                entry = known.get(name)
                if entry and type(value) in _PLAIN_NUMBERS and entry[1] <= value <= entry[2]:
                    view[entry[0]] = value
                else:
                    for element, checked in self._elements(name, value).items():
                        self._write(element, checked)
        elif commands is not None:
            self.apply(self.checked(commands))

    def checked(self, commands: Any) -> dict[str, Value]:
        """The commands in their inputs' own types. Nothing is written."""
        if not (isinstance(commands, Mapping) or hasattr(commands, "items")):
            raise InputError(f"Commands are a dict of inputs and their values, not {commands!r:.80}.")
        return {
            key: each for name, value in commands.items() for key, each in self._elements(name, value).items()
        }

    def _elements(self, name: Any, value: Any) -> dict[str, Value]:
        """One checked value, or those of a whole array."""
        if name in self._bus.offered or not (whole := self._bus.elements(str(name))):
            return {name: self._checked(name, value)}
        given = dict(array_elements(name, value))
        if given.keys() != set(whole):
            raise InputError(f"'{name}' is an array of {len(whole)} values, and cannot be {value!r:.80}.")
        return {element: self._checked(element, each) for element, each in given.items()}

    def _checked(self, name: Any, value: Any) -> Value:
        bus = self._bus
        signal = bus.offered.get(name)
        if signal is None:
            raise unknown(
                "input", str(name), (key for key, each in bus.signals.items() if each.role == "input")
            )
        if signal.role != "input" and (signal.role == "data" or not bus.variable(name)[1].tunable):
            raise InputError(f"'{name}' cannot be set: it is not an input or a tunable parameter.")
        owner = self._owners.get(name, self._name)
        if owner is not None and owner != self._name and (self._name or owner.startswith("the connection")):
            raise InputError(f"'{name}' cannot be set: {owner} writes it.")
        return bus.checked(name, value)

    def _write(self, name: str, value: Value) -> None:
        bus = self._bus
        self.written.add(name)
        if self._name:
            self._owners[name] = self._name
        if bus.offered[name].role != "input":
            plant, parameter = bus.variable(name)
            plant.model.set(parameter.name, value)
            return
        bus.assign(name, value)
        if name in bus.real_slots:
            self._known[name] = (bus.slots[name], *bus.bounds(name))
