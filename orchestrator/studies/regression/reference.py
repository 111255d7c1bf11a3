"""Reference files: TOML with a line for each KPI and for each point of each signal."""

import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import Field

from orchestrator.errors import InputError, RunError
from orchestrator.studies.regression.curve import Curve
from orchestrator.studies.regression.documents import FORMAT, read_document
from orchestrator.tables import Finite, Spec

SUFFIX = ".ref.toml"
_HEADING = "# Written by `orchestrator check --update`. Your own tolerances go in tolerances.toml, beside it."


class Kpi(Spec):
    value: Finite
    unit: str | None = None


class _Signal(Spec):
    unit: str | None = None
    hold: bool = False
    resolution: Finite = Field(ge=0)
    points: str


class _Counts(Spec):
    kpis: int
    signals: int


class _File(Spec):
    format: Literal[1]
    duration: Finite = Field(gt=0)
    step: Finite = Field(gt=0)
    count: _Counts
    """A file that was cut off between two signals would otherwise check less, in silence."""
    kpis: dict[str, Kpi] = Field(default_factory=dict)
    signals: dict[str, _Signal] = Field(default_factory=dict)


@dataclass(frozen=True)
class Reference:
    duration: float
    step: float
    kpis: Mapping[str, Kpi]
    signals: Mapping[str, Curve]


def read_reference(path: Path) -> Reference:
    file = read_document(path, _File)
    if (len(file.kpis), len(file.signals)) != (file.count.kpis, file.count.signals):
        raise InputError(
            f"{path} holds {len(file.kpis)} KPIs and {len(file.signals)} signals, but counts "
            f"{file.count.kpis} and {file.count.signals}. To leave one out, ignore it in tolerances.toml."
        )
    curves = {}
    for name, signal in file.signals.items():
        try:
            curves[name] = _curve(signal)
        except ValueError as error:
            raise InputError(f"{path}: the points of '{name}' cannot be read: {error}.") from None
    return Reference(file.duration, file.step, file.kpis, curves)


def write_reference(path: Path, reference: Reference) -> None:
    """Replace the file in one move, so that an interruption leaves the old one."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes("".join(f"{line}\n" for line in _lines(reference)).encode())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise RunError(f"Cannot write the reference {path}: {error.strerror}.") from None


def _curve(signal: _Signal) -> Curve:
    rows = [line.split() for line in signal.points.splitlines() if line.strip()]
    if not rows or any(len(row) != 2 for row in rows):
        raise ValueError("each line needs a time and a value")
    points = np.array([[float(time), float(value)] for time, value in rows])
    if not np.isfinite(points).all():
        raise ValueError("one is not a finite number")
    if (np.diff(points[:, 0]) <= 0).any():
        raise ValueError("their times do not rise")
    return Curve(points[:, 0], points[:, 1], signal.hold, signal.resolution, signal.unit)


def _lines(reference: Reference) -> Iterator[str]:
    yield _HEADING
    yield f"format = {FORMAT}"
    yield f"duration = {_number(reference.duration)}"
    yield f"step = {_number(reference.step)}"
    yield f"count = {{ kpis = {len(reference.kpis)}, signals = {len(reference.signals)} }}"
    if reference.kpis:
        yield "\n[kpis]"
    for name, kpi in sorted(reference.kpis.items()):
        unit = f", unit = {_text(kpi.unit)}" if kpi.unit else ""
        yield f"{_text(name)} = {{ value = {_number(kpi.value)}{unit} }}"
    for name, curve in sorted(reference.signals.items()):
        yield f"\n[signals.{_text(name)}]"
        if curve.unit:
            yield f"unit = {_text(curve.unit)}"
        if curve.hold:
            yield "hold = true"
        yield f"resolution = {_number(curve.resolution)}"
        yield "points = '''"
        for time, value in zip(curve.times.tolist(), curve.values.tolist(), strict=True):
            yield f"{_number(time)} {_number(value)}"
        yield "'''"


def _number(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")


def _text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
