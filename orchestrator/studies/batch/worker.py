"""A long-lived process for runs, watched from this one, so that a crash or a hang costs only that run."""

import pickle
import queue
import subprocess
import threading
from contextlib import suppress
from typing import IO

from orchestrator.engine.isolation import HangGuard, describe_exit, start_worker, stop_worker
from orchestrator.engine.watch import Watch
from orchestrator.errors import RunError
from orchestrator.scratch import Scratch
from orchestrator.studies.batch.messages import Order, Outcome

_POLL = 0.05
_SET_UP = 120.0
"""The least time that the work between calls gets, such as imports and reading data. Assumed to be ample."""
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class _Process:
    def __init__(self) -> None:
        self.scratch, self.runs = Scratch(), 0
        self.watch = Watch(self.scratch.path)
        self.replies = queue.SimpleQueue[Outcome]()
        try:
            self.popen = start_worker(
                "orchestrator.studies.batch.child", self.scratch.path, subprocess.PIPE, **_ONE_THREAD
            )
        except OSError as error:
            raise RunError(f"A worker cannot be started: {error}.") from error
        threading.Thread(target=self._listen, args=(self.popen.stdout,), daemon=True).start()

    def run(self, order: Order, cancelled: threading.Event) -> Outcome:
        """Raises ``RunError`` if the process is of no further use."""
        watch, pipe = self.watch, self.popen.stdin
        assert pipe is not None
        watch.reset()
        with suppress(OSError):  # a process that has died is reported below
            pickle.dump(order, pipe)
            pipe.flush()
        guard = HangGuard(watch, order.timeout, order.timeout and max(order.timeout, _SET_UP))
        while not cancelled.is_set():
            with suppress(queue.Empty):
                return self.replies.get(timeout=_POLL)
            if (status := self.popen.poll()) is not None:
                raise RunError(f"{watch.culprit()} crashed {watch.moment()}: {describe_exit(status)}.")
            guard.check()
        raise RunError("The study was stopped.")

    def _listen(self, pipe: IO[bytes]) -> None:
        with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.replies.put(pickle.load(pipe))


class Worker:
    """Its process is replaced after ``lifetime`` runs, as FMUs may leak, and after a crash or a hang."""

    def __init__(self, lifetime: int, cancelled: threading.Event) -> None:
        self._lifetime, self._cancelled = lifetime, cancelled
        self._process: _Process | None = None
        self._starting = threading.Lock()

    @property
    def running(self) -> bool:
        return self._process is not None

    def start(self) -> _Process:
        with self._starting:
            if self._process and self._process.popen.poll() is not None:
                self.stop()
            self._process = self._process or _Process()
            return self._process

    def run(self, order: Order) -> Outcome:
        process = self.start()
        try:
            outcome = process.run(order, self._cancelled)
        except RunError as error:
            self.stop()
            return Outcome(str(error))
        process.runs += not order.check_only
        if process.runs >= self._lifetime:
            self.stop()
        return outcome

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            stop_worker(process.popen)
            process.scratch.remove()
