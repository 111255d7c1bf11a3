"""The calls of FMI 2.0."""

from ctypes import byref, c_double, c_int, c_void_p
from typing import Any

from orchestrator.fmi.calls.events import EventInfo, ExchangeInstance
from orchestrator.fmi.calls.instance import DISCARD, LAST_SUCCESSFUL_TIME, TERMINATED, WARNING, Stepper


class Fmi2Instance(ExchangeInstance):
    """An FMI 2.0 instance, for co-simulation or model exchange."""

    prefix = "fmi2"
    derivatives_function = "GetDerivatives"
    boolean = c_int
    step_advice = ""

    def instantiate(self) -> Any:
        from fmpy.fmi2 import fmi2CallbackFunctions

        setup = self.setup
        resources = (setup.folder / "resources").as_uri()
        # Some FMUs keep these pointers instead of copying the text.
        self._texts = [text.encode() for text in (setup.name, setup.manifest.model.guid or "", resources)]
        name, guid, location = self._texts
        kind = int(setup.interface == "co-simulation")
        callbacks = self.printf_callbacks(fmi2CallbackFunctions())
        return self.function("Instantiate", c_void_p)(name, kind, guid, location, byref(callbacks), 0, 0)

    def enter_initialization(self, time: float, tolerance: float | None) -> None:
        defined = int(tolerance is not None)
        self.call("SetupExperiment", defined, c_double(tolerance or 0), c_double(time), 0, c_double(0))
        self.call("EnterInitializationMode")

    def stepper(self) -> Stepper:
        do_step, component = self.function("DoStep"), self.component
        now, length = c_double(), c_double()
        never_back = int(not self.setup.capabilities.canGetAndSetFMUstate)

        def step(time: float, size: float) -> float | None:
            now.value = time
            length.value = size
            if status := do_step(component, now, length, never_back):
                if status == DISCARD and (reached := self._end_time(time)) is not None:
                    return reached
                self.check(status, "DoStep", self.step_advice)
            return None

        return step

    def _end_time(self, time: float) -> float | None:
        """After a discarded step: the time at which the FMU ended the run, if that is what it did."""
        ended, reached = c_int(), c_double(time)
        if self.function("GetBooleanStatus")(self.component, TERMINATED, byref(ended)) > WARNING or not ended:
            return None
        known = (
            self.function("GetRealStatus")(self.component, LAST_SUCCESSFUL_TIME, byref(reached)) <= WARNING
        )
        return reached.value if known else time

    def count_states(self) -> tuple[int, int]:
        model = self.setup.manifest.model
        return model.numberOfContinuousStates, model.numberOfEventIndicators

    def update_discrete_states(self) -> EventInfo:
        from fmpy.fmi2 import fmi2EventInfo

        info = fmi2EventInfo()
        self.call("NewDiscreteStates", byref(info))
        next_time = info.nextEventTime if info.nextEventTimeDefined else None
        return EventInfo(bool(info.newDiscreteStatesNeeded), bool(info.terminateSimulation), next_time)
