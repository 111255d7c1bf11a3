"""The heating and cooling demands of a district's buildings, checked and on one even time axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from orchestrator.durations import Duration, format_duration, seconds
from orchestrator.errors import InputError

HOUR = 3600.0
Profiles = pd.DataFrame | pd.Series


@dataclass(frozen=True)
class Demands:
    """Mean power in kW over each step, with the same buildings as columns in both frames."""

    heating: pd.DataFrame
    cooling: pd.DataFrame
    step: float
    """Seconds."""

    @classmethod
    def checked(cls, heating: Profiles, cooling: Profiles, step: Duration | None = None) -> Self:
        """Demands from a caller's data. A pair of series is one building."""
        heat, cool = _as_frame(heating, "heating"), _as_frame(cooling, "cooling")
        if lone := sorted(set(heat.columns) ^ set(cool.columns)):
            raise InputError(
                f"Heating and cooling must have the same buildings as columns, but only one of them has "
                f"{listed(lone)}. Give a column of zeros for a demand that a building lacks."
            )
        if not heat.index.equals(cool.index):
            raise InputError(
                f"Heating and cooling must have the same index ({len(heat)} and {len(cool)} rows here)."
            )
        heat, cool = demand_values(heat, "heating demand"), demand_values(cool, "cooling demand")
        if not (heat.to_numpy().any() or cool.to_numpy().any()):
            raise InputError("Every heating and cooling demand is zero, so there is nothing to plan for.")
        return cls(heat, cool[heat.columns], step_of(heat.index, step))

    def coarsened(self, resolution: Duration) -> "Demands":
        """Means over longer steps, counted from the first row. A last, short step keeps its energy."""
        length = seconds(resolution)
        count = round(length / self.step)
        if count < 1 or abs(count * self.step - length) > 1e-6:
            raise InputError(
                f"A resolution of {format_duration(length)} is not a whole multiple of the data's step, "
                f"{format_duration(self.step)}."
            )
        starts = np.arange(0, len(self.heating), min(count, len(self.heating)))

        def means(frame: pd.DataFrame) -> pd.DataFrame:
            sums = np.add.reduceat(frame.to_numpy(), starts)
            return pd.DataFrame(sums / count, frame.index[starts], frame.columns)

        return Demands(means(self.heating), means(self.cooling), length)

    def of(self, buildings: Sequence[str]) -> "Demands":
        return Demands(self.heating[list(buildings)], self.cooling[list(buildings)], self.step)


def listed(names: Sequence[object], most: int = 8) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(f"'{name}'" for name in names[:most]) + more


def finite_values(frame: pd.DataFrame, what: str) -> pd.DataFrame:
    """The frame as floats. Anything else is refused by column and row."""
    for name, column in frame.items():
        if column.dtype.kind in "mM":
            raise InputError(f"The {what} '{name}' holds times, not numbers.")
    numbers: pd.DataFrame = frame.apply(pd.to_numeric, errors="coerce").astype(float)
    _refuse(frame, ~np.isfinite(numbers.to_numpy()), what, "missing or not a number", "Fill the gaps first.")
    return numbers


def demand_values(frame: pd.DataFrame, what: str) -> pd.DataFrame:
    """The frame as floats, none of them below zero."""
    numbers = finite_values(frame, what)
    _refuse(frame, numbers.to_numpy() < 0, what, "negative", "Heating and cooling both count as positive.")
    return numbers


def step_of(index: pd.Index, step: Duration | None) -> float:
    """The seconds between rows: from time stamps where there are any, else as given, else an hour."""
    given = None if step is None else seconds(step)
    if given == 0:
        raise InputError("The step must be longer than zero.")
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if not isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex) or len(index) < 2:
        return given or HOUR
    gaps = np.diff(index.values) / np.timedelta64(1, "s")
    usual = float(np.median(gaps))
    if (odd := np.flatnonzero((gaps != usual) | (gaps <= 0))).size:
        raise InputError(
            f"The time stamps must rise in equal steps, but {index[odd[0]]} is followed by "
            f"{index[odd[0] + 1]}. Fill the gap, or give the time zone if the clocks changed there."
        )
    if given and given != usual:
        raise InputError(
            f"The step is given as {format_duration(given)}, but the time stamps are "
            f"{format_duration(usual)} apart."
        )
    return usual


def _as_frame(profiles: Profiles, what: str) -> pd.DataFrame:
    if isinstance(profiles, pd.Series):
        profiles = profiles.to_frame("building")
    if not isinstance(profiles, pd.DataFrame):
        raise InputError(f"The {what} demand must be a DataFrame or a Series, not {type(profiles).__name__}.")
    if profiles.empty:
        raise InputError(f"The {what} demand has no values.")
    frame = profiles.rename(columns=str)
    if frame.columns.has_duplicates:
        twice = list(frame.columns[frame.columns.duplicated()])
        raise InputError(f"The {what} demand has more than one column named {listed(twice)}.")
    return frame


def _refuse(frame: pd.DataFrame, bad: np.ndarray, what: str, fault: str, advice: str) -> None:
    if bad.any():
        row, column = np.argwhere(bad)[0]
        stamp = f" ({frame.index[row]})" if isinstance(frame.index, pd.DatetimeIndex) else ""
        others = f", and so are {bad.sum() - 1} more values" if bad.sum() > 1 else ""
        raise InputError(
            f"The {what} '{frame.columns[column]}' is {fault} in data row {row + 1}{stamp}: "
            f"{frame.iat[row, column]!s}{others}. {advice}"
        )
