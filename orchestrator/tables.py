"""TOML tables as checked values: the base of every part of a scenario, and its error messages."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from orchestrator.errors import suggest

Finite = Annotated[float, Field(allow_inf_nan=False)]


class Spec(BaseModel):
    """A frozen table that refuses an unknown key, and suggests the nearest one."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, table: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in table if isinstance(table, Mapping) else ():
            if key not in known:
                raise ValueError(f"Unknown key '{key}'. {suggest(str(key), known)}")
        return table


def listed(value: Any) -> Any:
    """One name or path stands for a list of one."""
    return [value] if isinstance(value, str | Path) else value


def flatten(table: Any, leaf: Callable[[Mapping[str, Any]], bool] = lambda _: False) -> Any:
    """Undo TOML's nesting of dotted keys without quotes: ``wall.UA = 3`` is ``"wall.UA" = 3``."""
    if not isinstance(table, Mapping):
        return table
    flat: dict[str, Any] = {}
    for key, value in table.items():
        nested = isinstance(value, Mapping) and not leaf(value)
        entries = {f"{key}.{k}": v for k, v in flatten(value, leaf).items()} if nested else {key: value}
        if twice := entries.keys() & flat.keys():
            raise ValueError(f"'{twice.pop()}' is given twice.")
        flat.update(entries)
    return flat


def as_tables(value: Any) -> Any:
    """Checked values back as fresh dictionaries, with only the keys that were given."""
    if isinstance(value, BaseModel):
        return {
            field.alias or name: as_tables(getattr(value, name))
            for name, field in type(value).model_fields.items()
            if name in value.model_fields_set
        }
    if isinstance(value, dict):
        return {key: as_tables(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(as_tables(item) for item in value)
    return value


def explain(error: ValidationError) -> str:
    """Pydantic's findings as sentences, each behind the key that it concerns."""
    lines = []
    for finding in error.errors():
        place = ".".join(map(str, finding["loc"]))
        if finding["type"] == "missing":
            text = "This key is required."
        elif finding["type"] == "value_error":
            text = finding["msg"].removeprefix("Value error, ")
        else:
            text = f"{finding['msg']}, but it is {finding['input']!r:.80}."
        lines.append(f"{place}: {text}" if place else text)
    return "\n".join(lines)
