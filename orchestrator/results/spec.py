"""The parts of a scenario that say what to report: ``[kpis]`` and ``[report]``."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from orchestrator.tables import Spec, flatten, listed

REDUCTIONS = ("integral", "mean", "min", "max", "change", "final")
_KINDS = (*REDUCTIONS, "expression", "overlap", "function")

Names = Annotated[tuple[str, ...], BeforeValidator(listed), Field(min_length=1)]


class OverlapSpec(Spec):
    """The demands whose Demand Overlap Coefficient is wanted."""

    heating: Names
    cooling: Names


class KpiSpec(Spec):
    """One figure that scores a run."""

    integral: str | None = None
    mean: str | None = None
    min: str | None = None
    max: str | None = None
    change: str | None = None
    final: str | None = None
    expression: str | None = None
    overlap: OverlapSpec | None = None
    function: Any = None
    unit: str | None = None
    decimals: int | None = Field(None, ge=0, le=15)
    description: str = ""

    @model_validator(mode="after")
    def _check_kind(self) -> Self:
        if sum(getattr(self, kind) is not None for kind in _KINDS) != 1:
            raise ValueError(f"A KPI needs exactly one of: {', '.join(_KINDS)}.")
        return self

    @property
    def kind(self) -> str:
        return next(kind for kind in _KINDS if getattr(self, kind) is not None)


class PlotSpec(Spec):
    """One panel of the report. ``signals`` maps each signal to its label."""

    title: str = ""
    signals: dict[str, str] = Field(min_length=1)
    unit: str | None = None

    @field_validator("signals", mode="before")
    @classmethod
    def _label_by_name(cls, signals: Any) -> Any:
        signals = listed(signals)
        return {name: name for name in signals} if isinstance(signals, list | tuple) else flatten(signals)


class ReportSpec(Spec):
    plots: tuple[PlotSpec, ...] = ()
    week: str | None = None
    """The signal whose highest week is shown in detail."""
