"""Self-contained HTML pages of tables, pictures and notes. All text is escaped."""

import math
import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import TYPE_CHECKING

from orchestrator.results.figures import embed

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Table:
    """Numbers among the cells are formatted and aligned."""

    headers: Sequence[str]
    rows: Sequence[Sequence[object]]


@dataclass(frozen=True)
class Picture:
    figure: "Figure"
    caption: str = ""


@dataclass(frozen=True)
class Notes:
    lines: Sequence[str]
    warning: bool = False


@dataclass(frozen=True)
class Section:
    """A heading, which may be empty, over blocks. A plain string is a paragraph."""

    heading: str
    blocks: Sequence[str | Table | Picture | Notes]


def is_number(cell: object) -> bool:
    return isinstance(cell, numbers.Real) and not isinstance(cell, bool)


def format_cell(cell: object) -> str:
    """A table cell as text, with numbers to five significant digits."""
    if not isinstance(cell, numbers.Real) or isinstance(cell, bool):
        return "" if cell is None else str(cell)
    value = float(cell) + 0.0
    if math.isnan(value):
        return "undefined"
    if 1e4 <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value:,.5g}" if abs(value) >= 1e-3 else f"{value:.2g}"


def numeric_columns(rows: Sequence[Sequence[object]]) -> set[int]:
    return {index for row in rows for index, cell in enumerate(row) if is_number(cell)}


def render_page(title: str, sections: Sequence[Section]) -> str:
    """The whole page, which loads nothing from elsewhere."""
    import jinja2

    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    template = environment.from_string((files("orchestrator.results") / "page.html").read_text("utf-8"))
    return template.render(
        title=title,
        sections=sections,
        kind=lambda block: type(block).__name__,
        embed=embed,
        format_cell=format_cell,
        numeric_columns=numeric_columns,
    )
