"""Recorders hand the engine blocks of rows to fill, in memory or in a file that survives a crash."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from orchestrator.results.coding import Codes
from orchestrator.results.signals import Signal
from orchestrator.results.stores import FrameStore, JournalStore, Store, codes_path

Block = NDArray[np.float64]


class Recorder(ABC):
    """A row holds the time and then each signal. Rows that are not yet written have NaN as their time."""

    def __init__(self, signals: Sequence[Signal], codes: Codes) -> None:
        self.signals, self.codes = signals, codes

    @abstractmethod
    def block(self, rows: int) -> Block:
        """The next rows to fill."""

    @abstractmethod
    def store(self) -> Store:
        """The rows written so far."""

    def keep_codes(self) -> None:  # noqa: B027
        """Called before a row is written that may hold new codes."""

    def _blank(self, rows: int) -> Block:
        return np.full((rows, 1 + len(self.signals)), np.nan)


class MemoryRecorder(Recorder):
    def __init__(self, signals: Sequence[Signal], codes: Codes) -> None:
        super().__init__(signals, codes)
        self.blocks: list[Block] = []

    def block(self, rows: int) -> Block:
        self.blocks.append(self._blank(rows))
        return self.blocks[-1]

    def store(self) -> Store:
        rows = np.concatenate([self._blank(0), *self.blocks])
        return FrameStore(self.codes.frame(rows[: np.count_nonzero(~np.isnan(rows[:, 0]))], self.signals))


class JournalRecorder(Recorder):
    """Blocks are mapped onto a file, so the system keeps each row even if the process is killed."""

    def __init__(self, signals: Sequence[Signal], codes: Codes, path: Path) -> None:
        super().__init__(signals, codes)
        self._path = path
        self._codes_kept = 0
        path.write_bytes(b"")

    def block(self, rows: int) -> Block:
        blank = self._blank(rows)
        # Writing the block out first makes a full disk an error here, not a bus error on some later row.
        with self._path.open("ab") as file:
            offset = file.tell()
            file.write(blank.data)
        return np.asarray(np.memmap(self._path, np.float64, "r+", offset, blank.shape))

    def keep_codes(self) -> None:
        if new := self.codes.values[self._codes_kept :]:
            with codes_path(self._path).open("a", encoding="ascii") as file:
                file.writelines(f"{value!a}\n" for value in new)
            self._codes_kept += len(new)

    def store(self) -> Store:
        return JournalStore(self._path, self.signals)
