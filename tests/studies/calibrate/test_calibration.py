"""A room under constant heat, at 0 °C outside: T = Q/UA + (20 - Q/UA) exp(-UA t / C)."""

import json
import math

import numpy as np
import pandas as pd
import pytest

from orchestrator import InputError, RunError, RunWarning, Scenario, calibrate, solve
from orchestrator.studies.calibrate.metrics import metric_rows

pytestmark = pytest.mark.usefixtures("in_process")

UA, C, Q, DAYS = 130.0, 6e6, 4000.0, 4
BOTH = {"room.UA": (50, 400), "room.C": (1e5, 1e9)}
ROOM = """
run = { start = "2023-01-09", timezone = "Europe/Oslo", duration = "4d", step = "15min" }
plants.room = { model = "House.Room", sources = ["House.mo"], inputs = { TOut = 273.15, QHeat = 4000 } }
kpis.end = { final = "room.T", unit = "degC" }
kpis.heat = { integral = "room.QHeat", unit = "kWh" }
"""


@pytest.fixture
def room(house):
    house.write_text(ROOM)
    return house


def celsius(seconds, ua=UA):
    return Q / ua + (20 - Q / ua) * np.exp(-ua * np.asarray(seconds) / C)


def measured(noise=0.0, header="T [degC]"):
    """Stamped in UTC, and from before the run's start to past its end."""
    seconds = np.arange(-6, DAYS * 48 + 6) * 1800.0
    values = celsius(seconds) + noise * np.random.default_rng(1).standard_normal(len(seconds))
    return pd.DataFrame(
        {header: values}, pd.Timestamp("2023-01-08 23:00Z") + pd.to_timedelta(seconds, unit="s")
    )


def test_known_parameters_are_recovered_from_a_noisy_file_with_gaps(room, command, tmp_path):
    frame = measured(noise=0.1)
    frame.iloc[20:23] = np.nan
    frame.drop(frame.index[60:70]).to_csv(file := tmp_path / "measured.csv", index_label="time")
    fit = ["--fit", "room.UA=50:400", "--fit", "room.C=1e5:1e9", "--series", "room.T=T"]
    status, out, _ = command(
        "calibrate", room, *fit, "--measurements", file, "--json", "--out", tmp_path / "out"
    )
    found = json.loads(out)
    assert status == 0
    assert found["warnings"] == ["'T' has gaps or cells that are no number, 2 in all. They are left out."]
    for key, truth in (("room.UA", UA), ("room.C", C)):
        estimate = found["estimates"][key]
        assert abs(estimate["value"] - truth) < 3 * estimate["standard_error"] < 0.03 * truth
    metrics = pd.DataFrame(found["metrics"]).set_index(["period", "resolution"])
    assert list(metrics["count"]) == [144 - 13, 72 - 6, 3, 49, 25, 1]
    assert metrics["rmse"]["fitted", "measured"] == pytest.approx(0.1, rel=0.2)
    assert metrics["rmse"]["held out", "measured"] == pytest.approx(0.1, rel=0.2)
    assert metrics["r2"]["fitted", "hourly"] > 0.99
    assert (tmp_path / "out" / "report.html").read_text().count("data:image/png") == 2


def test_the_held_out_period_does_not_steer_the_fit(room):
    frame = measured()
    frame.loc["2023-01-11 23:00Z":] += 5
    result = calibrate(room, BOTH, frame, {"room.T": "T"}, holdout="1d")
    assert result.parameters == pytest.approx({"room.UA": UA, "room.C": C}, rel=1e-3)
    assert list(result.metrics.query("period == 'held out'")["rmse"]) == pytest.approx([5] * 3, rel=1e-3)


def test_rows_that_are_means_are_set_against_the_models_means(room):
    begins = np.arange(DAYS * 4) * 21600.0
    means = [celsius(begin + np.linspace(0, 21600, 2001)).mean() for begin in begins]
    frame = pd.DataFrame({"time": begins, "T": means})
    result = calibrate(room, BOTH, frame, {"room.T": "T"}, means=True, read={"units": {"room.T": "degC"}})
    assert result.parameters == pytest.approx({"room.UA": UA, "room.C": C}, rel=1e-3)
    assert set(result.metrics["resolution"]) == {"measured", "daily"}


def test_energy_in_each_row_is_set_against_a_power(room):
    frame = pd.DataFrame({"heat [kWh]": [70.0, 74, 74, 70]}, pd.date_range("2023-01-09", periods=4))
    with pytest.warns(RunWarning):
        result = calibrate(room, {"room.QHeat": (0, 8000)}, frame, {"room.QHeat": "heat"}, holdout=0)
    assert result.parameters["room.QHeat"] == pytest.approx(3000, rel=1e-4)


def test_totals_are_fitted_in_the_units_given(room):
    end = float(celsius(DAYS * 86400))
    totals = {"heat": "0.384 MWh", "end": f"{end + 273.15} K"}
    result = calibrate(
        room,
        {"room.UA": (50, 400), "room.QHeat": (0, 8000)},
        totals=totals,
        overrides={"room.C": C, "room.QHeat": 1000},
    )
    assert result.parameters == pytest.approx({"room.UA": UA, "room.QHeat": Q}, rel=1e-3)


def test_a_fit_with_a_thermostat_in_the_loop_follows_the_trend_and_says_so(room):
    room.write_text(ROOM + 'controllers.thermostat.class = "strategies.py:Thermostat"')
    # Held at 21 °C against 0 °C, the room takes 21 K times UA, give or take a switching.
    days = pd.DataFrame({"heat [kWh]": 21 * UA * 12 / 1000 * np.array([1.01, 0.99] * 4)})
    days.index = pd.date_range("2023-01-09", periods=8, freq="12h")
    with pytest.warns(RunWarning) as issued:
        result = calibrate(
            room, {"room.UA": (50, 400)}, days, {"room.QHeat": "heat"}, overrides={"run.warmup": "1d"}
        )
    assert any("results jump" in str(warning.message) for warning in issued)
    assert result.parameters["room.UA"] == pytest.approx(UA, rel=0.025)


