"""What the commands for sweeps, sensitivity and calibration share."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from orchestrator.cli import output
from orchestrator.cli.options import parse_value
from orchestrator.errors import InputError, RunError

if TYPE_CHECKING:
    from orchestrator.studies.sweep import Sweep

ControllerOption = Annotated[
    str | None, typer.Option("--controller", metavar="NAME", help="A controller. 'a+b' act together.")
]
WorkersOption = Annotated[
    int | None, typer.Option("--workers", metavar="N", help="Runs at a time. By default one a core.")
]
SchedulerOption = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on the workers of a Dask scheduler.")
]
SeedOption = Annotated[int, typer.Option("--seed", help="Seeds the samples.")]
OutOption = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="The folder to write. By default a new one under runs/."),
]

# Quoted text, or any one character.
_TOKEN = re.compile(r""""(?:\\.|[^"\\])*"|(?<!\w)'[^']*'|.""", re.DOTALL)


def keyed(flag: str, form: str, texts: Sequence[str] | None, *, bare: bool = False) -> dict[str, str]:
    """The text behind each ``KEY=``. With ``bare``, a key may stand alone."""
    found: dict[str, str] = {}
    for text in texts or ():
        key, equals, rest = (part.strip() for part in text.partition("="))
        if not key or not (rest or (bare and not equals)):
            raise InputError(f"{flag} takes {form}, but was given '{text}'.")
        if key in found:
            raise InputError(f"{flag} is given twice for '{key}'.")
        found[key] = rest
    return found


def split_values(key: str, text: str) -> list[Any]:
    """Values between commas. A comma within brackets or quotes belongs to its value."""
    parts, depth = [""], 0
    for token in _TOKEN.findall(text):
        depth += (token in ("[", "{")) - (token in ("]", "}"))
        if token == "," and not depth:
            parts.append("")
        else:
            parts[-1] += token
    if depth or not all(part.strip() for part in parts):
        raise InputError(f"The values of '{key}' have an empty place or an open bracket: '{text}'.")
    return [part.strip() if key in ("controller", "case") else parse_value(part) for part in parts]


def split_bounds(key: str, text: str) -> list[Any]:
    """``LOW:HIGH``, or the same with a comma."""
    ends = split_values(key, text if "," in text else text.replace(":", ","))
    if len(ends) != 2:
        raise InputError(f"'{key}' takes LOW:HIGH, such as 100:300, but was given '{text}'.")
    return ends


@contextmanager
def resumable(folder: Path) -> Iterator[None]:
    """Tell the user that an interrupted sweep has lost nothing."""
    try:
        yield
    except KeyboardInterrupt:
        raise RunError(f"It was interrupted. To resume, run the same command with --out {folder}") from None


def finish(sweep: "Sweep", folder: Path, *, as_json: bool) -> None:
    """The last lines, and the error if a point failed."""
    from orchestrator.results.folder import REPORT
    from orchestrator.studies.sweep.report import generated_note

    if not as_json:
        resumed = (
            f"{sweep.resumed} of {len(sweep.points)} points were finished already." if sweep.resumed else ""
        )
        for line in filter(None, [resumed, generated_note(sweep.generated), f"Report: {folder / REPORT}"]):
            output.console.print(line)
    if sweep.failures:
        count = f"{len(sweep.failures)} of {len(sweep.points)} points failed."
        raise RunError("\n".join([count, *sweep.failure_lines()]))
