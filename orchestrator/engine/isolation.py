"""A run in a process of its own, watched from this one, so that a crash or a hang is only an error."""

import inspect
import os
import pickle
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import cloudpickle
import psutil

from orchestrator.durations import format_duration
from orchestrator.engine.job import Job, Progress
from orchestrator.engine.watch import ACTIVITY, FINISHED, IDLE, PREPARING, RECORDING, SHARE, STAGE, Watch
from orchestrator.errors import InputError, OrchestratorError, RunError
from orchestrator.results.folder import RunFolder, load_result
from orchestrator.results.result import Result
from orchestrator.scratch import Scratch

JOB, ERROR = "job", "error"
_POLL = 0.05
_GRACE = 2.0
# The search path comes first, as the worker needs it to import us and the user's classes.
_WORKER = "import sys; sys.path[:] = sys.argv[2:]; from {} import main; main(sys.argv[1])"


def execute_isolated(job: Job, progress: Progress | None = None) -> Result:
    scratch = Scratch()
    kept = job.folder is not None
    folder = job.folder or RunFolder(scratch.path / "run")
    job = replace(job, folder=folder, report=job.report and kept)

    def opened() -> Result:
        return load_result(folder.path) if kept else load_result(folder.path).in_memory()

    try:
        watch = Watch(scratch.path)
        (scratch.path / JOB).write_bytes(pack(job))
        try:
            _supervise(scratch.path, watch, job.scenario.run.timeout, progress)
        except (OrchestratorError, KeyboardInterrupt) as error:
            if watch.now[STAGE] == RECORDING:
                with suppress(InputError):  # the worker may have died before its first record
                    cause = str(error) or f"It was interrupted {watch.moment()}."
                    folder.close_unfinished(cause, csv=job.csv, report=job.report)
                    if isinstance(error, RunError):
                        error.result = opened()
            raise
        return opened()
    except OSError as error:
        raise RunError(f"The run cannot be started in a process of its own: {error}.") from error
    finally:
        scratch.remove()


def pack(value: Any) -> bytes:
    """A pickle that another process can load, also with classes from scripts, tests and controller files."""
    unimportable = [module for name, module in list(sys.modules.items()) if _cannot_be_imported(name, module)]
    for module in unimportable:
        cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(value))
    except Exception as error:
        raise InputError(f"The scenario or controller cannot be sent to another process: {error}.") from error
    finally:
        for module in unimportable:
            cloudpickle.unregister_pickle_by_value(module)


def _cannot_be_imported(name: str, module: Any) -> bool:
    """Whether it was loaded from a file that the search path does not lead to under its name."""
    if not inspect.ismodule(module):
        return False
    file = vars(module).get("__file__")
    # A module may be listed under a second name too, as multiprocessing lists the script.
    if not file or file.startswith((sys.prefix, sys.base_prefix)) or vars(module).get("__name__") != name:
        return False
    relative = name.replace(".", os.sep)
    endings = (f"{relative}.py", f"{relative}{os.sep}__init__.py")
    if name.partition(".")[0] in ("orchestrator", "controllers") and file.endswith(endings):
        return False
    return file.endswith(".py") and not any(
        os.path.abspath(file) == os.path.abspath(os.path.join(root, ending))
        for root in sys.path
        for ending in endings
    )


class HangGuard:
    """Tells when a watched run has stood still for too long. A limit of 0 is none."""

    def __init__(self, watch: Watch, timeout: float, between_calls: float = 0.0) -> None:
        self._watch, self._timeout, self._between_calls = watch, timeout, between_calls
        self._seen, self._since = watch.now.tobytes(), time.monotonic()

    def check(self) -> None:
        watch = self._watch
        limit = self._between_calls if watch.now[ACTIVITY] == IDLE else self._timeout
        if watch.now.tobytes() != self._seen or not limit:
            self._seen, self._since = watch.now.tobytes(), time.monotonic()
        elif limit < time.monotonic() - self._since:
            raise RunError(
                f"{watch.culprit()} hangs {watch.moment()}: one call has taken more than "
                f"{format_duration(limit)}. If it needs longer, raise run.timeout."
            )


def start_worker(
    module: str, scratch: Path, stdout: int | None, **variables: str
) -> "subprocess.Popen[bytes]":
    """A process that calls ``main(scratch)`` of the module, with these environment variables added."""
    (temporary := scratch / "tmp").mkdir()
    return subprocess.Popen(
        [sys.executable, "-c", _WORKER.format(module), str(scratch), *sys.path],
        stdin=subprocess.PIPE,  # it closes when this process dies, which ends the worker too
        stdout=stdout,
        env=os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(temporary)) | variables,
        start_new_session=True,
    )


def _supervise(scratch: Path, watch: Watch, timeout: float, progress: Progress | None) -> None:
    """Return when the worker has succeeded, or raise what went wrong. No process is left either way."""
    sys.stdout.flush()
    worker = start_worker("orchestrator.engine.worker", scratch, _descriptor_of_stdout())
    try:
        guard = HangGuard(watch, timeout)
        while worker.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                worker.wait(_POLL)
            if progress and watch.now[SHARE]:
                progress(watch.now[SHARE])
            guard.check()
    finally:
        stop_worker(worker, gently=watch.now[ACTIVITY] == IDLE and watch.now[STAGE] == PREPARING)
    if (scratch / ERROR).exists() and (content := (scratch / ERROR).read_bytes().rstrip(b"\0")):
        raise pickle.loads(content)
    if watch.now[STAGE] != FINISHED:
        raise RunError(f"{watch.culprit()} crashed {watch.moment()}: {describe_exit(worker.returncode)}.")


def describe_exit(status: int) -> str:
    """How a process ended, from its exit status."""
    if status < 0 and -status in signal.valid_signals():
        return f"{signal.strsignal(-status)} ({signal.Signals(-status).name})"
    return f"its process ended with status {status}"


def stop_worker(worker: "subprocess.Popen[bytes]", *, gently: bool = False) -> None:
    """End the worker and what it started. One that may be compiling gets a moment to tidy the cache."""
    descendants = []
    if worker.poll() is None:
        with suppress(psutil.Error):
            descendants = psutil.Process(worker.pid).children(recursive=True)
        if gently:
            worker.terminate()
            with suppress(subprocess.TimeoutExpired):
                worker.wait(_GRACE)
        worker.kill()
    for process in descendants:
        with suppress(psutil.Error):
            process.kill()
    if hasattr(os, "killpg"):
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(worker.pid, signal.SIGKILL)
    worker.wait()
    if worker.stdin:
        with suppress(OSError):
            worker.stdin.close()


def _descriptor_of_stdout() -> int | None:
    """Where ``print`` goes now. Under ``--json`` that is standard error."""
    try:
        return sys.stdout.fileno()
    except (AttributeError, OSError, ValueError):
        return None
