"""The files of a Modelica source: which ones count, their hash, and a copy that compilers can read."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote

from orchestrator.compiler.text import read_bytes, read_modelica

_RESOURCE = re.compile(rb'"modelica://([^/"\\]+)/([^"\\]+)"')
_INCLUDE = re.compile(rb'#include\s*\\"([^"\\]+)\\"')
_PICTURES = (".png", ".jpg", ".jpeg", ".svg", ".gif", ".bmp", ".pdf", ".html", ".mos")
_DEFAULT_FOLDERS = ("Resources/Include", "Resources/Library")


def modelica_files(path: Path) -> Iterator[Path]:
    """The ``.mo`` files of a package folder and its subpackages, or the one file given."""
    if not path.is_dir():
        yield path
        return
    for entry in sorted(os.scandir(path), key=lambda entry: entry.name):
        if entry.name.startswith("."):
            continue
        if entry.is_dir():
            if os.path.isfile(os.path.join(entry.path, "package.mo")):
                yield from modelica_files(path / entry.name)
        elif entry.name.endswith(".mo"):
            yield path / entry.name


def content_hash(paths: Iterable[Path]) -> str:
    """A hash of the sources and of the data and C code that they name, wherever on the disk they are."""
    return hashlib.sha256("".join(sorted(map(_hash_of, paths))).encode()).hexdigest()


def readable_copy(path: Path, folder: Path) -> Path:
    """The source itself if it is plain UTF-8, else a copy in ``folder`` that is."""
    files = list(modelica_files(path))
    files += [
        order
        for file in files
        if file.name == "package.mo" and (order := file.with_suffix(".order")).is_file()
    ]
    texts = {file: read_modelica(file).encode() for file in files}
    if all(text == read_bytes(file) for file, text in texts.items()):
        return path
    resources = {
        file: read_bytes(file) for file in _resources(path, texts) if file.is_relative_to(path.parent)
    }
    for file, content in (resources | texts).items():
        target = folder / file.relative_to(path.parent)
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content)
    return folder / path.name


def _hash_of(path: Path) -> str:
    contents = {file: read_bytes(file) for file in modelica_files(path)}
    contents |= {file: read_bytes(file) for file in _resources(path, contents)}
    base = len(os.fspath(_home(path)))
    digest = hashlib.sha256()
    for file, content in contents.items():
        digest.update(os.fsencode(file.as_posix()[base:]) + b"\0%d\0" % len(content))
        digest.update(content)
    return digest.hexdigest()


def _home(path: Path) -> Path:
    return path if path.is_dir() else path.parent


def _resources(path: Path, contents: dict[Path, bytes]) -> list[Path]:
    """Tables named by ``modelica://`` addresses, and the C code of external functions."""
    home = _home(path)
    named = {home / folder for folder in _DEFAULT_FOLDERS}
    for file, content in contents.items():
        if b"\0" in content[:4]:
            content = read_modelica(file).encode()
        for owner, name in _RESOURCE.findall(content):
            subpackages = owner.decode(errors="replace").split(".")[1:] if path.is_dir() else []
            named.add(home.joinpath(*subpackages, unquote(name.decode(errors="replace"))))
        named.update(home / name.decode(errors="replace") for name in _INCLUDE.findall(content))
    found: set[Path] = set()
    for place in {Path(os.path.normpath(place)) for place in named} - {home}:
        found.update(place.rglob("*") if os.path.isdir(place) else [place])
    return sorted(file for file in found if file.suffix.lower() not in _PICTURES and os.path.isfile(file))
