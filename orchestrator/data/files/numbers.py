"""Numbers as people write them: decimal commas, thousands marks, typographic signs."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from orchestrator.data.files.headers import currency, everyday_unit
from orchestrator.data.files.records import Field, Records
from orchestrator.data.window import Floats

_NUMBER = re.compile(r"[-+−–(]?(?:\d[\d.,'’]*(?: \d{3}[\d.,]*)*|[.,]\d+)(?:[eE][-+]?\d+)?[-)]?")
_FORMS = {
    point: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+)(?:[{point}]\d*)?|[{point}]\d+)"
        r"(?:[eE][-+]?\d+)?"
    )
    for point, group in (".,", ",.")
}
_WITH_UNIT = re.compile(r"([-+−]?[\d.,]*\d)\s?([^\d\s.,:-]\S{0,8})")
_PRICE = re.compile(r"^(-?)([$€£]) ?(-?[\d.,]+)$")
_SWITCHES = {"true": 1.0, "false": 0.0, "on": 1.0, "off": 0.0, "yes": 1.0, "no": 0.0}


def is_number(cell: str) -> bool:
    if cell.replace(".", "", 1).isdecimal():
        return True
    cell = _sign_first(cell if cell.isascii() else unicodedata.normalize("NFKC", cell))
    if _NUMBER.fullmatch(cell):
        return cell[-1] != ","
    return cell.lower() in ("true", "false") or bool(
        (match := _WITH_UNIT.fullmatch(cell)) and everyday_unit(match[2])
    )


def parse_numbers(records: Records, decimal: str | None, separator: str) -> None:
    """Give values to each column of numbers. Its own cells say which mark is decimal, or else the others'."""
    texts = [field for field in records.fields if field.values is None and len(field.cells)]
    unsure: list[tuple[Field, list[str]]] = []
    marks: set[str] = set()
    for field in texts:
        # Where commas do not separate, 1.234 may be a thousand and more.
        if decimal != "," and (separator in (",", "sheet") or _shows(field.cells[:50], ".")):
            try:
                field.values = _finite(np.array(field.cells, dtype=float))
                marks |= {"."} if _shows(field.cells[:50], ".") else set()
                continue
            except ValueError:
                pass
        cells = _cleaned(field)
        if cells[0].lower() in _SWITCHES:
            field.hold = True
        shown = [decimal] if decimal else [point for point in ".," if _shows(cells, point)]
        if not shown:
            unsure.append((field, cells))
            continue
        field.values = min(
            (_parsed(cells, point) for point in shown), key=lambda values: np.isnan(values).sum()
        )
        marks.update(shown)
    for field, cells in unsure:
        point = next(iter(marks)) if len(marks) == 1 else "."
        comma = next((row for row, cell in enumerate(cells) if "," in cell and is_number(cell)), None)
        if comma is not None and len(marks) != 1:
            field.problem = records.source.error(
                f"'{cells[comma]}' has a decimal or a thousands comma. Set `decimal` to ',' or '.'.",
                records.lines[comma],
            )
        elif comma is None and separator in (",", "sheet"):
            point = "."
        elif separator == ";" and not marks and any("." in cell and is_number(cell) for cell in cells):
            records.source.note(
                f"points in '{field.name}' were read as decimal points. If not, set `decimal` to ','."
            )
        field.values = _parsed(cells, point)
    for field in texts:
        missing = np.flatnonzero(np.isnan(field.values)) if field.values is not None else ()
        if sum(_is_word(field.cells[int(row)]) for row in missing) > len(field.cells) - len(missing):
            field.values = None


def _is_word(cell: str) -> bool:
    return bool(cell) and cell.lower() not in ("nan", "na", "n/a", "#n/a", "null", "-")


def _shows(cells: Sequence[str] | np.ndarray, point: str) -> bool:
    """Whether some cell is a number only if ``point`` is the decimal mark."""
    own, other = _FORMS[point], _FORMS["," if point == "." else "."]
    return any(
        ("." in cell or "," in cell) and own.fullmatch(cell) and not other.fullmatch(cell) for cell in cells
    )


def _cleaned(field: Field) -> list[str]:
    cells = list(field.cells)
    if not "".join(cells).isascii():
        cells = [unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-") for cell in cells]
    if any(map(_PRICE.fullmatch, cells[:20])):
        cells = list(map(_sign_first, cells))
    first = _WITH_UNIT.fullmatch(next((cell for cell in cells if cell), ""))
    if first and (unit := everyday_unit(first[2])) and unit in (field.unit or unit, currency(field.unit)):
        field.unit = field.unit or unit
        cells = [cell.removesuffix(first[2]).rstrip() for cell in cells]
    # Accountants write negative numbers as (5) or 5-.
    return [
        f"-{cell.strip('()-')}" if cell[-1:] in (")", "-") and _is_debit(cell) else cell for cell in cells
    ]


def _sign_first(cell: str) -> str:
    """A price as other quantities are written: -5 $ for -$5."""
    return _PRICE.sub(r"\1\3 \2", cell)


def _is_debit(cell: str) -> bool:
    return bool(re.fullmatch(r"\([\d.,]+\)|[\d.,]+-", cell))


def _parsed(cells: list[str], point: str) -> Floats:
    form = _FORMS[point].fullmatch
    plain = str.maketrans(dict.fromkeys(".,'’ ") | {point: "."})
    values = [
        float(cell.translate(plain)) if form(cell) else _SWITCHES.get(cell.lower(), math.nan)
        for cell in cells
    ]
    return _finite(np.array(values, dtype=float))


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)
