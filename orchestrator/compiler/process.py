"""Running a program of the build under a time limit."""

import contextlib
import math
import os
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

from orchestrator.errors import InputError, RunError

_DEFAULT_LIMIT = 1800.0  # Assumed: about a hundred times an ordinary export with OpenModelica.
_TIME_TO_DIE = 10.0  # Assumed: ample on a busy machine.


def time_limit() -> float:
    """The seconds that one program may take: ``ORCHESTRATOR_COMPILE_TIMEOUT``, or half an hour."""
    text = os.environ.get("ORCHESTRATOR_COMPILE_TIMEOUT") or str(_DEFAULT_LIMIT)
    with contextlib.suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise InputError(f"ORCHESTRATOR_COMPILE_TIMEOUT must be a positive number of seconds, not '{text}'.")


def run(
    command: Sequence[str | Path], folder: Path, what: str, environment: Mapping[str, str] | None = None
) -> tuple[int, str]:
    """A program's exit status and output. If it hangs, it is stopped with all that it started."""
    limit = time_limit()
    # A file, unlike a pipe, cannot be held open by a child that outlives the program.
    with tempfile.TemporaryFile() as output:
        try:
            process = subprocess.Popen(
                command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
        except OSError as error:
            raise InputError(f"Cannot run {command[0]}: {error.strerror}.") from None
        try:
            status = process.wait(limit)
        except subprocess.TimeoutExpired:
            raise RunError(
                f"{what} did not finish in {limit:g} s and was stopped. "
                "ORCHESTRATOR_COMPILE_TIMEOUT sets this limit, in seconds."
            ) from None
        finally:
            if process.poll() is None:
                _stop_family(process.pid)
                process.wait()
        output.seek(0)
        return status, output.read().decode(errors="replace").replace("\r\n", "\n")


def _stop_family(pid: int) -> None:
    import psutil

    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        family = (parent, *parent.children(recursive=True))
        for member in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                member.kill()
        # Their folder is removed next, so none may still be writing to it.
        deadline = time.monotonic() + _TIME_TO_DIE
        for member in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                while member.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
                    time.sleep(0.01)
