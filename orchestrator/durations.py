"""Durations as users write them, and the whole nanoseconds that the clock counts."""

import numbers
import re
from datetime import timedelta
from fractions import Fraction

from orchestrator.errors import InputError

Duration = str | float | timedelta
"""``"90s"``, ``"15min"``, ``"1h"``, ``"7d"``, ``"1h30min"``, a number of seconds, or a ``timedelta``."""

SECOND = 10**9
_UNITS = {
    "w": 604_800 * SECOND,
    "d": 86_400 * SECOND,
    "h": 3_600 * SECOND,
    "min": 60 * SECOND,
    "s": SECOND,
    "ms": 10**6,
    "us": 10**3,
    "ns": 1,
}
_NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?"
_PART = re.compile(rf"({_NUMBER})\s*(min|ms|us|ns|w|d|h|s)\s*")
_WORD = re.compile(r"(?<![a-z])(?:(w)eek|(d)ay|(h)(?:ou)?r|(min)(?:ute)?|(s)ec(?:ond)?)s?(?![a-z])")


def nanoseconds(duration: Duration) -> int:
    """The duration in whole nanoseconds. It may be zero, but not negative."""
    text = _WORD.sub(r"\1\2\3\4\5", str(duration).strip().lower())
    if isinstance(duration, timedelta) and duration >= timedelta(0):
        return duration // timedelta(microseconds=1) * 1000
    if isinstance(duration, str | numbers.Real) and re.fullmatch(_NUMBER, text):
        return round(Fraction(text) * SECOND)
    if isinstance(duration, str) and text and not _PART.sub("", text):
        return round(sum(Fraction(number) * _UNITS[unit] for number, unit in _PART.findall(text)))
    hint = ' A year is "365d".' if re.search(r"[\d ](y|a|yr|years?)$", text) else ""
    raise InputError(
        f'{duration!r} is not a duration. Write "90s", "15min", "1h", "7d" or a number of seconds, '
        f"not below zero.{hint}"
    )


def seconds(duration: Duration) -> float:
    """The duration in seconds."""
    return nanoseconds(duration) / SECOND


def format_duration(time: float) -> str:
    """A time in seconds as people read it: ``"2d 3h 15min"``."""
    rest = round(abs(time) * SECOND)
    parts = []
    for unit in ("d", "h", "min"):
        count, rest = divmod(rest, _UNITS[unit])
        if count:
            parts.append(f"{count}{unit}")
    if rest or not parts:
        parts.append(f"{rest / SECOND:.9g}s")
    return ("-" if time < 0 else "") + " ".join(parts)
