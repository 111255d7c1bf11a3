"""From a path, a built-in name or a ``Scenario`` to a checked scenario with its overrides applied."""

import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from orchestrator.encoding import decode_source
from orchestrator.errors import InputError, suggest, unknown
from orchestrator.scenario import overrides as overriding
from orchestrator.scenario.spec import Scenario
from orchestrator.tables import as_tables

ScenarioSource = Scenario | str | os.PathLike[str]

_BUILT_IN = Path(__file__).resolve().parent.parent / "plants"
_FILE_NAME = "scenario.toml"
_LARGEST_FILE = 16 * 2**20


def built_in_scenarios() -> dict[str, Path]:
    return {file.parent.name: file for file in sorted(_BUILT_IN.glob(f"*/{_FILE_NAME}"))}


def load_scenario(
    source: ScenarioSource, *, case: str | None = None, overrides: Mapping[str, Any] | None = None
) -> Scenario:
    """The scenario with the case and then the overrides applied, and every path absolute.

    Paths in a file are taken from its folder, and all others from the current folder.
    """
    if isinstance(source, Scenario):
        tables = as_tables(source)
        overriding.anchor(tables, Path.cwd())
    elif isinstance(source, str | os.PathLike):
        tables = _read(find_scenario(source))
    else:
        raise InputError(f"A scenario is a path, a built-in name or Scenario(**tables), not {source!r:.80}.")
    if case is not None:
        cases = tables.get("cases", {})
        if case not in cases:
            raise unknown("case", case, cases)
        overriding.apply(tables, {key: value for key, value in cases[case].items() if key != "description"})
    overriding.apply(tables, overrides or {})
    return Scenario(**tables)


def find_scenario(source: str | os.PathLike[str]) -> Path:
    """The file behind a path, a project folder or a built-in name."""
    path, built_in = Path(source).expanduser(), built_in_scenarios()
    if not path.is_file() and isinstance(source, str) and source in built_in:
        return built_in[source]
    for file in (path, path / _FILE_NAME):
        if file.is_file():
            return file.resolve()
    near = [*built_in, *(str(file) for file in path.parent.glob("*.toml"))]
    raise InputError(
        f"'{source}' is neither a scenario file nor a built-in name. {suggest(str(source), near)}"
    )


def _read(file: Path) -> dict[str, Any]:
    try:
        if file.suffix.lower() in {".ssp", ".ssd"}:
            from orchestrator.scenario.ssp import read_ssp

            written = read_ssp(file)
        else:
            written = _read_toml(file)
        written.setdefault("name", file.parent.name if file.name == _FILE_NAME else file.stem)
        tables: dict[str, Any] = as_tables(Scenario(**written))
        overriding.anchor(tables, file.parent)
    except InputError as error:
        raise InputError(str(error) if str(file) in str(error) else f"{file}: {error}") from None
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}.") from None
    return tables


def _read_toml(file: Path) -> dict[str, Any]:
    if file.suffix.lower() in {".fmu", ".mo"}:
        raise InputError(
            "This is a model, not a scenario. `orchestrator new DIR` writes a scenario to start from."
        )
    if file.stat().st_size > _LARGEST_FILE:
        raise InputError(f"A scenario file may have at most {_LARGEST_FILE // 2**20} MiB.")
    try:
        text = decode_source(file.read_bytes())
    except ValueError as error:
        raise InputError(f"This is not a text file: {error}.") from None
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = " Write paths with / or in 'single quotes'." if "\\" in text else ""
        raise InputError(f"This is not valid TOML: {error}.{hint}") from None
