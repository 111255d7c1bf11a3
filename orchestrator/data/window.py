"""The span of a run, and its place in the calendar."""

import re
import zoneinfo
from dataclasses import dataclass
from datetime import UTC, timedelta, timezone, tzinfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from orchestrator.durations import format_duration
from orchestrator.errors import unknown

Floats = NDArray[np.float64]
HOUR = 3600.0
DAY = 86400.0
MARGIN = 31 * DAY
"""Data is prepared this far beyond the run, for generators that look back and forecasts that look ahead."""
DEFAULT_YEAR = 2023
"""The year of a run that names none. It is not a leap year."""


@dataclass(frozen=True)
class Window:
    """The times that a run needs data for, in seconds from ``start``."""

    start: pd.Timestamp | None
    begin: float
    end: float
    horizon: float = 0
    seed: int = 0
    timezone: str | None = None
    """The run's time zone, for a run without ``start``."""

    @property
    def zone(self) -> tzinfo | None:
        if self.start is not None:
            return self.start.tzinfo
        return time_zone(self.timezone) if self.timezone else None

    @property
    def origin(self) -> pd.Timestamp:
        """The calendar time of t = 0, also for a run without ``start``."""
        if self.start is not None:
            return self.start
        return pd.Timestamp(year=DEFAULT_YEAR, month=1, day=1, tz=self.zone or UTC)

    @property
    def reach(self) -> tuple[float, float]:
        """The run with its horizon and margins."""
        return self.begin - MARGIN, self.end + self.horizon + MARGIN

    def label(self, time: float) -> str:
        """A time of the run, for messages."""
        if self.start is None:
            return f"t = {format_duration(time)}"
        return f"{self.start + pd.Timedelta(seconds=round(time)):%Y-%m-%d %H:%M %Z}"


def time_zone(name: str) -> tzinfo:
    """A zone from a name such as ``Europe/Oslo``, or a fixed offset such as ``UTC+01:00``."""
    if name.upper() in ("UTC", "GMT", "Z"):
        return UTC
    if match := re.fullmatch(r"(?:UTC|GMT)?\s*([-+])(0?\d|1[0-4])(?::?([0-5]\d))?", name, re.IGNORECASE):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(-offset if match[1] == "-" else offset)
    try:
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise unknown("time zone", name, zoneinfo.available_timezones()) from None


def epoch_seconds(stamps: pd.DatetimeIndex) -> Floats:
    """Seconds since 1970. Stamps without a zone count as UTC."""
    return np.asarray(stamps.to_numpy(dtype="datetime64[us]").astype(np.int64) / 1e6)


def calendar(seconds: Floats, zone: tzinfo | None = None) -> pd.DatetimeIndex:
    """The inverse of ``epoch_seconds``."""
    stamps = pd.DatetimeIndex(np.round(seconds * 1e6).astype(np.int64).astype("datetime64[us]"))
    return stamps.tz_localize(UTC).tz_convert(zone) if zone else stamps
