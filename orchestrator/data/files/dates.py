"""Dates and times of day from text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from orchestrator.data.files.records import Source
from orchestrator.data.window import DAY, HOUR, Floats, epoch_seconds

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.]) ?\d\d?\3 ?(?:\d{4}|\d\d)(?!\d)"
    r"|(?:19|20)\d\d[01]\d[0-3]\d(?![\d.,])|\d{4}-\d\d$"
    rf"|\d\d?\.?[- ]{_MONTH}[- ](?:\d{{4}}|\d\d)|{_MONTH} \d\d?,? \d{{4}})(.*)",
    re.IGNORECASE,
)
_CLOCK = re.compile(
    r"[t\s,:_]*(?:kl\.? ?|at )?(?P<h>\d\d?)(?:[:.h]?(?P<m>[0-5]\d)(?:[:.]?(?P<s>[0-5]\d(?:[.,]\d+)?))?)?"
    r"\s?(?P<half>[ap]\.?m\.?)? ?(?P<zone>z|utc|gmt|[cew]es?t|mes?z|[ep][sd]t)?"
    r"(?: ?(?P<sign>[-+])(?P<oh>\d\d?)(?::?(?P<om>[0-5]\d))?)?(?:\s[-–]\s.+|–.+)?",
    re.IGNORECASE,
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|\+\d\d:\d\d)?)?")
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3}
_ZONES |= {"mez": 1, "mesz": 2, "est": -5, "edt": -4, "pst": -8, "pdt": -7}


@dataclass
class Stamps:
    days: Floats
    """Each row's midnight as written, in seconds since 1970."""
    clock: Floats
    """Seconds since that midnight."""
    offsets: Floats | None = None
    """Seconds east of UTC, if the stamps say."""


def is_date(cell: str) -> bool:
    return bool((match := _DATE.fullmatch(cell)) and (not match[4] or _CLOCK.fullmatch(match[4])))


def is_clock(cell: str) -> bool:
    return bool(_CLOCK.fullmatch(cell) and re.search(r"\d(:\d|\s?[-–]\s?\d|\s?[apAP][mM])", cell))


def is_stamp(cell: str) -> bool:
    return is_date(cell) or is_clock(cell)


def parse_stamps(cells: Sequence[str], lines: np.ndarray, source: Source, day_first: bool | None) -> Stamps:
    if (iso := _ISO.fullmatch(cells[0])) and len(set(map(len, cells))) == 1:
        try:
            seconds = epoch_seconds(pd.to_datetime(list(cells), format="ISO8601", utc=bool(iso[1])))
            return Stamps(seconds - seconds % DAY, seconds % DAY, np.zeros(len(cells)) if iso[1] else None)
        except ValueError:
            pass  # the general path names the line
    dates, clocks = [], []
    for cell, line in zip(cells, lines, strict=True):
        if not (match := _DATE.fullmatch(cell)):
            raise source.error(f"'{cell[:40]}' is not a date." if cell else "the date is missing.", line)
        dates.append(match[1])
        clocks.append(match[4] or "0")
    return Stamps(_days(dates, lines, source, day_first), *parse_clocks(clocks, lines, source))


def parse_clocks(cells: Sequence[str], lines: np.ndarray, source: Source) -> tuple[Floats, Floats | None]:
    """Seconds since midnight, and the offsets from UTC if there are any. A range counts from its begin."""
    codes, distinct = pd.factorize(np.array(cells, dtype=object))
    parts = []
    for code, text in enumerate(distinct):
        if not (match := _CLOCK.fullmatch(text)) or int(match["h"]) > (12 if match["half"] else 24):
            raise source.error(
                f"'{text.strip()[:40]}' is not a time of day.", lines[np.argmax(codes == code)]
            )
        parts.append(match)
    # In 13:00-14:00 the second part is no offset. An offset stays the same all day.
    tails = {(part["oh"], part["om"]) for part in parts if part["sign"] == "-"}
    hourly = len(tails) > 1 and all(int(part["oh"] or 0) == int(part["h"]) + 1 for part in parts)
    ranges = hourly or len(tails) > 2 or any(part["sign"] == "-" and not part["m"] for part in parts)
    clock, offsets = np.empty(len(parts)), np.full(len(parts), np.nan)
    for code, part in enumerate(parts):
        hour = int(part["h"]) % 12 + 12 * (part["half"][0] in "pP") if part["half"] else int(part["h"])
        clock[code] = hour * HOUR + int(part["m"] or 0) * 60 + float((part["s"] or "0").replace(",", "."))
        if part["sign"] and not ranges:
            offsets[code] = int(part["sign"] + "1") * (int(part["oh"]) * HOUR + int(part["om"] or 0) * 60)
        elif part["zone"]:
            offsets[code] = _ZONES[part["zone"].lower()] * HOUR
    silent = np.isnan(offsets[codes])
    if silent.any() and not silent.all():
        raise source.error("some times have an offset from UTC, but this has none.", lines[silent.argmax()])
    return clock[codes], None if silent.all() else offsets[codes]


def _days(dates: list[str], lines: np.ndarray, source: Source, day_first: bool | None) -> Floats:
    codes, distinct = pd.factorize(np.array(dates, dtype=object))
    numbers = [[int(number) for number in re.findall(r"\d+", text)] for text in distinct]
    loose = [code for code, text in enumerate(distinct) if re.match(r"\d\d?[-/.] ?\d", text)]
    if day_first is None and loose:
        beyond = next((numbers[code] for code in loose if max(numbers[code][:2]) > 12), None)
        unclear = next((code for code in loose if numbers[code][0] != numbers[code][1]), None)
        # Nobody who writes dates with points puts the month first.
        if beyond is None and unclear is not None and "." not in distinct[unclear]:
            raise source.error(
                f"'{distinct[unclear]}' may be day-first or month-first. Set `day_first` to true or false.",
                lines[np.argmax(codes == unclear)],
            )
        day_first = beyond is None or beyond[0] > 12
    days = np.empty(len(distinct))
    for code, (text, parts) in enumerate(zip(distinct, numbers, strict=True)):
        if word := re.search("[a-z]{3}", text.lower()):
            day, month, year = parts[0], _MONTHS.index(word[0]) + 1, parts[1]
        elif re.match(r"\d\d?[-/.]", text):
            day, month, year = parts if day_first else (parts[1], parts[0], parts[2])
        else:
            year, month, day = (
                (int(text[:4]), int(text[4:6]), int(text[6:])) if len(parts) == 1 else [*parts, 1][:3]
            )
        try:
            days[code] = midnight(year + (0 if year > 99 else 2000 if year < 70 else 1900), month, day)
        except ValueError:
            order = (
                f" with the {'day' if day_first else 'month'} first (`day_first`)" if code in loose else ""
            )
            raise source.error(f"'{text}' is not a date{order}.", lines[np.argmax(codes == code)]) from None
    return np.asarray(days[codes])


def midnight(year: int, month: int, day: int) -> float:
    return (date(year, month, day) - date(1970, 1, 1)).days * DAY


def midnights(parts: Floats, lines: np.ndarray, source: Source) -> Floats:
    """Midnight for each row of year, month and day."""
    days: dict[tuple[float, ...], float] = {}
    keys = list(map(tuple, parts.tolist()))
    for key, line in zip(keys, lines, strict=True):
        if key not in days:
            try:
                days[key] = midnight(*map(int, key))
            except (ValueError, OverflowError):
                raise source.error(f"{'-'.join(f'{part:g}' for part in key)} is not a date.", line) from None
    return np.array([days[key] for key in keys])
