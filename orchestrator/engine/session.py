"""One run from its opening to its result, with every failure turned into an error that says who and when."""

import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import numpy as np

from orchestrator import references
from orchestrator.engine.actors import ControllerChoice, make_actors
from orchestrator.engine.feed import CoverageError
from orchestrator.engine.links import SignalError
from orchestrator.engine.loop import Loop
from orchestrator.engine.provenance import closing_facts, opening_record
from orchestrator.engine.system import System
from orchestrator.engine.watch import ACTIVITY, IDLE, Watch
from orchestrator.errors import InputError, RunError
from orchestrator.fmi import capture_console
from orchestrator.results.folder import JOURNAL, LOG, RunFolder, read_log
from orchestrator.results.recorders import JournalRecorder, MemoryRecorder, Recorder
from orchestrator.results.result import Result
from orchestrator.scenario import Scenario
from orchestrator.scratch import Scratch


class Session:
    """Making one checks the input, and touches no run folder. ``begin`` then initialises the run."""

    def __init__(
        self, scenario: Scenario, controller: ControllerChoice, compiler: str, case: str | None, watch: Watch
    ) -> None:
        self.watch, self._cleanup = watch, ExitStack()
        self.loop: Loop | None = None
        self._folder: RunFolder | None = None
        self._last_log: str | None = None
        try:
            self._scratch = scratch = Scratch()
            self._cleanup.callback(scratch.remove)
            self._cleanup.callback(self._keep_log)
            # Entered before the plants, so that what they print as they close is caught too.
            self._console = self._cleanup.enter_context(ExitStack())
            self._log_to(scratch.path / LOG)
            warnings: list[str] = []
            actors = make_actors(scenario, controller, warnings)
            with self.blaming(InputError):
                self.system = System(scenario, actors, compiler, watch, self._log, self._cleanup)
            self.system.warnings[:0] = warnings
            self._record = opening_record(self.system, case)
        except BaseException:
            self.close()
            raise
        signals = self._record.signals
        self.recorder: Recorder = MemoryRecorder(signals, self.system.bus.codes)

    def record_to(self, folder: RunFolder) -> None:
        """From now on the rows and the log go straight into this claimed folder."""
        self._folder = folder
        folder.write_record(self._record)
        with folder.writing():
            self.recorder = JournalRecorder(self.recorder.signals, self.recorder.codes, folder.path / JOURNAL)
            (folder.path / LOG).write_bytes(self._log_file.read_bytes())
            self._log_to(folder.path / LOG)

    def begin(self) -> Loop:
        with self.blaming(CoverageError):
            self.loop = Loop(self.system, self.recorder)
        return self.loop

    def run(self, progress: Callable[[float], None] | None = None) -> None:
        """Begin, and run to the end."""
        loop, system = self.begin(), self.system
        total = system.last_point - system.first_point
        while not loop.done:
            with self.blaming(CoverageError):
                loop.run(math.ceil(total / 200) if progress else total)
            if progress:
                progress((loop.point - system.first_point) / total)

    @contextmanager
    def blaming(self, passing: type[Exception]) -> Iterator[None]:
        """Turn a failure into a ``RunError`` that names what was being called. ``passing`` stays as it is."""
        try:
            yield
        except (Exception, SystemExit) as error:
            if isinstance(error, passing | SignalError):
                raise
            raise self.blame(error) from error
        finally:
            self.watch.now[ACTIVITY] = IDLE

    def blame(self, error: BaseException) -> RunError:
        cause = references.describe(error)
        if (
            isinstance(error, OSError)
            and error.strerror
            and self._folder
            and self.watch.now[ACTIVITY] == IDLE
        ):
            cause = f"Cannot write to the run folder '{self._folder.path}': {error.strerror}."
        return RunError(f"{self.watch.culprit()} failed {self.watch.moment()}: {cause}")

    def result(self, error: str | None = None) -> Result:
        """The result so far. It has KPIs only if the run is done."""
        finished = error is None and self.loop is not None and self.loop.done
        store = self.recorder.store()
        record = self._record.model_copy(update=closing_facts(self.loop) if self.loop else {})
        kpis = {}
        if finished:
            kpis = {
                name: float(value[0]) for name, value in self.system.kpis.evaluate(store, np.zeros(1)).items()
            }
            undefined = [name for name, value in kpis.items() if math.isnan(value)]
            record.warnings += [
                f"KPI '{name}' is undefined in this run, as after dividing by 0." for name in undefined
            ]
        record.status, record.error = (
            ("ok", None) if finished else ("unfinished", error or "It was not run to its end.")
        )
        log = read_log(self._log_file) if self._last_log is None else self._last_log
        return Result(record, store, kpis, log=log, kpi_specs=self.system.scenario.kpis)

    def close(self) -> None:
        self._cleanup.close()
        self.watch.now[ACTIVITY] = IDLE

    def _log_to(self, file: Path) -> None:
        self._log_file = file
        self._console.enter_context(capture_console(file))

    def _log(self, message: str) -> None:
        # An exception would be lost within the FMU that calls this. A full disk shows at the next block.
        with suppress(OSError), self._log_file.open("a", encoding="utf-8") as file:
            file.write(message + "\n")

    def _keep_log(self) -> None:
        self._last_log = read_log(self._log_file)
