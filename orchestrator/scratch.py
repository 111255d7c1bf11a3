"""Temporary folders that are removed however the process ends."""

import os
import shutil
import subprocess
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from orchestrator.errors import RunError


class Scratch:
    """A temporary folder that lasts until this object is dropped or the process ends.

    No handler runs after a crash or ``kill -9``. So on POSIX systems a shell waits on a pipe from this
    process, and removes the folder when the pipe closes.
    """

    def __init__(self) -> None:
        try:
            self.path = Path(tempfile.mkdtemp(prefix="orchestrator-")).resolve()
        except OSError as error:
            raise RunError(f"Cannot make a temporary folder: {error}.") from error
        self.remove = weakref.finalize(self, _remove, self.path, _start_cleaner(self.path), os.getpid())


@contextmanager
def temporary_folder() -> Iterator[str]:
    """Like ``tempfile.TemporaryDirectory``, and removed after ``kill -9`` too."""
    scratch = Scratch()
    try:
        yield str(scratch.path)
    finally:
        scratch.remove()


def _start_cleaner(folder: Path) -> subprocess.Popen[bytes] | None:
    if not (os.name == "posix" and os.path.exists("/bin/sh")):
        return None
    return subprocess.Popen(
        ["/bin/sh", "-c", 'read line; exec rm -rf -- "$0"', folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env={"PATH": os.defpath},
        start_new_session=True,  # Ctrl-C goes to the whole process group.
    )


def _remove(folder: Path, cleaner: subprocess.Popen[bytes] | None, owner: int) -> None:
    if os.getpid() != owner:  # A forked worker must leave its parent's folder alone.
        return
    shutil.rmtree(folder, ignore_errors=True)
    if cleaner:
        cleaner.kill()
        if cleaner.stdin:
            cleaner.stdin.close()
        cleaner.wait()
