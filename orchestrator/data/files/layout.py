"""Finding the table in rows of cells: titles, header, units, data and footer."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from orchestrator.data.files.cells import SAMPLE, Row, is_value
from orchestrator.data.files.dates import is_stamp
from orchestrator.data.files.headers import everyday_unit, name_fields, shared_unit
from orchestrator.data.files.records import Field, Records, Source

_NO_VALUE = re.compile(r"|-+|\?|nan|n/?a|null|none|[-+]?inf(inity)?|#\S+[!?]|#n/a", re.IGNORECASE)
_TIME_WORD = re.compile(r"time|date|datum|zeit|t$", re.IGNORECASE)
_SUMMARY = re.compile(r"(grand )?(totals?|totalt|sum|summe|suma|gesamt|mean|average)\b.*", re.IGNORECASE)


def tabulate(rows: list[Row], source: Source) -> Records:
    """The columns as text, with their names and units."""
    sample = [[cell.strip() for cell in cells] for _, cells in rows[:SAMPLE]]
    filled = [{place for place, cell in enumerate(cells) if is_value(cell)} for cells in sample]
    filled = [set() if _is_comment(cells) else places for cells, places in zip(sample, filled, strict=True)]
    if not (with_values := [places for places in filled if places]):
        raise source.error("there are no rows of numbers.")
    body = with_values[len(with_values) // 2 :]
    counts = Counter(place for places in body for place in places)
    columns = {place for place, count in counts.items() if 2 * count > len(body)} or body[0]
    # A block of numbers about the site may stand above the table. It has no stamps where the table has.
    typical = sample[next(row for row, places in enumerate(filled) if places is body[0])]
    stamped = [place for place in columns & body[0] if is_stamp(typical[place])]
    whole = (row for row, places in enumerate(filled) if columns <= places)
    first = next(
        (row for row in whole if all(is_stamp(sample[row][place]) for place in stamped)),
        filled.index(body[0]),
    )

    header = _header_row(sample, filled, first, columns)
    if header is None:
        # A title may hold dates and numbers just where the data does. Then the header follows it.
        later = (row for row in range(first, min(len(sample) - 1, 20)) if not filled[row])
        header = next((row for row in later if any(map(_TIME_WORD.match, sample[row]))), None)
    names = [] if header is None else sample[header]
    units: list[str] = []
    if header and _are_units(names) and _spans(sample[header - 1], columns) and not filled[header - 1]:
        names, units = sample[header - 1], names
    if header is not None:
        first = header + 1
        if len(columns) > 1 and first < len(sample) and set(sample[first]) <= {"", "-"}:
            source.note("this was taken as a row of units, not as data.", rows[first][0])
            first += 1
        elif len(names) == 1 and first < len(rows) and (header or rows[first][0] > rows[header][0] + 1):
            # With one column, nothing else tells a title or a blank line from a spoilt first value.
            source.note("the data was taken to begin here.", rows[first][0])
    elif first:
        source.note("this and what is above it was taken as a title, not as data.", rows[first - 1][0])
    data = _without_footer([row for row in rows[first:] if not _is_comment(row[1])], source)

    cells = [list(map(str.strip, column)) for column in zip_longest(*(row[1] for row in data), fillvalue="")]
    names = [names[0].lstrip("#% "), *names[1:]] if names else []
    width = max((place + 1 for place, name in enumerate(names) if name), default=len(cells))
    for column in cells[width:]:
        if (row := next((row for row, cell in enumerate(column) if cell.strip(";,")), None)) is not None:
            raise source.error(
                f"there are more cells than the header's {width}. Is a separator used inside a value?",
                data[row][0],
            )
    fields = []
    for place, (name, unit, column) in enumerate(zip_longest(names[:width], units[:width], cells[:width]), 1):
        if (
            place == 1
            and names
            and not name
            and column == list(map(str, range(len(data))))
            and any(map(_TIME_WORD.match, names))
        ):
            continue  # the row numbers that pandas writes
        if (name or "").strip(";,") or any(cell.strip(";,") for cell in column or ()):
            stated = (unit or "").strip("[]()")
            label = f"{name} [{stated}]" if stated not in ("", "-") else name
            fields.append(Field(label or f"column{place}", column or [""] * len(data), number=place))
    titles = [" ".join(cells) for cells in sample[: first if header is None else header]]
    name_fields(fields)
    lines = np.array([line for line, _ in data])
    return Records(source, fields, lines, unit=shared_unit(fields, titles), titles=titles)


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0][:1] == "#" and not _NO_VALUE.fullmatch(cells[0].strip())


def _spans(cells: list[str], columns: set[int]) -> bool:
    """Whether the row has a word for each column of values. An index column often has none."""
    named = {place for place in columns if place < len(cells) and cells[place]}
    return bool(named) and columns - {0} <= named


def _header_row(sample: list[list[str]], filled: list[set[int]], first: int, columns: set[int]) -> int | None:
    """The nearest row of words above the first whole row. Rows between are data with something missing."""
    above = [
        row
        for row in reversed(range(first))
        if not all(_NO_VALUE.fullmatch(cell) for cell in sample[row]) and len(sample[row]) > min(columns)
    ]
    above.sort(key=lambda row: _is_comment(sample[row]))
    for row in above:
        if not filled[row] and (_spans(sample[row], columns) or _are_units(sample[row])):
            return row
        if not filled[row] and row == first - 1 and sum(map(bool, sample[row])) > 1:
            return row
    # Columns may be named by numbers, such as years or buildings, beside a word for the time.
    return next(
        (row for row in above[:1] if _spans(sample[row], columns) and min(columns) not in filled[row]), None
    )


def _are_units(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell]
    known = [word for word in words if word[0] + word[-1] in ("[]", "()") or everyday_unit(word)]
    return 0 < len(words) <= 2 * len(known) and not any(map(_TIME_WORD.match, words))


def _without_footer(rows: list[Row], source: Source) -> list[Row]:
    end = len(rows)
    while end > 1:
        cells = [cell.strip() for cell in rows[end - 1][1]]
        words = [cell for cell in cells if not is_value(cell) and not _NO_VALUE.fullmatch(cell)]
        prose = words and not any(map(is_value, cells)) and not any(map(str.isdigit, "".join(words)[:1]))
        if not prose and not any(_SUMMARY.fullmatch(word) for word in words):
            break
        end -= 1
    if end < len(rows):
        start = next(cell for cell in rows[end][1] if cell.strip())
        source.note(f"from '{start[:40]}' on, the file was taken as a footer, not as data.", rows[end][0])
    return rows[:end]
