"""All of a scenario's data, on the run's clock."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import UTC, tzinfo
from graphlib import CycleError, TopologicalSorter

import numpy as np
import pandas as pd

from orchestrator.data.file_table import file_table
from orchestrator.data.files.reader import read_file, read_frame
from orchestrator.data.files.records import Records, Source
from orchestrator.data.files.text import read_text
from orchestrator.data.files.weather import weather_format
from orchestrator.data.generation import generate
from orchestrator.data.spec import DataSpec
from orchestrator.data.table import Column, Site, Table
from orchestrator.data.window import DAY, DEFAULT_YEAR, HOUR, Window, calendar
from orchestrator.errors import InputError, unknown


def load_tables(
    specs: Mapping[str, DataSpec], window: Window, signals: Iterable[str] = ()
) -> dict[str, Table]:
    """Read or generate each table.

    ``signals`` are the names that the scenario uses. A header that differs from one of them only in case
    or punctuation takes that spelling.
    """
    files = {name: _read(name, spec, window.zone) for name, spec in specs.items() if _is_read(spec)}
    window = _with_start(window, files, specs)
    used = [signal.partition(".") for signal in signals]
    tables: dict[str, Table] = {}
    for name in _order(specs):
        spec = specs[name]
        needs = {other: tables[other] for other in spec.needs}
        if name in files:
            wanted = [column for table, _, column in used if table == name]
            table = file_table(name, files[name], spec, window, needs, wanted)
        else:
            table = generate(name, spec, window, needs)
            if ignored := [
                key for key in ("column", "unit", "exchange_rate") if getattr(spec, key) is not None
            ]:
                raise InputError(f"{name}.{ignored[0]} describes a file, but {name}.file is not set.")
        constants = {
            key: Column(np.zeros(1), np.array([column.default]), column.unit, hold=True)
            for key, column in spec.columns.items()
            if key not in table.columns and column.default is not None
        }
        site = _site(name, spec, table.site)
        if name in files and site and "ghi" in table.columns:
            _check_noon(files[name].source, table.columns["ghi"], site, window)
            table = replace(table, notes=tuple(files[name].source.notes))
        tables[name] = replace(table, columns={**table.columns, **constants}, site=site)
    return {name: tables[name] for name in specs}


def default_timezone(specs: Mapping[str, DataSpec]) -> tzinfo:
    """The zone of a run that names none: the standard time of its weather file, or else UTC."""
    for name, spec in specs.items():
        if spec.file is None or spec.file.suffix.lower() in (".xlsx", ".parquet"):
            continue
        try:
            if weather_format(read_text(spec.file, spec.encoding)):
                return _read(name, spec, None).zone or UTC
        except InputError:
            continue  # reported when the table is loaded
    return UTC


def _is_read(spec: DataSpec) -> bool:
    return spec.file is not None or spec.frame is not None


def _read(name: str, spec: DataSpec, zone: tzinfo | None) -> Records:
    if spec.file is not None:
        return read_file(spec.file, spec, zone, f"{name}.")
    assert spec.frame is not None
    return read_frame(spec.frame, Source(f"The frame '{name}'", f"{name}.", "row"), spec, zone)


def _order(specs: Mapping[str, DataSpec]) -> list[str]:
    for name, spec in specs.items():
        for other in spec.needs:
            if other not in specs:
                raise unknown(f"table in {name}.needs:", other, specs)
    try:
        return list(TopologicalSorter({name: spec.needs for name, spec in specs.items()}).static_order())
    except CycleError as error:
        raise InputError(f"Data tables need each other in a circle: {' -> '.join(error.args[1])}.") from None


def _with_start(window: Window, files: Mapping[str, Records], specs: Mapping[str, DataSpec]) -> Window:
    """A run without a start begins with its dated data, or else on 1 January."""
    if window.start is not None:
        return window
    dated = {name: records for name, records in files.items() if records.clock == "calendar"}
    zone = window.zone or next((records.zone for records in dated.values() if records.site), None) or UTC
    firsts = {
        records.source.name: calendar(records.times[:1], zone)[0]
        for name, records in dated.items()
        if records.times is not None and not (records.typical or specs[name].typical)
    }
    if len(set(firsts.values())) > 1:
        listed = ", ".join(f"{name} at {first:%Y-%m-%d %H:%M %Z}" for name, first in firsts.items())
        raise InputError(
            f"The run has no start, and its files begin at different times: {listed}. Set run.start."
        )
    if not dated:
        return window
    return replace(window, start=next(iter(firsts.values()), pd.Timestamp(DEFAULT_YEAR, 1, 1, tz=zone)))


def _site(name: str, spec: DataSpec, own: Site | None) -> Site | None:
    """What the scenario says wins over the file's header, and that over a replaced generator's site."""
    options = spec.options
    if own is None and "latitude" in options and "longitude" in options:
        own = Site(options["latitude"], options["longitude"], options.get("altitude", 0.0))
    given = {
        key: value
        for key in ("latitude", "longitude", "altitude")
        if (value := getattr(spec, key)) is not None
    }
    if own is None and given and not {"latitude", "longitude"} <= given.keys():
        raise InputError(f"Set both {name}.latitude and {name}.longitude.")
    return replace(own, **given) if own else Site(**given) if given else None


def _check_noon(source: Source, ghi: Column, site: Site, window: Window) -> None:
    """A wrong time zone shows as a sun that is highest at the wrong hour."""
    if len(ghi.times) < 2 or np.ptp(ghi.times) < 20 * DAY or (step := np.median(np.diff(ghi.times))) > HOUR:
        return
    solar = ghi.times + ghi.hold * step / 2 + window.origin.timestamp() + site.longitude / 360 * DAY - DAY / 2
    late = np.angle((ghi.values * np.exp(2j * np.pi * solar / DAY)).sum()) / (2 * np.pi) * DAY
    # The equation of time explains a quarter of an hour, and a season's afternoon clouds as much again.
    if abs(late) > 0.75 * HOUR and ghi.values.max() > 2 * ghi.values.min():
        source.note(
            f"irradiance peaks {abs(late) / HOUR:.1f} h {'after' if late > 0 else 'before'} solar noon at "
            f"longitude {site.longitude:g}. Check `timezone`, `stamp` and `longitude`."
        )
