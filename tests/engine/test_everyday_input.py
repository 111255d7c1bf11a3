"""Ordinary spellings that are taken, and ordinary slips that are pointed out."""

import pandas as pd
import pytest

from orchestrator import Controller, Input, InputError, Parameter, PythonPlant, RunError, RunWarning, simulate
from tests.engine.plants import Meter, scenario


class Room(PythonPlant):
    TStart = Parameter(293.15, unit="K")
    band = Parameter(2.0, unit="K")
    TOut = Input(273.15, unit="K")

    def step(self, time, size):
        pass


Grid = type("Grid", (Meter,), {f"a[{i},{j}]": Input(1.0) for j in (1, 2, 3) for i in (1, 2)})


def test_celsius_for_a_parameter_in_kelvin_is_pointed_out():
    run = scenario({"r": {"class": Room}})
    with pytest.warns(RunWarning, match=r"'r\.TStart' is in K, and was given 20"):
        simulate(run, overrides={"r.TStart": 20})
    assert not simulate(run, overrides={"r.TStart": "20 K", "r.band": 5}).warnings


def test_celsius_without_a_unit_for_an_input_in_kelvin_is_pointed_out():
    data = {"d": {"frame": pd.DataFrame({"time": [0, 10], "outside": [-5, 3]})}}
    run = scenario({"r": {"class": Room}}, data=data, connections={"r.TOut": "d.outside"})
    with pytest.warns(RunWarning, match="gets at most 3"):
        simulate(run)
    assert simulate(run, overrides={"d.unit": "degC"}).signals["r.TOut"].iloc[0] == 268.15
    with pytest.warns(RunWarning, match="is 1000% of the value"):
        simulate(run, overrides={"d.unit": "degC", "d.forecast_error": 10})


def test_a_controller_reads_and_commands_whole_arrays():
    run = scenario({"g": {"class": Grid, "inputs": {"u": 0}}})
    signals = simulate(run, lambda obs: {"g.a": obs["g.a"] + [[1, 2, 3], [4, 5, 6]]}).signals
    assert signals.loc[1, ["g.a[1,3]", "g.a[2,1]"]].tolist() == [7, 9]
    with pytest.raises(RunError, match=r"'g\.a' is an array of 6 values"):
        simulate(run, lambda obs: {"g.a": [1, 2]})


def test_a_run_may_keep_a_fixed_offset_from_utc():
    result = simulate(scenario(run={"start": "2023-07-01", "timezone": "UTC+1"}))
    assert result.start == pd.Timestamp("2023-06-30 23:00Z")


def test_failing_statistics_do_not_cost_the_result():
    class Forgetful(Controller):
        def step(self, obs):
            return {"m.u": 2}

        def statistics(self):
            return self.counts

    with pytest.warns(RunWarning, match="statistics of controller 'Forgetful' failed"):
        assert simulate(scenario(kpis={"e": {"change": "m.E"}}), Forgetful()).kpis == {"e": 20}


def test_a_controller_file_named_as_on_windows_that_exits_is_an_error(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "code").mkdir()
    (tmp_path / "code" / "script.py").write_text("import sys\nsys.exit()")
    with pytest.raises(InputError, match="cannot be imported: SystemExit"):
        simulate(scenario(controllers={"c": {"class": "code\\script.py:C"}}))


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"run.end": "2023-01-02"}, "'duration'"),
        ({"run.duration": "1y"}, "365d"),
        ({"c.gain": 1}, "controller.gain"),
    ],
)
def test_a_wrong_key_points_to_the_right_one(overrides, message):
    with pytest.raises(InputError, match=message):
        simulate(scenario(controllers={"c": {"class": lambda obs: None}}), overrides=overrides)


def test_tables_are_no_scenario():
    with pytest.raises(InputError, match=r"Scenario\(\*\*tables\)"):
        simulate({"run": {}})


def test_a_filled_gap_shows_in_the_result():
    frame = pd.DataFrame({"time": [0, 5, 10], "P": [1, None, 3]})
    run = scenario(data={"d": {"frame": frame, "max_gap": 5}}, connections={"m.u": "d.P"})
    assert "gaps in 'P' were filled" in simulate(run).notes[0]
