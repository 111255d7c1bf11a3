"""A data file as a DataFrame, for commands that have no run."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from pydantic import ValidationError

from orchestrator.data.columns import build_column
from orchestrator.data.files.intervals import label
from orchestrator.data.files.reader import read_file
from orchestrator.data.files.records import MOST_CELLS, Field, Records
from orchestrator.data.mapping import choose_fields
from orchestrator.data.placement import Placement
from orchestrator.data.quantities import converted
from orchestrator.data.spec import ColumnSpec, DataSpec, FileSettings
from orchestrator.data.table import matching
from orchestrator.data.window import Floats, calendar
from orchestrator.durations import seconds
from orchestrator.errors import InputError, unknown
from orchestrator.tables import explain

_Settings = TypeVar("_Settings", bound=FileSettings)
Chooser = Callable[[list[str]], Sequence[str]]
"""Given the names of a file's columns, returns those to read."""


def read_table(
    path: str | Path, columns: Sequence[str | int] | Chooser | None = None, **settings: Any
) -> pd.DataFrame:
    """Read a CSV, TSV, xlsx, Parquet, weather or Modelica table file. ``settings`` are a data table's.

    The index is the begin of each row's interval: calendar time, or seconds (named ``time``). A file
    without times has a ``RangeIndex``. Text columns stay text. A gap in any of ``columns`` (by default,
    in any column) is refused, unless ``max_gap`` allows filling it.
    ``attrs`` holds ``units`` by column, ``notes`` to show to the user, and each row's line in ``lines``.
    """
    return read_columns(Path(path), columns, settings)


def read_columns(
    path: Path, columns: Sequence[str | int] | Chooser | None, settings: Mapping[str, Any], prefix: str = ""
) -> pd.DataFrame:
    """As ``read_table``. In messages, ``prefix`` stands before a setting's key."""
    options = _checked(FileSettings, path, settings)
    records = read_file(path, options, prefix=prefix)
    if callable(columns):
        columns = columns([field.name for field in records.fields])
    if columns is None:
        fields = [field for field in records.fields if not _is_empty(records, field)]
    else:
        fields = [records.require(name) for name in columns]
    names = [field.name for field in fields]
    if columns is not None:
        names = [
            asked if isinstance(asked, str) else name for asked, name in zip(columns, names, strict=True)
        ]
    return _frame(records, names, fields, seconds(options.max_gap))


def read_signals(
    path: Path, columns: Mapping[str, ColumnSpec], settings: Mapping[str, Any], prefix: str = ""
) -> pd.DataFrame:
    """The declared signals, found and converted as for a scenario's data table."""
    spec = _checked(DataSpec, path, {**settings, "file": path, "columns": columns})
    records = read_file(path, spec, prefix=prefix)
    chosen = choose_fields(records, spec, spec.columns)
    fields = [converted(records, chosen[name], name, column, spec) for name, column in columns.items()]
    return _frame(records, list(columns), fields, seconds(spec.max_gap))


def _checked(kind: type[_Settings], path: Path, settings: Mapping[str, Any]) -> _Settings:
    try:
        return kind(**settings)
    except ValidationError as error:
        raise InputError(f"{path} cannot be read with these settings. {explain(error)}") from None


def _frame(records: Records, names: list[str], fields: list[Field], max_gap: float) -> pd.DataFrame:
    rows, added = _rows(records, max_gap)
    data = {
        name: _values(records, field, rows, added, max_gap) for name, field in zip(names, fields, strict=True)
    }
    index = None
    if records.times is not None:
        times = records.times[rows] + added
        index = (calendar(times, records.zone) if records.clock == "calendar" else pd.Index(times)).rename(
            "time"
        )
    frame = pd.DataFrame(data, index=index)
    frame.attrs = {
        "units": {name: field.unit for name, field in zip(names, fields, strict=True)},
        "notes": records.source.notes,
        "lines": _Lines(records.lines[rows].tolist()),
    }
    return frame


def find_column(frame: pd.DataFrame, name: str) -> str:
    """The frame's column of that name, in any case and punctuation."""
    known = [str(column) for column in frame.columns]
    if (found := matching(name, known)) is None:
        raise unknown("column", name, known)
    return found


class _Lines(tuple[int, ...]):
    """pandas copies ``attrs`` deeply in every operation, which for a long tuple is slow and needless."""

    def __deepcopy__(self, memo: object) -> "_Lines":
        return self


def _rows(records: Records, max_gap: float) -> tuple[np.ndarray, Floats]:
    """The file's rows, repeated for those that are to be filled in, and the seconds from each to its copy."""
    rows = np.arange(len(records.lines))
    if records.times is None:
        return rows, np.zeros(len(rows))
    steps = np.append(np.diff(records.times), 0)
    filled = records.holes & (steps - records.lengths <= max_gap)
    copies = np.round(steps / np.where(filled, records.lengths, np.inf))
    if copies.sum() * len(records.fields) > MOST_CELLS:
        raise records.source.error(f"with its gaps filled it has more than {MOST_CELLS:,} cells, the limit.")
    rows = np.repeat(rows, np.maximum(copies, 1).astype(int))
    return rows, (np.arange(len(rows)) - rows.searchsorted(rows)) * records.lengths[rows]


def _values(records: Records, field: Field, rows: np.ndarray, added: Floats, max_gap: float) -> np.ndarray:
    if field.problem:
        raise field.problem
    if field.values is None:
        return np.asarray(field.cells, dtype=object).take(rows)
    values = np.where(added == 0, field.values[rows], np.nan)
    if records.times is not None and (records.holes.any() or np.isnan(values).any()):
        placement = Placement.as_written(records)
        column = build_column(records, field, placement, bool(field.hold), max_gap, partial(label, records))
        times = placement.begins[rows] + added + field.delay
        column.require(times[0], times[-1])
        values = np.where(np.isnan(values), column.sample(times), values)
    if (missing := np.isnan(values)).any():
        row = int(rows[missing.argmax()])
        raise records.source.error(f"'{field.name}' {field.written(row)}.", records.lines[row])
    return values


def _is_empty(records: Records, field: Field) -> bool:
    if field.values is None or np.isfinite(field.values).any() or field.problem:
        return False
    records.source.note(f"the column '{field.name}' has no numbers, and was left out.")
    return True
