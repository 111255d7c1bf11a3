"""The loop, driven from outside."""

import weakref
from collections.abc import Mapping
from typing import Any, Self

from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.controller import Commands, Observation
from orchestrator.engine.feed import CoverageError
from orchestrator.engine.observation import RowObservation
from orchestrator.engine.session import Session
from orchestrator.engine.snapshot import Snapshot
from orchestrator.engine.watch import Watch
from orchestrator.errors import InputError
from orchestrator.fmi.model import Variable
from orchestrator.results.recorders import MemoryRecorder
from orchestrator.results.result import Result
from orchestrator.results.signals import Signal
from orchestrator.scenario import ScenarioSource, load_scenario


class Simulation:
    """A run that moves one step at each ``advance``. Close it, or use it in a ``with`` block.

    The caller is the controller: those of the scenario act only if ``controller`` names them. A warm-up is
    stepped like the rest, at negative times.
    """

    def __init__(
        self,
        scenario: ScenarioSource,
        controller: ControllerChoice = None,
        *,
        case: str | None = None,
        overrides: Mapping[str, Any] | None = None,
        compiler: str = "auto",
    ) -> None:
        self.scenario = load_scenario(scenario, case=case, overrides=overrides)
        self._session = Session(
            self.scenario, () if controller is None else controller, compiler, case, Watch()
        )
        self._close = weakref.finalize(self, self._session.close)
        self._failure: str | None = None
        try:
            self._loop = self._session.begin()
        except BaseException:
            self.close()
            raise

    @property
    def time(self) -> float:
        """Seconds since the start."""
        return self._loop.system.bus.view[0]

    @property
    def done(self) -> bool:
        return self._loop.done

    @property
    def obs(self) -> Observation:
        """The run as it stands, also before the first step."""
        return RowObservation(self._loop.system.bus.row(), self._loop.viewpoint)

    @property
    def signals(self) -> Mapping[str, Signal]:
        """The logged signals, each with its role, kind and unit."""
        return self._loop.system.bus.signals

    @property
    def free_inputs(self) -> dict[str, Variable]:
        """The inputs that no connection feeds, each with its bounds and start value."""
        system = self._loop.system
        connected = {link.sink.name for link in system.links}
        free = (
            name for name, signal in self.signals.items() if signal.role == "input" and name not in connected
        )
        return {name: system.bus.variable(name)[1] for name in free}

    def advance(self, commands: Commands | None = None) -> Observation:
        """Apply the commands, which hold until changed, and take one step. Bad commands change nothing."""
        self._require_open()
        if self._failure or self.done:
            raise InputError(f"The simulation cannot advance. {self._failure or 'It has reached its end.'}")
        checked = None if commands is None else self._loop.caller.checked(commands)
        try:
            with self._session.blaming(CoverageError):
                self._loop.run(1, checked)
        except BaseException as error:
            self._failure = str(error) or "It was interrupted within a step."
            raise
        return self.obs

    def snapshot(self) -> Snapshot:
        """The whole run at this moment, controllers included."""
        self._require_open()
        if self._failure:
            raise InputError(f"A snapshot cannot be taken of a run that has failed. {self._failure}")
        assert isinstance(self._session.recorder, MemoryRecorder)
        with self._session.blaming(InputError):
            return Snapshot(self._loop, self._session.recorder)

    def restore(self, snapshot: Snapshot) -> Observation:
        """Return to a snapshot. The result then holds that snapshot's rows, and none from the branch left."""
        self._require_open()
        with self._session.blaming(InputError):
            snapshot.restore(self._loop)
        self._failure = None
        return self.obs

    def result(self) -> Result:
        """The result so far, also after closing. It has KPIs once the run is done."""
        return self._session.result(self._failure)

    def close(self) -> None:
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _require_open(self) -> None:
        if not self._close.alive:
            raise InputError("The simulation is closed.")
