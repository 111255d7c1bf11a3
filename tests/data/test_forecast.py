"""Perfect forecasts, and the statistics and bounds of imperfect ones."""

import numpy as np
import pytest

from orchestrator.data import DataSpec, Forecaster, load_tables
from orchestrator.errors import InputError
from tests.data.samples import DAY, HOUR, hourly, window
from tests.data.test_generators import PLANE, WEATHER


@pytest.fixture(scope="module")
def tables():
    return load_tables({"weather": DataSpec(**WEATHER), "roof": PLANE}, window(days=365))


def forecaster(tables, error=None, seed=0):
    return Forecaster(tables, {"weather": DataSpec(forecast_error=error, **WEATHER), "roof": PLANE}, seed)


def test_a_perfect_forecast_is_the_data_or_its_mean(tmp_path):
    specs = {"spot": DataSpec(file=hourly(tmp_path, hours=24))}
    ahead = Forecaster(load_tables(specs, window()), specs, 0)
    assert ahead.forecast(["spot.price"], HOUR, HOUR, 3).tolist() == [[1], [2], [3]]
    assert ahead.forecast(["spot.price"], 0, 2 * HOUR, 2, samples=4).tolist() == [[0.75], [2.75]]
    with pytest.raises(InputError, match="repeat"):
        ahead.forecast(["spot.price"], 0, HOUR, 48)
    with pytest.raises(InputError, match=r"Did you mean 'spot\.price'"):
        ahead.forecast(["spot.prise"], 0, HOUR, 1)


@pytest.mark.parametrize("error", [0.2, "20%", {"temp_air": "2 K"}])
def test_the_error_grows_and_persists_like_an_ornstein_uhlenbeck_process(tables, error):
    wrong, right = forecaster(tables, error), forecaster(tables)
    asked = [(["weather.temp_air"], now, 6 * HOUR, 6) for now in np.arange(700) * 12 * HOUR]
    errors = np.array([(wrong.forecast(*question) - right.forecast(*question))[:, 0] for question in asked])
    assert errors.std(axis=0) == pytest.approx(2 * np.sqrt(1 - np.exp(-2.0 * np.arange(6))), rel=0.1)
    assert np.corrcoef(errors[:, 4], errors[:, 5])[0, 1] == pytest.approx(np.exp(-1), abs=0.1)
    assert abs(errors.mean()) < 0.2


def test_the_same_seed_gives_the_same_forecast(tables):
    first, again, other = (
        forecaster(tables, 0.1, seed).forecast(["weather.temp_air"], DAY, HOUR, 24) for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("error", [1.5, {"ghi": "400 W/m2"}])
def test_the_sun_is_never_negative_and_never_shines_at_night(tables, error):
    wrong, right = (
        forecaster(tables, size).forecast(["weather.ghi"], 0, HOUR, 8000) for size in (error, None)
    )
    assert not np.array_equal(wrong, right)
    assert 0 <= wrong.min() <= wrong.max() < 1100
    assert not wrong[right == 0].any()


def test_what_is_generated_from_the_weather_shares_its_error(tables):
    question = (["weather.ghi", "roof.pv", "roof.aoi"], 70 * DAY, HOUR, 14)
    ratio = forecaster(tables, 0.1).forecast(*question)[-1] / forecaster(tables).forecast(*question)[-1]
    assert ratio[0] != 1
    assert ratio.tolist() == pytest.approx([ratio[0], ratio[0], 1])


@pytest.mark.parametrize("error", ["2 K", "much", {"temp": 0.1}])
def test_an_error_that_does_not_fit_is_refused(tables, error):
    with pytest.raises(InputError, match="forecast_error"):
        forecaster(tables, error)
