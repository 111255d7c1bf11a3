"""A file's content once it is read, and before it meets a run."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Literal

import numpy as np
import pandas as pd

from orchestrator.data.table import Site, matching
from orchestrator.data.window import Floats
from orchestrator.errors import InputError, suggest

MOST_CELLS = 20_000_000


@dataclass(frozen=True)
class Source:
    """A file or frame as messages name it, with the notes that reading it gave."""

    name: str
    prefix: str = ""
    """What stands before a setting's key, such as ``"prices."``."""
    row_word: str = "line"
    notes: list[str] = field(default_factory=list)

    def error(self, problem: str, line: int | None = None) -> InputError:
        return InputError(self.message(problem, line))

    def note(self, text: str, line: int | None = None) -> None:
        if (message := self.message(text, line)) not in self.notes:
            self.notes.append(message)

    def message(self, text: str, line: int | None = None) -> str:
        """Settings are written `key` in the text, and come out as the user would type them."""
        place = self.name if line is None else f"{self.name}, {self.row_word} {line}"
        parts = text.split("`")
        return f"{place}: " + "".join(self.prefix * (odd % 2) + part for odd, part in enumerate(parts))


@dataclass(eq=False)
class Field:
    """One column of a file."""

    header: str
    cells: Sequence[str] | np.ndarray = ()
    """As written. Empty where the format holds numbers or stamps, not text."""
    values: Floats | None = None
    """NaN where a cell is no number, and None for a column of text."""
    stamps: pd.DatetimeIndex | None = None
    name: str = ""
    """The header without a unit in brackets."""
    number: int | None = None
    """The column's place in the file, from 1."""
    unit: str | None = None
    hold: bool | None = None
    delay: float = 0.0
    """Seconds from the begin of a row's interval to the time that this column's value belongs to."""
    problem: InputError | None = None
    """Why the column cannot be used. It harms nobody who leaves the column alone."""

    def __post_init__(self) -> None:
        self.name = self.name or self.header

    def written(self, row: int) -> str:
        """What stands in a cell that is no number, for messages."""
        cell = str(self.cells[row]) if len(self.cells) else ""
        return f"has '{cell[:40]}' for a number" if cell else "has no value"


@dataclass
class Records:
    source: Source
    fields: list[Field]
    lines: np.ndarray
    times: Floats | None = None
    """When each row's interval begins, in seconds from what ``clock`` names."""
    clock: Literal["calendar", "elapsed", "day", "year"] = "elapsed"
    """From 1970, from the run's start, from midnight, or from 1 January."""
    zone: tzinfo | None = None
    stamp: Literal["start", "end"] = "start"
    typical: bool = False
    breakpoints: bool = False
    """The rows are a curve's corners: any spacing is meant, and a repeated time is a jump."""
    unit: str | None = None
    """The unit of the value columns that state none themselves."""
    titles: Sequence[str] = ()
    """The lines above the header."""
    site: Site | None = None
    sha256: str | None = None
    lengths: Floats = field(default_factory=lambda: np.empty(0))
    """The seconds that each row stands for."""
    holes: np.ndarray = field(default_factory=lambda: np.empty(0, bool))
    """Whether rows are missing after each row."""

    def find(self, wanted: str | int) -> Field | None:
        """The column with that name or header in any case, or with that number from 1."""
        for names in ([item.name for item in self.fields], [item.header for item in self.fields]):
            if (name := matching(str(wanted), names)) is not None:
                return self.fields[names.index(name)]
        return next((item for item in self.fields if str(item.number) == str(wanted)), None)

    def require(self, wanted: str | int) -> Field:
        if (found := self.find(wanted)) is None:
            hint = suggest(str(wanted), [item.name for item in self.fields])
            raise self.source.error(f"there is no column '{wanted}'. {hint}")
        return found

    def keep(self, rows: np.ndarray) -> None:
        """Reorder or select the rows."""
        self.lines = self.lines[rows]
        self.times = None if self.times is None else self.times[rows]
        for item in self.fields:
            item.values = None if item.values is None else item.values[rows]
            item.cells = np.asarray(item.cells, dtype=object)[rows] if len(item.cells) else ()
