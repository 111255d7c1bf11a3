"""The sun on a tilted plane, from any weather table."""

from datetime import UTC

import numpy as np
import pandas as pd

from orchestrator.data.request import Request
from orchestrator.data.table import Site
from orchestrator.data.window import HOUR, Floats, calendar
from orchestrator.errors import InputError

_SAMPLES = 6
"""Positions of the sun in each interval, so that the hours of sunrise and sunset come out right."""


def sun(site: Site, begins: Floats, length: float) -> tuple[Floats, Floats]:
    """Zenith and azimuth in degrees, at a few times (columns) in each interval (rows, seconds since 1970)."""
    from pvlib.solarposition import ephemeris

    times = begins[:, None] + (np.arange(_SAMPLES) + 0.5) * length / _SAMPLES
    position = ephemeris(calendar(times.ravel(), UTC), site.latitude, site.longitude)
    zenith, azimuth = (
        position[name].to_numpy().reshape(times.shape) for name in ("apparent_zenith", "azimuth")
    )
    return zenith, azimuth


def split(ghi: Floats, zenith: Floats, days: np.ndarray) -> tuple[Floats, Floats]:
    """Direct normal and diffuse irradiance from the global, by the correlation of Erbs et al. (1982)."""
    from pvlib.irradiance import erbs

    parts = erbs(ghi, np.degrees(np.arccos(_sunlit_mean(np.cos(np.radians(zenith)), zenith))), days)
    return np.asarray(parts["dni"]), np.asarray(parts["dhi"])


def plane(
    request: Request,
    tilt: float,
    azimuth: float = 180.0,
    albedo: float = 0.2,
    losses: float = 0.14,
    temperature_coefficient: float = -0.004,
    weather: str = "weather",
) -> pd.DataFrame:
    """Irradiance on a plane (Hay and Davies), and what a PV array there yields per watt of peak power.

    ``tilt`` is in degrees from the horizontal and ``azimuth`` clockwise from north. Assumed: an albedo of
    grass, PVWatts' system losses, and the power loss per kelvin of crystalline silicon.
    Returns ``poa_global``, ``poa_direct``, ``poa_diffuse`` (W/m2), ``aoi`` (deg) and ``pv`` (W/Wp).
    """
    from pvlib import iam, irradiance, temperature

    table = request.table(weather)
    if table.site is None:
        raise InputError(
            f"'{weather}' does not say where it is. Set {weather}.latitude and {weather}.longitude."
        )
    if not (0 <= tilt <= 180 and 0 <= albedo <= 1 and 0 <= losses < 1):
        raise InputError("A plane's tilt is 0 to 180 degrees, and albedo and losses are shares from 0 to 1.")
    begins, length = _intervals(request, f"{weather}.ghi")

    def mean(name: str, unit: str) -> Floats:
        times = begins[:, None] + (np.arange(12) + 0.5) * length / 12
        return np.asarray(request.sample(f"{weather}.{name}", unit, times).mean(axis=1))

    index = calendar(begins + request.start.timestamp(), UTC)
    days = index.dayofyear.to_numpy()
    zenith, bearing = sun(table.site, begins + request.start.timestamp(), length)
    ghi = np.maximum(mean("ghi", "W/m2"), 0)
    if "dni" in table.columns and "dhi" in table.columns:
        dni, dhi = np.maximum(mean("dni", "W/m2"), 0), np.maximum(mean("dhi", "W/m2"), 0)
    else:
        dni, dhi = split(ghi, zenith, days)

    facing = _sunlit_mean(np.maximum(irradiance.aoi_projection(tilt, azimuth, zenith, bearing), 0), zenith)
    height = _sunlit_mean(np.cos(np.radians(zenith)), zenith)
    # The floor, cos 85°, keeps the circumsolar part finite at sunrise.
    ratio = facing / np.maximum(height, 0.087)
    sky = irradiance.haydavies(
        tilt, azimuth, dhi, dni, irradiance.get_extra_radiation(days), projection_ratio=ratio
    )
    direct = dni * facing
    diffuse = sky + irradiance.get_ground_diffuse(tilt, ghi, albedo)
    aoi = np.degrees(np.arccos(np.minimum(facing, 1)))

    # Without measured wind, assume the 1 m/s of a module's nominal operating conditions.
    wind = mean("wind_speed", "m/s") if "wind_speed" in table.columns else 1.0
    cell = temperature.faiman(direct + diffuse, mean("temp_air", "degC"), wind)
    absorbed = direct * iam.physical(aoi) + diffuse
    pv = np.maximum(absorbed / 1000 * (1 + temperature_coefficient * (cell - 25)) * (1 - losses), 0)

    values = {
        "poa_global": direct + diffuse,
        "poa_direct": direct,
        "poa_diffuse": diffuse,
        "aoi": aoi,
        "pv": pv,
    }
    frame = pd.DataFrame(values, index=index)
    frame.attrs = {"units": dict.fromkeys(values, "W/m2") | {"aoi": "deg", "pv": "1"}, "hold": list(values)}
    return frame


def _intervals(request: Request, signal: str) -> tuple[Floats, float]:
    """The weather's own intervals, of five minutes to an hour, so that none of its rows are mixed."""
    rows = request.column(signal).times
    length = float(np.clip(np.median(np.diff(rows)), 300, HOUR)) if len(rows) > 1 else HOUR
    first, last = request.times[[0, -1]]
    return np.arange(first + (rows[0] - first) % length, last, length), length


def _sunlit_mean(values: Floats, zenith: Floats) -> Floats:
    up = zenith < 90
    return np.asarray((values * up).sum(axis=1) / np.maximum(up.sum(axis=1), 1))
