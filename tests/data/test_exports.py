"""Files in the layouts of other programs and services, and frames as pandas leaves them."""

import numpy as np
import pandas as pd
import pytest

from orchestrator.data import DataSpec, load_tables, read_table
from orchestrator.errors import InputError
from tests.data.samples import DAY, at, load, window, write

STAMPS = pd.date_range("2023-01-01", periods=24, freq="h")
FRAME = pd.DataFrame({"Timestamp": STAMPS, "P": np.arange(24.0)})
RUN = window(zone="UTC")
SITE = "latitude,longitude,elevation,utc_offset_seconds,timezone\n59.9,10.7,12.0,0,GMT\n\n"


def rows(folder, header, row, count=24):
    return write(folder, "\n".join([header, *map(row, range(count))]))


@pytest.mark.parametrize(
    "frame",
    [
        FRAME.set_axis(range(100, 124)),
        FRAME.assign(Timestamp=range(24)).rename(columns={"Timestamp": "Time [h]"}).set_axis(range(0, 72, 3)),
        FRAME.assign(zone="NO1").set_index(["Timestamp", "zone"]),
        FRAME.assign(tags=[["a", "b"]] * 24),
        FRAME.assign(Timestamp=STAMPS.as_unit("ns").asi8),
        FRAME.assign(Timestamp=STAMPS.as_unit("us").asi8),
    ],
    ids=["filtered", "thinned", "two levels", "lists", "nanoseconds", "microseconds"],
)
def test_a_parquet_file_gives_its_own_times(tmp_path, frame):
    frame.to_parquet(tmp_path / "data.parquet")
    table = load(RUN, file=tmp_path / "data.parquet")
    assert (list(table.columns), at(table.columns["P"], 0, 7)) == (["P"], [0, 7])


def test_a_series_serves_as_a_frame():
    assert at(load(RUN, frame=FRAME.set_index("Timestamp")["P"]).columns["P"], 7) == [7]


@pytest.mark.parametrize(
    ("header", "row", "shift"),
    [
        ("time (CET),P", "2023-01-01 {0:02}:00,{0}", 1),
        ("Zeit [MEZ];P", "01.01.2023 {0:02}:00;{0}", 1),
        ("Datum;von;Zeitzone;P", "01.01.2023;{0:02}:00;UTC+02:00;{0}", 2),
        ("time,P", "2023-01-01 {0:02}:00 MEZ,{0}", 1),
        ("YEAR,MO,DY,HR,P", "2023,1,1,{0},{0}", 0),
        ("Date/Time,P [W](Hourly)", " 01/01  {1:02}:00:00,{0}", 0),
        (SITE + "time,P", "2023-01-01T{0:02}:00,{0}", 0),
    ],
)
def test_rows_land_on_their_hour(tmp_path, header, row, shift):
    file = rows(tmp_path, header, lambda hour: row.format(hour, hour + 1))
    assert at(load(window("2023-01-01 03:00", zone="UTC"), file=file).columns["P"], 0) == [3 + shift]


def test_a_zone_in_the_title_is_pointed_out(tmp_path):
    file = rows(tmp_path, SITE + "time,P", "2023-01-01T{0:02}:00,{0}".format)
    assert "title mentions UTC" in load(window(), file=file).notes[0]


@pytest.mark.parametrize("clock", ["{0:02}.{1:02}", "{2:.2f}"])
def test_a_point_in_the_time_of_day_marks_minutes_or_a_fraction(tmp_path, clock):
    file = rows(tmp_path, "Dato;Tid;P", lambda k: f"01.01.2023;{clock.format(k // 2, k % 2 * 30, k / 2)};{k}")
    assert at(load(RUN, file=file).columns["P"], 0.5, 1, 7.5) == [1, 2, 15]


def test_a_mark_for_missing_is_a_gap_in_weather_and_noted_elsewhere(tmp_path):
    file = rows(
        tmp_path, "hour,temp_air,P", lambda hour: f"{hour},-999,-9999" if hour == 2 else f"{hour},5,5"
    )
    with pytest.raises(InputError, match=r"line 4: 'temp_air' has '-999'"):
        read_table(file)
    table = read_table(file, max_gap="1h")
    assert table["temp_air"].tolist() == [5] * 24
    assert "'P' has -9999" in table.attrs["notes"][0]


def test_twelve_months_cover_a_year(tmp_path):
    file = rows(tmp_path, "date,price", lambda month: f"2023-{month + 1:02}-01,{month}", 12)
    column = load(window(days=365), file=file, columns={"price": {"hold": True}}).columns["price"]
    column.require(0, 365 * DAY)
    assert at(column, 364.5 * 24) == [11]


def test_a_price_that_ramps_unasked_is_noted(tmp_path):
    spec = DataSpec(file=rows(tmp_path, "hour,price [EUR/MWh]", "{0},{0}".format))
    assert "d.columns.price.hold=true" in load_tables({"d": spec}, RUN, ["d.price"])["d"].notes[0]


def test_pvgis_columns_may_come_in_any_order(tmp_path):
    head = "Latitude (decimal degrees): 45\nLongitude (decimal degrees): 8\nT2m,time,p"
    table = read_table(rows(tmp_path, head, "-{0},20230101:{0:02}10,{0}".format))
    assert table.iloc[5].to_dict() == {"temp_air": -5, "power": 5}
