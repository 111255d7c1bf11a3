"""FMI 2.0 co-simulation through PyFMI."""

from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from orchestrator.errors import InputError, RunError
from orchestrator.fmi.calls.instance import (
    DISCARD,
    LAST_SUCCESSFUL_TIME,
    TERMINATED,
    WARNING,
    Call,
    Instance,
    Setup,
    Stepper,
)

_WARNINGS_AND_WORSE = 3


class PyfmiInstance(Instance):
    """PyFMI loads the library where it lies, so ``setup.folder`` must be this instance's own."""

    def __init__(self, setup: Setup) -> None:
        if setup.manifest.version != 2 or setup.interface != "co-simulation":
            raise InputError('The PyFMI back end runs FMI 2.0 co-simulation only. Use backend = "fmpy".')
        try:
            import pyfmi
        except ImportError as error:
            raise InputError(
                "PyFMI is not installed. Get it with: conda install -c conda-forge pyfmi"
            ) from error
        self._setup = setup
        self._last_message = ""
        self._log_file = setup.folder / "pyfmi.log"
        try:
            self._model = pyfmi.load_fmu(
                str(setup.folder),
                log_file_name=str(self._log_file),
                kind="CS",
                log_level=_WARNINGS_AND_WORSE,
                allow_unzipped_fmu=True,
            )
        except Exception as error:
            raise InputError(f"PyFMI cannot load {setup.manifest.path}: {error}") from error
        self._model.set_additional_logger(self._record)

    def _record(self, _module: object, _level: int, message: str | bytes) -> None:
        self._last_message = message.decode(errors="replace") if isinstance(message, bytes) else message
        self._setup.log(self._last_message)

    def _call(self, method: str, *arguments: Any, **options: Any) -> Any:
        if self._model is None:
            raise RunError("The FMU is closed.")
        try:
            return getattr(self._model, method)(*arguments, **options)
        except Exception as error:
            raise RunError(f"PyFMI's {method} failed: {error} {self._last_message}".strip()) from error

    def getter(self, type: str, references: Sequence[int], values: NDArray[Any]) -> Call:
        def read() -> None:
            values[:] = self._call(f"get_{type.lower()}", references)

        return read

    def setter(self, type: str, references: Sequence[int], values: NDArray[Any]) -> Call:
        def write() -> None:
            self._call(f"set_{type.lower()}", references, values)

        return write

    def get_bytes(self, type: str, reference: int, size: int) -> list[bytes]:
        return [text.encode() for text in self._call("get_string", [reference])]

    def set_bytes(self, type: str, reference: int, values: Sequence[bytes]) -> None:
        self._call("set_string", [reference], [value.decode() for value in values])

    def enter_initialization(self, time: float, tolerance: float | None) -> None:
        defined = tolerance is not None
        self._call("setup_experiment", tolerance_defined=defined, tolerance=tolerance or 0.0, start_time=time)
        self._call("enter_initialization_mode")

    def exit_initialization(self) -> None:
        self._call("exit_initialization_mode")

    def stepper(self) -> Stepper:
        # PyFMI passes its ``new_step`` on as noSetFMUStatePriorToCurrentPoint.
        never_back = not self._setup.capabilities.canGetAndSetFMUstate

        def step(time: float, size: float) -> float | None:
            status = self._call("do_step", time, size, never_back)
            if status == DISCARD and self._call("get_boolean_status", TERMINATED):
                return float(self._call("get_real_status", LAST_SUCCESSFUL_TIME))
            if status > WARNING:
                raise RunError(f"fmi2DoStep returned the status {status}. {self._last_message}")
            return None

        return step

    def save(self) -> object:
        return self._call("get_fmu_state")

    def restore(self, handle: object) -> None:
        self._call("set_fmu_state", handle)

    def release(self, handle: object) -> None:
        self._call("free_fmu_state", handle)

    def close(self, *, terminate: bool) -> None:
        # PyFMI terminates and frees the instance when the model is dropped, even if that was done before.
        self._model.set_additional_logger(None)
        self._model = None
