"""Run folders: writing them so that they open at every moment, and reading them."""

import json
import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
from pydantic import ValidationError

from orchestrator.errors import InputError, RunError
from orchestrator.results.csvtext import inert
from orchestrator.results.jsontext import to_json
from orchestrator.results.record import FORMAT, Record
from orchestrator.results.result import Result
from orchestrator.results.signals import TIME
from orchestrator.results.stores import JournalStore, ParquetStore, Store, codes_path, write_parquet
from orchestrator.tables import explain

RECORD, KPIS, REPORT, LOG = "run.json", "kpis.json", "report.html", "run.log"
PARQUET, CSV, JOURNAL = "signals.parquet", "signals.csv", "signals.journal"
_OWN_FILES = (RECORD, KPIS, REPORT, LOG, PARQUET, CSV, JOURNAL, codes_path(Path(JOURNAL)).name)
_ROOM_FOR_ERROR = 4096


def refuse_to_overwrite(folder: Path, *, overwrite: bool) -> None:
    """Raise unless output may go into this folder."""
    blocker = next((path for path in (folder, *folder.parents) if path.exists()), folder)
    if not blocker.is_dir():
        raise InputError(f"'{blocker}' is a file, so the output cannot go to the folder '{folder}'.")
    if not overwrite and folder.is_dir() and any(folder.iterdir()):
        raise InputError(f"The folder '{folder}' is not empty. Choose another, or ask for --overwrite.")


class RunFolder:
    """A folder to write a run into. Nothing in it is touched before ``claim``."""

    def __init__(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        self.path, self._overwrite = Path(path).expanduser().absolute(), overwrite
        refuse_to_overwrite(self.path, overwrite=overwrite)

    def claim(self) -> None:
        """Make the folder, and remove an earlier run's files. Other files stay."""
        with self.writing():
            self.path.mkdir(parents=True, exist_ok=True)
            for name in _OWN_FILES if self._overwrite else ():
                (self.path / name).unlink(missing_ok=True)
            try:
                (self.path / RECORD).touch(exist_ok=False)
            except FileExistsError:
                raise InputError(f"Another run is writing to '{self.path}'. Choose another folder.") from None

    def write_record(self, record: Record) -> None:
        text = to_json(record.model_dump()) + "\n"
        if record.status == "ok":
            self._replace(RECORD, lambda path: path.write_text(text, "utf-8"))
            return
        # The first record leaves room, so that the cause can be written over it even on a full disk.
        with self.writing(), (self.path / RECORD).open("r+b") as file:
            file.write(text.encode().ljust(os.fstat(file.fileno()).st_size or len(text) + _ROOM_FOR_ERROR))

    def write(self, result: Result, *, csv: bool = False, report: bool = True) -> None:
        """Write every file. The status becomes final only once the signals and KPIs are safe."""
        from orchestrator.results.report import render_report

        if not (self.path / RECORD).stat().st_size:
            self.write_record(result.record.model_copy(update={"status": "unfinished"}))
        self._replace(PARQUET, lambda path: write_parquet(result.store, result.record.signals, path))
        result.store, result.folder = ParquetStore(self.path / PARQUET), self.path
        self._replace(KPIS, lambda path: path.write_text(to_json(result.kpis) + "\n", "utf-8"))
        if result.log and not (self.path / LOG).exists():
            self._replace(LOG, lambda path: path.write_text(result.log, "utf-8"))
        self.write_record(result.record)
        for journal in (self.path / JOURNAL, codes_path(self.path / JOURNAL)):
            journal.unlink(missing_ok=True)
        if csv:
            self._replace(CSV, lambda path: _write_csv(result, path))
        if report:
            self._replace(REPORT, lambda path: path.write_text(render_report(result), "utf-8"))

    def write_unfinished(self, result: Result, *, csv: bool, report: bool) -> None:
        """Write as much as the disk takes. The journal stays if its rows cannot be moved."""
        with suppress(RunError):
            self.write_record(result.record)
        with suppress(RunError):
            self.write(result, csv=csv, report=report)

    def close_unfinished(self, cause: str, *, csv: bool, report: bool) -> None:
        """Complete the folder of a run whose process is gone, unless that process did so itself."""
        if self.has_journal:
            result = load_result(self.path)
            result.record.status, result.record.error, result.kpis = "unfinished", cause, {}
            self.write_unfinished(result, csv=csv, report=report)
        for partial in self.path.glob(".*.partial"):
            partial.unlink()

    @property
    def has_journal(self) -> bool:
        """Whether the rows are still where the run wrote them."""
        return (self.path / JOURNAL).exists()

    @contextmanager
    def writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else str(error)
            raise RunError(f"Cannot write to the run folder '{self.path}': {cause}.") from error

    def _replace(self, name: str, write: Callable[[Path], object]) -> None:
        partial = self.path / f".{name}.partial"
        with self.writing():
            try:
                write(partial)
                partial.replace(self.path / name)
            finally:
                partial.unlink(missing_ok=True)


def load_result(folder: str | os.PathLike[str]) -> Result:
    """Open a run folder, finished or not. The signals are read when they are first used."""
    path = Path(folder).expanduser().absolute()
    if not (path / RECORD).is_file():
        raise InputError(f"'{folder}' is not a run folder: it has no {RECORD}.")
    try:
        written = json.loads((path / RECORD).read_bytes())
        if written["format"] > FORMAT:
            raise InputError(
                f"'{folder}' has format {written['format']}. Upgrade fmu-orchestrator to read it."
            )
        record = Record.model_validate(written)
        kpis = json.loads((path / KPIS).read_bytes()) if record.status == "ok" else {}
        kpis = {name: math.nan if value is None else float(value) for name, value in kpis.items()}
        store = _open_rows(path, record)
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        cause = explain(error) if isinstance(error, ValidationError) else f"{type(error).__name__}: {error}"
        raise InputError(f"The run folder '{folder}' is damaged. {cause}") from None
    return Result(record, store, kpis, log=read_log(path / LOG), folder=path)


def read_log(path: Path, most: int = 2**20) -> str:
    """The end of a log file, if there is one."""
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - most))
        return file.read().decode(errors="replace")


def _open_rows(path: Path, record: Record) -> Store:
    if record.status == "ok" or (path / PARQUET).exists():
        return ParquetStore(path / PARQUET)
    return JournalStore(path / JOURNAL if (path / JOURNAL).exists() else Path(os.devnull), record.signals)


def _write_csv(result: Result, path: Path) -> None:
    texts = [name for name, signal in result.about.items() if signal.kind == "string"]
    with path.open("w", encoding="utf-8", newline="") as file:
        for index, chunk in enumerate(result.store.chunks([*result.about])):
            table = chunk.assign(**{name: chunk[name].map(inert) for name in texts}).rename(columns=inert)
            if result.start is not None:
                table.insert(0, "timestamp", result.start + pd.to_timedelta(chunk.index, unit="s"))
            table.to_csv(file, header=index == 0, index_label=TIME, lineterminator="\n")
