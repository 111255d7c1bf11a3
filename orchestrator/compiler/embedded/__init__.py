"""The embedded Modelica compiler: parse, flatten, sort, generate C, and pack an FMI 2.0 FMU."""

import importlib.metadata
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from orchestrator.compiler.embedded.faults import unsupported

if TYPE_CHECKING:
    from orchestrator.compiler.embedded.sorting.model import SortedModel

_RECURSION_LIMIT = 10_000
"""A call in Modelica takes some 20 frames in Python."""


def version() -> str:
    """The versions of the libraries that the compiler is assembled from."""
    return ", ".join(f"{name} {importlib.metadata.version(name.lower())}" for name in ("Rumoca", "CasADi"))


def sorted_model(
    model: str, sources: Sequence[Path], modifiers: Mapping[str, Any] | None = None
) -> "SortedModel":
    """The model as sorted CasADi expressions. ``sources`` include the libraries that it uses."""
    from orchestrator.compiler.embedded.flattening.flatten import flatten
    from orchestrator.compiler.embedded.parsing.parser import parse
    from orchestrator.compiler.embedded.sorting.sort import sort

    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, _RECURSION_LIMIT))
    try:
        return sort(flatten(parse(model, sources), model, modifiers or {}))
    except RecursionError:
        raise unsupported(
            f"definitions nested as deeply as those of {model}, which may be circular"
        ) from None
    finally:
        sys.setrecursionlimit(limit)


def compile_model(
    model: str, sources: Sequence[Path], libraries: Sequence[Path], modifiers: Mapping[str, Any], out: Path
) -> None:
    """Write the FMU of ``model`` to ``out``, with ``modifiers`` as the values of those parameters."""
    from orchestrator.compiler.embedded.export.package import write_fmu

    tool = f"fmu-orchestrator embedded compiler ({version()})"
    write_fmu(sorted_model(model, [*sources, *libraries], modifiers), tool, out)
