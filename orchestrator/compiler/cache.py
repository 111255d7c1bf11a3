"""The build cache. An entry is an FMU and a record of its checksum, both named by the build's key."""

import contextlib
import hashlib
import json
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from orchestrator.compiler.locations import cache_folder
from orchestrator.errors import InputError
from orchestrator.scratch import temporary_folder

Builder = Callable[[Path], Sequence[str]]
"""Writes an FMU to the given path, in an empty folder of its own, and returns the compiler's warnings."""


@dataclass(frozen=True)
class Entry:
    """An FMU in the cache."""

    path: Path
    warnings: tuple[str, ...]
    cached: bool
    """Whether it was there already."""


def look_up(name: str) -> Entry | None:
    """The entry of this name, unless it is absent or damaged."""
    path = cache_folder() / f"{name}.fmu"
    try:
        record = json.loads(path.with_suffix(".json").read_bytes())
        if record["sha256"] == _checksum(path):
            return Entry(path, tuple(record["warnings"]), cached=True)
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return None


def fetch(name: str, builder: Builder) -> Entry:
    """The entry of this name, built if need be. Of several processes, one builds and the rest wait."""
    if entry := look_up(name):
        return entry
    from filelock import FileLock

    path = cache_folder() / f"{name}.fmu"
    with contextlib.ExitStack() as stack:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(path.with_suffix(".lock")))
        except OSError as error:
            raise _unwritable(path.parent, error) from None
        if entry := look_up(name):
            return entry
        # OpenModelica's makefiles fail on spaces in a path, which the cache's path may well have.
        work = stack.enter_context(temporary_folder())
        built = Path(work).resolve() / "built.fmu"
        warnings = tuple(builder(built))
        _store(built, path, warnings)
    return Entry(path, warnings, cached=False)


def _store(built: Path, path: Path, warnings: Sequence[str]) -> None:
    # The record comes last: until it matches the FMU, readers find no entry and wait for the lock.
    partial = path.with_suffix(".part")
    try:
        shutil.copyfile(built, partial)
        partial.replace(path)
        record = {"sha256": _checksum(built), "warnings": warnings}
        path.with_suffix(".json").write_text(json.dumps(record, indent=1), encoding="utf-8")
    except OSError as error:
        raise _unwritable(path.parent, error) from None
    finally:
        partial.unlink(missing_ok=True)


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _unwritable(folder: Path, error: OSError) -> InputError:
    return InputError(
        f"Cannot write to the build cache {folder}: {error.strerror}. "
        "Set ORCHESTRATOR_CACHE to another folder."
    )
