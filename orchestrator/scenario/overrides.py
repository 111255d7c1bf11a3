"""Cases and overrides: where each key points, and from which folder a path is taken."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from orchestrator import references
from orchestrator.errors import InputError, suggest
from orchestrator.scenario.spec import RESERVED
from orchestrator.tables import as_tables, flatten, listed

Tables = dict[str, Any]
Place = tuple[str, ...]

_SECTIONS = ("plants", "data", "controllers", "connections", "kpis", "report")
_PATHS = {("plants", "fmu"), ("plants", "sources"), ("data", "file")}
_REFERENCES = {("plants", "class"), ("controllers", "class"), ("data", "generator"), ("kpis", "function")}
_PLANT_KINDS = {"model": ("fmu", "class", "options"), "fmu": ("model", "sources", "class", "options")}


def anchor(tables: Tables, folder: Path) -> None:
    """Make every relative path absolute, those in cases too."""
    for section, key in _PATHS | _REFERENCES:
        for name, entry in tables.get(section, {}).items():
            if key in entry:
                entry[key] = _anchored((section, name, key), entry[key], folder)
    for name, case in tables.get("cases", {}).items():
        try:
            tables["cases"][name] = {
                key: value if key == "description" else _anchored(_locate(key, tables), value, folder)
                for key, value in _dotted(case).items()
            }
        except InputError as error:
            raise InputError(f"cases.{name}: {error}") from None


def apply(tables: Tables, overrides: Mapping[str, Any]) -> None:
    """Write the overrides into the tables. Relative paths are taken from the current folder."""
    for key, value in _dotted(overrides).items():
        place = _locate(key, tables)
        table = tables
        for depth, part in enumerate(place[:-1]):
            table = table.setdefault(part, {})
            if not isinstance(table, dict):
                raise InputError(f"'{key}' cannot be set: '{'.'.join(place[: depth + 1])}' is not a table.")
        if place[0] == "plants" and len(place) == 3:
            for other in _PLANT_KINDS.get(place[2], ()):
                table.pop(other, None)
        table.pop(place[-1], None)  # a later setting comes last, and so wins: `UA` after `UA[2]`
        table[place[-1]] = _anchored(place, as_tables(value), Path.cwd())
        tables["overridden"] = tuple(dict.fromkeys([*tables.get("overridden", ()), ".".join(place)]))


def _dotted(overrides: Mapping[str, Any]) -> dict[str, Any]:
    """A table under a key with no dot comes from TOML's unquoted dotted keys. Any other is a value."""
    flat: dict[str, Any] = {}
    for key, value in overrides.items():
        flat.update({key: value} if "." in key else flatten({key: value}))
    return flat


def _locate(key: str, tables: Tables) -> Place:
    head, _, rest = key.partition(".")
    plants, data = tables.get("plants", {}), tables.get("data", {})
    if head not in (*plants, *data, *RESERVED, *_SECTIONS) or not rest:
        hint = suggest(head, [*plants, *data, *RESERVED]) if rest else ""
        if rest and head in tables.get("controllers", {}):
            hint = f"Did you mean 'controller.{rest}'?"
        raise InputError(
            f"Unknown override '{key}'. Write <plant>.<parameter>, <data>.<key>, run.<key> or "
            f"controller.<option>. {hint}".rstrip()
        )
    if head in plants:
        return ("plants", head, "parameters", rest)
    if head in data:
        return ("data", head, *rest.split("."))
    if head == "controller":
        return ("controller_options", rest)
    if head == "connections":
        return (head, rest)
    if head == "plants":
        return (head, *rest.split(".", 2))
    return (head, *rest.split("."))


def _anchored(place: Place, value: Any, folder: Path) -> Any:
    if len(place) == 2 and isinstance(value, dict):
        return {key: _anchored((*place, key), item, folder) for key, item in value.items()}
    setting = (place[0], place[-1]) if len(place) == 3 else None
    if setting in _REFERENCES and isinstance(value, str):
        return references.anchor(value, folder)
    if setting == ("plants", "sources") and isinstance(listed(value), list | tuple):
        return [_absolute(source, folder) for source in listed(value)]
    return _absolute(value, folder) if setting in _PATHS else value


def _absolute(path: Any, folder: Path) -> Any:
    return references.locate(Path(path), folder) if isinstance(path, str | Path) else path
