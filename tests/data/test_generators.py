"""Generated weather and prices, the sun on a plane, and users' own generators."""

from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest

from orchestrator.data import DataSpec, load_tables
from orchestrator.errors import InputError
from tests.data.samples import DAY, HOUR, at, epw, hourly, load, window

TEMPERATURE = [-3, -3, 1, 5, 11, 15, 17, 16, 12, 6, 1, -2]
IRRADIATION = [0.3, 0.9, 2.2, 3.6, 5.0, 5.5, 5.1, 3.8, 2.4, 1.1, 0.4, 0.2]
WEATHER = {
    "generator": "orchestrator.data.synthetic:weather",
    "options": {"latitude": 60, "longitude": 10.7, "temperature": TEMPERATURE, "irradiation": IRRADIATION},
}
PRICES = {"generator": "orchestrator.data.synthetic:prices", "options": {"monthly": list(range(10, 130, 10))}}
PLANE = DataSpec(generator="orchestrator.data.solar:plane", needs=["weather"], options={"tilt": 35})
YEAR = np.arange(8760) * HOUR


def monthly(column):
    return pd.Series(column.sample(YEAR)).groupby(pd.date_range("2023", periods=8760, freq="h").month).mean()


def doubled(request, factor=2):
    return pd.DataFrame({"twice": factor * request.sample("source.price")}, index=request.index)


def test_generated_weather_has_the_given_means_and_no_sun_at_night():
    table = load(window(days=365, zone="UTC"), **WEATHER)
    assert monthly(table.columns["temp_air"]).tolist() == pytest.approx(TEMPERATURE, abs=0.01)
    assert (monthly(table.columns["ghi"]) * 24 / 1000).tolist() == pytest.approx(IRRADIATION)
    assert not table.columns["ghi"].sample(np.arange(365) * DAY).any()
    assert table.generated
    assert table.origin.startswith("generated")


def test_generated_prices_have_the_given_means():
    price = load(window(days=365, zone="UTC"), **PRICES).columns["price"]
    assert monthly(price).tolist() == pytest.approx(PRICES["options"]["monthly"])


def test_prices_can_be_the_same_every_year():
    price = load(window(days=400), **PRICES | {"options": {"monthly": 50, "year": 2023}}).columns["price"]
    assert at(price, *range(48)) == at(price, *range(8760, 8808))


@pytest.mark.parametrize(("keys", "name"), [(WEATHER, "temp_air"), (PRICES, "price")])
def test_an_hours_value_depends_on_the_seed_but_not_on_the_run(keys, name):
    short = at(load(window("2024-01-03"), **keys).columns[name], 5)
    assert at(load(window("2023-11-01", days=90), **keys).columns[name], 63 * 24 + 5) == short
    assert at(load(window("2024-01-03", seed=1), **keys).columns[name], 5) != short


def test_irradiation_in_a_wrong_unit_is_refused():
    with pytest.raises(InputError, match="kWh/m² a day"):
        load(window(), **WEATHER | {"options": WEATHER["options"] | {"irradiation": 80}})


def test_the_plane_follows_a_replacing_weather_file_and_agrees_with_pvlib():
    path = Path(pvlib.__file__).parent / "data/723170TYA.CSV"
    specs = {"weather": DataSpec(file=path, **WEATHER), "roof": PLANE}
    ours = load_tables(specs, window(days=365, zone="Etc/GMT+5"))["roof"].columns
    data, site = pvlib.iotools.read_tmy3(path, coerce_year=2023)
    data.index -= pd.Timedelta("30min")
    sun = pvlib.solarposition.get_solarposition(data.index, site["latitude"], site["longitude"])
    extra = pvlib.irradiance.get_extra_radiation(data.index)
    theirs = pvlib.irradiance.get_total_irradiance(
        35,
        180,
        sun.apparent_zenith,
        sun.azimuth,
        data.dni,
        data.ghi,
        data.dhi,
        extra,
        albedo=0.2,
        model="haydavies",
    )["poa_global"].to_numpy()
    high = sun.apparent_zenith.to_numpy() < 70
    assert ours["poa_global"].sample(YEAR).sum() == pytest.approx(theirs.sum(), rel=0.005)
    assert ours["poa_global"].sample(YEAR)[high] == pytest.approx(theirs[high], rel=0.02)
    assert 0.75 < 1000 * ours["pv"].sample(YEAR).sum() / theirs.sum() < 0.86


def test_a_plain_weather_file_keeps_the_site_and_gets_its_own_direct_sun(tmp_path):
    path = hourly(tmp_path, hours=24, header="GHI")
    tables = load_tables({"weather": DataSpec(file=path, **WEATHER), "roof": PLANE}, window())
    assert "dni" not in tables["weather"].columns
    assert at(tables["roof"].columns["poa_global"], 12) == pytest.approx([12], rel=0.15)
    with pytest.raises(InputError, match=r"weather\.latitude"):
        load_tables({"weather": DataSpec(file=path), "roof": PLANE}, window())


def test_a_generated_table_is_complete_only_where_its_source_is(tmp_path):
    specs = {
        "derived": DataSpec(generator=f"{__name__}:doubled", needs=["source"]),
        "source": DataSpec(file=hourly(tmp_path, hours=24)),
    }
    twice = load_tables(specs, window(days=2))["derived"].columns["twice"]
    assert at(twice, 3) == [6]
    with pytest.raises(InputError, match=r"source\.repeat"):
        twice.require(0, 2 * DAY)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"options": {"factr": 3}}, "Did you mean 'factor'"),
        ({}, "needs"),
        ({"needs": ["data"]}, "circle"),
        ({"needs": ["wether"]}, "Did you mean 'weather'"),
    ],
)
def test_a_generator_that_is_set_up_wrongly_is_refused(tmp_path, keys, message):
    specs = {
        "data": DataSpec(generator=f"{__name__}:doubled", **keys),
        "weather": DataSpec(file=epw(tmp_path, 1)),
    }
    with pytest.raises(InputError, match=message):
        load_tables(specs, window())
