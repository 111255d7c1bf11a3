"""What commands print. Figures go to standard output; progress, warnings and errors to standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from typing import Any

from rich.console import Console

from orchestrator.results.jsontext import to_json
from orchestrator.results.pages import format_cell, numeric_columns

# Without markup, a name such as `T[1]` prints as it is; with soft wrap, a path stays on one line.
console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
messages = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)

_PIPED_WIDTH = 240
_COLUMN_GAP = 3


def print_json(figures: Mapping[str, Any]) -> None:
    print(to_json(figures))


def print_table(title: str, headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Text wraps between words. Names and numbers never do, even if the table then outgrows the terminal."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    numeric = numeric_columns(rows)
    texts = [[format_cell(cell) for cell in row] for row in rows]
    least = 0
    for index, header in enumerate(headers):
        words = (
            word for row in [headers, *texts] for cell in row[index : index + 1] for word in cell.split()
        )
        width = max(map(len, words), default=0)
        table.add_column(header, justify="right" if index in numeric else "left", min_width=width)
        least += width + _COLUMN_GAP
    for row in texts:
        table.add_row(*row)
    if title:
        console.print(title, style="bold")
    Console(markup=False, highlight=False, emoji=False, width=max(room(), least)).print(table, "", crop=False)


def room() -> int:
    """The columns that a table may take."""
    return console.width if console.is_terminal else _PIPED_WIDTH


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        messages.print(f"Warning: {warning}", style="yellow")


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yields a call that takes the share done, from 0 to 1. The bar shows on a terminal only."""
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn())
    hidden = not messages.is_terminal
    with Progress(*columns, TimeRemainingColumn(), console=messages, transient=True, disable=hidden) as bar:
        task = bar.add_task(label, total=None)
        yield lambda share: bar.update(task, total=1.0, completed=share)


@contextmanager
def figures_only(active: bool) -> Iterator[None]:
    """While active, what a user's code prints goes to standard error, so that JSON stands alone."""
    with redirect_stdout(sys.stderr if active else sys.stdout):
        yield


def print_data_origins(data: Mapping[str, Mapping[str, Any]]) -> None:
    """Which inputs were generated, and what was assumed in reading the others."""
    if generated := [name for name, facts in data.items() if facts["generated"]]:
        console.print(f"Generated, not measured: {', '.join(generated)}")
    for name, facts in data.items():
        for note in facts["notes"]:
            messages.print(f"Note on {name}: {note}")
