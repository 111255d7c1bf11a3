"""Calling an FMU's C functions: what the three versions of the standard have in common.

Functions get no ``argtypes``. Every argument is a ctypes object of the right type, made once where the call
is repeated, which is several times faster than converting at each call.
"""

import ctypes
from abc import abstractmethod
from collections import deque
from collections.abc import Sequence
from contextlib import nullcontext
from ctypes import byref, c_char_p, c_size_t, c_uint, c_void_p
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from orchestrator.errors import InputError, RunError
from orchestrator.fmi.binaries import find_library, load_copy, unload
from orchestrator.fmi.calls.instance import DISCARD, ERROR, FATAL, WARNING, Call, Instance, Setup
from orchestrator.fmi.python_code import PythonCode, is_python

_STATUSES = ("ok", "warning", "discard", "error", "fatal", "pending")
_PROBLEM_CATEGORIES = ("logStatusWarning", "logStatusDiscard", "logStatusError", "logStatusFatal")
_MESSAGES_KEPT = 4

_REFUSE = ctypes.CFUNCTYPE(ctypes.c_int)(lambda: ERROR)
_PRINTF_LOGGER = ctypes.CFUNCTYPE(None, c_void_p, c_void_p, ctypes.c_int, c_char_p, c_char_p)


class NativeInstance(Instance):
    """An instance in a private copy of the FMU's library, unless that is known to have no global state."""

    prefix: str
    free_function = "FreeInstance"
    terminate_function = "Terminate"
    state_noun = "FMUstate"

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.component: Any = None
        self._functions: dict[str, Any] = {}
        self._problems: deque[str] = deque(maxlen=_MESSAGES_KEPT)
        self._worst = WARNING
        self._python = (
            PythonCode(setup.folder / "resources", setup.log) if is_python(setup.manifest) else None
        )
        self._identifier: str = setup.capabilities.modelIdentifier
        path = find_library(setup.manifest, self._identifier, setup.folder)
        try:
            # Many copies of the same code crowd the processor's caches, so ours is loaded once.
            self._libraries = [
                ctypes.CDLL(str(path)) if setup.manifest.is_ours else load_copy(path, path.parent)
            ]
        except OSError as error:
            raise InputError(
                f"The binary of {setup.manifest.path} cannot be loaded: {error}. It is built for another "
                "system, or needs a shared library that is not installed."
            ) from error
        try:
            self._start()
        except BaseException:
            self.close(terminate=False)
            raise

    def _start(self) -> None:
        with self._python.importing() if self._python else nullcontext():
            address = self.instantiate()
        if not address:
            raise RunError(f"The FMU could not be instantiated.{self._reasons()}")
        self.component = c_void_p.from_param(address)
        # With logging off, some FMUs do not say why they fail. With all of it on, they log every call.
        declared = {category.name for category in self.setup.manifest.model.logCategories}
        if self._python:  # It logs its exceptions in no category, and none of its calls.
            self.function("SetDebugLogging")(self.component, 1, c_size_t(0), None)
        elif wanted := [name.encode() for name in _PROBLEM_CATEGORIES if name in declared]:
            names = (c_char_p * len(wanted))(*wanted)
            self.function("SetDebugLogging")(self.component, 1, c_size_t(len(wanted)), names)

    @abstractmethod
    def instantiate(self) -> int | None:
        """Create the instance, and return its address."""

    def function(self, name: str, result: Any = ctypes.c_int) -> Any:
        """The C function of this name, which is given without its prefix."""
        if name not in self._functions:
            if not self._libraries:
                raise RunError("The FMU is closed.")
            for symbol in (self.prefix + name, f"{self._identifier}_{self.prefix}{name}"):
                if found := getattr(self._libraries[0], symbol, None):
                    found.restype = result
                    self._functions[name] = found
                    break
            else:
                raise InputError(f"The binary of {self.setup.manifest.path} has no {self.prefix}{name}.")
        return self._functions[name]

    def call(self, name: str, *arguments: Any) -> None:
        """Call a function of the instance, and check its status."""
        if status := self.function(name)(self.component, *arguments):
            self.check(status, name)

    def check(self, status: int, name: str, advice: str = "") -> None:
        """Raise for any status but a warning, with the reasons that the FMU logged."""
        if status == WARNING:
            self._problems.clear()
            return
        if not self._libraries:
            raise RunError("The FMU is closed.")
        self._worst = max(self._worst, min(status, FATAL))
        raise RunError(
            f"{self.prefix}{name} returned the status '{_label(status)}'.{self._reasons()}{advice}"
        )

    def _reasons(self) -> str:
        reasons = " ".join(dict.fromkeys(self._problems))
        self._problems.clear()
        return f" The FMU says: {reasons}" if reasons else ""

    def record(self, status: int, message: bytes | None) -> None:
        """Take a message from the FMU's logger."""
        text = (message or b"").decode(errors="replace").strip()
        if status:
            self._problems.append(text)
        self.setup.log(f"[{_label(status)}] {text}")

    def printf_callbacks(self, callbacks: Any) -> Any:
        """Fill in the callbacks of FMI 1 or 2, whose logger takes a format and its arguments."""
        import fmpy

        plain = self.setup.manifest.is_ours  # Its messages take no arguments.

        def logger(_environment: int, _name: int, status: int, _category: bytes, text: bytes | None) -> None:
            text = (text or b"").replace(b"##", b"#")
            self.record(status, text.replace(b"%%", b"%") if plain else text)

        self._logger = _PRINTF_LOGGER(logger)
        fields = dict(callbacks._fields_)
        callbacks.logger = ctypes.cast(self._logger, fields["logger"])
        callbacks.allocateMemory = ctypes.cast(fmpy.calloc, fields["allocateMemory"])
        callbacks.freeMemory = ctypes.cast(fmpy.free, fields["freeMemory"])
        self._callbacks = callbacks
        if plain:
            return callbacks
        # FMPy's C proxy does the formatting. It remembers one logger, so each instance has its own copy.
        proxy = (
            Path(fmpy.__file__).parent / "logging" / fmpy.platform / f"logging{fmpy.sharedLibraryExtension}"
        )
        try:
            self._libraries.append(load_copy(proxy, self.setup.folder))
            self._libraries[-1].addLoggerProxy(byref(callbacks))
        except (OSError, RunError):
            self.setup.log("FMPy has no logging proxy for this platform, so messages are not formatted.")
        return callbacks

    def getter(self, type: str, references: Sequence[int], values: NDArray[Any]) -> Call:
        return self.bind(f"Get{type}", references, values)

    def setter(self, type: str, references: Sequence[int], values: NDArray[Any]) -> Call:
        return self.bind(f"Set{type}", references, values)

    def bind(self, name: str, references: Sequence[int], values: NDArray[Any]) -> Call:
        """A get or set call with all its arguments made beforehand."""
        function, check = self.function(name), self.check
        memory = (ctypes.c_char * values.nbytes).from_buffer(values.data)  # Keeps the array alive.
        arguments = (self.component, *self.addressing(references), byref(memory), *self.counting(len(values)))

        def call() -> None:
            if status := function(*arguments):
                check(status, name)

        return call

    def addressing(self, references: Sequence[int]) -> tuple[Any, Any]:
        """The two arguments that say which variables are meant."""
        return byref((c_uint * len(references))(*references)), c_size_t.from_param(len(references))

    def counting(self, count: int) -> tuple[Any, ...]:
        """The argument that gives the number of values, in the versions that have one."""
        return ()

    def get_bytes(self, type: str, reference: int, size: int) -> list[bytes]:
        texts = (c_char_p * size)()
        self.call("GetString", *self.addressing([reference]), texts, *self.counting(size))
        return [text or b"" for text in texts]

    def set_bytes(self, type: str, reference: int, values: Sequence[bytes]) -> None:
        texts = (c_char_p * len(values))(*values)
        self.call("SetString", *self.addressing([reference]), texts, *self.counting(len(values)))

    def exit_initialization(self) -> None:
        self.call("ExitInitializationMode")

    def save(self) -> object:
        handle = c_void_p()
        self.call(f"Get{self.state_noun}", byref(handle))
        return handle

    def restore(self, handle: object) -> None:
        self.call(f"Set{self.state_noun}", handle)
        if self._worst < FATAL:
            self._worst = WARNING

    def release(self, handle: Any) -> None:
        if self._worst < FATAL:
            self.function(f"Free{self.state_noun}")(self.component, byref(handle))

    def before_unloading(self) -> None:
        """Free what the library itself would leak."""

    def close(self, *, terminate: bool) -> None:
        # After an error the standard allows only freeing, and after a fatal one no call at all.
        if self.component is not None and self._worst < FATAL:
            if terminate and self._worst <= DISCARD:
                self.function(self.terminate_function)(self.component)
            self.function(self.free_function, None)(self.component)
        self.component = None
        if self._python:
            self._python.close()
        # Bound calls may outlive the library. Pointing them at a refusal costs them no test of their own.
        for function in self._functions.values():
            ctypes.memmove(byref(function), byref(_REFUSE), ctypes.sizeof(c_void_p))
        self._functions.clear()
        if self._libraries:
            self.before_unloading()
        while self._libraries:
            library = self._libraries.pop(0)
            if self._worst < FATAL:
                unload(library)


def _label(status: int) -> str:
    return _STATUSES[status] if 0 <= status < len(_STATUSES) else str(status)
