"""Rows of cells from delimited text, Modelica tables and workbooks."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import islice, pairwise
from typing import Any

from orchestrator.data.files.dates import is_stamp
from orchestrator.data.files.numbers import is_number
from orchestrator.data.files.records import MOST_CELLS, Source
from orchestrator.data.files.text import LARGEST_FILE
from orchestrator.errors import InputError, suggest

Row = tuple[int, Sequence[str]]
"""A line's number and its cells. Blank lines are left out."""

SAMPLE = 200
"""The lines that the layout is judged from."""
_LARGEST_UNPACKED = 3 * LARGEST_FILE
_MATRIX = re.compile(r"^[ \t]*(?:double|float)\s+(\w+)\s*\(\s*(\d+)\s*,\s*(\d+)\s*\).*$", re.M | re.I)


def is_value(cell: str) -> bool:
    return is_number(cell) or is_stamp(cell)


def delimited_rows(text: str, source: Source, decimal: str | None = None) -> tuple[list[Row], str]:
    """The rows, and the separator that was found."""
    if hint := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        separator, text = hint[1], "\n" + text[hint.end() :]
    else:
        lines = islice((line for line in io.StringIO(text[:2_000_000]) if line.strip(" \t\n,;")), SAMPLE)
        separator = _separator([line.rstrip("\n") for line in lines], decimal)
    if separator and text.count(separator) + text.count("\n") > MOST_CELLS * (2 if separator == " " else 1):
        raise source.error(f"there are more than {MOST_CELLS:,} cells, which is the limit.")
    if text.count("\n") > MOST_CELLS // 4:
        raise source.error(f"there are more than {MOST_CELLS // 4:,} lines, which is the limit.")
    if separator == " ":
        # A unit in brackets belongs to the name before it.
        text = re.sub(r" +(?=[\[(])", "\xa0", text)
        cut = re.compile(r"[^ \t]+").findall
        return _filled(enumerate(map(cut, text.split("\n")), 1)), separator
    # Without the quotes of comments, which need not come in pairs.
    text = re.sub(r"(?m)^#.*", lambda line: line[0].replace('"', ""), text) if "#" in text else text
    reader = csv.reader(io.StringIO(text), delimiter=separator or "\0", skipinitialspace=True)
    try:
        rows = _filled((reader.line_num, cells) for cells in reader)
    except csv.Error as error:
        raise source.error(f"this is not a table ({error}). Is a quote left open?", reader.line_num) from None
    if rows and text.count('"') % 2 and (spanned := sum(cell.count("\n") for cell in rows[-1][1])) > 1:
        raise source.error("a quote is left open.", rows[-1][0] - spanned + text.endswith("\n"))
    return rows, separator


def _filled(rows: Iterable[Row]) -> list[Row]:
    # As tuples, which the garbage collector stops visiting. With lists it takes half the time of reading.
    return [(line, tuple(cells)) for line, cells in rows if any(map(str.strip, cells))]


def _separator(lines: list[str], decimal: str | None) -> str:
    """The first that cuts values out of most lines. Commas come late, as they also stand in numbers."""
    body = [line for line in lines[len(lines) // 2 :] if not line.startswith("#")][-40:]
    for separator in "\t;|, ":
        try:
            rows = [
                line.split() if separator == " " else next(csv.reader([line], delimiter=separator))
                for line in body
            ]
        except csv.Error:
            continue
        cut = [row for row in rows if len(row) > 1 and any(is_value(cell.strip()) for cell in row)]
        if separator == "," and _one_column_with_decimal_commas(lines, decimal):
            return ""
        if separator == " " and all(is_number(line.strip()) and " " not in line.strip() for line in body):
            return ""
        if 2 * len(cut) >= max(sum(any(map(str.isdigit, line)) for line in body), 1):
            return separator
    return ""


def _one_column_with_decimal_commas(lines: list[str], decimal: str | None) -> bool:
    numbers = [line.strip() for line in lines if re.fullmatch(r"\s*-?\d+(,\d+)?\s*", line)]
    if not numbers or decimal == "." or any("," in line for line in lines if line.strip() not in numbers):
        return False
    wholes = [int(number.partition(",")[0]) for number in numbers]
    # Two columns without a header look the same, but there the first is a time.
    return decimal == "," or len(numbers) < len(lines) or not all(a < b for a, b in pairwise(wholes))


def matrix_rows(text: str, source: Source, name: str | int | None) -> list[Row] | None:
    """The rows of a Modelica text table, or None if the text is not one."""
    tables = list(_MATRIX.finditer(text)) if text.lstrip()[:2] == "#1" else []
    if not tables:
        return None
    table = tables[_choose([table[1] for table in tables], name, source)]
    first = text.count("\n", 0, table.start()) + 1
    end = next((other.start() for other in tables if other.start() > table.start()), len(text))
    cut = re.compile(r"[^\s,;]+").findall
    lines = text[table.end() : end].split("\n")
    rows = _filled(enumerate((cut(line.partition("#")[0]) for line in lines), first))
    for line, cells in rows:
        if len(cells) != int(table[3]):
            raise source.error(
                f"there are {len(cells)} numbers, but '{table[1]}' has {table[3]} columns.", line
            )
    if len(rows) != int(table[2]) or not rows:
        raise source.error(f"'{table[1]}' is declared with {table[2]} rows, but has {len(rows)}.", first)
    return rows


def workbook_rows(content: bytes, source: Source, sheet: str | int | None) -> list[Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > _LARGEST_UNPACKED:
                raise source.error(f"it unpacks to more than {_LARGEST_UNPACKED // 2**20} MB, the limit.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = book.worksheets
            if sheet is None:
                sheets = [page for page in sheets if _has_data(page, source)] or sheets[:1]
            return _sheet_rows(sheets[_choose([page.title for page in sheets], sheet, source)], source)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise source.error(f"it cannot be read as an xlsx workbook ({error}).") from None


def _has_data(page: Any, source: Source) -> bool:
    rows = _sheet_rows(page, source, SAMPLE)
    return page.sheet_state == "visible" and sum(any(map(is_number, cells)) for _, cells in rows) > 1


def _sheet_rows(page: Any, source: Source, most: int | None = None) -> list[Row]:
    page.reset_dimensions()  # some programs declare a wrong size
    rows, count = [], 0
    for number, cells in enumerate(islice(page.iter_rows(values_only=True), most), 1):
        if (count := count + len(cells) + 1) > MOST_CELLS:
            raise source.error(f"there are more than {MOST_CELLS:,} cells, which is the limit.")
        rows.append((number, [_cell_text(cell) for cell in cells]))
    return _filled(rows)


def _cell_text(cell: object) -> str:
    if isinstance(cell, datetime):
        # Times that a sheet computed by adding fractions of a day drift by milliseconds.
        rounded = (cell + timedelta(milliseconds=500)).replace(microsecond=0)
        return (rounded if abs(rounded - cell) < timedelta(milliseconds=10) else cell).isoformat()
    if isinstance(cell, timedelta):
        minutes, rest = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
    return "" if cell is None else str(cell)


def _choose(names: list[str], wanted: str | int | None, source: Source) -> int:
    if wanted is None:
        if len(names) > 1:
            raise source.error(f"there are several tables: {', '.join(names)}. Choose one with `sheet`.")
        return 0
    for place, name in enumerate(names):
        if str(wanted).casefold() == name.casefold():
            return place
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise source.error(f"there is no sheet or table '{wanted}'. {suggest(str(wanted), names)}")
