"""Time as files write it."""

import numpy as np
import pandas as pd
import pytest

from orchestrator.data import read_table
from orchestrator.errors import InputError
from tests.data.samples import write

ZONE = "Europe/Madrid"


def hours(first, last):
    return pd.date_range(first, last, freq="h", tz=ZONE, inclusive="left")


def numbered(stamp, first=1):
    return f"{stamp:%Y-%m-%d};{(stamp - stamp.normalize()) // pd.Timedelta('1h') + first}"


def ending(stamp):
    return f"{stamp + pd.Timedelta('1h'):%Y-%m-%d %H:%M}"


FORMS = {
    "ISO with offsets": ("time", lambda stamp: stamp.isoformat()),
    "ISO in New York": ("time", lambda stamp: str(stamp.tz_convert("America/New_York"))),
    "ISO local": ("Timestamp", lambda stamp: f"{stamp:%Y-%m-%d %H:%M:%S}"),
    "UTC by header": ("time_utc", lambda stamp: f"{stamp.tz_convert('UTC'):%Y-%m-%d %H:%M}"),
    "day first": ("Zeit", lambda stamp: f"{stamp:%d.%m.%Y %H:%M}"),
    "month first": ("when", lambda stamp: f"{stamp:%m/%d/%y %I:%M %p}"),
    "month names": ("when", lambda stamp: f"{stamp:%d-%b-%Y %H:%M}"),
    "date and time": ("Date;Time", lambda stamp: f"{stamp:%d/%m/%Y;%H:%M}"),
    "hours from 1": ("Date;Hour", numbered),
    "hours from 0": ("Date;Hour", lambda stamp: numbered(stamp, 0)),
    "clock hours": ("Date;Hour", lambda stamp: f"{stamp:%Y%m%d};{stamp.hour}"),
    "parts": ("Year;Month;Day;Hour", lambda stamp: f"{stamp:%Y;%m;%d;%H}"),
    "hour ranges": ("hour", lambda stamp: f"{stamp:%Y-%m-%d Kl. %H}-{(stamp.hour + 1) % 24:02}"),
    "clock ranges": ("Date;Period", lambda stamp: f"{stamp:%Y-%m-%d;%H:%M}-{stamp.hour + 1:02}:00"),
    "full ranges": ("MTU (CET/CEST)", lambda stamp: f"{stamp:%d.%m.%Y %H:%M} - {ending(stamp)}"),
    "ends by header": ("Interval end", ending),
    "begin and end": ("to;from", lambda stamp: f"{ending(stamp)};{stamp:%Y-%m-%d %H:%M}"),
    "Unix seconds": ("timestamp", lambda stamp: f"{stamp.timestamp():.0f}"),
    "Unix milliseconds": ("time", lambda stamp: f"{stamp.timestamp():.0f}000"),
    "digits": ("time", lambda stamp: f"{stamp:%Y%m%d%H}"),
}
SPANS = {"23 hours": ("2023-03-25", "2023-03-28"), "25 hours": ("2023-10-28", "2023-10-31")}
SPANS["leap day"] = ("2024-02-28", "2024-03-02")


@pytest.mark.parametrize("span", SPANS)
@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_time_gives_the_same_instants(tmp_path, form, span):
    (header, spell), index = FORMS[form], hours(*SPANS[span])
    rows = [f"{spell(stamp)};{row}" for row, stamp in enumerate(index)]
    frame = read_table(write(tmp_path, "\n".join([f"{header};value", *rows])), timezone=ZONE)
    assert frame.index.tolist() == index.tolist()
    assert frame.to_dict("list") == {"value": list(range(len(index)))}


def test_quarter_hours_are_counted_like_hours(tmp_path):
    rows = "".join(f"2023-10-29,{period},1\n" for period in range(1, 101))
    frame = read_table(write(tmp_path, "date,period,a\n" + rows), timezone=ZONE)
    assert frame.index.tolist() == pd.date_range("2023-10-29", periods=100, freq="15min", tz=ZONE).tolist()


