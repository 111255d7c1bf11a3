"""Keeping what FMUs print off standard output."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

_STDOUT = 1
_TAIL_BYTES = 4096


class _Console:
    """The process has one standard output, which runs that overlap must share. The newest log gets it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._logs: list[int] = []
        self._terminal = -1
        self._replaced: TextIO | None = None
        self._stream: TextIO | None = None

    def add(self, log: int) -> None:
        with self._lock:
            _flush()
            if not self._logs:
                self._set_aside()
            self._logs.append(log)
            os.dup2(log, _STDOUT)

    def remove(self, log: int) -> None:
        with self._lock:
            _flush()
            self._logs.remove(log)
            os.dup2(self._logs[-1] if self._logs else self._terminal, _STDOUT)
            if not self._logs and self._replaced:
                if sys.stdout is self._stream:
                    sys.stdout = self._replaced
                self._replaced = None

    def tail(self) -> str:
        with self._lock:
            if not self._logs:
                return ""
            _flush()
            log = self._logs[-1]
            os.lseek(log, max(os.fstat(log).st_size - _TAIL_BYTES, 0), os.SEEK_SET)
            return os.read(log, _TAIL_BYTES).decode(errors="replace")

    def _set_aside(self) -> None:
        # The copy is never closed, because a logging handler may have kept the stream on it.
        if self._terminal < 0:
            self._terminal = os.dup(_STDOUT)
        else:
            os.dup2(_STDOUT, self._terminal, inheritable=False)
        with suppress(AttributeError, OSError, ValueError):  # A notebook's stream has no descriptor.
            if sys.stdout.fileno() == _STDOUT:
                self._replaced = sys.stdout
                self._stream = sys.stdout = os.fdopen(
                    self._terminal, "w", 1, sys.stdout.encoding, sys.stdout.errors, closefd=False
                )


def _flush() -> None:
    with suppress(AttributeError, OSError, ValueError):
        sys.stdout.flush()
    ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)


_console = _Console()


@contextmanager
def capture_console(log_file: Path) -> Iterator[None]:
    """Append what native code prints to ``log_file``. Python's own ``print`` still reaches the user."""
    with log_file.open("a+b") as log:
        _console.add(log.fileno())
        try:
            yield
        finally:
            _console.remove(log.fileno())


def last_printed() -> str:
    """The end of the log that is capturing the console, if one is."""
    return _console.tail()
