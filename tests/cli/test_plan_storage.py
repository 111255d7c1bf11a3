import json

import pandas as pd
import pytest

# Each day: 100 kW of surplus from 08:00 to 16:00, and a demand from 18:00 to 22:00 that grows by 50 kW a day.
HOURS = pd.date_range("2023-04-26", periods=240, freq="h", name="time")
EVENINGS = (HOURS.hour >= 18) & (HOURS.hour < 22)
SITE = pd.DataFrame(
    {
        "cooling [kW]": EVENINGS * 50.0 * (HOURS.dayofyear - HOURS.dayofyear[0] + 1),
        "pv [MW]": ((HOURS.hour >= 8) & (HOURS.hour < 16)) * 0.13,
        "load [kW]": 30.0,
        "price [EUR/MWh]": 100.0,
    },
    index=HOURS,
)


@pytest.fixture
def plan(tmp_path, command):
    def run(*options, site=SITE, **saving):
        site.to_csv(tmp_path / "site.csv", **saving)
        status, out, err = command("plan", "storage", tmp_path / "site.csv", "--json", *options)
        return json.loads(out) if status == 0 else (status, err)

    return run


def test_sizes_follow_from_the_evenings_and_the_days_surplus(plan):
    cooling = plan("--tank", 400, "--battery", 200, "--coverage", 0.5)["cooling"]
    assert (cooling["cycles"], cooling["size_kwh"]) == (10, pytest.approx(1000))
    assert cooling["tank_for_coverage"]["tank_gross_kwh"] == pytest.approx(1000 / 0.85)
    assert cooling["battery_for_coverage"]["battery_gross_kwh"] == pytest.approx(1000 / 2.5 / 0.9)
    assert [cooling[key]["coverage"] for key in ("tank", "battery", "both")] == [0.2, 0.2, 0.4]
    assert plan("--coverage", 1)["cooling"]["size_kwh"] == pytest.approx(800 * 0.9 * 2.5)


def test_each_season_has_its_months_and_its_efficiency(plan):
    both = SITE.assign(**{"heating [kW]": SITE["cooling [kW]"]})
    found = plan(
        "--cooling-months", "5-10", "--heating-months", "11-4", "--cop", 4, "--coverage", 1, site=both
    )
    assert (found["cooling"]["cycles"], found["heating"]["cycles"]) == (5, 5)
    assert found["heating"]["battery_for_coverage"]["battery_kwh"] == pytest.approx(1000 / 4)


def test_a_season_without_cycles_is_noted_and_does_not_stop_the_other(plan):
    found = plan(site=SITE.assign(**{"heating [kW]": 0.0}))
    assert "heating" not in found
    assert "Heating: There is no cycle" in found["notes"][0]


def test_hours_over_the_export_limit_fall_with_the_battery(plan):
    rows = plan("--export-limit", 60, "--battery", 272)["over_export_limit"]
    assert [row["hours"] for row in rows[:5]] == [80, 60, 40, 20, 0]


def test_prices_bring_the_dispatch_and_its_files(plan, tmp_path):
    options = ("--price", "price", "--tank", 0, "--battery", 80, "--pump-share", 0, "--out", tmp_path / "out")
    dispatch = plan(*options)["dispatch"]
    assert dispatch["cost_without_storage"] == pytest.approx(11000 / 2.5 * 0.1)
    assert (dispatch["saving"], dispatch["currency"]) == (pytest.approx(10 * 80 * 0.1), "EUR")
    assert len(pd.read_csv(tmp_path / "out/schedule.csv")) == 240
    assert (tmp_path / "out/report.html").read_text("utf-8").count("<img") == 3


def test_a_file_without_time_stamps_or_with_gaps_elsewhere_gives_the_same(plan):
    assert plan(index=False)["cooling"] == plan(site=SITE.assign(remark=[None, 1] * 120))["cooling"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--cooling", "coling"], "'cooling'"),
        (["--surplus", "pv", "--load", "load"], "either --surplus"),
        (["--heating", "load"], "two different things"),
        (["--coverage", 80], "at most 1"),
        (["--cooling-months", "May"], "5-10"),
        (["--cooling-months", "8"], "no cycle"),
        (["--nonlinear"], "--price"),
        (["--price", "price", "--price-unit", "EUR/kWh"], "header names EUR/MWh"),
    ],
)
def test_unclear_requests_are_refused(plan, options, message):
    status, said = plan(*options)
    assert status == 2
    assert message in said
