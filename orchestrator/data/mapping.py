"""Which of a file's columns gives each signal."""

import re
from collections.abc import Sequence

import numpy as np

from orchestrator.data.files.headers import stem
from orchestrator.data.files.records import Field, Records
from orchestrator.data.files.weather import weather_name
from orchestrator.data.spec import ColumnSpec, DataSpec
from orchestrator.data.table import plain_name
from orchestrator.errors import suggest

_WITHOUT_TAX = re.compile(
    r"(?<![a-z])(ex|excl|eks|ekskl|excluding|without|uten|ohne)[\W_]*(vat|tax|mva|moms|mwst)", re.I
)


def choose_fields(records: Records, spec: DataSpec, declared: dict[str, ColumnSpec]) -> dict[str, Field]:
    """The column for each signal that the file provides. With none declared, each column is a signal."""
    source = records.source
    numeric = [field for field in records.fields if field.values is not None]
    weather = {name: field for field in reversed(numeric) if (name := weather_name(field))}
    if not declared:
        picked = numeric if spec.column is None else [records.require(spec.column)]
        return {field.name: field for field in picked}

    chosen: dict[str, Field] = {}
    for place, (name, column) in enumerate(declared.items()):
        if place == 0 and spec.column is not None:
            chosen[name] = records.require(spec.column)
        elif column.column is not None and (spec.generator is None or len(numeric) > 1):
            chosen[name] = records.require(column.column)
        else:
            headers = [name, *column.aliases, *([] if column.column is None else [column.column])]
            if found := next(
                filter(None, (_named(records, wanted) for wanted in headers)), weather.get(name)
            ):
                chosen[name] = found
    spare = [field for field in numeric if field not in chosen.values()]
    if not chosen:
        main = next(
            (name for name, column in declared.items() if column.default is None), next(iter(declared))
        )
        spare = [field for field in spare if field.values is not None and np.isfinite(field.values).any()]
        untaxed = [field for field in spare if _WITHOUT_TAX.search(field.header)]
        if len(spare) == 2 and len(untaxed) == 1:
            source.note(
                f"'{untaxed[0].name}', without tax, was taken as '{main}'. For the other, set `column`."
            )
            spare = untaxed
        elif len(spare) == 1 and len(declared) > 1:
            source.note(f"its one column, '{spare[0].name}', was taken as '{main}'.")
        if len(spare) == 1 and weather_name(spare[0]) in (None, main):
            chosen[main] = spare.pop()
    spare = [field for field in spare if weather_name(field) is None]
    for name, column in declared.items():
        # A column that is left over may be the missing one under another name.
        replaceable = column.default is not None or spec.generator is not None
        if name not in chosen and not (
            replaceable and chosen and (not spare or weather or spec.column is not None)
        ):
            key = "column" if name == next(iter(declared)) else f"columns.{name}.column"
            names = [field.name for field in spare or numeric]
            hint = suggest(name, names) if len(names) > 12 else f"The columns are: {', '.join(names)}."
            raise source.error(f"there is no column '{name}'. {hint} Choose one with `{key}`.")
    extra = {name: field for name, field in weather.items() if field not in chosen.values()}
    return chosen | {name: field for name, field in reversed(extra.items()) if name not in chosen}


def _named(records: Records, wanted: str | int) -> Field | None:
    alike = [field for field in records.fields if plain_name(stem(field.name)) == plain_name(wanted)]
    return records.find(wanted) or (alike[0] if len(alike) == 1 else None)


def respelled(fields: dict[str, Field], used: Sequence[str]) -> dict[str, Field]:
    """The columns as the scenario spells them: power finds POWER, Power [kW] and power_kw."""
    fields = dict(fields)
    for wanted in used:
        alike = [
            name
            for name, field in fields.items()
            if plain_name(wanted)
            in map(plain_name, (name, stem(name), field.header, weather_name(field) or name))
        ]
        if wanted not in fields and len(alike) == 1:
            fields[wanted] = fields[alike[0]] if alike[0] in used else fields.pop(alike[0])
    return fields
