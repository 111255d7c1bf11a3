"""Files on the run's clock: coverage, repetition, columns and units."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from orchestrator.data import DataSpec, load_tables
from orchestrator.errors import InputError
from tests.data.samples import DAY, HOUR, at, hourly, load, window, write

HELD = {"price": {"hold": True}}
PRICES = {
    "generator": "orchestrator.data.synthetic:prices",
    "options": {"monthly": 50},
    "columns": {"price": {"unit": "EUR/MWh"}},
}


def demand(request):
    return pd.DataFrame({"cooling": 1.0, "electricity": 2.0}, index=request.index)


DEMAND = {
    "generator": f"{__name__}:demand",
    "columns": {"cooling": {"unit": "W"}, "electricity": {"unit": "W"}},
}


def test_columns_ramp_unless_held(tmp_path):
    path = hourly(tmp_path, hours=24)
    assert at(load(window(), file=path).columns["price"], 1.5) == [1.5]
    assert at(load(window(), file=path, columns=HELD).columns["price"], 1.5, 2, 24) == [1, 2, 23]


@pytest.mark.parametrize("span", [(0, DAY + HOUR), (-HOUR, DAY)])
def test_data_that_does_not_cover_the_run_is_refused_with_the_way_out(tmp_path, span):
    price = load(window(), file=hourly(tmp_path, hours=24)).columns["price"]
    price.require(0, DAY)
    with pytest.raises(InputError, match=r"data\.csv.*covers 2023-01-01 00:00 CET.*data\.repeat=true"):
        price.require(*span)
    assert np.isnan(at(price, -1, 25)).all()


def test_a_few_corners_of_a_ramp_end_with_the_last(tmp_path):
    with pytest.raises(InputError, match="covers"):
        load(window(None), file=write(tmp_path, "time,a\n0,0\n3600,1\n")).columns["a"].require(0, 3601)


def test_a_gap_matters_only_in_the_columns_and_times_that_are_used(tmp_path):
    path = write(tmp_path, "time,a,b\n0,0,0\n3600,1,1\n7200,,2\n10800,3,3\n")
    columns = load(window(None), file=path).columns
    columns["a"].require(0, HOUR)
    columns["b"].require(0, 3 * HOUR)
    with pytest.raises(InputError, match=r"line 4.*'a' has no value.*data\.max_gap=1h"):
        columns["a"].require(0, HOUR + 1)
    filled = load(window(None), file=path, max_gap="1h")
    assert at(filled.columns["a"], 2) == [2]
    assert "line 4" in filled.notes[0]


def test_a_repeated_year_keeps_its_dates_through_leap_years(tmp_path):
    run = window(days=800, warmup=DAY, horizon=DAY)
    price = load(run, file=hourly(tmp_path), columns=HELD, repeat=True).columns["price"]
    price.require(-DAY, 801 * DAY)
    assert at(price, -1, 0, 8759, 8760) == [8759, 0, 8759, 0]
    assert at(price, (365 + 59) * 24, (365 + 60) * 24, (365 + 366) * 24) == [58 * 24, 59 * 24, 0]


@pytest.mark.parametrize("start", ["1999-12-30", "2024-02-27", "2050-03-20"])
@pytest.mark.parametrize("year", [2023, 2024])
def test_a_repeated_year_in_local_time_has_no_holes_wherever_it_lands(tmp_path, year, start):
    index = pd.date_range(str(year), str(year + 1), freq="h", tz="Europe/Oslo", inclusive="left")
    frame = pd.DataFrame({"price": index.month * 100 + index.hour}, index=index.tz_localize(None))
    run = window(start, days=400)
    price = load(run, frame=frame, columns=HELD, repeat=True).columns["price"]
    stamps = pd.date_range(run.start, periods=400 * 24, freq="h")
    differs = price.sample(np.arange(400 * 24) * HOUR) != stamps.month * 100 + stamps.hour
    # Only the hour that the file's own clock skipped has to borrow its neighbour's value.
    assert set(stamps[differs].strftime("%m %H")) <= {"03 02"}


@pytest.mark.parametrize("rows", [24, 25])
def test_a_day_in_seconds_repeats_daily_with_or_without_its_closing_row(tmp_path, rows):
    path = write(tmp_path, "time,a\n" + "".join(f"{hour * 3600},{hour % 24}\n" for hour in range(rows)))
    column = load(window(None, days=9), file=path, repeat=True).columns["a"]
    column.require(-DAY, 9 * DAY)
    assert at(column, -1, 23.5, 24, 24 * 8 + 5) == [23, 11.5, 0, 5]


def test_a_gap_is_repeated_with_the_rest(tmp_path):
    column = load(
        window(None), file=write(tmp_path, "time,a\n0,1\n60,\n120,1\n180,1\n"), repeat=True
    ).columns["a"]
    column.require(360, 480)
    with pytest.raises(InputError, match="line 3"):
        column.require(360, 500)


@pytest.mark.parametrize("start", ["2023-03-25", "2023-03-26", "2023-10-29"])
def test_a_timetable_keeps_to_the_clock_when_the_clock_changes(tmp_path, start):
    path, run = write(tmp_path, "time,price\n01:00,5\n06:00,21\n22:00,17\n"), window(start, days=3)
    price = load(run, file=path, columns=HELD, repeat=True).columns["price"]
    clock = pd.date_range(run.start, periods=70, freq="h").hour
    assert at(price, *range(70)) == np.select([clock < 1, clock < 6, clock < 22], [17, 5, 21], 17).tolist()


def test_a_year_without_times_begins_on_1_january(tmp_path):
    path = write(tmp_path, "\n".join(map(str, range(8760))))
    table = load(window("2023-02-01"), file=path)
    assert at(table.columns["column1"], 0) == [31 * 24]
    assert "1 January" in table.notes[-1]
    assert at(load(window("2023-02-01"), file=path, start="2023-01-31").columns["column1"], 0) == [24]


def test_times_that_ignore_the_clock_change_are_standard_time(tmp_path):
    frame = pd.DataFrame({"a": np.arange(8760.0)}, index=pd.date_range("2023", periods=8760, freq="h"))
    table = load(window("2023-07-01"), frame=frame)
    assert at(table.columns["a"], 1) == [181 * 24]
    assert "data.timezone" in table.notes[0]


def test_without_a_start_dated_files_set_it_if_they_agree(tmp_path):
    first, later = hourly(tmp_path, "2023-05-01", 30), hourly(tmp_path, "2023-05-02", 30, name="later.csv")
    table = load(window(None), file=first)
    assert (table.start, at(table.columns["price"], 3)) == (pd.Timestamp("2023-04-30 22:00Z"), [3])
    with pytest.raises(InputError, match=r"run\.start"):
        load_tables({"a": DataSpec(file=first), "b": DataSpec(file=later)}, window(None))


def test_a_replacing_file_needs_no_mapping_and_is_converted(tmp_path):
    table = load(window(), file=hourly(tmp_path, hours=24, header="Spot (ct/kWh)"), **PRICES)
    assert at(table.columns["price"], 2.5) == pytest.approx([20])
    assert not table.generated


def test_another_currency_needs_an_exchange_rate(tmp_path):
    path = hourly(tmp_path, hours=24, header="nok_kwh")
    with pytest.raises(InputError, match=r"NOK/kWh.*EUR/MWh.*data\.exchange_rate"):
        load(window(), file=path, **PRICES)
    assert at(load(window(), file=path, exchange_rate=0.1, **PRICES).columns["price"], 2) == pytest.approx(
        [200]
    )


@pytest.mark.parametrize(
    "content",
    ["Prices in NOK/kWh\ntime,NO1\n0,1\n", "time,price,currency\n0,1,NOK\n", "time,SpotPriceNOK\n0,1\n"],
)
def test_a_currency_is_seen_wherever_the_file_states_it(tmp_path, content):
    with pytest.raises(InputError, match="exchange_rate"):
        load(window(), file=write(tmp_path, content), **PRICES)


def test_a_price_per_kwh_without_a_currency_is_still_converted(tmp_path):
    table = load(window(), file=hourly(tmp_path, hours=24, header="price_per_kwh"), **PRICES)
    assert at(table.columns["price"], 2) == [2000]
    assert "EUR/kWh" in table.notes[0]


def test_of_several_columns_one_must_be_chosen(tmp_path):
    path = write(tmp_path, "time,NO1,NO2\n0,1,2\n3600,1,2\n")
    with pytest.raises(InputError, match=r"NO1, NO2.*data\.column"):
        load(window(), file=path, **PRICES)
    assert at(load(window(), file=path, column="no2", **PRICES).columns["price"], 0) == [2]
    with pytest.raises(InputError, match="Did you mean"):
        load(window(), file=path, columns={"price": "NO3"})


def test_what_a_replacing_file_lacks_stays_generated_and_says_so(tmp_path):
    table = load(window(), file=hourly(tmp_path, hours=24, header="Load [kW]"), **DEMAND)
    assert [at(column, 3) for column in table.columns.values()] == [[3000], [2]]
    assert table.generated
    assert "electricity generated" in table.origin


def test_energy_in_each_interval_becomes_power(tmp_path):
    path = write(tmp_path, "time,cooling [kWh]\n0,1\n900,2\n1800,1\n")
    assert at(load(window(), file=path, **DEMAND).columns["cooling"], 0.375) == pytest.approx([8000])


def test_a_unit_of_another_kind_is_refused(tmp_path):
    with pytest.raises(InputError, match="different things"):
        load(window(), file=hourly(tmp_path, hours=24, header="T [°C]"), **DEMAND)


@pytest.mark.parametrize("header", ["POWER", "Power [kW]", "power_kw"])
def test_headers_take_the_scenarios_spelling(tmp_path, header):
    specs = {"site": DataSpec(file=hourly(tmp_path, hours=24, header=header))}
    assert list(load_tables(specs, window(), ["site.power"])["site"].columns) == ["power"]


def test_a_wrong_key_suggests_the_nearest():
    with pytest.raises(ValidationError, match="Did you mean 'repeat'"):
        DataSpec(file="a.csv", repaet=True)


@pytest.mark.parametrize(
    ("name", "column", "mean"),
    [
        ("ES_2023_hourly.csv", {"unit": "EUR/MWh"}, 87.10),
        ("MIBEL_day_ahead_20230101_20260311.csv", {"unit": "EUR/MWh", "aliases": ["Spain"]}, 87.10),
        ("NO1_2023_hourly.csv", {"unit": "NOK/MWh"}, 761),
    ],
)
def test_market_files_give_their_published_means(real_data, name, column, mean):
    table = load(
        window(days=365), file=real_data / "prices" / name, **PRICES | {"columns": {"price": column}}
    )
    assert np.mean(at(table.columns["price"], *range(8760))) == pytest.approx(mean, rel=5e-4)
