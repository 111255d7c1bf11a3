"""Tables that a Python function generates."""

import inspect
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from orchestrator.data.files.headers import name_fields
from orchestrator.data.files.records import Field
from orchestrator.data.files.weather import SUN
from orchestrator.data.request import Request
from orchestrator.data.spec import ColumnSpec, DataSpec
from orchestrator.data.table import Column, Gaps, Table
from orchestrator.data.window import Window, epoch_seconds
from orchestrator.errors import InputError, OrchestratorError, unknown
from orchestrator.references import describe, resolve
from orchestrator.units import conversion


class _Watched(Mapping[str, Column]):
    """A table's columns, without gaps so that the margins are harmless, noting which ones are read."""

    def __init__(self, columns: Mapping[str, Column], read: list[Column]) -> None:
        self._columns, self._read = columns, read

    def __getitem__(self, name: str) -> Column:
        if (column := self._columns[name]) not in self._read:
            self._read.append(column)
        return column.bridged()

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


def generate(name: str, spec: DataSpec, window: Window, needs: Mapping[str, Table]) -> Table:
    read: list[Column] = []
    origin = window.origin
    first, last = (origin + pd.Timedelta(seconds=time) for time in window.reach)
    first -= first.tz_localize(None) - first.tz_localize(None).normalize()
    tables = {key: replace(table, columns=_Watched(table.columns, read)) for key, table in needs.items()}
    frame = _call(name, spec, Request(pd.date_range(first, last, freq="h"), origin, tables, window.seed))
    stamps = pd.DatetimeIndex(frame.index)
    if stamps.tz is None or not (stamps.is_monotonic_increasing and stamps.is_unique):
        raise InputError(
            f"The generator of '{name}' must return rising times with a time zone, as in request.index."
        )
    times = np.round(epoch_seconds(stamps) - origin.timestamp(), 6)
    end = times[-1] + (times[-1] - times[-2] if len(times) > 1 else 0)
    gaps = Gaps(
        np.array([-np.inf, end]), np.array([times[0], np.inf]), _Coverage(name, window, times[0], end)
    )

    fields = [Field(str(header), number=number) for number, header in enumerate(frame.columns, 1)]
    name_fields(fields)
    for key in spec.columns:
        if key not in [field.name for field in fields] and spec.columns[key].default is None:
            raise unknown(f"column of the generator of '{name}':", key, [field.name for field in fields])
    columns = {}
    for place, field in enumerate(fields):
        declared = spec.columns.get(field.name, ColumnSpec())
        values = pd.to_numeric(frame.iloc[:, place], errors="coerce").to_numpy(dtype=float, na_value=np.nan)
        known = np.isfinite(values)
        if (
            len(wrong := times[~known & (times >= window.begin) & (times <= window.end + window.horizon)])
            or not known.any()
        ):
            when = f" at {window.label(wrong[0])}" if len(wrong) else ""
            raise InputError(f"The generator of '{name}' gave no number for '{field.name}'{when}.")
        unit = frame.attrs.get("units", {}).get(field.name) or (
            field.unit if field.name != field.header else None
        )
        gain, offset = conversion(unit, declared.unit) if unit and declared.unit else (1.0, 0.0)
        held = field.name in frame.attrs.get("hold", SUN) if declared.hold is None else declared.hold
        columns[field.name] = Column(
            times[known],
            values[known] * gain + offset,
            declared.unit or unit,
            held,
            gaps,
            sources=tuple(read),
        )
    basis = f" from {' and '.join(needs)}" if needs else ""
    maker = str(spec.generator).replace("\\", "/").rpartition("/")[2]
    return Table(
        columns, True, f"generated{basis} by {maker}", site=frame.attrs.get("site"), start=window.start
    )


class _Coverage:
    def __init__(self, name: str, window: Window, first: float, last: float) -> None:
        self._name, self._label, self._span = name, window.label, (first, last)

    def __call__(self, gap: int, begin: float, end: float) -> str:
        first, last, since, until = map(self._label, (*self._span, begin, end))
        return (
            f"'{self._name}' was generated for {first} to {last}, but {since} to {until} is needed. "
            "A controller that looks so far ahead must declare its 'horizon'."
        )


def _call(name: str, spec: DataSpec, request: Request) -> pd.DataFrame:
    function = resolve(str(spec.generator))
    try:
        signature = inspect.signature(function)
        signature.bind(request, **spec.options)
    except (TypeError, ValueError) as error:
        known = list(signature.parameters)[1:] if callable(function) else []
        for option in spec.options:
            if known and option not in known:
                raise unknown(f"option of '{name}':", option, known) from None
        raise InputError(f"The generator of '{name}' cannot be called: {error}.") from None
    try:
        frame = function(request, **spec.options)
    except OrchestratorError as error:
        raise InputError(f"'{name}' cannot be generated. {error}") from error
    except Exception as error:
        raise InputError(f"The generator of '{name}' failed: {describe(error)}") from error
    if not isinstance(frame, pd.DataFrame) or not isinstance(frame.index, pd.DatetimeIndex) or frame.empty:
        raise InputError(f"The generator of '{name}' must return a DataFrame with a DatetimeIndex.")
    return frame
