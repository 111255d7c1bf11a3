import numpy as np
import pandas as pd
import pytest

from orchestrator.errors import InputError
from orchestrator.planning.demands import Demands
from orchestrator.planning.network import Parameters
from orchestrator.planning.network.conditions import hourly, hourly_conditions

TWO_DAYS = pd.date_range("2024-02-28", periods=48, freq="h", tz="Europe/Berlin")


def conditions(weather, index=TWO_DAYS, notes=None):
    return hourly_conditions(index, weather, None, None, Parameters(), [] if notes is None else notes)


def clock(index):
    """Weather whose temperature tells the day and the hour."""
    return pd.DataFrame({"temp_air": index.day + index.hour / 100, "ghi": 0.0}, index)


def test_dated_weather_is_matched_by_the_instant():
    weather = clock(pd.date_range("2024-02-20", "2024-03-05", freq="30min", tz="UTC"))
    assert conditions(weather)["air"].tolist()[:2] == pytest.approx([27.23, 28.0])


def test_another_years_weather_is_matched_by_the_calendar_and_says_so():
    notes = []
    air = conditions(clock(pd.date_range("2023", periods=8760, freq="h", tz="Etc/GMT-1")), notes=notes)["air"]
    assert air.iloc[[5, 29]].tolist() == pytest.approx([28.05, 28.05])
    assert "month, day and hour" in notes[0]


def test_pv_loses_yield_as_its_cells_warm():
    weather = pd.DataFrame({"temp_air": 20.0, "ghi": 1.0, "poa_global": 800.0}, TWO_DAYS)
    assert conditions(weather)["pv_yield"].iloc[0] == pytest.approx(0.8 * (1 - 0.003 * (44 - 25)))


@pytest.mark.parametrize(
    ("weather", "message"),
    [
        (clock(TWO_DAYS).assign(temp_air=283.0), "cannot be °C"),
        (clock(TWO_DAYS).assign(ghi=0.8), "not kW/m²"),
        (clock(TWO_DAYS).assign(ghi=9999), "cannot be W/m²"),
        (clock(TWO_DAYS).drop(columns="ghi"), "weather column 'ghi'"),
        (clock(TWO_DAYS).drop(TWO_DAYS[7]), "missing.*07:00"),
        (clock(TWO_DAYS[:30]), "neither covers"),
        (clock(TWO_DAYS[:30]).reset_index(drop=True), "30 rows for 48 hours"),
    ],
)
def test_bad_weather_is_refused(weather, message):
    with pytest.raises(InputError, match=message):
        conditions(weather)


def test_finer_demands_become_hourly_means():
    quarters = pd.Series(np.arange(96.0))
    assert hourly(Demands.checked(quarters, quarters, "15min"), []).heating.iloc[1, 0] == 5.5


@pytest.mark.parametrize(
    ("rows", "step", "message"), [(25, "1h", "whole days"), (7, "1d", "hourly or finer")]
)
def test_demands_that_make_no_design_days_are_refused(rows, step, message):
    ones = pd.Series(np.ones(rows))
    with pytest.raises(InputError, match=message):
        hourly(Demands.checked(ones, ones, step), [])
