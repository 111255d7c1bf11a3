"""What passes between a study and its workers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from orchestrator.results.record import Record


@dataclass(frozen=True)
class Order:
    """One run for a worker to make."""

    job: bytes
    """Still packed, as loading it may need the user's modules."""
    timeout: float
    files: tuple[Path, ...]
    """All that the run reads: FMUs, data and code."""
    roots: tuple[Path, ...]
    """The folders that the user's modules are imported from."""
    folder: Path
    """The study's working folder."""
    check_only: bool = False
    """Whether to stop once the input has passed its checks."""
    settings: tuple[str, ...] = ()
    """The override keys whose present values a check is to report."""
    signals: tuple[str, ...] = ()
    """The signals to send back."""
    mirror: Path | None = None
    """On another machine, the folder that holds copies of ``files`` under their whole paths."""


@dataclass(frozen=True)
class Setting:
    """What an override key stands at. ``value`` is None if that is not a number."""

    value: float | None = None
    unit: str | None = None
    whole: bool = False
    """Whether the model takes only whole numbers."""


@dataclass(frozen=True)
class Outcome:
    error: str | None = None
    refused: bool = False
    """Whether the error is one of bad input."""
    kpis: Mapping[str, float] = field(default_factory=dict)
    units: Mapping[str, str | None] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    record: "Record | None" = None
    """Only a check sends it."""
    settings: Mapping[str, Setting] = field(default_factory=dict)
    signals: "pd.DataFrame | None" = None


def mirrored(path: Path, mirror: Path) -> Path:
    """Where the copy of a file with an absolute path goes."""
    return mirror.joinpath(*(part for part in path.parts[1:] if part != ".."))