def test_a_parameter_on_its_bound_is_reported(room):
    with pytest.warns(RunWarning, match="'room.UA' ended on its lower bound"):
        result = calibrate(
            room, {"room.UA": (135, 400)}, measured(), {"room.T": "T"}, overrides={"room.C": C}
        )
    assert result.estimates["remark"]["room.UA"] == "on lower bound"


def test_parameters_that_stand_in_for_each_other_are_reported(room):
    # Scaling UA, C and Q alike changes nothing. The start temperature is not part of that.
    bounds = BOTH | {"room.QHeat": (1000, 8000), "room.T_start": (280, 300)}
    with pytest.warns(RunWarning, match="can make up for"):
        result = calibrate(room, bounds, measured(noise=0.01), {"room.T": "T"})
    assert ["not identifiable" in remark for remark in result.estimates["remark"]] == [
        True,
        True,
        True,
        False,
    ]


def test_a_parameter_without_effect_is_reported(room):
    with pytest.warns(RunWarning, match="'room.UA' cannot be identified: it has no effect"):
        result = calibrate(room, {"room.UA": (50, 400), "room.QHeat": (0, 8000)}, totals={"heat": 96})
    assert result.parameters["room.QHeat"] == pytest.approx(1000, rel=1e-4)


def test_a_fit_that_runs_out_says_so_and_exits_with_1(room, command, tmp_path):
    status, _, errors = command(
        "calibrate",
        room,
        "--fit",
        "room.UA=50:400",
        "--total",
        "end=30",
        "--max-runs",
        2,
        "--out",
        tmp_path / "out",
    )
    assert status == 1
    assert "not settled after 2 runs" in errors


@pytest.mark.parametrize(
    ("frame", "series", "message"),
    [
        (measured(header="T"), {"room.T": "T"}, "too cold"),
        (measured(header="T [kg]"), {"room.T": "T"}, "does not fit"),
        (measured(), {"room.T": "indoor"}, "no column 'indoor'"),
        (measured(), {"room.t_": "T"}, "Did you mean 'room.T'"),
        (measured().shift(30, "D"), {"room.T": "T"}, "fewer than two values within the run"),
    ],
)
def test_measurements_that_do_not_fit_are_refused(room, frame, series, message):
    with pytest.raises(InputError, match=message):
        calibrate(room, BOTH, frame, series)


def test_metrics_follow_their_definitions_on_local_days():
    hours = np.arange(60)
    pairs = pd.DataFrame({"measured": np.where(hours < 12, 10.0, 20.0), "period": "fitted"}, hours * 3600.0)
    pairs["simulated"] = pairs["measured"] - np.where(hours < 12, 3, 0)
    rows = {
        row["resolution"]: row
        for row in metric_rows("s", pairs, None, pd.Timestamp("2023-06-01 12:00", tz="Europe/Oslo"))
    }
    figures = ["count", "r2", "cv_rmse", "nmbe"]
    assert [rows["hourly"][name] for name in figures] == pytest.approx(
        [60, 1 - 1.8 / 16, 100 * 1.8**0.5 / 18, 60 / 18]
    )
    assert [rows["daily"][name] for name in figures] == pytest.approx([3, 1 - 27 / 200, 6 * 3**0.5, 6])


def test_one_parameter_is_solved_for_a_target(room, command, tmp_path):
    target = f"end={celsius(DAYS * 86400, ua=170)}"
    status, out, _ = command(
        "calibrate",
        room,
        "--fit",
        "room.UA=50:400",
        "--target",
        target,
        "--set",
        f"room.C={C}",
        "--json",
        "--out",
        tmp_path / "out",
    )
    assert status == 0
    assert json.loads(out)["parameters"]["room.UA"] == pytest.approx(170, rel=2e-4)


def test_a_target_out_of_reach_is_an_error_that_gives_the_reach(box):
    with pytest.raises(RunError, match="between 2 and 42"):
        solve(box, "box.a", (0, 4), "y", 50)


def test_a_target_is_found_where_the_kpi_turns_or_a_bound_fails(box):
    hill = {"kpis.hill": {"expression": "y * (44 - y)"}}
    assert solve(box, "box.a", (0, 4), "hill", 300, overrides=hill).parameters["box.a"] == pytest.approx(
        2 - math.sqrt(184) / 10, rel=1e-3
    )
    with pytest.warns(RunWarning, match="box.a=-.* failed"):
        assert solve(box, "box.a", (-1, 4), "y", 25).parameters["box.a"] == pytest.approx(2.3)


def test_a_jump_across_the_target_is_not_called_a_solution(box):
    with pytest.warns(RunWarning, match="jumps across"):
        result = solve(box, "box.a", (0, 4), "over", 0.4, overrides={"kpis.over": {"final": "box.y > 15"}})
    assert not result.converged


def test_a_whole_number_is_solved_to_the_nearest(tmp_path):
    (source := tmp_path / "Field.mo").write_text(
        "model Field parameter Integer n = 5; output Real y = 3.0 * n; end Field;"
    )
    field = Scenario(
        run={"duration": 1, "step": 1},
        plants={"f": {"model": "Field", "sources": [source]}},
        kpis={"y": {"final": "f.y"}},
    )
    with pytest.warns(RunWarning, match="whole numbers"):
        result = solve(field, "f.n", (1, 200), "y", 100, compiler="embedded")
    assert (result.parameters, result.converged) == ({"f.n": 33}, True)
