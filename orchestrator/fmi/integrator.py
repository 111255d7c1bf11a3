"""Integrating a model-exchange FMU between communication points, with its events."""

import ctypes
import math
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import c_double, c_size_t, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orchestrator.errors import RunError
from orchestrator.fmi.calls.events import ExchangeInstance
from orchestrator.fmi.calls.instance import DISCARD
from orchestrator.fmi.cvode import Cvode

_MOST_EVENT_ROUNDS = 1_000
# Assumed: no sound model needs this many steps or events to cross a millionth of a communication step.
_MOST_STALLED_STEPS, _LEAST_PROGRESS = 10_000, 1e-6
_BELOW_ZERO = -1e-30


class Integrator:
    """Starts in event mode, where initialisation leaves the FMU."""

    def __init__(self, fmu: ExchangeInstance, counts: tuple[int, int], time: float, tolerance: float) -> None:
        self.time = time
        self.next_event: float | None = None
        self.ended = False
        self._fmu = fmu
        self._tolerance = tolerance
        self._in_event = True
        self._fresh = True
        self._state_count, indicator_count = counts
        self._count = c_size_t(self._state_count)
        self._indicators = np.zeros(indicator_count)
        self._resting = np.zeros(0, np.intp)
        self._set_time, self._set_states = fmu.function("SetTime"), fmu.function("SetContinuousStates")
        self._get_derivatives = fmu.function(fmu.derivatives_function)
        self._reports_steps = fmu.setup.capabilities.needsCompletedIntegratorStep
        # Without states, a constant stands in, so that CVODE still finds the roots.
        self._solver = Cvode(max(self._state_count, 1), indicator_count, self._derivatives, self._roots)
        self._states_address = self._solver.states.ctypes.data

    def enter_event(self) -> None:
        """Be in event mode, where inputs may jump."""
        if not self._in_event:
            self._fmu.call("EnterEventMode")
            self._in_event = True

    def settle(self) -> None:
        """Finish the event, if one is open."""
        if not self._in_event or self.ended:
            return
        for _ in range(_MOST_EVENT_ROUNDS):
            again, self.ended, self.next_event = self._fmu.update_discrete_states()
            if self.ended:
                return
            if not again:
                self._fmu.call("EnterContinuousTimeMode")
                self._in_event, self._fresh = False, True
                return
        raise RunError(f"The event at {self.time:.9g} s has not settled after {_MOST_EVENT_ROUNDS:,} rounds.")

    def checkpoint(self) -> tuple[float, float | None, bool, bool]:
        """What ``resume`` needs. The solver's history is dropped now too, so that both go on alike."""
        self.settle()
        self._fresh = True
        return self.time, self.next_event, self.ended, self._in_event

    def leave_event(self) -> None:
        """Be in continuous-time mode before a state is restored, in case the FMU's state lacks the mode."""
        self.settle()
        if self._in_event:
            self._fmu.function("EnterContinuousTimeMode")(self._fmu.component)

    def resume(self, checkpoint: tuple[float, float | None, bool, bool]) -> None:
        """Go on from a checkpoint, once the FMU's own state has been restored."""
        self.time, self.next_event, self.ended, self._in_event = checkpoint
        self._fresh = True

    def advance(self, end: float) -> None:
        """Integrate to ``end`` and handle any event there, unless the FMU ends the run first."""
        rounding = 16 * math.ulp(max(abs(self.time), abs(end)))
        mark, stalled, progress = self.time, 0, _LEAST_PROGRESS * (end - self.time)
        self.settle()
        with _interrupts_held() as deliver_interrupts:
            while not self.ended and self.time < end:
                deliver_interrupts()
                scheduled = math.inf if self.next_event is None else self.next_event
                crossed = self._step(scheduled if scheduled <= end + rounding else end, rounding)
                if not self.ended and (crossed or self.time >= scheduled):
                    self.enter_event()
                    self.settle()
                mark, stalled = (self.time, 0) if self.time - mark > progress else (mark, stalled + 1)
                if stalled > _MOST_STALLED_STEPS:
                    cause = "its events chatter" if self._fresh else "the solver's steps are too short"
                    raise RunError(f"The FMU makes no progress at {self.time:.9g} s: {cause}.")

    def _step(self, stop: float, rounding: float) -> bool:
        """One step of the solver. Returns whether it ends in a state event or a step event."""
        if self._fresh:
            self._restart()
        if stop - self.time > rounding:
            self.time, event = self._solver.step(stop)
        else:  # Too short for CVODE, and for the states to change.
            self.time, event = max(self.time, stop), False
        if not self._move(self.time, self._states_address):
            self._fmu.check(DISCARD, "SetContinuousStates")
        if self._reports_steps:
            asked, self.ended = self._fmu.complete_step()
            event = event or asked
        return event

    def _restart(self) -> None:
        solver = self._solver
        if self._state_count:
            self._fill("GetContinuousStates", solver.states)
            self._fill("GetNominalsOfContinuousStates", nominals := solver.absolute_tolerances)
            if not np.isfinite(solver.states).all():
                raise RunError(f"A state of the FMU is not finite at {self.time:.9g} s.")
            nominals[:] = self._tolerance * np.where(np.abs(nominals) > 0, np.abs(nominals), 1)
        if len(self._indicators):
            self._fill("GetEventIndicators", self._indicators)
            self._resting = np.flatnonzero(self._indicators == 0)
        solver.restart(self.time, self._tolerance)
        self._fresh = False

    def _fill(self, function: str, values: NDArray[np.float64]) -> None:
        self._fmu.call(function, c_void_p(values.ctypes.data), c_size_t(len(values)))

    def _move(self, time: float, states: int) -> bool:
        fmu = self._fmu
        if status := self._set_time(fmu.component, c_double(time)):
            fmu.check(status, "SetTime")
        if self._state_count and (status := self._set_states(fmu.component, c_void_p(states), self._count)):
            return self._usable(status, "SetContinuousStates")
        return True

    def _usable(self, status: int, function: str) -> bool:
        """A discarded evaluation asks for a shorter step."""
        if status != DISCARD:
            self._fmu.check(status, function)
        return status != DISCARD

    def _derivatives(self, time: float, states: int, out: int) -> bool:
        if not self._state_count:
            c_double.from_address(out).value = 0
            return True
        if not self._move(time, states):
            return False
        status = self._get_derivatives(self._fmu.component, c_void_p(out), self._count)
        return not status or self._usable(status, self._fmu.derivatives_function)

    def _roots(self, time: float, states: int, out: int) -> bool:
        if not self._move(time, states):
            return False
        indicators = self._indicators
        self._fill("GetEventIndicators", indicators)
        if len(self._resting):
            # The standard's domains are z > 0 and z <= 0, but CVODE ignores an indicator that starts at 0.
            indicators[self._resting[indicators[self._resting] == 0]] = _BELOW_ZERO
        ctypes.memmove(out, indicators.ctypes.data, indicators.nbytes)
        return True

    def free(self) -> None:
        """Free the solver."""
        self._solver.free()


@contextmanager
def _interrupts_held() -> Iterator[Callable[[], None]]:
    """Hold Ctrl-C back until the yielded call. Raised as C enters a callback, it would be lost."""
    held: list[tuple[int, Any]] = []
    handlers: dict[int, Any] = {}

    def deliver() -> None:
        while held:
            number, frame = held.pop()
            handlers[number](number, frame)

    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            if callable(signal.getsignal(number)):
                handlers[number] = signal.signal(number, lambda *arguments: held.append(arguments))
    try:
        yield deliver
    finally:
        for held_number, handler in handlers.items():
            signal.signal(held_number, handler)
        deliver()
