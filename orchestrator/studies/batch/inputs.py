"""All that a study's numbers depend on, with a hash of each, so that a change cannot pass unseen."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from orchestrator import references
from orchestrator.engine.actors import ControllerChoice
from orchestrator.engine.plant import file_hash
from orchestrator.engine.provenance import python_references
from orchestrator.errors import RunError
from orchestrator.scenario import Scenario
from orchestrator.studies.batch.code import Code, find_code, is_data
from orchestrator.studies.batch.digest import Digest
from orchestrator.tables import as_tables


@dataclass(frozen=True)
class Needs:
    """What one run reads, besides the FMUs that were compiled for it."""

    identity: str
    """The same for two runs only if they are given the same."""
    files: tuple[Path, ...]
    roots: tuple[Path, ...]


class Inputs:
    def __init__(self) -> None:
        self.hashes: dict[str, str] = {}
        """By a label that a message can show: a file's path, or a few words."""
        self._digest = Digest()
        self._code: dict[frozenset[str], Code] = {}
        self._stamps: dict[Path, tuple[int, int] | None] = {}
        self._read_for_sure: set[Path] = set()
        self.written: set[str] = set()
        """Files that the user's code names, and that turned out to be its output."""

    def note(self, label: str, digest: str) -> None:
        if self.hashes.setdefault(label, digest) != digest:
            raise _changed(label)

    def digest(self, scenario: Scenario, controller: ControllerChoice) -> str:
        """Of the settings alone, less those that change no number."""
        tables = as_tables(scenario)
        tables["run"].pop("timeout", None)
        for key in ("name", "description", "cases", "overridden"):
            tables.pop(key, None)
        return self._digest([tables, controller])

    def needs(self, scenario: Scenario, controller: ControllerChoice) -> Needs:
        settings = self.digest(scenario, controller)
        code = self._code_of(scenario)
        given = [*(spec.fmu for spec in scenario.plants.values()), *(s.file for s in scenario.data.values())]
        read = sorted({*code.modules, *(file for path in given if path for file in _files_at(path))})
        options = [spec.options for spec in scenario.plants.values()]
        options += [spec.options for spec in scenario.data.values()]
        options += [scenario.controller_options, *(spec.options for spec in scenario.controllers.values())]
        named = {*code.named, *_data_files_in(options)}.difference(read)
        self._read_for_sure.update(read)
        for file in [*read, *(file for file in named if is_data(file.name))]:
            if file not in self._stamps:
                self._stamps[file] = _stamp(file)
                self.note(str(file), file_hash(file))
        identity = self._digest([settings, [self.hashes.get(str(file)) for file in read]])
        return Needs(identity, (*read, *sorted(named)), tuple(sorted(code.roots)))

    def verify(self) -> None:
        """Raise if a file has been edited since the study began."""
        for file, stamp in self._stamps.items():
            if str(file) not in self.written and (now := _stamp(file)) != stamp:
                if now and file_hash(file) == self.hashes[str(file)]:
                    self._stamps[file] = now
                elif file in self._read_for_sure:
                    raise _changed(str(file))
                else:
                    self.written.add(str(file))

    def _code_of(self, scenario: Scenario) -> Code:
        places = {references.split(reference)[0] for reference in python_references(scenario)}
        key = frozenset(places | self._digest.modules)
        if key not in self._code:
            files = {place for place in places if place.endswith(".py")}
            self._code[key] = find_code(map(Path, files), key - files)
        return self._code[key]


def _changed(label: str) -> RunError:
    return RunError(
        f"There was a change to {label} while the study ran. It stopped, so as not to mix results."
    )


def _stamp(file: Path) -> tuple[int, int] | None:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _files_at(path: Path) -> list[Path]:
    """An FMU may be an unpacked folder. A file that is missing is for the run to report."""
    paths = path.rglob("*") if path.is_dir() else [path]
    return [file for file in paths if file.is_file() and file.suffix != ".pyc" and os.access(file, os.R_OK)]


def _data_files_in(value: Any) -> Iterator[Path]:
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _data_files_in(item)
    elif isinstance(value, str | Path) and is_data(str(value)) and os.path.isfile(value):
        yield Path(os.path.abspath(value))
