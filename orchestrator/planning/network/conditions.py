"""Weather, prices and soil temperatures, checked and laid on the hours of the demands."""

import pandas as pd

from orchestrator.durations import format_duration
from orchestrator.errors import InputError, unknown
from orchestrator.planning.demands import HOUR, Demands, finite_values
from orchestrator.planning.network.design_days import DAY, DAYS_A_YEAR
from orchestrator.planning.network.parameters import Parameters
from orchestrator.planning.network.performance import pv_yield

_YEARS = (DAYS_A_YEAR * DAY, (DAYS_A_YEAR + 1) * DAY)


def hourly(demands: Demands, notes: list[str]) -> Demands:
    """The demands as hourly means over whole days."""
    if demands.step > HOUR:
        raise InputError(f"The design needs hourly or finer demands, not {format_duration(demands.step)}.")
    span = len(demands.heating) * demands.step
    if abs(span / (DAY * HOUR) - round(span / (DAY * HOUR))) > 1e-9:
        raise InputError(f"The design needs whole days of demand, not {format_duration(span)}.")
    if round(span / HOUR) not in _YEARS:
        notes.append(f"The demands cover {format_duration(span)}. Annual figures are scaled to 365 days.")
    return demands.coarsened(HOUR)


def hourly_conditions(
    index: pd.Index,
    weather: pd.DataFrame,
    prices: pd.Series | None,
    soil: pd.Series | None,
    parameters: Parameters,
    notes: list[str],
) -> pd.DataFrame:
    """The columns ``air``, ``soil``, ``pv_yield`` and ``price`` for each hour of ``index``."""
    sun = "poa_global" if "poa_global" in weather else "ghi"
    for name in ("temp_air", sun):
        if name not in weather:
            raise unknown("weather column", name, map(str, weather.columns))
    outdoors = _aligned(weather[["temp_air", sun]], index, "weather", notes)
    air = _within(outdoors["temp_air"], -70, 60, "air temperature", "°C")
    # Pyranometers read a little below zero at night.
    irradiance = _within(outdoors[sun], -20, 1600, "irradiance", "W/m²").clip(lower=0)
    if 0 < irradiance.max() < 2:
        raise InputError(f"The irradiance is at most {irradiance.max():g}. It must be in W/m², not kW/m².")

    # Assumed: at the depth of the pipes, the soil stays near the mean of the air.
    frame = pd.DataFrame({"air": air, "soil": air.mean(), "price": float(parameters.electricity.spot)})
    frame["pv_yield"] = pv_yield(parameters.pv, irradiance.to_numpy(), air.to_numpy())
    if prices is not None:
        frame["price"] = _aligned(prices.to_frame("price"), index, "spot price", notes)["price"]
    if soil is not None:
        ground = _aligned(soil.to_frame("soil"), index, "soil temperature", notes)["soil"]
        frame["soil"] = _within(ground, -40, 60, "soil temperature", "°C")
    return frame


def _aligned(frame: pd.DataFrame, index: pd.Index, what: str, notes: list[str]) -> pd.DataFrame:
    """By time stamp where both sides have them, else row by row."""
    frame = _held(frame, what, notes)
    if isinstance(frame.index, pd.DatetimeIndex):
        if isinstance(index, pd.DatetimeIndex):
            return _by_time(frame, frame.index, index, what, notes)
        notes.append(
            f"The demands have no time stamps, and are taken to start with the {what}: {frame.index[0]}."
        )
    elif isinstance(index, pd.DatetimeIndex) and (index[0].dayofyear, index[0].hour) != (1, 0):
        notes.append(f"The {what} has no time stamps, and is taken to start with the demands: {index[0]}.")
    if isinstance(frame.index, pd.DatetimeIndex | pd.TimedeltaIndex):
        frame = finite_values(frame, what).resample("h").mean()
    if len(frame) != len(index):
        raise InputError(
            f"The {what} has {len(frame)} rows for {len(index)} hours of demand. "
            "Unless both have time stamps, it needs a row for each hour."
        )
    return finite_values(frame, what).set_axis(index)


def _held(frame: pd.DataFrame, what: str, notes: list[str]) -> pd.DataFrame:
    """Daily or monthly prices and soil temperatures as hours. Weather needs its day and night."""
    stamps = frame.index
    if what == "weather" or not isinstance(stamps, pd.DatetimeIndex) or len(stamps) < 2:
        return frame
    step = stamps.to_series().diff().median()
    if step.total_seconds() <= HOUR or not (stamps.is_unique and stamps.is_monotonic_increasing):
        return frame
    notes.append(f"Each row of the {what} is held until the next.")
    end = stamps[-1] + (pd.DateOffset(months=1) if 27 <= step.days <= 31 else step)
    hours = pd.date_range(stamps[0], end, freq="h", inclusive="left")
    # The tolerance allows for long months and days, but not for a missing row.
    return frame.reindex(hours, method="ffill", tolerance=1.12 * step)


def _by_time(
    frame: pd.DataFrame, stamps: pd.DatetimeIndex, index: pd.DatetimeIndex, what: str, notes: list[str]
) -> pd.DataFrame:
    wanted = index
    if stamps.tz and index.tz:
        wanted = index.tz_convert(stamps.tz)
    elif stamps.tz or index.tz:
        notes.append(
            f"Only one of the {what} and the demands has a time zone. They are matched by the clock."
        )
        stamps, wanted = stamps.tz_localize(None), index.tz_localize(None)
    numbers = frame.apply(pd.to_numeric, errors="coerce").set_axis(stamps)
    means = numbers.resample("h", origin=wanted[0]).mean()
    if means.index[0] <= wanted[0] and wanted[-1] <= means.index[-1]:
        return finite_values(means.reindex(wanted).set_axis(index), what)
    if len(means) not in _YEARS:
        raise InputError(
            f"The {what} runs from {stamps.min()} to {stamps.max()}, which neither covers the demands "
            f"({index[0]} to {index[-1]}) nor is one whole year."
        )
    notes.append(f"The {what} is not of the demands' period, and is matched by month, day and hour.")
    by_hour = means.groupby(_hour_of_year(pd.DatetimeIndex(means.index))).mean()
    # The hour that the clocks skip, and a leap day that the other year lacks, repeat the day before.
    keys = pd.Index(_hour_of_year(wanted))
    keys = keys.where(keys.isin(by_hour.index), _hour_of_year(wanted - pd.Timedelta(days=1)))
    return finite_values(by_hour.reindex(keys).set_axis(index), what)


def _hour_of_year(stamps: pd.DatetimeIndex) -> pd.Index:
    return stamps.month * 10_000 + stamps.day * 100 + stamps.hour


def _within(values: pd.Series, low: float, high: float, what: str, unit: str) -> pd.Series:
    if values.min() < low or values.max() > high:
        raise InputError(
            f"The {what} runs from {values.min():g} to {values.max():g}, which cannot be {unit}. "
            "Check its unit, and whether a number marks missing values."
        )
    return values
