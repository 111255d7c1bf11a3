"""From a file or frame to records, by whatever format its content shows."""

import hashlib
import io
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
from orchestrator.data.files.weather import pvgis_json_rows, read_weather, weather_format
from orchestrator.data.spec import FileSettings
from orchestrator.data.window import time_zone
from orchestrator.durations import seconds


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
    columns: list[tuple[object, pd.Series | pd.Index]] = list(frame.items())
    counts_rows = frame.index.name is None and frame.index.equals(pd.RangeIndex(len(frame)))
    has_own_time = frame.index.name is None and frame.index.dtype.kind == "i" and "time" in frame.columns
    if not counts_rows and not has_own_time:
        columns.insert(0, (frame.index.name or "time", frame.index))
    fields = [_field(str(name), data) for name, data in columns]
    for number, field in enumerate(fields, 1):
        field.number, field.unit = number, field.unit or frame.attrs.get("units", {}).get(field.header)
    name_fields(fields)
    records = _timed(Records(source, fields, np.arange(len(frame)) + 1), settings, zone, ",")
    rows = pd.util.hash_pandas_object(frame).to_numpy().tobytes()
    records.sha256 = hashlib.sha256(repr(list(frame.columns)).encode() + rows).hexdigest()
    return records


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
