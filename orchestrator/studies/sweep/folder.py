"""A sweep's folder, from which it resumes however it was stopped."""

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import pandas as pd
from filelock import FileLock, Timeout
from pydantic import BaseModel, ValidationError

from orchestrator.errors import InputError, RunError
from orchestrator.results.csvtext import inert
from orchestrator.results.folder import REPORT, refuse_to_overwrite
from orchestrator.studies.batch.inputs import Inputs
from orchestrator.studies.batch.messages import Outcome

FORMAT = 1
MANIFEST, JOURNAL, SUMMARY, INDICES = "sweep.json", "points.jsonl", "summary.csv", "sensitivity.csv"
_LOCK = ".lock"
_REMEDY = "Choose another folder, or ask for --overwrite."


class _Manifest(BaseModel):
    format: int = FORMAT
    keys: list[str]
    inputs: dict[str, str]


class _Entry(BaseModel):
    identity: str
    error: str | None
    kpis: dict[str, float]
    units: dict[str, str | None]
    warnings: tuple[str, ...]


class StudyFolder:
    """A folder whose files are each either whole or absent."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).expanduser().absolute()

    def write(self, name: str, text: str) -> None:
        with self._writing():
            self.path.mkdir(parents=True, exist_ok=True)
            (draft := self.path / f".{name}.part").write_text(text, "utf-8", newline="")
            draft.replace(self.path / name)

    def write_table(self, name: str, table: pd.DataFrame) -> None:
        self.write(name, table.map(inert).rename(columns=inert).to_csv(index=False))

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise RunError(f"Cannot write to '{self.path}': {error.strerror}.") from error


class SweepFolder(StudyFolder):
    """Nothing in it is touched before ``claimed``."""

    def __init__(self, path: str | os.PathLike[str], *, overwrite: bool) -> None:
        super().__init__(path)
        self._overwrite = overwrite
        self._stored = None if overwrite else self._read_manifest()
        begun = self.path.is_dir() and {file.name for file in self.path.iterdir()} <= {
            _LOCK,
            f".{MANIFEST}.part",
        }
        refuse_to_overwrite(self.path, overwrite=overwrite or begun or self._stored is not None)

    def finished(self, keys: Sequence[str], inputs: Inputs) -> dict[str, Outcome]:
        """The points that succeeded earlier, by identity. Raises if they belong to another sweep."""
        entries = [entry for entry in self._read_journal() if not entry.error] if self._stored else []
        if not entries or not self._stored:
            self._stored = None
            return {}
        if set(keys) != set(self._stored.keys):
            raise InputError(f"'{self.path}' holds a sweep over {', '.join(self._stored.keys)}. {_REMEDY}")
        if changed := [
            label for label, was in self._stored.inputs.items() if inputs.hashes.get(label, was) != was
        ]:
            raise InputError(
                f"The sweep in '{self.path}' cannot be resumed, as this has changed since: "
                f"{'; '.join(changed)}. {_REMEDY}"
            )
        return {e.identity: Outcome(kpis=e.kpis, units=e.units, warnings=e.warnings) for e in entries}

    @contextmanager
    def claimed(self, keys: Sequence[str]) -> Iterator[None]:
        lock = FileLock(self.path / _LOCK, timeout=0)
        with self._writing():
            self.path.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire()
            except Timeout:
                raise InputError(f"Another sweep is writing to '{self.path}'.") from None
        try:
            if self._stored is None:
                with self._writing():
                    for name in (JOURNAL, SUMMARY, INDICES, REPORT):
                        (self.path / name).unlink(missing_ok=True)
                self._keep(_Manifest(keys=list(keys), inputs={}))
            yield
        finally:
            lock.release()

    def record(self, identity: str, outcome: Outcome, inputs: Inputs) -> None:
        assert self._stored is not None
        hashes = {k: v for k, v in (self._stored.inputs | inputs.hashes).items() if k not in inputs.written}
        if hashes != self._stored.inputs:
            self._keep(_Manifest(keys=self._stored.keys, inputs=hashes))
        entry = {"identity": identity, "error": outcome.error, "warnings": outcome.warnings}
        kpis = {name: repr(value) for name, value in outcome.kpis.items()}  # JSON has no NaN or infinity
        with self._writing(), (self.path / JOURNAL).open("a", encoding="utf-8") as file:
            # The line break comes first, to close a line that a kill or a full disk cut short.
            file.write("\n" + json.dumps(entry | {"kpis": kpis, "units": outcome.units}))

    def _keep(self, manifest: _Manifest) -> None:
        self.write(MANIFEST, manifest.model_dump_json(indent=2) + "\n")
        self._stored = manifest

    def _read_manifest(self) -> _Manifest | None:
        if not (file := self.path / MANIFEST).is_file():
            return None
        try:
            content = json.loads(file.read_bytes())
            if content["format"] > FORMAT:
                raise InputError(
                    f"'{file}' has format {content['format']}. Upgrade fmu-orchestrator to read it."
                )
            return _Manifest(**content)
        except (ValueError, KeyError, TypeError):
            raise InputError(f"'{file}' is damaged, so the sweep cannot be resumed. {_REMEDY}") from None

    def _read_journal(self) -> Iterator[_Entry]:
        file = self.path / JOURNAL
        for line in file.read_bytes().splitlines() if file.is_file() else ():
            with suppress(ValidationError):  # that point runs again
                yield _Entry.model_validate_json(line)
