"""What a scenario says about one table of data."""

from collections.abc import Mapping
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import BeforeValidator, ConfigDict, Field, field_serializer, field_validator, model_validator

from orchestrator.tables import Finite, Spec, listed

Names = Annotated[tuple[str, ...], BeforeValidator(listed)]
Spread = Annotated[float, Field(ge=0, allow_inf_nan=False)] | str
"""A standard deviation: a share of the value (``0.1``, ``"10%"``) or an amount (``"1.5 K"``)."""


class ColumnSpec(Spec):
    """One signal of a table."""

    column: str | int | None = None
    """The file's column, by header or by number from 1. By default the one named like the signal."""
    aliases: Names = ()
    """Other headers that are accepted when ``column`` is not set."""
    unit: str | None = None
    """The signal's unit. A column that states another is converted, one that states none is taken as is."""
    file_unit: str | None = None
    """The unit of the file's numbers, where the header is silent or wrong."""
    hold: bool | None = None
    """Steps, not ramps. By default only irradiance is held."""
    default: Finite | None = None
    """The constant that stands in if a file has no such column."""


class FileSettings(Spec):
    """The settings that settle what a file leaves open. Ordinary files need none."""

    sheet: str | int | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    time: str | tuple[str, ...] | None = None
    time_unit: str | None = None
    day_first: bool | None = None
    timezone: str | None = None
    stamp: Literal["start", "end"] | None = None
    step: float | str | None = None
    start: str | datetime | date | None = None
    typical: bool | None = None
    duplicates: Literal["first", "last", "mean"] | None = None
    max_gap: float | str = 0.0


class DataSpec(FileSettings):
    """One ``[data.<name>]`` table. ``file`` wins over ``frame``, and both over ``generator``."""

    model_config = ConfigDict(arbitrary_types_allowed=True)

    file: Path | None = None
    frame: pd.DataFrame | None = Field(default=None, repr=False)
    generator: str | None = None
    options: dict[str, Any] = Field(default_factory=dict)
    needs: Names = ()
    columns: dict[str, ColumnSpec] = Field(default_factory=dict)
    column: str | int | None = None
    """The file's column for the first signal, or the only column to read."""
    unit: str | None = None
    """The unit of the file's numbers, where the header is silent or wrong."""
    exchange_rate: Annotated[Finite, Field(gt=0)] | None = None
    """What one unit of the file's currency is worth in the declared currency."""
    repeat: bool = False
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude: Annotated[float, Field(ge=-180, le=180)] | None = None
    altitude: Finite | None = None
    forecast_error: Spread | dict[str, Spread] | None = None
    forecast_correlation: float | str = "6h"
    """How long a forecast error persists. Assumed: about the life of a cloud field."""

    @field_validator("columns", mode="before")
    @classmethod
    def _accept_a_bare_header(cls, columns: Any) -> Any:
        if not isinstance(columns, Mapping):
            return columns
        return {name: {"column": to} if isinstance(to, str | int) else to for name, to in columns.items()}

    @field_validator("frame", mode="before")
    @classmethod
    def _accept_a_series(cls, frame: Any) -> Any:
        return frame.to_frame(frame.name or "value") if isinstance(frame, pd.Series) else frame

    @model_validator(mode="after")
    def _has_a_source(self) -> "DataSpec":
        if self.file is None and self.frame is None and self.generator is None:
            raise ValueError("A data table needs a 'file' or a 'generator'.")
        return self

    @field_serializer("frame", when_used="json")
    def _leave_out_the_frame(self, frame: pd.DataFrame | None) -> None:
        """A stored scenario holds no data. The table's hash identifies it."""
