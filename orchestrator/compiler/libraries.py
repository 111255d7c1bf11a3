"""Finding a Modelica library, in the right version, among the folders that hold libraries."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from orchestrator.compiler.outline import outline


@dataclass(frozen=True)
class Library:
    """One installed version of a library."""

    path: Path
    version: str | None

    def serves(self, wanted: str | None) -> bool:
        """Whether this is the wanted version or a later one of the same major version."""
        if wanted is None or self.version is None:
            return True
        have, want = _numbers(self.version), _numbers(wanted)
        return have[0] == want[0] and have >= want


def main_file(path: Path) -> Path:
    """The file that a compiler is given to load a package folder or a single file."""
    return path / "package.mo" if path.is_dir() else path


def stored_classes(folders: Iterable[Path]) -> dict[str, list[Path]]:
    """The top-level classes in these folders: ``Name``, ``Name 1.0``, ``Name.mo``, ``Name 1.0.mo``."""
    found: dict[str, list[Path]] = {}
    for folder in folders:
        for path in sorted(folder.glob("[!.]*")):
            if path.suffix == ".mo" or _is_package(path):
                found.setdefault(re.split(r"[ -]", path.name.removesuffix(".mo"))[0], []).append(path)
    return found


def best_version(candidates: Iterable[Path], wanted: str | None) -> Library:
    """The wanted version if it is there, else the newest that can stand in for it, else the newest."""
    libraries = [Library(path, _version(path)) for path in candidates]
    if wanted is None:
        # With no version named, the order of the search path decides, as in other Modelica tools.
        libraries = [library for library in libraries if library.path.parent == libraries[0].path.parent]

    def merit(library: Library) -> tuple[bool, bool, tuple[int, ...]]:
        numbers = _numbers(library.version or "")
        return wanted is not None and numbers == _numbers(wanted), library.serves(wanted), numbers

    return max(libraries, key=merit)


def _is_package(path: Path) -> bool:
    try:
        return (path / "package.mo").is_file()
    except PermissionError:
        return False


def _version(path: Path) -> str | None:
    return path.name.removesuffix(".mo").partition(" ")[2] or outline(main_file(path)).version


def _numbers(version: str) -> tuple[int, ...]:
    match = re.match(r"\d+(\.\d+)*", version)
    numbers = [int(part) for part in match[0].split(".")] if match else []
    return (*numbers, 0, 0, 0)[:3]
