"""A table from a file or frame, completed by its generator where the file has fewer columns."""

from collections.abc import Mapping, Sequence

from orchestrator.data.columns import SERIES, build_column
from orchestrator.data.files.headers import currency
from orchestrator.data.files.records import Records
from orchestrator.data.generation import generate
from orchestrator.data.mapping import choose_fields, respelled
from orchestrator.data.placement import date_rows, place
from orchestrator.data.quantities import converted
from orchestrator.data.spec import ColumnSpec, DataSpec
from orchestrator.data.table import Table
from orchestrator.data.window import Window
from orchestrator.durations import format_duration, seconds


def file_table(
    name: str,
    records: Records,
    spec: DataSpec,
    window: Window,
    needs: Mapping[str, Table],
    used: Sequence[str],
) -> Table:
    """``used`` are the columns' names as the scenario spells them."""
    source = records.source
    date_rows(records, spec, window)
    placement = place(records, spec, window)
    declared, made = dict(spec.columns), None
    if spec.generator and not (records.site and records.find("ghi")):
        # A file that replaces a generator stands in for its columns, in their units.
        made = generate(name, spec, window, needs)
        for key, own in made.columns.items():
            declared[key] = declared.get(key, ColumnSpec()).model_copy(
                update={"unit": own.unit, "hold": own.hold}
            )
    fields = choose_fields(records, spec, declared)
    fields = fields if declared else respelled(fields, used)

    columns = {}
    for key, field in fields.items():
        column = declared.get(key, ColumnSpec())
        field = converted(records, field, key, column, spec)
        hold = bool(field.hold) if column.hold is None else column.hold
        if not hold and column.hold is None and currency(field.unit) and key in used:
            source.note(
                f"'{key}' ramps from row to row. For a price that steps, set `columns.{key}.hold`=true."
            )
        columns[key] = build_column(records, field, placement, hold, seconds(spec.max_gap), window.label)
    last, length = placement.begins[-1], records.lengths[-1]
    ramps = len(placement.rows) >= SERIES and any(
        not column.hold and not fields[key].delay for key, column in columns.items()
    )
    if ramps and placement.cycle is None and last < window.end + window.horizon <= last + length:
        source.note(f"the last row is held for its own interval of {format_duration(length)}.")

    origin = f"{source.name}{', a typical year' if records.typical else ''}" if spec.file else "a DataFrame"
    # The sun's parts must come from the same sky as the whole.
    missing = [
        key for key in declared if key not in columns and not (key in ("dni", "dhi") and "ghi" in columns)
    ]
    for key in missing:
        if declared[key].default is not None:
            source.note(f"there is no column '{key}', so it is {declared[key].default:g} throughout.")
    if generated := [key for key in missing if declared[key].default is None]:
        made = made or generate(name, spec, window, needs)
        columns |= {key: made.columns[key] for key in generated}
        source.note(f"it has no {', '.join(generated)}, so generated data is used for that.")
        origin += f", with {', '.join(generated)} {made.origin}"
    return Table(
        columns, bool(generated), origin, records.sha256, tuple(source.notes), records.site, window.start
    )
