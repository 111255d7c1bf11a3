"""Copies the files that a model can reach into one folder, so that a large library is not parsed whole."""

import re
from collections.abc import Sequence
from pathlib import Path

from orchestrator.compiler.text import read_modelica

FILES, PACKAGES = "files", "packages"
_NOT_CODE = re.compile(r'"(?:[^"\\]|\\.)*"|//[^\n]*|/\*.*?\*/', re.DOTALL)
_WORD = re.compile(r"[A-Za-z_]\w*")


def code_of(text: str) -> str:
    """The text without its strings and comments. Lines keep their numbers."""
    return _NOT_CODE.sub(lambda match: " " + "\n" * match[0].count("\n"), text)


def blanked(text: str) -> str:
    """As ``code_of``, but each character keeps its position."""
    return _NOT_CODE.sub(lambda match: " " * len(match[0]), text)


def stage(model: str, roots: Sequence[Path], folder: Path) -> dict[Path, Path]:
    """Copy what ``model`` may need from ``roots`` to ``folder``, and return the original of each copy.

    A class stored in a file of its own can only be reached by code that spells its name.
    """
    originals: dict[Path, Path] = {}
    mentioned = set(_WORD.findall(model))
    waiting: list[tuple[Path, Path]] = []

    def copy(source: Path, target: Path) -> None:
        if source.is_dir():
            waiting.extend(
                (child, target / child.name)
                for child in sorted(source.iterdir())
                if (child.suffix == ".mo" and child.stem != "package") or (child / "package.mo").is_file()
            )
            source, target = source / "package.mo", target / "package.mo"
        text = read_modelica(source)
        mentioned.update(_WORD.findall(code_of(text)))
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(text, encoding="utf-8")
        originals[target] = source

    for part in (FILES, PACKAGES):
        (folder / part).mkdir(parents=True)
    for number, root in enumerate(roots):
        source = root.parent if root.name == "package.mo" else root
        if source.is_dir():
            name = re.search(r"\bpackage\s+(\w+)", code_of(read_modelica(source / "package.mo")))
            copy(source, folder / PACKAGES / (name[1] if name else source.name))
        else:
            copy(source, folder / FILES / f"source{number}.mo")
    while wanted := [pair for pair in waiting if pair[0].stem in mentioned]:
        waiting[:] = [pair for pair in waiting if pair[0].stem not in mentioned]
        for source, target in wanted:
            copy(source, target)
    return originals
