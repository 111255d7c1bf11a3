"""The process in which an isolated run takes place."""

import os
import pickle
import shutil
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path

from orchestrator import references
from orchestrator.engine.isolation import ERROR, JOB
from orchestrator.engine.job import execute
from orchestrator.engine.watch import FINISHED, SHARE, STAGE, Watch
from orchestrator.errors import InputError, RunError

_ROOM_FOR_ERROR = 2**14


def main(scratch_folder: str) -> None:
    scratch = Path(scratch_folder)
    threading.Thread(target=_die_with_parent, args=(scratch, os.dup(0)), daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    watch = Watch(scratch)
    (scratch / ERROR).write_bytes(bytes(_ROOM_FOR_ERROR))  # so that a full disk can still be reported

    def progress(share: float) -> None:
        watch.now[SHARE] = share

    try:
        execute(pickle.loads((scratch / JOB).read_bytes()), watch, progress)
        watch.now[STAGE] = FINISHED
    except KeyboardInterrupt:
        _report(scratch, RunError(f"The run was interrupted {watch.moment()}."))
    except Exception as error:
        _report(scratch, (InputError if isinstance(error, InputError) else RunError)(explain_failure(error)))


def explain_failure(error: Exception) -> str:
    return str(error) if isinstance(error, InputError | RunError) else references.describe(error)


def _report(scratch: Path, error: Exception) -> None:
    with (scratch / ERROR).open("r+b") as file:
        file.write(pickle.dumps(error))


def _die_with_parent(scratch: Path, pipe: int) -> None:
    """The parent never writes to the pipe, so the read returns only when it is gone."""
    os.read(pipe, 1)
    abandon(scratch)


def abandon(scratch: Path) -> None:
    """End this worker and all that it started, and leave no file behind."""
    shutil.rmtree(scratch, ignore_errors=True)
    with suppress(AttributeError):
        os.killpg(0, signal.SIGKILL)
    os._exit(1)
