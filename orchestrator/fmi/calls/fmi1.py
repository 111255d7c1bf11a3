"""The calls of FMI 1.0 for co-simulation."""

from collections.abc import Sequence
from ctypes import c_double, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orchestrator.fmi.calls.instance import Call, Stepper
from orchestrator.fmi.calls.native import NativeInstance


class Fmi1Instance(NativeInstance):
    """This version has no initialisation mode, so the slave is initialised when a value is first read."""

    prefix = "fmi"
    free_function = "FreeSlaveInstance"
    terminate_function = "TerminateSlave"
    _start_time: float | None = None

    def instantiate(self) -> Any:
        from fmpy.fmi1 import fmi1CallbackFunctions

        setup = self.setup
        self._texts = [
            text.encode() for text in (setup.name, setup.manifest.model.guid, setup.folder.as_uri())
        ]
        callbacks = self.printf_callbacks(fmi1CallbackFunctions())
        instantiate = self.function("InstantiateSlave", c_void_p)
        return instantiate(*self._texts, b"application/x-fmu-sharedlibrary", c_double(0), 0, 0, callbacks, 0)

    def dtype(self, type: str) -> np.dtype[Any]:
        return np.dtype(np.int8) if type == "Boolean" else super().dtype(type)

    def enter_initialization(self, time: float, tolerance: float | None) -> None:
        self._start_time = time

    def exit_initialization(self) -> None:
        if self._start_time is not None:
            time, self._start_time = self._start_time, None
            self.call("InitializeSlave", c_double(time), 0, c_double(0))

    def getter(self, type: str, references: Sequence[int], values: NDArray[Any]) -> Call:
        get = super().getter(type, references, values)

        def read() -> None:
            self.exit_initialization()
            get()

        return read

    def get_bytes(self, type: str, reference: int, size: int) -> list[bytes]:
        self.exit_initialization()
        return super().get_bytes(type, reference, size)

    def stepper(self) -> Stepper:
        return lambda time, size: self.call("DoStep", c_double(time), c_double(size), 1)
