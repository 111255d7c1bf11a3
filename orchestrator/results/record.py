"""The content of ``run.json``: how a run ended, and all that is needed to repeat it."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from orchestrator.results.signals import Signal
from orchestrator.results.spec import KpiSpec, ReportSpec

FORMAT = 1


class Record(BaseModel):
    format: int = FORMAT
    status: Literal["ok", "unfinished"] = "unfinished"
    error: str | None = "The run is still going, or its process was killed."
    name: str
    case: str | None = None
    controllers: list[str] = Field(default_factory=list)
    start: str | None = None
    timezone: str | None = None
    warnings: list[str] = Field(default_factory=list)
    statistics: dict[str, dict[str, float | None]] = Field(default_factory=dict)
    clipped: dict[str, int] = Field(default_factory=dict)
    kpi_units: dict[str, str | None] = Field(default_factory=dict)
    scenario: dict[str, Any]
    plants: dict[str, dict[str, Any]] = Field(default_factory=dict)
    data: dict[str, dict[str, Any]] = Field(default_factory=dict)
    code: dict[str, str] = Field(default_factory=dict)
    """The SHA-256 of each Python file that the scenario names."""
    versions: dict[str, str] = Field(default_factory=dict)
    signals: list[Signal]

    def kpi_specs(self) -> dict[str, KpiSpec]:
        return {name: KpiSpec(**table) for name, table in self.scenario.get("kpis", {}).items()}

    def report_spec(self) -> ReportSpec:
        return ReportSpec(**self.scenario.get("report", {}))
