"""The description of a run: the tables and keys of a scenario file."""

from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, field_validator, model_validator

from orchestrator.data import DataSpec
from orchestrator.data.window import time_zone
from orchestrator.durations import format_duration, nanoseconds, seconds
from orchestrator.errors import InputError, suggest
from orchestrator.results.spec import KpiSpec, ReportSpec
from orchestrator.tables import Finite, Spec, explain, flatten, listed

FORMAT = 1
MOST_STEPS = 10**9
RESERVED = ("run", "controller")


def _seconds(value: Any) -> float:
    try:
        return seconds(value)
    except InputError as error:
        raise ValueError(str(error)) from None


Seconds = Annotated[float, BeforeValidator(_seconds)]
Interval = Annotated[Seconds, Field(gt=0)]
Values = Annotated[dict[str, Any], BeforeValidator(flatten)]


def whole_multiple(long: float, short: float) -> bool:
    return nanoseconds(long) % nanoseconds(short) == 0


class RunSpec(Spec):
    """``[run]``. Durations are held in seconds."""

    duration: Interval
    step: Interval
    start: datetime | None = None
    timezone: str | None = None
    warmup: Seconds = 0.0
    coupling: Literal["gauss-seidel", "jacobi", "iterative"] = "gauss-seidel"
    coupling_tolerance: Finite = Field(1e-6, gt=0)
    controller: Annotated[tuple[str, ...] | None, BeforeValidator(listed)] = None
    seed: int = Field(0, ge=0)
    log: Annotated[tuple[str, ...], BeforeValidator(listed)] = ()
    timeout: Seconds = 120.0

    @model_validator(mode="before")
    @classmethod
    def _point_from_end_to_duration(cls, table: Any) -> Any:
        for key in ("end", "stop", "end_time", "stop_time") if isinstance(table, Mapping) else ():
            if key in table:
                raise ValueError(f"Unknown key '{key}'. Give the run's length as 'duration'.")
        return table

    @field_validator("start", mode="before")
    @classmethod
    def _read_start(cls, start: Any) -> Any:
        if start is None or isinstance(start, datetime):
            return start
        try:
            return datetime.fromisoformat(start.isoformat() if isinstance(start, date) else start)
        except (TypeError, ValueError):
            raise ValueError(f'{start!r} is not a date. Write "2023-01-09" or "2023-01-09 06:00".') from None

    @field_validator("timezone")
    @classmethod
    def _check_timezone(cls, name: str | None) -> str | None:
        try:
            return name and str(time_zone(name))
        except InputError as error:
            raise ValueError(str(error)) from None

    @model_validator(mode="after")
    def _check_steps(self) -> Self:
        for key, span in (("duration", self.duration), ("warmup", self.warmup)):
            if not whole_multiple(span, self.step):
                raise ValueError(
                    f"The {key} of {format_duration(span)} is not a whole multiple of the step of "
                    f"{format_duration(self.step)}."
                )
        if (steps := (self.duration + self.warmup) / self.step) > MOST_STEPS:
            raise ValueError(f"The run has {steps:.3g} steps, above the limit of {MOST_STEPS:,}.")
        return self


class PlantSpec(Spec):
    """``[plants.<name>]``: a Modelica model, an FMU or a Python class."""

    model: str | None = None
    sources: Annotated[tuple[Path, ...], BeforeValidator(listed)] = ()
    fmu: Path | None = None
    class_: Any = Field(None, alias="class")
    options: dict[str, Any] = Field(default_factory=dict)
    parameters: Values = Field(default_factory=dict)
    inputs: Values = Field(default_factory=dict)
    units: Annotated[dict[str, str], BeforeValidator(flatten)] = Field(default_factory=dict)
    step: Interval | None = None
    interface: Literal["auto", "co-simulation", "model-exchange"] = "auto"
    backend: Literal["fmpy", "pyfmi"] = "fmpy"
    tolerance: Finite | None = Field(None, gt=0, lt=1)

    @model_validator(mode="after")
    def _check_kind(self) -> Self:
        if sum(choice is not None for choice in (self.model, self.fmu, self.class_)) != 1:
            raise ValueError("A plant needs exactly one of 'model', 'fmu' and 'class'.")
        if self.sources and self.model is None:
            raise ValueError("'sources' goes with 'model'.")
        if self.options and self.class_ is None:
            raise ValueError("'options' goes with 'class'. A model takes 'parameters'.")
        return self


