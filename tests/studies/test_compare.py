import json

import pandas as pd
import pytest

from orchestrator import InputError, RunWarning, compare, load_result, simulate
from tests.engine.plants import scenario

SHORT = {"run.duration": "3d", "run.step": "15min"}


def test_each_controller_runs_under_each_case(house):
    comparison = compare(house, cases=["base", "insulated"], overrides=SHORT)
    assert list(comparison.kpis.index) == [
        f"{c}, {k}" for c in ("thermostat", "preheat") for k in ("base", "insulated")
    ]
    alone = simulate(house, "preheat", case="insulated", overrides=SHORT)
    assert comparison.kpis.loc["preheat, insulated"].to_dict() == alone.kpis


def test_a_single_case_is_set_against_the_scenario_itself(house):
    heat = compare(house, ["thermostat"], ["insulated"], overrides=SHORT).kpis["heat"]
    assert heat["insulated"] / heat["base"] == pytest.approx(150 / 200, abs=0.03)


def test_a_wrong_name_is_refused_before_any_run(house, tmp_path):
    with pytest.raises(InputError, match="Did you mean 'preheat'"):
        compare(house, ["thermostat", "preheet"], out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_failed_run_does_not_stop_the_others(tmp_path):
    controllers = {"../bad": lambda obs: 1 / 0, "good": lambda obs: {"m.u": 2}}
    with pytest.warns(RunWarning, match="bad failed"):
        compare(scenario(kpis={"energy": {"change": "m.E"}}), controllers, out=tmp_path)
    summary = pd.read_csv(tmp_path / "summary.csv", index_col="run")
    assert summary["status"].to_dict() == {"good": "ok", "../bad": "failed"}
    assert summary.loc["good", "energy"] == 20
    assert load_result(tmp_path / "_bad").status == "unfinished"
    assert "ZeroDivisionError" in (tmp_path / "report.html").read_text("utf-8")


def test_the_command_writes_one_report_and_a_folder_a_run(command, house, tmp_path):
    out = tmp_path / "out"
    status, printed, _ = command(
        "compare", house, "--set", "run.duration=3d", "--out", out, "--json", "--no-isolate"
    )
    assert status == 0
    assert json.loads(printed)["kpis"] == {
        name: load_result(out / name).kpis for name in ("thermostat", "preheat")
    }
    page = (out / "report.html").read_text("utf-8")
    assert all(
        part in page for part in ("difference", "Duration curves", "Daily energy", "call time", "generated")
    )
