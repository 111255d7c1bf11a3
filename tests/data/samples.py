"""Small files and windows for the data tests."""

import numpy as np
import pandas as pd

from orchestrator.data import DataSpec, Window, load_tables

HOUR, DAY = 3600.0, 86400.0


def write(folder, text, name="data.csv", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def window(start="2023-01-01", days=1, zone="Europe/Oslo", warmup=0, horizon=0, seed=0):
    return Window(pd.Timestamp(start, tz=zone) if start else None, -warmup, days * DAY, horizon, seed)


def load(run, **keys):
    return load_tables({"data": DataSpec(**keys)}, run)["data"]


def at(column, *hours):
    return column.sample(np.array(hours) * HOUR).tolist()


def hourly(folder, start="2023-01-01", hours=8760, header="price", zone="Europe/Oslo", name="data.csv"):
    """Each row's value is its number from 0."""
    stamps = pd.date_range(start, periods=hours, freq="h", tz=zone).tz_convert("UTC")
    rows = [f"{stamp},{row}" for row, stamp in enumerate(stamps.strftime("%Y-%m-%dT%H:%MZ"))]
    return write(folder, "\n".join([f"time,{header}", *rows]), name)


def epw(folder, days=365, offset=1, longitude=10.7):
    """Temperature is the day of the year over 10, plus the hour over 1000. Irradiance is the hour."""
    head = [f"LOCATION,Here,-,NOR,Test,1,59.9,{longitude},{offset},96", *["COMMENTS 1,x"] * 6]
    rows = [
        f"{1990 + day.month},{day.month},{day.day},{hour},60,?,{day.dayofyear / 10 + hour / 1000:.3f},0,80,"
        f"101000,0,0,300,{hour},0,{hour},0,0,0,0,180,2.5,5,5,20,77777,9,999999999,0,0.1,0,88,0.2,0,0"
        for day in pd.date_range("2001-01-01", periods=days)
        for hour in range(1, 25)
    ]
    return write(folder, "\n".join([*head, "DATA PERIODS,1,1,Data,Sunday,1/1,12/31", *rows]), "year.epw")
