"""An FMU that brings only its equations."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orchestrator.errors import RunError
from orchestrator.fmi.calls.events import ExchangeInstance
from orchestrator.fmi.calls.instance import Call
from orchestrator.fmi.fmu import Fmu
from orchestrator.fmi.integrator import Integrator
from orchestrator.fmi.model import Value
from orchestrator.fmi.values import Stage

DEFAULT_TOLERANCE = 1e-6
"""Used when neither the scenario nor the FMU gives one. It is OpenModelica's default."""
# A model's own tolerance is meant for one long integration. Here each change of an input restarts the solver
# at first order, and those errors have one sign and add up.
_RESTART_MARGIN = 0.1


class ModelExchangeFmu(Fmu):
    """Integrated with CVODE. A write that changes an input is an event; one that repeats it costs nothing."""

    _instance: ExchangeInstance
    _integrator: Integrator | None = None

    def begin(self, time: float) -> None:
        experiment = self._manifest.model.defaultExperiment
        proposed = float(getattr(experiment, "tolerance", None) or 0) or DEFAULT_TOLERANCE
        self._tolerance = self._tolerance or proposed * _RESTART_MARGIN
        self._start = (self._instance.count_states(), time, self._tolerance)
        self._held: dict[tuple[str, int, int], float] = {}
        super().begin(time)

    def initialize(self) -> None:
        super().initialize()
        self._integrator = Integrator(self._instance, *self._start)
        self._integrator.settle()

    def _running(self) -> Integrator:
        if self._integrator is None:
            raise RunError(
                "The FMU is closed." if self._stage is Stage.CLOSED else "The FMU is not initialised."
            )
        return self._integrator

    def get(self, name: str) -> Value:
        if self._integrator:
            self._integrator.settle()
        return super().get(name)

    def set(self, name: str, value: Value) -> None:
        if self._integrator:
            self._integrator.enter_event()
            self._held.clear()
        super().set(name, value)

    def reader(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Call:
        get = super().reader(names, buffer)

        def read() -> None:
            if self._integrator:
                self._integrator.settle()
            get()

        return read

    def writer(self, names: Sequence[str], buffer: NDArray[np.float64]) -> Call:
        send = super().writer(names, buffer)
        places = [self._access.layout.slots[name][:3] for name in names]

        def write() -> None:
            if not self._integrator:
                send()
            elif (values := buffer.tolist()) != [self._held.get(place) for place in places]:
                self._integrator.enter_event()
                send()
                self._held.update(zip(places, values, strict=True))

        return write

    def step(self, time: float, size: float) -> float | None:
        integrator = self._running()
        integrator.advance(time + size)
        return integrator.time if integrator.ended else None

    def save_state(self) -> object:
        checkpoint = self._running().checkpoint()
        return super().save_state(), checkpoint

    def restore_state(self, state: Any) -> None:
        integrator = self._running()
        integrator.leave_event()
        super().restore_state(state[0])
        integrator.resume(state[1])
        self._held.clear()

    def close(self) -> None:
        integrator, self._integrator = self._integrator, None
        if integrator:
            integrator.free()
        super().close()