def test_rows_that_end_at_24_00_are_stamped_at_their_end(tmp_path):
    rows = "".join(f"2023-01-05,{hour:02}:00,1\n" for hour in range(1, 25))
    assert read_table(write(tmp_path, "date,time,a\n" + rows)).index[0] == pd.Timestamp("2023-01-05")


def test_stamps_that_look_like_ends_are_noted_until_settled(tmp_path):
    rows = "".join(f"{stamp},1\n" for stamp in pd.date_range("2023-01-05 01:00", periods=24, freq="h"))
    path = write(tmp_path, "time,a\n" + rows)
    assert "stamp" in read_table(path).attrs["notes"][0]
    assert read_table(path, stamp="end").index[0] == pd.Timestamp("2023-01-05")


def test_an_empty_row_for_the_skipped_hour_is_no_gap(tmp_path):
    path = write(tmp_path, "time,a\n2023-03-26 01:00,1\n2023-03-26 02:00,\n2023-03-26 03:00,2\n")
    assert read_table(path, timezone=ZONE)["a"].tolist() == [1, 2]


def test_day_or_month_first_is_asked_when_the_file_does_not_show_it(tmp_path):
    path = write(tmp_path, "time,a\n01/01/2023,1\n01/02/2023,2\n")
    with pytest.raises(InputError, match=r"data\.csv, line 3.*day_first"):
        read_table(path)
    assert read_table(path, day_first=True).index[1] == pd.Timestamp("2023-02-01")
    assert read_table(path, day_first=False).index[1] == pd.Timestamp("2023-01-02")


@pytest.mark.parametrize(("keep", "value"), [("first", 2), ("last", 4), ("mean", 3)])
def test_a_repeated_time_is_refused_until_settled(tmp_path, keep, value):
    path = write(tmp_path, "time,a\n0,1\n60,2\n60,4\n120,5\n")
    with pytest.raises(InputError, match=r"line 4.*repeated from line 3.*duplicates"):
        read_table(path)
    frame = read_table(path, duplicates=keep)
    assert frame["a"].tolist() == [1, value, 5]
    assert frame.attrs["notes"]


def test_a_gap_is_refused_until_it_may_be_filled(tmp_path):
    path = write(tmp_path, "time,a\n0,0\n60,1\n120,2\n300,5\n360,6\n")
    with pytest.raises(InputError, match=r"line 5.*gap of 2min.*max_gap=2min"):
        read_table(path, max_gap="1min")
    frame = read_table(path, max_gap="2min")
    assert frame["a"].tolist() == [0, 1, 2, 3, 4, 5, 6]
    assert "filled" in frame.attrs["notes"][0]


def test_a_change_of_resolution_is_no_gap(tmp_path):
    times = [*range(0, 36_000, 3600), *range(36_000, 72_000, 900)]
    assert len(read_table(write(tmp_path, "time,a\n" + "".join(f"{time},1\n" for time in times)))) == 50


@pytest.mark.parametrize(
    ("rows", "zone", "message"),
    [
        ("2023-03-26;01:00;1\n2023-03-26;02:00;1\n", ZONE, r"line 3.*does not exist.*UTC\+01:00"),
        ("".join(f"2023-10-29;{hour};1\n" for hour in range(1, 26)), "UTC", "line 26.*timezone"),
        ("2023-02-28;00:00;1\n2023-02-29;00:00;1\n", ZONE, "line 3.*not a date"),
        ("2023-02-27;5;1\n2023-02-27;6;1\n", ZONE, "from 0 or from 1.*stamp"),
    ],
)
def test_impossible_or_unclear_times_are_refused(tmp_path, rows, zone, message):
    with pytest.raises(InputError, match=message):
        read_table(write(tmp_path, "date;hour;a\n" + rows), timezone=zone)


def test_the_market_download_gives_the_same_2023_as_the_tidied_file(real_data):
    tidy = read_table(real_data / "prices/ES_2023_hourly.csv")
    download = read_table(real_data / "prices/MIBEL_day_ahead_20230101_20260311.csv", timezone=ZONE)
    assert download.loc["2023"].index.tolist() == tidy.index.tolist()
    assert np.array_equal(download.loc["2023", "Spain"], tidy["price_eur_mwh"])
