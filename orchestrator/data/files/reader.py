"""From a file or frame to records, by whatever format its content shows."""

import hashlib
import io
import re
from datetime import tzinfo
from pathlib import Path

import numpy as np
import pandas as pd

from orchestrator.data.files.cells import delimited_rows, matrix_rows, workbook_rows
from orchestrator.data.files.headers import name_fields
from orchestrator.data.files.intervals import arrange
from orchestrator.data.files.layout import tabulate
from orchestrator.data.files.numbers import parse_numbers
from orchestrator.data.files.records import MOST_CELLS, Field, Records, Source
from orchestrator.data.files.text import decode, read_bytes
from orchestrator.data.files.timing import find_times
from orchestrator.data.files.weather import pvgis_json_rows, read_weather, weather_format, weather_name
from orchestrator.data.spec import FileSettings
from orchestrator.data.window import time_zone
from orchestrator.durations import seconds

_TIME_HEADER = re.compile(r"(date|time|datum|zeit)(time|stamp)?(?![a-z])", re.IGNORECASE)
_MISSING_MARKS = (-999, -999.9, -999.99, -9999, -9999.9, -99999)


def read_file(path: Path, settings: FileSettings, zone: tzinfo | None = None, prefix: str = "") -> Records:
    """``zone`` is that of times which state none, and ``prefix`` what stands before a setting's key."""
    content = read_bytes(path)
    if content.startswith(b"PAR1"):
        source = Source(path.name, prefix, "row")
        records = read_frame(_parquet(content, source), source, settings, zone)
    elif content.startswith(b"PK\3\4"):
        source = Source(path.name, prefix, "row")
        records = _timed(
            tabulate(workbook_rows(content, source, settings.sheet), source), settings, zone, "sheet"
        )
    elif content.startswith(b"\xd0\xcf\x11\xe0"):
        raise Source(path.name).error("this is an old or password-protected workbook. Save it as plain xlsx.")
    else:
        records = _read_text(content, Source(path.name, prefix), settings, zone)
    records.sha256 = hashlib.sha256(content).hexdigest()
    return records


def read_frame(frame: pd.DataFrame, source: Source, settings: FileSettings, zone: tzinfo | None) -> Records:
    if frame.empty:
        raise source.error("there are no rows of numbers.")
    if frame.index.nlevels > 1:
        frame = frame.reset_index(allow_duplicates=True)
    columns: list[tuple[object, pd.Series | pd.Index]] = list(frame.items())
    if not _counts_rows(frame):
        columns.insert(0, (frame.index.name or "time", frame.index))
    fields = [
        _field("_".join(filter(None, map(str, name if isinstance(name, tuple) else [name]))), data)
        for name, data in columns
    ]
    for number, field in enumerate(fields, 1):
        field.number, field.unit = number, field.unit or frame.attrs.get("units", {}).get(field.header)
    name_fields(fields)
    records = _timed(Records(source, fields, np.arange(len(frame)) + 1), settings, zone, ",")
    hashable = frame.apply(lambda column: column.map(str) if column.dtype == object else column)
    rows = pd.util.hash_pandas_object(hashable).to_numpy().tobytes()
    records.sha256 = hashlib.sha256(repr(list(frame.columns)).encode() + rows).hexdigest()
    return records


def _counts_rows(frame: pd.DataFrame) -> bool:
    """Whether the index is row numbers, also those that a filter has left, and not seconds."""
    if frame.index.name is not None or frame.index.dtype.kind != "i":
        return False
    timed = any(data.dtype.kind in "mM" or _TIME_HEADER.match(str(name)) for name, data in frame.items())
    return timed or len(frame) < 2 or bool(np.median(np.diff(frame.index)) <= 1)


def _field(header: str, data: "pd.Series | pd.Index") -> Field:
    if data.dtype.kind == "M":
        return Field(header, stamps=pd.DatetimeIndex(data))
    if data.dtype.kind == "m":
        return Field(header, values=pd.TimedeltaIndex(data).total_seconds().to_numpy(), unit="s")
    if data.dtype.kind in "biuf":
        values = data.to_numpy(dtype=float, na_value=np.nan)
        return Field(header, values=np.where(np.isfinite(values), values, np.nan))
    return Field(
        header, ["" if absent else str(cell).strip() for cell, absent in zip(data, data.isna(), strict=True)]
    )


