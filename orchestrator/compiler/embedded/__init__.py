"""The embedded Modelica compiler: parse, flatten, sort, generate C, and pack an FMI 2.0 FMU."""

import gc
import importlib.metadata
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from orchestrator.compiler.embedded.faults import MissingElementError, unsupported

if TYPE_CHECKING:
    from orchestrator.compiler.embedded.sorting.model import SortedModel

_RECURSION_LIMIT = 10_000
"""A call in Modelica takes some 20 frames in Python."""


def version() -> str:
    """The versions of the libraries that the compiler is assembled from."""
    return ", ".join(f"{name} {importlib.metadata.version(name.lower())}" for name in ("Rumoca", "CasADi"))


@contextmanager
def _room_to_work() -> Iterator[None]:
    """Allow deep recursion, and pause the garbage collector, which would keep scanning the growing model."""
    limit, collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
    gc.disable()
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)
        if collecting:
            gc.enable()


def sorted_model(
    model: str, sources: Sequence[Path], modifiers: Mapping[str, Any] | None = None
) -> "SortedModel":
    """The model as sorted CasADi expressions. ``sources`` include the libraries that it uses."""
    from orchestrator.compiler.embedded.flattening.flatten import flatten
    from orchestrator.compiler.embedded.parsing.parser import parse
    from orchestrator.compiler.embedded.sorting.sort import sort

    whole: set[str] = set()
    while True:
        try:
            with _room_to_work():
                return sort(flatten(parse(model, sources, whole), model, modifiers or {}))
        except MissingElementError as error:
            if error.classes <= whole:
                raise
            whole |= error.classes
        except RecursionError:
            raise unsupported(f"definitions nested as deeply as in {model}, which may be circular") from None


def compile_model(
    model: str, sources: Sequence[Path], libraries: Sequence[Path], modifiers: Mapping[str, Any], out: Path
) -> list[str]:
    """Write the FMU of ``model`` to ``out``, with ``modifiers`` compiled in, and return any warnings."""
    from orchestrator.compiler.embedded.export.package import write_fmu

    tool = f"fmu-orchestrator embedded compiler ({version()})"
    result = sorted_model(model, [*sources, *libraries], modifiers)
    write_fmu(result, tool, out)
    return result.warnings
