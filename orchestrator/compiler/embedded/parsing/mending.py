"""Rewrites the staged copies where Rumoca objects to what other tools take. Lines keep their numbers."""

import re
from collections.abc import Callable, Collection, Iterator
from functools import cached_property, partial
from itertools import count
from pathlib import Path

from orchestrator.compiler.embedded.parsing.staging import blanked
from orchestrator.compiler.outline import outline

DEFERRED = "OrchestratorDeferred"
"""Marks what is written for Rumoca alone, and what the tree reader takes back."""

_PUBLIC_LOCAL = re.compile(r"public component '[^']+' in function '(\w+)'")
_UNRESOLVED_TYPE = re.compile(r"unresolved type reference: '(\w+(?:\.\w+)+)'")
_UNRESOLVED_BASE = re.compile(r"unresolved extends base class: '(\w+(?:\.\w+)+)'")
_KINDS = "class|model|record|block|connector|type|package|function"
_ELEMENT = re.compile(r"[A-Za-z_](?:\[[^\]]*\]|[^;\[])*;")
_NOT_LOCAL = re.compile(r"\b(?:input|output|extends|import)\b|^annotation\b")


class Mender:
    def __init__(self, copies: Collection[Path]) -> None:
        self._copies, self._numbers = copies, count()
        self._tried: set[tuple[re.Pattern[str], str]] = set()
        self.packages: set[str] = set()
        """Classes that the mended names lead through, and that Rumoca no longer follows."""

    @cached_property
    def _defined(self) -> list[str]:
        return [name for copy in self._copies for name in outline(copy).classes if DEFERRED not in name]

    def mend(self, message: str) -> bool:
        """Act on what is new in Rumoca's ``message``, and return whether anything was."""
        changes: list[Callable[[str], str]] = []
        for complaint in (_PUBLIC_LOCAL, _UNRESOLVED_TYPE, _UNRESOLVED_BASE):
            for name in sorted({n for n in complaint.findall(message) if (complaint, n) not in self._tried}):
                self._tried.add((complaint, name))
                if complaint is _PUBLIC_LOCAL:
                    changes.append(partial(_protect_locals, name))
                elif namesake := self._inherited(name):
                    typed = complaint is _UNRESOLVED_TYPE
                    changes.append(
                        partial(_defer, name, self._numbers) if typed else partial(_stand_in, name, namesake)
                    )
        for copy in self._copies if changes else ():
            text = copy.read_text(encoding="utf-8")
            for change in changes:
                text = change(text)
            copy.write_text(text, encoding="utf-8")
        return bool(changes)

    def _ending_in(self, parts: list[str]) -> list[str]:
        ending = "." + ".".join(parts)
        return [name for name in self._defined if f".{name}".endswith(ending)]

    def _inherited(self, name: str) -> str | None:
        """Rumoca misses a class that a package inherits. One that ``name`` may stand for, if any."""
        *package, last = name.split(".")
        owners = self._ending_in(package) or self._ending_in(package[-1:])
        namesakes = self._ending_in([last])
        # A lone first part that no class bears may be an import's short name.
        if not namesakes or (not owners and len(package) > 1):
            return None
        self.packages.update(owners)
        return namesakes[0]


def _protect_locals(function: str, text: str) -> str:
    """Make protected each public variable of ``function`` that is neither input nor output."""
    code = blanked(text) if function in text else ""
    header = rf"\bfunction\s+(?:extends\s+)?{function}\b(.*?)\b(?:algorithm|protected|end)\b"
    for found in reversed(list(re.finditer(header, code, re.DOTALL))):
        for element in reversed(list(_ELEMENT.finditer(code, *found.span(1)))):
            if not _NOT_LOCAL.search(element[0]):
                begin, end = element.span()
                text = f"{text[:begin]}protected {text[begin:end]} public{text[end:]}"
    return text


def _defer(name: str, numbers: Iterator[int], text: str) -> str:
    """Put an empty replaceable package before the type ``name``: Rumoca lets any such name pass."""
    code = blanked(text) if name in text else ""
    declaration = (
        rf"(?<![\w.]){re.escape(name)}(?=\s*(?:\[[^;]*?\]\s*)?(?!annotation\b)(?<=[\s\]])[A-Za-z_'])"
    )
    insertions = []
    for found in re.finditer(declaration, code):
        if (element := _ELEMENT.match(code, found.start())) is not None:
            package = f"{DEFERRED}{next(numbers)}"
            insertions.append((found.start(), f"{package}."))
            insertions.append((element.end(), f" replaceable package {package} end {package}; "))
    for position, words in sorted(insertions, reverse=True):
        text = text[:position] + words + text[position:]
    return text


def _stand_in(name: str, namesake: str, text: str) -> str:
    """A base class must be one that Rumoca can find. The name as it was written follows in a comment."""
    code = blanked(text) if name in text else ""
    base = rf"(?:\bextends|\b(?:{_KINDS})\s+\w+\s*=(?:\s*(?:input|output)\b)?)\s*({re.escape(name)})(?![\w.])"
    for found in reversed(list(re.finditer(base, code))):
        text = f"{text[: found.start(1)]}{namesake}/*{DEFERRED} {name}*/{text[found.end(1) :]}"
    return text
