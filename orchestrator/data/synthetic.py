"""Weather and prices generated from monthly figures, for scenarios that ship without measured data."""

from collections.abc import Sequence
from datetime import UTC

import numpy as np
import pandas as pd

from orchestrator.data.files.weather import WEATHER_UNITS
from orchestrator.data.noise import noise
from orchestrator.data.request import Request
from orchestrator.data.solar import split, sun
from orchestrator.data.table import Site
from orchestrator.data.window import DAY, DEFAULT_YEAR, HOUR, Floats, epoch_seconds
from orchestrator.errors import InputError

Monthly = float | Sequence[float]
"""One figure for the year, or twelve from January."""


def weather(
    request: Request,
    latitude: float,
    longitude: float,
    temperature: Monthly,
    irradiation: Monthly,
    daily_range: Monthly = 8.0,
    altitude: float = 0.0,
    wind_speed: Monthly = 3.0,
    relative_humidity: Monthly = 70.0,
    variability: Monthly = 2.5,
    seed: int | None = None,
) -> pd.DataFrame:
    """A typical year with the given monthly means of temperature (°C) and global irradiation (kWh/m² a day).

    ``daily_range`` is the mean swing in a day and ``variability`` the spread between days, both in K.
    The defaults, and the spreads and persistences below, are assumed as usual for Europe.
    """
    seed = request.seed if seed is None else seed
    site = Site(latitude, longitude, altitude)
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        raise InputError(f"Latitude {latitude} and longitude {longitude} are not a place on earth.")
    year = pd.date_range(str(DEFAULT_YEAR), periods=8760, freq="h", tz=UTC)
    times, month = epoch_seconds(year), year.month.to_numpy() - 1

    def wander(name: str, persistence: float) -> Floats:
        """Noise that meets itself at the turn of the year: December fades into the days before January."""
        fade = np.clip((times - times[-1]) / (10 * DAY) + 1, 0, 1)
        own, before = (noise(times - shift, persistence, seed, name) for shift in (0, 365 * DAY))
        return np.asarray(np.sqrt(1 - fade) * own + np.sqrt(fade) * before)

    zenith, _ = sun(site, times, HOUR)
    clearness = 0.9 * wander("cloud", 1.5 * DAY) + 0.44 * wander("passing cloud", 2 * HOUR)
    ghi = _global_irradiance(zenith, clearness, _figures("irradiation", irradiation), month)
    dni, dhi = split(ghi, zenith, year.dayofyear.to_numpy())

    # Warmest at 15:00 solar time, and the swing is wider on clear days.
    cycle = np.cos(2 * np.pi * (year.hour.to_numpy() + longitude / 15 - 15) / 24)
    swing = 1 + 0.3 * np.tanh(_smooth(clearness, 25))
    swing *= (_figures("daily_range", daily_range) / _means(swing, month))[month]
    spells = _smooth(wander("temperature", 3 * DAY), 25) * _through(_figures("variability", variability))
    air = spells + swing / 2 * cycle
    for _ in range(20):
        air += _through(_figures("temperature", temperature) - _means(air, month))

    wind = np.exp(0.5 * wander("wind", 12 * HOUR) + 0.15 * cycle)
    wind *= (_figures("wind_speed", wind_speed) / _means(wind, month))[month]
    # Saturation pressure rises by about 6 % a kelvin, while the air's water content lasts the day.
    humidity = _through(_figures("relative_humidity", relative_humidity)) * np.exp(-0.06 * swing / 2 * cycle)

    values = {"temp_air": air, "ghi": ghi, "dni": dni, "dhi": dhi, "wind_speed": wind}
    values["relative_humidity"] = np.minimum(humidity, 100)
    index = request.index.tz_convert(UTC).floor("h")
    rows = _hour_of_year(index)
    frame = pd.DataFrame({name: column[rows] for name, column in values.items()}, index=index)
    frame.attrs = {"units": {name: WEATHER_UNITS[name] for name in values}, "site": site}
    return frame


