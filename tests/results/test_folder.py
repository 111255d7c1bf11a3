import json
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest

from orchestrator import InputError, RunError, Scenario, load_result, simulate
from orchestrator.results import recorders
from tests.engine.plants import Meter, scenario

KPIS = {"energy": {"change": "m.E"}}


def ramp(obs):
    return {"m.u": obs.time % 50}


def test_a_saved_result_opens_whole(house, tmp_path):
    result = simulate(house, case="insulated", overrides={"run.duration": "2d"})
    result.save(tmp_path / "run")
    loaded = load_result(tmp_path / "run")
    assert {file.name for file in (tmp_path / "run").iterdir()} >= {"run.json", "kpis.json", "report.html"}
    for signals in (loaded.signals, pd.read_parquet(tmp_path / "run" / "signals.parquet")):
        pd.testing.assert_frame_equal(signals, result.signals, check_exact=True)
    assert (loaded.kpis, loaded.units, loaded.start) == (result.kpis, result.units, result.start)
    assert pickle.loads(pickle.dumps(loaded)).signals.equals(result.signals)


def test_the_record_is_enough_to_repeat_the_run(house, tmp_path):
    overrides = {"run.duration": "1d", "controller.setpoint": 295}
    first = simulate(house, "preheat", case="insulated", overrides=overrides, out=tmp_path / "run")
    record = json.loads((tmp_path / "run" / "run.json").read_text())
    assert (record["format"], record["status"]) == (1, "ok")
    assert {"compiler", "compiler_version", "fmu_sha256", "source_sha256"} <= record["plants"]["room"].keys()
    assert list(record["code"]) == [str(house.parent / "strategies.py")]
    assert simulate(Scenario(**record["scenario"]), record["controllers"]).kpis == first.kpis


def test_a_run_of_many_chunks_is_the_same_on_disk_as_in_memory(tmp_path):
    run = scenario(run={"duration": 70_000}, kpis=KPIS)
    kept, written = simulate(run, ramp), simulate(run, ramp, out=tmp_path)
    pd.testing.assert_frame_equal(written.signals, kept.signals, check_exact=True)
    assert written.kpis == kept.kpis == {"energy": 24.5 * 70_000}


def test_a_folder_is_overwritten_only_when_asked_and_never_for_bad_input(tmp_path):
    first = simulate(scenario(kpis=KPIS), ramp, out=tmp_path, csv=True)
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match="not empty"):
        first.save(tmp_path)
    with pytest.raises(InputError, match="Unknown parameter"):
        simulate(scenario(), overrides={"m.nothing": 1}, out=tmp_path, overwrite=True)
    assert load_result(tmp_path).kpis == {"energy": 45}

    simulate(scenario(kpis=KPIS), out=tmp_path, overwrite=True)
    assert load_result(tmp_path).kpis == {"energy": 0}
    assert first.signals["m.E"].iloc[-1] == 45
    assert (tmp_path / "notes.txt").exists()
    assert not (tmp_path / "signals.csv").exists()


def test_a_full_disk_leaves_a_folder_that_opens(tmp_path, monkeypatch):
    block = recorders.JournalRecorder.block

    def filling(recorder, rows):
        if (tmp_path / "signals.journal").stat().st_size >= 1000 * 8 * (1 + len(recorder.signals)):
            raise OSError(28, "No space left on device")
        return block(recorder, rows)

    def no_room(*arguments):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(recorders.JournalRecorder, "block", filling)
    monkeypatch.setattr("orchestrator.results.folder.write_parquet", no_room)
    with pytest.raises(RunError, match="No space left on device"):
        simulate(scenario(run={"duration": 40_000}), ramp, out=tmp_path)
    loaded = load_result(tmp_path)
    assert (loaded.status, len(loaded.signals)) == ("unfinished", 1024)
    assert "No space left" in loaded.record.error

    monkeypatch.undo()
    loaded.save(tmp_path, overwrite=True)
    assert len(pd.read_parquet(tmp_path / "signals.parquet")) == 1024


@pytest.mark.parametrize(
    ("file", "content", "message"),
    [
        ("run.json", '{"format": 2}', "Upgrade"),
        ("run.json", "{", "damaged"),
        ("signals.parquet", "PAR1", "damaged"),
    ],
)
def test_a_folder_that_cannot_be_read_says_why(tmp_path, file, content, message):
    simulate(scenario(), out=tmp_path)
    (tmp_path / file).write_text(content)
    with pytest.raises(InputError, match=message):
        load_result(tmp_path)


def test_the_report_stands_alone_and_shows_generated_inputs(house, tmp_path):
    simulate(house, overrides={"run.duration": "70d", "run.step": "15min"}, out=tmp_path / "run")
    page = (tmp_path / "run" / "report.html").read_text("utf-8")
    assert [source[:15] for source in re.findall(r'(?:src|href)="([^"]*)', page)] == ["data:image/png;"] * 2
    for expected in (
        "The whole period",
        "The week in which",
        "KPIs by month",
        "<td>generated</td>",
        "too_cold",
    ):
        assert expected in page


def test_names_stay_plain_text_in_the_report(tmp_path):
    name = r"<script>$\oops{$"
    run = scenario(
        {name: {"class": Meter, "inputs": {"u": 1}}}, description=name, kpis={name: {"max": f"{name}.E"}}
    )
    simulate(run, out=tmp_path)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<script>" not in page
    assert "&lt;script&gt;" in page


def test_a_folder_stored_in_format_1_opens_whole():
    result = load_result(Path(__file__).parent / "format-1")
    assert (result.status, result.kpis, result.kpi_units) == ("ok", {"energy": 6}, {"energy": "Wh"})
    assert result.signals["m.u"].tolist() == [0, 1, 2, 3, 3]
    assert result.kpis_by("month")["energy"].tolist() == [1, 5]
