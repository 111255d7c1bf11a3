import json

import numpy as np
import pandas as pd
import pytest

from orchestrator import InputError, RunWarning, sweep
from orchestrator.cli.options import parse_value
from orchestrator.cli.study_options import split_values
from orchestrator.studies.sweep.listing import read_points
from tests.studies.projects import diary

pytestmark = pytest.mark.usefixtures("in_process")


def test_a_grid_crosses_overrides_cases_and_controllers(box, command, tmp_path):
    varied = ["--vary", "box.a=1,3", "--vary", "case=base,high", "--vary", "controller=steady,counting"]
    status, out, _ = command("sweep", box, *varied, "--json", "--out", tmp_path / "out")
    table = pd.read_csv(tmp_path / "out" / "summary.csv")
    assert status == 0
    assert list(table)[:7] == ["box.a", "case", "controller", "y", "pid", "load", "status"]
    # 'counting' gives 2 only if its module's list starts empty in each run.
    assert list(table["y"]) == [a * u + b for a in (1, 3) for b in (2, 100) for u in (10, 2)]
    assert set(table["status"]) == {"ok"}
    assert [point["y"] for point in json.loads(out)["points"]] == list(table["y"])
    assert "data:image/png" in (tmp_path / "out" / "report.html").read_text()


def test_a_point_applies_after_the_case_and_the_settings(box):
    result = sweep(box, points=[{}, {"box.b": 7}], case="high", overrides={"box.a": 2, "box.b": 50})
    assert list(result.table["y"]) == [70, 27]


def test_a_latin_hypercube_has_one_point_in_each_slice_of_each_range(box):
    ranges = {"box.a": (0, 8), "controller.level": (10, 18)}
    table = sweep(box, ranges=ranges, samples=8, seed=3).table
    assert sorted(np.floor(table["box.a"])) == list(range(8))
    assert sorted(np.floor(table["controller.level"])) == list(range(10, 18))
    assert list(table["y"]) == list(table["box.a"] * table["controller.level"] + 2)
    assert sweep(box, ranges=ranges, samples=8, seed=3).table["y"].equals(table["y"])


def test_a_repeated_point_runs_once(box):
    assert list(sweep(box, {"box.a": [4, 5, 4]}).table["y"]) == [42, 52, 42]
    assert diary(box) == [4, 5]


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("box.aa=1,2", "Did you mean 'box.a'"),
        ("bux.a=1,2", "Did you mean 'box'"),
        ("run.durration=1,2", "Did you mean 'duration'"),
        ("site.fille=a,b", "Did you mean 'file'"),
        ("controller.levle=1,2", "Did you mean 'level'"),
        ("controller=steady,countin", "Did you mean 'counting'"),
        ("case=base,hihg", "Did you mean 'high'"),
        ("box.a=-1,-2", "must be between"),
        ("box.a=1,,2", "empty place"),
        ("box.a", "KEY=V1,V2"),
    ],
)
def test_bad_input_is_refused_before_any_point_runs(box, command, tmp_path, vary, message):
    status, _, errors = command(
        "sweep", box, "--vary", "box.b=1,2", "--vary", vary, "--out", tmp_path / "out"
    )
    assert (status, diary(box), (tmp_path / "out").exists()) == (2, [], False)
    assert message in errors


@pytest.mark.parametrize("vary", ["box.a=-1,1", "run.step=0.7,1", "site.file=absent.csv,site.csv"])
def test_a_bad_value_fails_only_its_point(box, command, tmp_path, monkeypatch, vary):
    monkeypatch.chdir(box.parent)
    status, _, errors = command("sweep", box, "--vary", vary, "--out", tmp_path / "out")
    table = pd.read_csv(tmp_path / "out" / "summary.csv")
    assert (status, list(table["status"]), table["y"][1]) == (1, ["failed", "ok"], 12)
    assert table["error"][0] in errors


def test_a_model_that_does_not_compile_is_not_tried_for_each_point(house, monkeypatch):
    attempts = []

    def refuse(*_, **options):
        attempts.append(options)
        raise InputError("a semicolon is missing")

    monkeypatch.setattr("orchestrator.engine.plant.build_fmu", refuse)
    with pytest.raises(InputError, match="semicolon"):
        sweep(house, {"room.UA": range(50)})
    assert len(attempts) == 2


def test_a_kpi_named_like_a_column_of_the_table_is_kept(box):
    kpis = {"kpis.status": {"final": "box.y"}, "kpis.error": {"final": "box.y"}}
    with pytest.warns(RunWarning, match="out of coal"):
        table = sweep(box, {"box.fault": [0, 1]}, overrides=kpis).table
    assert (table["kpi.status"][0], table["error"][0], list(table["status"])) == (12, 12, ["ok", "failed"])


def test_commas_within_brackets_and_quotes_belong_to_their_value():
    assert split_values("k", '[1, 2],[3,4], "a,b",2d,3 kW,true') == [
        [1, 2],
        [3, 4],
        "a,b",
        "2d",
        "3 kW",
        True,
    ]


@pytest.mark.parametrize("text", ["box.a,case\n1.5,high\n2,\n", "\ufeffbox.a;case\r\n1,5;high\r\n\r\n2;\r\n"])
def test_points_are_read_from_a_file(tmp_path, text):
    (file := tmp_path / "points.csv").write_bytes(text.encode())
    assert read_points(file, parse_value) == [{"box.a": 1.5, "case": "high"}, {"box.a": 2}]


def test_a_spreadsheets_error_is_not_taken_for_a_comment(tmp_path):
    (file := tmp_path / "points.csv").write_text("#made by hand\nbox.a,box.b\n#N/A,2\n#DIV/0!,4\n5,6\n")
    assert [point["box.a"] for point in read_points(file, parse_value)] == ["#N/A", "#DIV/0!", 5]


def test_a_cell_without_a_key_is_refused(tmp_path):
    (file := tmp_path / "points.csv").write_text("box.a,box.b\n1,2\n3,4\n5,6,7\n")
    with pytest.raises(InputError, match="line 4"):
        read_points(file, parse_value)
