"""The two compilers behind one interface, and the choice between them."""

import hashlib
import importlib
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Protocol, cast

from orchestrator.compiler.openmodelica.installation import find_omc
from orchestrator.errors import OrchestratorError, unknown

COMPILERS = ("openmodelica", "embedded")


class Backend(Protocol):
    """What each compiler's package offers."""

    def version(self) -> str:
        """The compiler's version, found without loading it. Raises ``InputError`` if it is not installed."""

    def compile_model(
        self,
        model: str,
        sources: Sequence[Path],
        libraries: Sequence[Path],
        modifiers: Mapping[str, Any],
        out: Path,
    ) -> Sequence[str] | None:
        """Write the FMU to ``out``, with ``modifiers`` compiled in, and return any warnings."""


@dataclass(frozen=True)
class CompilerStatus:
    """Whether a compiler can be used on this machine."""

    name: str
    available: bool
    version: str | None
    detail: str
    """The program that it runs, or why it cannot be used."""


def choose_compiler(compiler: str = "auto") -> str:
    """The compiler to use: ``auto`` is ``ORCHESTRATOR_COMPILER``, else OpenModelica if found."""
    what = "compiler"
    if compiler == "auto":
        compiler, what = os.environ.get("ORCHESTRATOR_COMPILER") or "auto", "ORCHESTRATOR_COMPILER"
    if compiler == "auto":
        return "openmodelica" if find_omc() else "embedded"
    if compiler not in COMPILERS:
        raise unknown(what, compiler, ("auto", *COMPILERS))
    return compiler


def backend(name: str) -> Backend:
    """The package of the named compiler."""
    return cast(Backend, importlib.import_module(f"orchestrator.compiler.{name}"))


@cache
def code_hash(name: str) -> str:
    """A hash of our own part of a compiler, so that a fix to it is never hidden by an FMU built before."""
    folder = Path(__file__).parent / name
    digest = hashlib.sha256()
    for file in sorted(folder.rglob("[!.]*")):
        if file.is_file() and "__pycache__" not in file.parts:
            digest.update(file.relative_to(folder).as_posix().encode() + b"\0" + file.read_bytes())
    return digest.hexdigest()


def available_compilers() -> list[CompilerStatus]:
    """The state of both compilers, the preferred one first."""
    return [_status(name) for name in COMPILERS]


def _status(name: str) -> CompilerStatus:
    from orchestrator.compiler.embedded.cc import find_c_compiler

    try:
        version = backend(name).version()
        program = str(find_omc()) if name == "openmodelica" else " ".join(find_c_compiler())
    except OrchestratorError as error:
        return CompilerStatus(name, False, None, str(error))
    return CompilerStatus(name, True, version, program)
