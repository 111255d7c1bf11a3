"""Weather files, checked against pvlib's readers and laid onto the run's calendar."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest

from orchestrator.data import DataSpec, Site, default_timezone, read_table
from orchestrator.errors import InputError
from tests.data.samples import DAY, HOUR, at, epw, load, window, write

NAMES = ["temp_air", "temp_dew", "relative_humidity", "ghi", "dni", "dhi", "wind_speed", "wind_direction"]


@pytest.fixture(scope="module")
def year(tmp_path_factory):
    return epw(tmp_path_factory.mktemp("weather"))


def test_epw_agrees_with_pvlib(real_data):
    path = real_data / "weather/GRC_Thessaloniki.166220_IWEC.epw"
    theirs, _ = pvlib.iotools.read_epw(path, coerce_year=2023)
    ours = read_table(path, NAMES)
    assert ours.index.tolist() == theirs.index.tolist()
    assert np.array_equal(ours, theirs[NAMES])


def test_tmy3_agrees_with_pvlib():
    path = Path(pvlib.__file__).parent / "data/723170TYA.CSV"
    theirs, site = pvlib.iotools.read_tmy3(path, coerce_year=2023)
    table = load(window(zone="Etc/GMT+5", days=365), file=path)
    ends = (np.arange(8760) + 1) * HOUR
    assert np.array_equal(table.columns["temp_air"].sample(ends), theirs["temp_air"])
    assert np.array_equal(table.columns["pressure"].sample(ends), theirs["pressure"] * 100)
    assert np.array_equal(table.columns["ghi"].sample(ends - 1), theirs["ghi"])
    assert table.site == Site(site["latitude"], site["longitude"], site["altitude"])
    assert not table.notes


@pytest.mark.parametrize("form", ["csv", "json"])
def test_pvgis_irradiance_stands_for_the_hour_around_its_instant(tmp_path, form):
    hours = [{"time(UTC)": f"20110101:{hour:02}00", "T2m": hour, "G(h)": 10 * hour} for hour in range(24)]
    place = {"latitude": 45, "longitude": 8, "elevation": 250, "irradiance_time_offset": 0.25}
    text = "Latitude (decimal degrees): 45.0\nLongitude (decimal degrees): 8.0\nElevation (m): 250.0\n"
    text += "Irradiance Time Offset (h): 0.25\nmonth,year\n1,2011\n" + pd.DataFrame(hours).to_csv(index=False)
    text += "\nT2m: 2-m air temperature\n"
    if form == "json":
        text = json.dumps({"inputs": {"location": place}, "outputs": {"tmy_hourly": hours}})
    table = load(window("2030-01-01"), file=write(tmp_path, text))
    assert at(table.columns["temp_air"], 11) == [10]
    assert at(table.columns["ghi"], 10.7, 10.8, 11.7) == [90, 100, 100]
    assert table.site == Site(45, 8, 250)


def test_temperature_is_an_instant_and_irradiance_the_mean_of_the_hour_before(year):
    columns = load(window("2023-01-10"), file=year).columns
    assert at(columns["temp_air"], 12, 12.5) == pytest.approx([1.012, 1.0125])
    assert at(columns["ghi"], 11, 11.99, 12) == [12, 12, 13]


def test_rows_keep_standard_time_in_summer(year):
    assert at(load(window("2023-07-01"), file=year).columns["ghi"], 12) == [12]


@pytest.mark.parametrize(
    ("date", "day"), [("1985-03-01", 60), ("2024-02-28", 59), ("2024-02-29", 59), ("2024-03-01", 60)]
)
def test_a_typical_year_maps_onto_any_date(year, date, day):
    assert at(load(window(date), file=year).columns["temp_air"], 12) == pytest.approx([day / 10 + 0.012])


def test_a_typical_year_covers_warm_up_and_many_years(year):
    air = load(window(days=1827, warmup=DAY), file=year).columns["temp_air"]
    air.require(-DAY, 1827 * DAY)
    assert at(air, -12, 0, 1826 * 24 + 12) == pytest.approx([36.512, 36.524, 0.112])


def test_part_of_a_year_covers_only_its_dates(tmp_path):
    ghi = load(window("2031-01-01", days=3), file=epw(tmp_path, days=2)).columns["ghi"]
    ghi.require(0, 2 * DAY)
    with pytest.raises(InputError, match=r"data\.repeat"):
        ghi.require(0, 3 * DAY)


def test_a_run_without_a_start_begins_with_the_year_in_the_files_zone(year):
    assert at(load(window(None), file=year).columns["ghi"], 0) == [1]
    assert str(default_timezone({"weather": DataSpec(file=year)})) == "UTC+01:00"


def test_the_code_for_a_missing_value_is_a_gap(tmp_path):
    path = epw(tmp_path, days=2)
    path.write_text(path.read_text().replace(",0.105,", ",99.9,"))
    columns = load(window(), file=path).columns
    columns["ghi"].require(0, DAY)
    with pytest.raises(InputError, match=r"line 13.*temp_air.*99\.9"):
        columns["temp_air"].require(0, DAY)


def test_a_sun_at_the_wrong_hour_is_noted(real_data):
    path = real_data / "weather/NOR_OS_Oslo.Blindern.014920_TMYx.epw"
    assert not load(window(days=365), file=path).notes
    assert "after solar noon" in load(window(days=365), file=path, timezone="UTC").notes[0]
