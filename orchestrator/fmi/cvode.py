"""CVODE from FMPy's copy of SUNDIALS, driven one step at a time.

FMPy's own solver class steps past the communication point and hides the accepted steps. A coupled run must
stop where inputs change, and the standard wants each accepted step reported to the FMU.
"""

import ctypes
from collections.abc import Callable
from ctypes import byref, c_char_p, c_double, c_int, c_int64, c_long, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orchestrator.errors import RunError

_BDF, _ONE_STEP, _ROOT_RETURN = 2, 2, 2
# Each rejection shortens the step tenfold at most. CVODE's own 7 do not reach from the long steps of a quiet
# night down to those that a kink needs, such as sunrise on a meter that still reads zero.
_MOST_REJECTIONS = 30
_CALLBACK = ctypes.CFUNCTYPE(c_int, c_double, c_void_p, c_void_p, c_void_p)
_ERROR_HANDLER = ctypes.CFUNCTYPE(None, c_int, c_char_p, c_char_p, c_char_p, c_int, c_void_p, c_void_p)

Evaluate = Callable[[float, int, int], bool]
"""From the time and the states' address, fill the doubles at another. False asks for a shorter step."""


def _call(library: ctypes.CDLL, name: str, *arguments: Any, result: Any = c_int) -> Any:
    function = library[name]  # A new object each time, so FMPy's own declarations are left alone.
    function.restype = result
    return function(*arguments)


class Cvode:
    """Variable-order BDF with a dense Jacobian and root finding."""

    def __init__(self, size: int, roots: int, derivatives: Evaluate, indicators: Evaluate) -> None:
        try:
            from fmpy.sundials import libraries
        except OSError as error:
            raise RunError(f"Model exchange needs FMPy's CVODE, which does not load here: {error}") from error

        self._core, self._cvode = libraries.sundials_core, libraries.sundials_cvode
        self._failure: BaseException | None = None
        self._message = b""
        self._data = self._core["N_VGetArrayPointer"]
        self._data.argtypes, self._data.restype = [c_void_p], c_void_p
        self._callbacks = (
            self._guarded(derivatives, self._data),
            self._guarded(indicators, int),
            _ERROR_HANDLER(lambda _line, _function, _file, text, *_: setattr(self, "_message", text)),
        )
        self._context = context = c_void_p()
        _call(self._core, "SUNContext_Create", 0, byref(context))
        _call(self._core, "SUNContext_ClearErrHandlers", context)
        _call(self._core, "SUNContext_PushErrHandler", context, self._callbacks[2], None)

        def new(library: ctypes.CDLL, name: str, *arguments: Any) -> c_void_p:
            if not (address := _call(library, name, *arguments, context, result=c_void_p)):
                raise RunError(f"There is not enough memory for CVODE to integrate {size:,} states.")
            return c_void_p(address)

        self.states: NDArray[np.float64] = np.zeros(size)
        self.absolute_tolerances: NDArray[np.float64] = np.ones(size)
        length = c_int64(size)
        self._states, self._tolerances = (
            new(libraries.sundials_nvecserial, "N_VMake_Serial", length, c_void_p(array.ctypes.data))
            for array in (self.states, self.absolute_tolerances)
        )
        self._matrix = new(libraries.sundials_sunmatrixdense, "SUNDenseMatrix", length, length)
        self._linear = new(libraries.sundials_sunlinsoldense, "SUNLinSol_Dense", self._states, self._matrix)
        self._memory = new(self._cvode, "CVodeCreate", _BDF)
        self._set("CVodeInit", self._callbacks[0], c_double(0), self._states)
        self._set("CVodeSetLinearSolver", self._linear, self._matrix)
        self._set("CVodeRootInit", roots, self._callbacks[1])
        self._set("CVodeSetNoInactiveRootWarn")
        self._set("CVodeSetMaxErrTestFails", _MOST_REJECTIONS)
        self._set("CVodeSetMaxHnilWarns", c_long(-1))
        self._advance, self._stop_at = self._cvode["CVode"], self._cvode["CVodeSetStopTime"]

    def _guarded(self, evaluate: Evaluate, address: Callable[[int], int]) -> Any:
        """An exception cannot pass through C, so it is kept and raised when CVODE has returned."""
        data = self._data

        def callback(time: float, states: int, out: int, _: int) -> int:
            try:
                return 0 if evaluate(time, data(states), address(out)) else 1
            except BaseException as error:
                self._failure = error
                return -1

        return _CALLBACK(callback)

    def _set(self, name: str, *arguments: Any) -> None:
        if _call(self._cvode, name, self._memory, *arguments) < 0:
            raise RunError(f"{name} failed: {self._message.decode()}")

    def restart(self, time: float, relative_tolerance: float) -> None:
        """Forget the history, and go on from ``states`` with ``absolute_tolerances``."""
        self._set("CVodeReInit", c_double(time), self._states)
        self._set("CVodeSVtolerances", c_double(relative_tolerance), self._tolerances)

    def step(self, stop: float) -> tuple[float, bool]:
        """Take one step, not beyond ``stop``. Returns the time, and whether an indicator has a root there."""
        limit, reached = c_double(stop), c_double()
        self._stop_at(self._memory, limit)
        flag = self._advance(self._memory, limit, self._states, byref(reached), _ONE_STEP)
        if self._failure:
            failure, self._failure = self._failure, None
            raise failure
        if flag < 0:
            raise RunError(f"CVODE cannot integrate the FMU: {self._message.decode()}")
        return reached.value, flag == _ROOT_RETURN

    def free(self) -> None:
        """Free SUNDIALS' memory. Nothing may be called afterwards."""
        _call(self._cvode, "CVodeFree", byref(self._memory))
        _call(self._core, "SUNLinSolFree", self._linear)
        _call(self._core, "SUNMatDestroy", self._matrix)
        _call(self._core, "N_VDestroy", self._states)
        _call(self._core, "N_VDestroy", self._tolerances)
        _call(self._core, "SUNContext_Free", byref(self._context))
