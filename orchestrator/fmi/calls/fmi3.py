"""The calls of FMI 3.0."""

import ctypes
import os
from collections.abc import Sequence
from ctypes import byref, c_bool, c_char_p, c_double, c_size_t, c_void_p
from typing import Any

import numpy as np

from orchestrator.fmi.calls.events import EventInfo, ExchangeInstance
from orchestrator.fmi.calls.instance import Call, Stepper

_LOGGER = ctypes.CFUNCTYPE(None, c_void_p, ctypes.c_int, c_char_p, c_char_p)


class Fmi3Instance(ExchangeInstance):
    """An FMI 3.0 instance. In co-simulation it handles its own events, and never returns early."""

    prefix = "fmi3"
    state_noun = "FMUState"
    derivatives_function = "GetContinuousStateDerivatives"
    boolean = c_bool
    _resized = False

    def instantiate(self) -> Any:
        setup = self.setup
        resources = os.fsencode(f"{setup.folder / 'resources'}{os.sep}")
        self._texts = [setup.name.encode(), (setup.manifest.model.guid or "").encode(), resources]
        self._logger = _LOGGER(lambda _environment, status, _category, text: self.record(status, text))
        if setup.interface == "model-exchange":
            return self.function("InstantiateModelExchange", c_void_p)(*self._texts, 0, 0, None, self._logger)
        instantiate = self.function("InstantiateCoSimulation", c_void_p)
        return instantiate(*self._texts, 0, 0, 0, 0, None, c_size_t(0), None, self._logger, None)

    def dtype(self, type: str) -> np.dtype[Any]:
        return np.dtype(bool if type == "Boolean" else type.lower())

    def counting(self, count: int) -> tuple[Any, ...]:
        return (c_size_t.from_param(count),)

    def get_bytes(self, type: str, reference: int, size: int) -> list[bytes]:
        if type == "String":
            return super().get_bytes(type, reference, size)
        lengths, addresses = (c_size_t * size)(), (c_void_p * size)()
        self.call("GetBinary", *self.addressing([reference]), lengths, addresses, c_size_t(size))
        return [
            ctypes.string_at(at, length) if at else b"" for at, length in zip(addresses, lengths, strict=True)
        ]

    def set_bytes(self, type: str, reference: int, values: Sequence[bytes]) -> None:
        if type == "String":
            super().set_bytes(type, reference, values)
            return
        size = len(values)
        lengths, addresses = (c_size_t * size)(*map(len, values)), (c_char_p * size)(*values)
        self.call("SetBinary", *self.addressing([reference]), lengths, addresses, c_size_t(size))

    def configure(self, write: Call) -> None:
        self.call("EnterConfigurationMode")
        write()
        self.call("ExitConfigurationMode")
        self._resized = True

    def enter_initialization(self, time: float, tolerance: float | None) -> None:
        defined = int(tolerance is not None)
        self.call(
            "EnterInitializationMode", defined, c_double(tolerance or 0), c_double(time), 0, c_double(0)
        )

    def stepper(self) -> Stepper:
        do_step = self.function("DoStep")
        now, length, reached, terminate = c_double(), c_double(), c_double(), c_bool()
        never_back = int(not self.setup.capabilities.canGetAndSetFMUstate)
        results = (byref(c_bool()), byref(terminate), byref(c_bool()), byref(reached))
        arguments = (self.component, now, length, never_back, *results)

        def step(time: float, size: float) -> float | None:
            now.value = time
            length.value = size
            reached.value = time + size
            if status := do_step(*arguments):
                self.check(status, "DoStep")
            if terminate:
                terminate.value = False
                return reached.value
            return None

        return step

    def count_states(self) -> tuple[int, int]:
        model = self.setup.manifest.model
        states, indicators = c_size_t(model.numberOfContinuousStates), c_size_t(model.numberOfEventIndicators)
        if self._resized:
            self.call("GetNumberOfContinuousStates", byref(states))
            self.call("GetNumberOfEventIndicators", byref(indicators))
        return states.value, indicators.value

    def update_discrete_states(self) -> EventInfo:
        flags, next_time = [c_bool() for _ in range(5)], c_double()
        self.call("UpdateDiscreteStates", *map(byref, flags), byref(next_time))
        again, terminate, _nominals_changed, _states_changed, scheduled = map(bool, flags)
        return EventInfo(again, terminate, next_time.value if scheduled else None)
