"""Reading and writing an instance's scalars by name, singly or through buffers."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orchestrator.errors import InputError
from orchestrator.fmi.calls.instance import Call, Instance
from orchestrator.fmi.model import Value
from orchestrator.fmi.variables import Layout, Slot

_BYTES = ("String", "Binary")


class Access:
    """Names and values have been checked by the caller. Only the range of the C type is checked here."""

    def __init__(self, instance: Instance, layout: Layout) -> None:
        self._instance = instance
        self.layout = layout
        self._cells: dict[tuple[str, int], tuple[NDArray[Any], Call]] = {}
        # An array is written whole, and a co-simulation may not be read between a write and a step.
        # So the arrays that are written are mirrored here.
        self._mirrors: dict[tuple[str, int], NDArray[Any]] = {}

    def _read_whole(self, slot: Slot) -> NDArray[Any]:
        if slot[:2] not in self._cells:
            values = np.zeros(slot.size, self._instance.dtype(slot.type))
            self._cells[slot[:2]] = values, self._instance.getter(slot.type, [slot.reference], values)
        values, read = self._cells[slot[:2]]
        read()
        return values

    def _mirror(self, slot: Slot) -> NDArray[Any]:
        if slot[:2] not in self._mirrors:
            known = self._read_whole(slot) if slot.size > 1 else np.zeros(1, self._instance.dtype(slot.type))
            self._mirrors[slot[:2]] = known.copy()
        return self._mirrors[slot[:2]]

    def refresh(self) -> None:
        """Bring the mirrors up to date, after the FMU's state was replaced."""
        for (type, reference), mirror in self._mirrors.items():
            if len(mirror) > 1:
                self._instance.getter(type, [reference], mirror)()

    def get(self, name: str) -> Value:
        """Read one scalar."""
        slot = self.layout.slots[name]
        if slot.type in _BYTES:
            data = self._instance.get_bytes(slot.type, slot.reference, slot.size)[slot.position]
            return data.decode(errors="replace") if slot.type == "String" else data
        value: float = self._read_whole(slot).item(slot.position)
        if slot.type == "Boolean":
            return bool(value) != slot.negated
        return -value if slot.negated else value

    def set(self, name: str, value: Any) -> None:
        """Write one scalar."""
        slot = self.layout.slots[name]
        if slot.type in _BYTES:
            texts = self._instance.get_bytes(slot.type, slot.reference, slot.size) if slot.size > 1 else [b""]
            texts[slot.position] = value.encode() if slot.type == "String" else value
            self._instance.set_bytes(slot.type, slot.reference, texts)
            return
        mirror = self._mirror(slot)
        _store(mirror, name, slot, value)
        self._instance.setter(slot.type, [slot.reference], mirror)()

    def reader(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Call:
        """One call to the FMU for each type among the names."""
        slots = [self.layout.slots[name] for name in names]
        if references := self._direct(slots, buffer):
            return self._instance.getter(slots[0].type, references, buffer)
        calls = []
        for type in dict.fromkeys(slot.type for slot in slots):
            places = [place for place, slot in enumerate(slots) if slot.type == type]
            calls.append(self._gather([slots[place] for place in places], np.array(places), buffer))
        return _in_turn(calls)

    def _gather(self, slots: Sequence[Slot], places: NDArray[np.intp], buffer: NDArray[np.float64]) -> Call:
        sizes = {slot.reference: slot.size for slot in slots}
        offsets = dict(zip(sizes, np.cumsum([0, *sizes.values()]), strict=False))
        values = np.zeros(sum(sizes.values()), self._instance.dtype(slots[0].type))
        get = self._instance.getter(slots[0].type, list(sizes), values)
        sources = np.array([offsets[slot.reference] + slot.position for slot in slots])
        negated = np.array([slot.negated for slot in slots])
        signs = np.where(negated, -1, 1)

        def read_booleans() -> None:
            get()
            buffer[places] = values[sources].astype(bool) != negated

        def read_signed() -> None:
            get()
            buffer[places] = values[sources] * signs

        def read() -> None:
            get()
            buffer[places] = values[sources]

        return read_booleans if slots[0].type == "Boolean" else read_signed if negated.any() else read

    def writer(self, names: Sequence[str], buffer: NDArray[np.float64], accept: Callable[..., Value]) -> Call:
        """``accept(variable, number)`` checks what is not written as a real."""
        slots = [self.layout.slots[name] for name in names]
        if all(slot.size == 1 for slot in slots) and (references := self._direct(slots, buffer)):
            return self._instance.setter(slots[0].type, references, buffer)
        targets = [
            (self._mirror(slot), self.layout.variables[name], slot)
            for name, slot in zip(names, slots, strict=True)
        ]
        wholes = {slot[:2]: mirror for mirror, _, slot in targets}
        send = _in_turn([self._instance.setter(type, [at], mirror) for (type, at), mirror in wholes.items()])

        def write() -> None:
            for (mirror, variable, slot), value in zip(targets, buffer.tolist(), strict=True):
                _store(
                    mirror, variable.name, slot, value if variable.kind == "real" else accept(variable, value)
                )
            send()

        return write

    @staticmethod
    def _direct(slots: Sequence[Slot], buffer: NDArray[np.float64]) -> list[int]:
        """The value references, if the FMU can use the buffer as it is."""
        if buffer.shape != (len(slots),) or buffer.dtype != np.float64 or not buffer.flags.c_contiguous:
            raise ValueError("The buffer must be a contiguous float64 array with one element for each name.")
        firsts = [slot for slot in slots if slot.position == 0]
        in_order = [(first.reference, position) for first in firsts for position in range(first.size)]
        doubles = all(slot.type in ("Real", "Float64") and not slot.negated for slot in slots)
        if doubles and in_order == [(slot.reference, slot.position) for slot in slots]:
            return [first.reference for first in firsts]
        return []


def _store(mirror: NDArray[Any], name: str, slot: Slot, value: Any) -> None:
    if slot.negated:
        value = not value if slot.type == "Boolean" else -value
    try:
        if slot.type == "Float32" and float(np.finfo(np.float32).max) < abs(value) < np.inf:
            raise OverflowError
        mirror[slot.position] = value
    except OverflowError:
        raise InputError(f"'{name}' is of the type {slot.type}, which cannot hold {value!r}.") from None


def _in_turn(calls: Sequence[Call]) -> Call:
    def call_all() -> None:
        for call in calls:
            call()

    return calls[0] if len(calls) == 1 else call_all
