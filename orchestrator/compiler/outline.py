"""What a Modelica file defines and refers to: enough to find what it needs without loading a compiler."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from orchestrator.compiler.names import IDENTIFIER, QUOTED_IDENTIFIER
from orchestrator.compiler.text import read_modelica

_PROSE = re.compile(rf'{QUOTED_IDENTIFIER}|"[^"\\]*(?:\\.[^"\\]*)*"|//[^\n]*|/\*.*?\*/', re.DOTALL)
_VERSION_STRING = re.compile(r'"\d[\w.+\- ]*"')
_KINDS = r"class|model|record|block|connector|type|package|function"
_LANDMARK = re.compile(
    rf"\b(?:{_KINDS}|operator(?!\s+(?:record|function)\b))\s+(?:extends\s+)?"
    rf"(?P<opens>{IDENTIFIER})(?P<short>\s*=)?|\bend\s+(?P<closes>{IDENTIFIER})\s*;"
    r"|(?<=[(,])\s*experiment\s*\((?P<experiment>(?:[^()]|\([^()]*\))*)\)"
)
_WITHIN = re.compile(r"\s*within\s+([^;\s][^;]*);")
_USES = re.compile(r"\buses\s*\(((?:[^()]|\([^()]*\))*)\)")
_USED = re.compile(r"(\w+)\s*(?:\(([^()]*)\))?")
_VERSION = re.compile(r'\bversion\s*=\s*"([^"]*)"')
_NESTED_VERSIONS = re.compile(r"\b(?:from|to)\s*\([^()]*\)")
_ROOT = re.compile(r"(?<![\w\]])(?<![\w\]]\.)([A-Za-z_]\w*)(?:(?=\.[A-Za-z_'*{])|(?=\s+[A-Za-z_])|(?=[(;]))")


@dataclass(frozen=True)
class Outline:
    """The names in one file."""

    within: str
    """The package that the file says it belongs to; empty at the top level."""
    classes: tuple[str, ...]
    """The full names of the classes that it defines, nested ones included."""
    uses: Mapping[str, str | None]
    """The libraries in its ``uses`` annotations, with their versions."""
    version: str | None
    mentions: frozenset[str]
    """Every word that might name a top-level class."""


def outline(path: Path) -> Outline:
    """Skim a file. Faulty Modelica gives a partial outline: the compiler reports the fault."""
    code = _PROSE.sub(_blank, read_modelica(path))
    uses = {
        name: match[1] if (match := _VERSION.search(details)) else None
        for listed in _USES.findall(code)
        for name, details in _USED.findall(listed)
    }
    code = _NESTED_VERSIONS.sub("", _USES.sub("", code))
    versions = _VERSION.findall(code)
    return Outline(
        within=_within(code),
        classes=tuple(name for name, match in _landmarks(code) if match["opens"]),
        uses=uses,
        version=versions[-1] if versions else None,
        mentions=frozenset(_ROOT.findall(code)),
    )


def experiments(path: Path) -> dict[str, str]:
    """The text inside each ``experiment(...)`` annotation of a file, by the full name of its class."""
    code = _PROSE.sub(_blank, read_modelica(path))
    return {name: match["experiment"] for name, match in _landmarks(code) if not match["opens"]}


def _blank(match: re.Match[str]) -> str:
    text = match[0]
    return text if text.startswith("'") or _VERSION_STRING.fullmatch(text) else " "


def _within(code: str) -> str:
    return "".join(match[1].split()) if (match := _WITHIN.match(code)) else ""


def _landmarks(code: str) -> Iterator[tuple[str, re.Match[str]]]:
    """Each start of a class and each ``experiment`` annotation, with the full name of its class."""
    prefix = [within] if (within := _within(code)) else []
    scope: list[str] = []
    for match in _LANDMARK.finditer(code):
        if name := match["opens"]:
            yield ".".join([*prefix, *scope, name]), match
            if not match["short"]:
                scope.append(name)
        elif scope and match["experiment"] is not None:
            yield ".".join([*prefix, *scope]), match
        elif scope and scope[-1] == match["closes"]:
            scope.pop()