def prices(
    request: Request,
    monthly: Monthly,
    daily_shape: Monthly = 1.0,
    weekend: float = 1.0,
    volatility: float = 0.15,
    year: int | None = None,
    seed: int | None = None,
) -> pd.DataFrame:
    """Hourly prices with the given monthly means, as the column ``price``.

    ``daily_shape`` has a factor for each local hour from midnight, and ``weekend`` one for Saturday and
    Sunday. ``volatility`` is the relative spread around them, assumed to come mostly from whole days.
    With ``year``, every year has the prices of that one, date by date.
    """
    seed = request.seed if seed is None else seed
    # Whole years, so that a month's mean does not depend on how much of it the run covers.
    first, last = (
        pd.Timestamp(year=edge, month=1, day=1, tz=request.index.tz)
        for edge in (year or request.index[0].year, (year or request.index[-1].year) + 1)
    )
    index = pd.date_range(first, last, freq="h", inclusive="left")
    times = epoch_seconds(index)
    spread = 0.9 * noise(times, 2 * DAY, seed, "price") + 0.44 * noise(times, 3 * HOUR, seed, "hourly price")
    shape = _figures("daily_shape", daily_shape, 24)[index.hour] * np.where(index.dayofweek >= 5, weekend, 1)
    shape *= np.exp(volatility * spread)
    month = np.asarray((index.year - first.year) * 12 + index.month - 1)
    means = _means(shape, month)
    if not (means > 0).all():
        raise InputError("The factors in 'daily_shape' must have a mean above zero.")
    frame = pd.DataFrame(
        {"price": shape / means[month] * _figures("monthly", monthly)[month % 12]}, index=index
    )
    if year:
        frame = frame[~((index.month == 2) & (index.day == 29))]
        rows = _hour_of_year(pd.DatetimeIndex(frame.index)).searchsorted(_hour_of_year(request.index))
        frame = frame.iloc[rows].set_axis(request.index)
    frame.attrs = {"hold": ["price"]}
    return frame


def _hour_of_year(index: pd.DatetimeIndex) -> np.ndarray:
    """By the clock, in a year of 365 days: 29 February is 28 February again."""
    day = index.dayofyear.to_numpy()
    return np.asarray((day - 1 - (index.is_leap_year & (day >= 60))) * 24 + index.hour.to_numpy())


def _global_irradiance(zenith: Floats, clearness: Floats, daily: Floats, month: np.ndarray) -> Floats:
    """The clear sky of Haurwitz, dimmed by clouds whose share gives each month its irradiation."""
    from pvlib.clearsky import haurwitz

    clear = haurwitz(pd.Series(zenith.ravel()))["ghi"].to_numpy().reshape(zenith.shape).mean(axis=1)
    wanted, most = daily * 1000 / 24, _means(clear, month)
    if len(wrong := np.flatnonzero((wanted < 0) | (wanted > 1.1 * most + 1))):
        raise InputError(
            f"'irradiation' is {daily[wrong[0]]:g} in month {wrong[0] + 1}, where a clear sky gives "
            f"{most[wrong[0]] * 24 / 1000:.2f}. Give it in kWh/m² a day."
        )
    low, high = np.full(12, -8.0), np.full(12, 8.0)
    for _ in range(25):
        bias = (low + high) / 2
        # Assumed: an overcast sky lets a tenth through, and few days are half clear.
        ghi = clear * (0.1 + 0.92 / (1 + np.exp(-1.8 * clearness - bias[month])))
        bright = _means(ghi, month) > wanted
        low, high = np.where(bright, low, bias), np.where(bright, bias, high)
    return np.asarray(ghi * (wanted / np.maximum(_means(ghi, month), 1e-9))[month])


def _figures(name: str, given: Monthly, count: int = 12) -> Floats:
    try:
        figures = np.broadcast_to(np.asarray(given, dtype=float), count)
        if np.isfinite(figures).all():
            return figures
    except (TypeError, ValueError):
        pass
    raise InputError(f"'{name}' takes one number or {count}, not {given!r}.")


def _means(values: Floats, month: np.ndarray) -> Floats:
    return np.asarray(np.bincount(month, values) / np.bincount(month))


def _through(monthly: Floats) -> Floats:
    """Each hour of a year, on lines through the middles of the months."""
    return np.asarray(np.interp(np.arange(8760), (np.arange(12) + 0.5) * 730, monthly, period=8760))


def _smooth(values: Floats, hours: int) -> Floats:
    return np.asarray(
        np.convolve(np.pad(values, hours // 2, mode="wrap"), np.full(hours, 1 / hours), "valid")
    )
