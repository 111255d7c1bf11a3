"""Where a result's rows are kept. Every store is read in chunks, so long runs need little memory."""

import ast
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Protocol

import numpy as np
import pandas as pd

from orchestrator.results.coding import Codes
from orchestrator.results.signals import TIME, Signal

_CHUNK_VALUES = 2**19
_SMALL_FILE = 2**22


def rows_per_chunk(width: int) -> int:
    return min(max(_CHUNK_VALUES // width, 64), 2**15)


class Store(Protocol):
    def chunks(self, names: Sequence[str]) -> Iterator[pd.DataFrame]:
        """These signals in order of time, in chunks that are not empty."""


class FrameStore:
    def __init__(self, frame: pd.DataFrame) -> None:
        self.frame = frame

    def chunks(self, names: Sequence[str]) -> Iterator[pd.DataFrame]:
        size = rows_per_chunk(1 + len(names))
        for first in range(0, len(self.frame), size):
            yield self.frame.iloc[first : first + size][list(names)]


class ParquetStore:
    """A result keeps its own rows if its folder is later replaced or removed.

    So a large file is held open. A small one is read at once, as a process may open only so many.
    """

    def __init__(self, path: Path) -> None:
        import pyarrow.parquet

        small = path.stat().st_size < _SMALL_FILE
        self._file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(path.read_bytes()) if small else path)

    def chunks(self, names: Sequence[str]) -> Iterator[pd.DataFrame]:
        for group in range(self._file.num_row_groups):
            table = self._file.read_row_group(group, columns=[TIME, *names], use_threads=False)
            if table.num_rows:
                yield table.to_pandas(ignore_metadata=True, use_threads=False).set_index(TIME)


class JournalStore:
    """The rows that ``JournalRecorder`` has written: raw float64, up to the first row with no time."""

    def __init__(self, path: Path, signals: Sequence[Signal]) -> None:
        self._path, self._signals = path, signals

    def chunks(self, names: Sequence[str]) -> Iterator[pd.DataFrame]:
        listing = codes_path(self._path)
        lines = listing.read_text("ascii").split("\n")[:-1] if listing.exists() else []
        codes = Codes([ast.literal_eval(line) for line in lines])
        width = 1 + len(self._signals)
        with self._path.open("rb") as file:
            while content := file.read(8 * width * rows_per_chunk(width)):
                rows = np.frombuffer(content, count=len(content) // (8 * width) * width).reshape(-1, width)
                rows = rows[~np.isnan(rows[:, 0])]
                if len(rows):
                    yield codes.frame(rows, self._signals)[list(names)]


def codes_path(journal: Path) -> Path:
    return journal.with_suffix(".codes")


def whole(store: Store, names: Sequence[str]) -> pd.DataFrame:
    chunks = list(store.chunks(names))
    if not chunks:
        return pd.DataFrame(columns=list(names), index=pd.Index([], dtype=float, name=TIME), dtype=float)
    return pd.concat(chunks) if len(chunks) > 1 else chunks[0]


def write_parquet(store: Store, signals: Sequence[Signal], path: Path) -> None:
    import pyarrow
    import pyarrow.parquet

    names = [signal.name for signal in signals]
    writer = None
    try:
        # A 64-bit column may outgrow the type that its first chunk suggests, so it is read whole.
        in_one = any(signal.kind == "int64" for signal in signals)
        for chunk in [whole(store, names)] if in_one else store.chunks(names):
            table = pyarrow.Table.from_pandas(chunk, preserve_index=True, nthreads=1)
            writer = writer or pyarrow.parquet.ParquetWriter(path, table.schema, use_dictionary=False)
            writer.write_table(table)
        if writer is None:
            whole(store, names).to_parquet(path, index=True)
    finally:
        if writer is not None:
            writer.close()
