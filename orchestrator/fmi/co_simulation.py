"""An FMU that brings its own solver."""

import math

from orchestrator.errors import RunError
from orchestrator.fmi.calls.instance import Stepper
from orchestrator.fmi.fmu import Fmu


class CoSimulationFmu(Fmu):
    """Steps with ``doStep``."""

    _step: Stepper | None = None

    def initialize(self) -> None:
        super().initialize()
        manifest = self._manifest
        self._step = self._instance.stepper()
        # FMPy does not read FMI 1's capabilities.
        if manifest.version > 1 and not manifest.model.coSimulation.canHandleVariableCommunicationStepSize:
            self._step = _of_one_size(self._step)
        self.step = self._step  # type: ignore[method-assign, assignment]  # Saves a Python call at each step.

    def step(self, time: float, size: float) -> float | None:
        if self._step is None:
            raise RunError("The FMU is not initialised.")
        return self._step(time, size)


def _of_one_size(step: Stepper) -> Stepper:
    first = 0.0

    def checked(time: float, size: float) -> float | None:
        nonlocal first
        first = first or size
        if size != first and not math.isclose(size, first, rel_tol=1e-6):
            raise RunError(
                f"The FMU takes steps of one size only, and was given {size:g} s after {first:g} s. "
                "Make the duration and the warm-up whole multiples of its step."
            )
        return step(time, size)

    return checked
