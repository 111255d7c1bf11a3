"""Arguments and flags that several commands share."""

import itertools
import tomllib
from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from orchestrator.errors import InputError


class Compiler(StrEnum):
    AUTO = "auto"
    OPENMODELICA = "openmodelica"
    EMBEDDED = "embedded"


ScenarioArgument = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A scenario file, an SSP archive or a built-in name.")
]
CaseOption = Annotated[str | None, typer.Option("--case", metavar="NAME", help="A case of the scenario.")]
CompilerOption = Annotated[
    Compiler, typer.Option("--compiler", help="'auto' takes OpenModelica where it is installed.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a parameter or a setting. Repeatable."),
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print the figures as one JSON object.")]
IsolateFlag = Annotated[
    bool, typer.Option("--isolate/--no-isolate", help="Guard against crashes and hangs. Turn off to debug.")
]
OverwriteFlag = Annotated[bool, typer.Option("--overwrite", help="Replace earlier output at --out.")]


def parse_value(text: str) -> Any:
    """A number, Boolean, list or table as TOML writes it. Anything else is text."""
    text = text.strip()
    try:
        document = tomllib.loads(f"value = {text.lower() if text in {'True', 'False'} else text}")
    except tomllib.TOMLDecodeError:
        try:
            return float(text)  # TOML refuses ".5" and "5."
        except ValueError:
            return text
    value = document["value"]
    return value if len(document) == 1 and isinstance(value, int | float | str | list | dict) else text


def parse_settings(settings: Sequence[str] | None) -> dict[str, Any]:
    """The overrides that ``--set KEY=VALUE`` flags stand for."""
    overrides = {}
    for setting in settings or ():
        key, equals, value = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set takes KEY=VALUE, such as run.duration=2d, but was given '{setting}'.")
        overrides[key.strip()] = parse_value(value)
    return overrides


def fresh_folder(scenario: str) -> Path:
    """Where output goes without ``--out``: a new folder under ``runs``."""
    path = Path(scenario).resolve() if Path(scenario).exists() else Path(scenario)
    name = path.parent.name if path.name == "scenario.toml" else path.stem
    base = f"{name}-{datetime.now():%Y%m%d-%H%M%S}"
    folders = (Path("runs", f"{base}-{number}" if number > 1 else base) for number in itertools.count(1))
    return next(folder for folder in folders if not folder.exists())
