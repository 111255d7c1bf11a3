"""The weather, price and soil files of a network design."""

import numpy as np
import pandas as pd
import pytest

from orchestrator.errors import InputError
from orchestrator.planning.demands import Demands
from orchestrator.planning.files import read_conditions
from orchestrator.planning.network import load_parameters
from orchestrator.planning.network.conditions import hourly_conditions

HOURS = pd.date_range("2023-10-29", periods=48, freq="h", tz="UTC", name="time")


@pytest.fixture
def conditions(tmp_path):
    def read(settings=None, **frames):
        frames = {"weather": pd.DataFrame({"time": HOURS, "T2m": 9.0, "poa_global": 100.0})} | frames
        for name, frame in frames.items():
            frame.to_csv(tmp_path / f"{name}.csv", index=False)
        demands, notes = Demands.checked(pd.Series(1.0, HOURS), pd.Series(1.0, HOURS)), []
        paths = {name: tmp_path / f"{name}.csv" for name in frames}
        found = read_conditions(demands, **paths, settings=settings, notes=notes)
        return hourly_conditions(HOURS, **found, parameters=load_parameters({}), notes=notes), notes

    return read


def test_a_price_file_takes_the_settings_that_its_messages_name(conditions):
    local = HOURS.tz_convert("Europe/Oslo").tz_localize(None)
    prices = pd.DataFrame({"time": local, "spot [NOK/kWh]": np.arange(48.0)})
    with pytest.raises(InputError, match=r"--read prices\.timezone"):
        conditions(prices=prices)
    frame, _ = conditions({"prices.timezone": "Europe/Oslo", "prices.exchange_rate": 0.1}, prices=prices)
    assert frame["price"].tolist() == pytest.approx(100 * np.arange(48))


def test_prices_that_look_like_those_of_a_kwh_are_pointed_out(conditions):
    prices = pd.DataFrame({"time": HOURS, "price": 0.12})
    assert "prices.unit=EUR/kWh" in conditions(prices=prices)[1][0]
    assert conditions({"prices.unit": "EUR/kWh"}, prices=prices)[0]["price"].tolist() == [120] * 48


@pytest.mark.parametrize(("every", "count", "expected"), [("D", 365, [301, 302]), ("MS", 12, [9, 9])])
def test_daily_and_monthly_soil_temperatures_are_held(conditions, every, count, expected):
    dates = pd.date_range("2021-01-01", periods=count, freq=every)
    frame, _ = conditions(soil=pd.DataFrame({"date": dates, "T": np.arange(count) / 10}))
    assert frame["soil"].tolist() == pytest.approx(np.repeat(expected, 24) / 10)


def test_rows_without_stamps_beside_demands_from_mid_year_are_pointed_out(conditions):
    assert "taken to start with the demands" in conditions(soil=pd.DataFrame({"soil": [9.5] * 48}))[1][0]