def _parquet(content: bytes, source: Source) -> pd.DataFrame:
    import pyarrow
    import pyarrow.parquet

    try:
        layout = pyarrow.parquet.read_metadata(io.BytesIO(content))
        if layout.num_rows * layout.num_columns > MOST_CELLS:
            raise source.error(f"there are more than {MOST_CELLS:,} cells, which is the limit.")
        return pd.read_parquet(io.BytesIO(content))
    except (pyarrow.ArrowException, OSError, ValueError) as error:
        raise source.error(f"it cannot be read as Parquet ({error}).") from None


def _read_text(content: bytes, source: Source, settings: FileSettings, zone: tzinfo | None) -> Records:
    text, assumed = decode(content, source.name, settings.encoding)
    if (matrix := matrix_rows(text, source, settings.sheet)) is not None:
        columns = enumerate(zip(*(cells for _, cells in matrix), strict=True), 1)
        fields = [Field(f"column{number}", cells, number=number) for number, cells in columns]
        records = Records(source, fields, np.array([line for line, _ in matrix]), breakpoints=True)
        return _timed(records, settings, zone, ",")
    form = weather_format(text)
    if form == "pvgis-json":
        form, rows, separator = "pvgis", pvgis_json_rows(text, source), ","
    else:
        rows, separator = delimited_rows(text, source, settings.decimal)
    if form:
        records = read_weather(form, rows, source, separator)
        if settings.timezone and records.times is not None and records.zone is not None:
            # Some converters write UTC rows under a header that names the local zone.
            stated, day = time_zone(settings.timezone), pd.Timestamp(2023, 1, 1)
            records.times += (day.tz_localize(stated) - day.tz_localize(records.zone)).total_seconds()
        arrange(records, settings)
        return records
    records = _timed(tabulate(rows, source), settings, zone, separator)
    words = "".join(
        field.header + "".join(field.cells if field.values is None else ()) for field in records.fields
    )
    if assumed and any(not letter.isascii() and letter not in "°²³€£µ" for letter in words):
        source.note("it is not UTF-8, and was read as Windows-1252. If names look wrong, set `encoding`.")
    return records


def _timed(records: Records, settings: FileSettings, zone: tzinfo | None, separator: str) -> Records:
    parse_numbers(records, settings.decimal, separator)
    find_times(records, settings, zone)
    for field in records.fields:
        field.unit = field.unit or records.unit
        _mark_missing(records, field)
    if all(field.values is None for field in records.fields):
        raise records.source.error("there is no column of numbers besides the time.")
    if records.times is None:
        if len(records.fields) == 1 and (blank := np.diff(records.lines) > 1).any():
            records.source.note(
                "an empty line was skipped, not counted as a row.", records.lines[blank.argmax()] + 1
            )
        if settings.step is None:
            return records
        if not seconds(settings.step):
            raise records.source.error("`step` must be longer than zero.")
        rows = np.arange(len(records.lines)) + (settings.stamp == "end")
        records.times = np.asarray(rows * seconds(settings.step), dtype=float)
    arrange(records, settings)
    return records


def _mark_missing(records: Records, field: Field) -> None:
    """Loggers and weather services write -999 for no value. Only in weather can it be nothing else."""
    if field.values is None or not (marked := np.isin(field.values, _MISSING_MARKS)).any():
        return
    if weather_name(field) or field.unit in ("degC", "degF"):
        field.values = np.where(marked, np.nan, field.values)
    elif not (field.values[~marked] < field.values[marked].max() / 2).any():
        records.source.note(
            f"'{field.name}' has {field.values[marked][0]:g}, far from its other values, which was read as a "
            "number. If it marks a missing value, empty the cell and set `max_gap`.",
            records.lines[marked.argmax()],
        )
