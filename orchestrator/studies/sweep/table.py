"""The result of a sweep."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from orchestrator.engine.actors import name_of
from orchestrator.errors import unknown
from orchestrator.results.jsontext import jsonable
from orchestrator.studies.batch.messages import Outcome
from orchestrator.studies.batch.study import Point

if TYPE_CHECKING:
    from matplotlib.figure import Figure

STATUS = "status"
_MOST_WARNINGS = 20


@dataclass(repr=False)
class Sweep:
    name: str
    keys: list[str]
    """What was varied."""
    points: Sequence[Point]
    _outcomes: Sequence[Outcome]
    kpi_units: dict[str, str | None]
    resumed: int = 0
    """How many points were found finished in the folder."""
    folder: Path | None = None
    generated: Sequence[str] = ()
    """The data tables that were generated, not measured."""

    @cached_property
    def kpis(self) -> pd.DataFrame:
        """A row a point and a column a KPI. A failed point's are NaN."""
        rows = [dict(outcome.kpis) for outcome in self._outcomes]
        return pd.DataFrame(rows, range(len(rows)), list(self.kpi_units), float).rename_axis("point")

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row a point, with a column for each varied key and each KPI, ``status`` and ``error``."""
        columns: dict[str, Any] = {key: [_cell(point.get(key)) for point in self.points] for key in self.keys}
        for name, values in self.kpis.items():
            columns[f"kpi.{name}" if name in (*self.keys, STATUS) else str(name)] = values.to_numpy()
        columns[STATUS] = ["failed" if outcome.error else "ok" for outcome in self._outcomes]
        columns["error_" if "error" in columns else "error"] = [each.error or "" for each in self._outcomes]
        return pd.DataFrame(columns).rename_axis("point")

    @property
    def failures(self) -> dict[int, str]:
        """The cause for each point that failed, by its row."""
        return {row: outcome.error for row, outcome in enumerate(self._outcomes) if outcome.error}

    @property
    def warnings(self) -> list[str]:
        """The runs' warnings, each once, with the points that gave it."""
        rows: dict[str, list[int]] = {}
        for row, outcome in enumerate(self._outcomes):
            for text in outcome.warnings:
                rows.setdefault(text, []).append(row)
        return _shortened([f"{self._where(where)}: {text}" for text, where in rows.items()])

    def label(self, row: int) -> str:
        cells = ((key, _cell(value)) for key, value in self.points[row].items())
        texts = (f"{key}={f'{cell:.6g}' if isinstance(cell, float) else cell}" for key, cell in cells)
        return ", ".join(texts) or "The scenario as it is"

    def failure_lines(self) -> list[str]:
        return _shortened([f"{self.label(row)}: {cause}" for row, cause in self.failures.items()])

    def figure(self, kpi: str) -> "Figure":
        """The KPI against each varied key."""
        from orchestrator.studies.sweep.report import kpi_figure

        if kpi not in self.kpi_units:
            raise unknown("KPI", kpi, self.kpi_units)
        return kpi_figure(self, [kpi])

    def __repr__(self) -> str:
        return f"<Sweep of {self.name}: {len(self.points)} points, {len(self.failures)} failed>"

    def _where(self, rows: list[int]) -> str:
        if len(rows) == len(self.points) > 1:
            return "All points"
        return self.label(rows[0]) + (f" and {len(rows) - 1} more" if rows[1:] else "")


def _shortened(lines: list[str]) -> list[str]:
    more = len(lines) - _MOST_WARNINGS
    return lines if more <= 0 else [*lines[:_MOST_WARNINGS], f"And {more} more."]


def _cell(value: Any) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Path | dict | list | tuple):
        return str(jsonable(value))
    return name_of(value) if isinstance(value, pd.DataFrame) or " at 0x" in str(value) else str(value)