class ConnectionSpec(Spec):
    """The sink gets ``gain * source + offset``, after the source is converted to the sink's unit."""

    source: str
    gain: Finite = 1.0
    offset: Finite = 0.0
    convert: bool = True

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"source": value} if isinstance(value, str) else value


class ControllerSpec(Spec):
    """``[controllers.<name>]``. From Python, ``class`` may be the class or function itself."""

    class_: Any = Field(alias="class")
    period: Interval | None = None
    options: dict[str, Any] = Field(default_factory=dict)
    description: str = ""


class Scenario(Spec):
    """Plants, data, connections, controllers and KPIs. Takes the tables of a scenario file as keywords."""

    format: int = FORMAT
    name: str = "scenario"
    description: str = ""
    run: RunSpec
    plants: dict[str, PlantSpec] = Field(min_length=1)
    data: dict[str, DataSpec] = Field(default_factory=dict)
    connections: dict[str, ConnectionSpec] = Field(default_factory=dict)
    controllers: dict[str, ControllerSpec] = Field(default_factory=dict)
    controller_options: dict[str, Any] = Field(default_factory=dict)
    """Options for whichever controller acts. The overrides ``controller.<option>`` land here."""
    kpis: dict[str, KpiSpec] = Field(default_factory=dict)
    cases: dict[str, dict[str, Any]] = Field(default_factory=dict)
    report: ReportSpec = ReportSpec()
    warnings: tuple[str, ...] = ()
    """What every run should warn of, such as what an import left out."""
    overridden: tuple[str, ...] = ()
    """The keys that a case or an override has set, by their place in the file."""

    def __init__(self, **tables: Any) -> None:
        version = tables.get("format", FORMAT)
        if isinstance(version, int) and version > FORMAT:
            raise InputError(f"The scenario has format {version}. Upgrade fmu-orchestrator to read it.")
        try:
            super().__init__(**tables)
        except ValidationError as error:
            raise InputError(explain(error)) from None

    @field_validator("connections", mode="before")
    @classmethod
    def _join_sinks(cls, table: Any) -> Any:
        return flatten(table, leaf=lambda value: not isinstance(value.get("source", {}), Mapping))

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for name in [*self.plants, *self.data]:
            if not name or "." in name or name in RESERVED:
                raise ValueError(f"'{name}' cannot name a plant or data: it is empty, reserved or has a dot.")
            if name in self.plants and name in self.data:
                raise ValueError(f"'{name}' names both a plant and a data table.")
        for name in self.run.controller or ():
            if name not in self.controllers:
                raise ValueError(f"Unknown controller '{name}'. {suggest(name, self.controllers)}")
        return self

    @model_validator(mode="after")
    def _check_plant_steps(self) -> Self:
        run = self.run
        for name, plant in self.plants.items():
            own = plant.step or run.step
            spans = [(own, run.step), (run.duration, own), (run.warmup, own)]
            if not whole_multiple(run.step, own) and not all(whole_multiple(*span) for span in spans):
                raise ValueError(
                    f"plants.{name}.step of {format_duration(own)} must divide the run's step of "
                    f"{format_duration(run.step)}, or be a multiple of it that divides duration and warm-up."
                )
            if (run.duration + run.warmup) / own > MOST_STEPS:
                raise ValueError(f"plants.{name}.step makes more steps than the limit of {MOST_STEPS:,}.")
        return self

    @property
    def acting(self) -> tuple[str, ...]:
        """The controllers that act when none is asked for: ``run.controller``, or else the first."""
        return tuple(self.controllers)[:1] if self.run.controller is None else self.run.controller
