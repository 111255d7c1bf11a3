"""A file that lists a sweep's points: a column a key and a row a point."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from orchestrator.data.files.cells import delimited_rows, workbook_rows
from orchestrator.data.files.records import Source
from orchestrator.data.files.text import decode, read_bytes
from orchestrator.studies.batch.study import CHOICES

_COMMENT = re.compile(r"#(?!N/A$|[A-Z/0]+[!?]$)")  # but not a spreadsheet's #N/A or #DIV/0!
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")


def read_points(file: Path, parse: Callable[[str], Any]) -> list[dict[str, Any]]:
    """``parse`` turns a cell into its value. An empty cell leaves its key as the scenario has it."""
    content, source = read_bytes(file), Source(file.name)
    if content.startswith(b"PK\3\4"):
        rows, separator = workbook_rows(content, source, None), ","
    else:
        rows, separator = delimited_rows(decode(content, file.name)[0], source)
    rows = [(line, [cell.strip() for cell in cells]) for line, cells in rows if not _COMMENT.match(cells[0])]
    if len(rows) < 2:
        raise source.error("it needs a row of keys, and a row for each point.")
    (line, keys), *rows = rows
    if twice := [key for key in keys if key and keys.count(key) > 1]:
        raise source.error(f"'{twice[0]}' heads two columns.", line)

    def value(key: str, cell: str) -> Any:
        if key in CHOICES:
            return cell
        cell = cell.lower() if cell in ("TRUE", "FALSE") else cell  # as spreadsheets write them
        return parse(cell.replace(",", ".") if separator == ";" and _DECIMAL_COMMA.fullmatch(cell) else cell)

    for line, cells in rows:
        if any(cell and (place >= len(keys) or not keys[place]) for place, cell in enumerate(cells)):
            raise source.error("there is a value in a column that has no key.", line)
    return [
        {key: value(key, cell) for key, cell in zip(keys, cells, strict=False) if cell} for _, cells in rows
    ]
