import json

import pandas as pd
import pytest

from orchestrator import InputError, RunError, RunWarning, sweep
from tests.studies.projects import diary

pytestmark = pytest.mark.usefixtures("in_process")


@pytest.fixture(autouse=True)
def no_report(monkeypatch):
    monkeypatch.setattr("orchestrator.studies.sweep.report.render_sweep", lambda _: "")


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def test_an_interrupted_sweep_resumes_without_repeating_a_point(box, tmp_path):
    def interrupt(share):
        if share == 0.5:
            raise KeyboardInterrupt

    out, vary = tmp_path / "out", {"box.a": [1, 2, 3, 4]}
    with pytest.raises(KeyboardInterrupt):
        sweep(box, vary, out=out, progress=interrupt)
    assert list(pd.read_csv(out / "summary.csv")["y"]) == [12, 22]
    with (out / "points.jsonl").open("a") as journal:
        journal.write('\n{"identity": "cut sho')
    result = sweep(box, vary, out=out)
    assert (list(result.table["y"]), result.resumed, diary(box)) == ([12, 22, 32, 42], 2, [1, 2, 3, 4])
    assert sweep(box, vary, out=out).table.equals(result.table)
    assert diary(box) == [1, 2, 3, 4]


def test_new_values_and_failed_points_are_all_that_runs_again(box, tmp_path):
    points = [{"box.a": 1}, {"box.a": 2, "box.fault": 1}]
    with pytest.warns(RunWarning):
        sweep(box, points=points, out=tmp_path / "out")
    with pytest.warns(RunWarning):
        sweep(box, points=[*points, {"box.a": 3}], overrides={"run.timeout": 500}, out=tmp_path / "out")
    assert diary(box) == [1, 2, 2, 3]


def test_an_undefined_kpi_survives_the_journal(box, tmp_path):
    for resumed in (0, 1):
        with pytest.warns(RunWarning, match="undefined"):
            ratio = {"kpis.ratio": {"expression": "(y - y) / (y - y)"}}
            result = sweep(box, {"box.a": [1]}, overrides=ratio, out=tmp_path / "out")
        assert (result.resumed, result.kpis["ratio"].isna().all()) == (resumed, True)


@pytest.mark.parametrize(
    ("name", "old", "new", "named", "y"),
    [
        ("scenario.toml", "duration = 2", "duration = 1", "the scenario", 12),
        ("site.csv", "2,5", "2,6", "site.csv", 12),
        ("control.py", "10.0", "20.0", "control.py", 22),
        ("gains.py", "1", "3", "gains.py", 32),
        ("plant.py", "(2.0)", "(5.0)", "plant.py", 15),
    ],
)
def test_a_change_is_refused_by_name_until_overwritten(box, tmp_path, name, old, new, named, y):
    out = tmp_path / "out"
    sweep(box, {"box.a": [1]}, out=out)
    before = (out / "summary.csv").read_bytes()
    edit(box.parent / name, old, new)
    with pytest.raises(InputError, match=f"changed since: .*{named}"):
        sweep(box, {"box.a": [1]}, out=out)
    assert (out / "summary.csv").read_bytes() == before
    assert sweep(box, {"box.a": [1]}, out=out, overwrite=True).table["y"][0] == y


def test_a_changed_case_runs_again(box, tmp_path):
    sweep(box, {"case": ["base", "high"]}, out=tmp_path / "out")
    edit(box, "100", "200")
    result = sweep(box, {"case": ["base", "high"]}, out=tmp_path / "out")
    assert (list(result.table["y"]), result.resumed) == ([12, 210], 1)


def test_a_changed_modelica_source_is_refused(house, tmp_path):
    run = {
        "overrides": {"run.duration": "1h", "run.warmup": 0},
        "out": tmp_path / "out",
        "compiler": "embedded",
    }
    sweep(house, {"room.UA": [100]}, **run)
    edit(house.parent / "House.mo", "1e7", "2e7")
    with pytest.raises(InputError, match=r"House\.mo"):
        sweep(house, {"room.UA": [100]}, **run)


def test_a_table_that_the_controller_reads_counts_but_one_that_it_writes_does_not(box, tmp_path):
    (box.parent / "gain.json").write_text("1")
    (box.parent / "trace.csv").write_text("")
    (box.parent / "gains.py").write_text(
        "from pathlib import Path\n"
        "GAIN = float(Path(__file__).with_name('gain.json').read_text())\n"
        "with Path(__file__).with_name('trace.csv').open('a') as file: file.write('x')\n"
    )
    sweep(box, {"box.a": [1]}, out=tmp_path / "out")
    assert sweep(box, {"box.a": [1, 2]}, out=tmp_path / "out").resumed == 1
    (box.parent / "gain.json").write_text("2")
    with pytest.raises(InputError, match=r"gain\.json"):
        sweep(box, {"box.a": [1, 2]}, out=tmp_path / "out")


def test_a_controller_from_python_counts_by_its_code_and_state(box, tmp_path):
    def constant(level):
        return lambda obs: {"box.u": level}

    sweep(box, {"box.a": [1]}, controller=constant(3), out=tmp_path / "out")
    assert sweep(box, {"box.a": [1]}, controller=constant(3), out=tmp_path / "out").resumed == 1
    for other in (constant(4), lambda obs: {"box.u": 3 + obs.time}):
        with pytest.raises(InputError, match="changed since"):
            sweep(box, {"box.a": [1]}, controller=other, out=tmp_path / "out")


def test_an_edit_during_the_sweep_stops_it_and_is_not_mixed_in(box, tmp_path):
    def change_the_gain(share):
        (box.parent / "gains.py").write_text("GAIN = 100\n")

    with pytest.raises(RunError, match=r"gains\.py while the study ran"):
        sweep(box, {"box.a": [1, 2, 3]}, out=tmp_path / "out", progress=change_the_gain)
    assert list(pd.read_csv(tmp_path / "out" / "summary.csv")["y"]) == [12]


def test_a_folder_of_other_things_is_left_alone(box, tmp_path):
    with pytest.raises(InputError, match="not empty"):
        sweep(box, {"box.a": [1]}, out=box.parent)
    sweep(box, {"box.a": [1]}, out=tmp_path / "out")
    with pytest.raises(InputError, match=r"holds a sweep over box\.a"):
        sweep(box, {"box.b": [1]}, out=tmp_path / "out")
    (tmp_path / "out" / "sweep.json").write_text(json.dumps({"format": 2}))
    with pytest.raises(InputError, match="format 2"):
        sweep(box, {"box.a": [1]}, out=tmp_path / "out")


def test_two_sweeps_cannot_share_a_folder(box, tmp_path):
    def begin_another(share):
        sweep(box, {"box.a": [2]}, out=tmp_path / "out")

    with pytest.raises(InputError, match="Another sweep"):
        sweep(box, {"box.a": [1]}, out=tmp_path / "out", progress=begin_another)
