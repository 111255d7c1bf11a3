"""A running FMU: what co-simulation and model exchange have in common."""

import weakref
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from orchestrator.errors import InputError, RunError
from orchestrator.fmi.access import Access
from orchestrator.fmi.calls.instance import Call, Instance, Setup
from orchestrator.fmi.model import Description, Model, Value
from orchestrator.fmi.openmodelica import start_time_warnings
from orchestrator.fmi.values import Stage, accepted, find, require_buffered, require_settable
from orchestrator.fmi.variables import lay_out
from orchestrator.scratch import Scratch


@dataclass(eq=False)
class _Saved:
    owner: Instance
    handle: object


class Fmu(Model):
    """Checks each call against the standard's rules, and owns the instance, its states and its folder."""

    def __init__(
        self,
        instance: Instance,
        setup: Setup,
        folder: Scratch,
        description: Description,
        tolerance: float | None,
    ) -> None:
        self.description = description
        self._instance = instance
        self._manifest = setup.manifest
        self._folder: Scratch | None = folder
        self._tolerance = tolerance
        self._access = Access(instance, setup.manifest.layout)
        self._stage = Stage.NEW
        self._sizes: dict[int, int] = {}
        self._early_inputs: dict[str, Value] = {}
        self._handles: dict[int, object] = {}
        self._dropped: list[int] = []

    def begin(self, time: float) -> None:
        if warnings := start_time_warnings(self._manifest, time):
            self.description = replace(self.description, warnings=(*self.description.warnings, *warnings))
        self._instance.enter_initialization(time, self._tolerance)
        self._stage = Stage.INITIALIZING
        while self._early_inputs:
            self._access.set(*self._early_inputs.popitem())

    def initialize(self) -> None:
        self._instance.exit_initialization()
        self._stage = Stage.RUNNING

    def get(self, name: str) -> Value:
        variable = find(self.description, name)
        if name in self._early_inputs:
            return self._early_inputs[name]
        return self._access.get(variable.name)

    def set(self, name: str, value: Value) -> None:
        variable = find(self.description, name)
        require_settable(variable, self._stage)
        value = accepted(variable, value)
        if self._stage is not Stage.NEW and self._access.layout.slots[name].guess:
            raise InputError(f"'{name}' is a first guess, so it can be set only before initialisation.")
        if variable.structural:
            self._resize(name, value)
        elif self._stage is Stage.NEW and variable.causality == "input" and self._manifest.version == 2:
            self._early_inputs[name] = value  # FMI 2 takes inputs from initialisation mode on.
        else:
            self._access.set(name, value)

    def _resize(self, name: str, value: Value) -> None:
        slot = self._access.layout.slots[name]
        sizes = self._sizes | ({slot.reference: value} if isinstance(value, int) else {})
        try:
            layout = lay_out(self._manifest.model, self._manifest.root, sizes)
        except ValueError as error:
            raise InputError(f"'{name}' cannot be {value!r}: {error}.") from error
        self._instance.configure(lambda: self._access.set(name, value))
        self._sizes, self._access = sizes, Access(self._instance, layout)
        self.description = replace(
            self.description, variables=layout.variables, feedthrough=layout.feedthrough
        )

    def reader(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Call:
        for name in names:
            require_buffered(find(self.description, name))
        return self._access.reader(names, buffer)

    def writer(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Call:
        for name in names:
            require_buffered(variable := find(self.description, name))
            require_settable(variable, Stage.RUNNING)
        return self._access.writer(names, buffer, accepted)

    def save_state(self) -> object:
        if not self.description.can_restore:
            raise InputError("The FMU cannot save and restore its state.")
        # The collector may run in the middle of a call to the FMU, so a dropped state is only noted.
        while self._dropped:
            self._instance.release(self._handles.pop(self._dropped.pop()))
        saved = _Saved(self._instance, self._instance.save())
        self._handles[id(saved.handle)] = saved.handle
        weakref.finalize(saved, self._dropped.append, id(saved.handle))
        return saved

    def restore_state(self, state: object) -> None:
        if self._stage is Stage.CLOSED:
            raise RunError("The FMU is closed.")
        if not isinstance(state, _Saved) or state.owner is not self._instance:
            raise InputError("This state was not saved by this instance of the FMU.")
        self._instance.restore(state.handle)
        self._access.refresh()

    def close(self) -> None:
        stage, self._stage = self._stage, Stage.CLOSED
        if stage is Stage.CLOSED:
            return
        try:
            self._dropped = []
            while self._handles:
                self._instance.release(self._handles.popitem()[1])
            self._instance.close(terminate=stage is Stage.RUNNING)
        finally:
            self._folder = None
