"""FMI 2.0 calls for OpenModelica's FMUs, around faults of the runtime that is linked into them.

The remedies use variables that the runtime exports on Linux. Where it does not, nothing is changed.
"""

import ctypes
import re
from contextlib import suppress
from ctypes import c_char_p, c_int, c_uint, c_ulong, c_void_p
from typing import Any

from orchestrator.fmi.calls.events import EventInfo
from orchestrator.fmi.calls.fmi2 import Fmi2Instance
from orchestrator.fmi.calls.instance import WARNING, Stepper
from orchestrator.fmi.console import last_printed

_STEP_ADVICE = (
    " OpenModelica's co-simulation FMUs allow CVODE 1,000 internal steps a call, and before 1.27 they fail "
    'after some 400,000 calls. If either is the cause, try a shorter step or interface = "model-exchange".'
)
_FAILED_ASSERTION = re.compile(r"(?:LOG_ASSERT|assert) *\| (?:error|debug) *\| (.*(?:\n\|.*)*)\n?\Z")


class OpenModelicaInstance(Fmi2Instance):
    """Ends the run on ``terminate()``, and gives back the thread key that each instance takes."""

    step_advice = _STEP_ADVICE
    _terminated = c_int()

    def instantiate(self) -> Any:
        # In an FMU, terminate() jumps through a null pointer. The handler that OpenModelica's own
        # simulations use is linked in too, and only raises a flag.
        library = self._libraries[0]
        with suppress(ValueError, AttributeError):
            flag = c_int.in_dll(library, "terminationTerminate")
            self._farewell = c_char_p.in_dll(library, "TermMsg")
            handler = ctypes.cast(library.omc_terminate_simulation, c_void_p)
            c_void_p.in_dll(library, "omc_terminate").value = handler.value
            self._terminated = flag
        return super().instantiate()

    def check(self, status: int, name: str, advice: str = "") -> None:
        # A failed assertion is printed, and not logged.
        if status != WARNING and (failed := _FAILED_ASSERTION.search(last_printed())):
            self.record(status, re.sub(r"\n[| ]*", " ", failed[1]).encode())
            advice = ""
        super().check(status, name, advice)

    def _has_ended(self) -> bool:
        if not self._terminated:
            return False
        self._terminated.value = 0
        self.record(0, self._farewell.value)
        return True

    def update_discrete_states(self) -> EventInfo:
        info = super().update_discrete_states()
        return info._replace(terminate=True) if self._has_ended() else info

    def stepper(self) -> Stepper:
        do_step = super().stepper()

        def step(time: float, size: float) -> float | None:
            reached = do_step(time, size)
            return time + size if self._has_ended() else reached

        return step

    def before_unloading(self) -> None:
        # A process has about a thousand keys, and a study opens more instances than that.
        with suppress(ValueError, AttributeError, OSError, TypeError):
            if key := c_uint.in_dll(self._libraries[0], "mmc_thread_data_key").value:
                ctypes.CDLL(None).pthread_key_delete(c_ulong(key))
