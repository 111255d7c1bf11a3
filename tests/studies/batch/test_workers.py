import os
import signal

import psutil
import pytest

from orchestrator import RunWarning, simulate, sweep
from orchestrator.compiler import build_fmu
from orchestrator.scenario import PlantSpec
from orchestrator.studies.batch.builds import Builds
from tests.studies.projects import all_ended, diary, launch, wait_until

SCRIPT = """
import multiprocessing, sys
from orchestrator import Controller, sweep

class Level(Controller):
    names = {"several", "words", "in", "any", "order"}

    def step(self, obs):
        return {"box.u": 2 * len(self.names)}

points = [{"box.a": 1, "box.fault": 0}, {"box.a": 2, "box.fault": 4}]
result = sweep(sys.argv[1], points=points, controller=Level(), workers=1, out="out")
print(result.table["y"].tolist(), result.resumed)
"""


def test_a_crash_a_hang_and_an_error_cost_only_their_points(box):
    points = [{"box.fault": 2}, {"box.fault": 3, "run.timeout": 0.5}, {"box.fault": 1}, {"box.a": 3}]
    before = set(psutil.Process().children(recursive=True))
    with pytest.warns(RunWarning):
        result = sweep(box, points=points, workers=2)
    assert "Plant 'box' crashed at t = 0 s" in result.failures[0]
    assert "SIGSEGV" in result.failures[0]
    assert "Plant 'box' hangs at t = 0 s" in result.failures[1]
    assert "out of coal" in result.failures[2]
    assert (list(result.table["status"]), result.table["y"][3]) == (["failed"] * 3 + ["ok"], 32)
    assert set(psutil.Process().children(recursive=True)) <= before


def test_a_worker_serves_many_runs_and_is_then_replaced(box):
    pids = sweep(box, {"box.a": range(5)}, workers=1, runs_per_worker=3).table["pid"]
    assert list(pids.groupby(pids, sort=False).size()) == [3, 2]
    assert os.getpid() not in set(pids)


def test_the_numbers_are_those_of_simulate_bit_for_bit(house):
    day = {"run.duration": "1d"}
    result = sweep(
        house, {"room.UA": [120.5, 210], "controller": ["thermostat", "preheat"]}, overrides=day, workers=1
    )
    for point, (_, kpis) in zip(result.points, result.kpis.iterrows(), strict=True):
        alone = simulate(house, point["controller"], overrides=day | {"room.UA": point["room.UA"]})
        assert dict(kpis) == alone.kpis


def test_the_compiler_is_asked_once_for_each_structure(tmp_path, monkeypatch):
    (source := tmp_path / "Chain.mo").write_text(
        "model Chain parameter Integer n = 2; parameter Real k = 1; "
        "Real x[n](each start = 1, each fixed = true); equation der(x) = -k * x; end Chain;"
    )
    asked = []
    monkeypatch.setattr(
        "orchestrator.engine.plant.build_fmu", lambda *a, **k: asked.append(k) or build_fmu(*a, **k)
    )
    builds = Builds("embedded")
    specs = [
        PlantSpec(model="Chain", sources=[source], parameters={"n": n, "k": k})
        for k in (1, 2, 3)
        for n in (3, 4)
    ]
    paths = [builds.build("chain", spec).path for spec in specs]
    assert (len(asked), len(set(paths)), paths) == (2, 2, paths[:2] * 3)


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
def test_a_script_without_a_guard_resumes_after_ctrl_c_and_kill_and_leaves_nothing(box, tmp_path):
    (script := tmp_path / "study.py").write_text(SCRIPT)
    for attempt, number in enumerate((signal.SIGINT, signal.SIGKILL), start=1):
        prologue = "import runpy, signal; signal.signal(2, signal.default_int_handler)"
        process = launch(
            "-c", f"{prologue}; runpy.run_path({str(script)!r}, run_name='__main__')", box, folder=tmp_path
        )
        try:
            journal = tmp_path / "out" / "points.jsonl"
            wait_until(
                lambda n=attempt, j=journal: diary(box).count(2) == n and j.exists() and j.stat().st_size
            )
            helpers = psutil.Process(process.pid).children(recursive=True)
            process.send_signal(number)
            process.communicate(timeout=120)
        finally:
            process.kill()
        wait_until(lambda helpers=helpers: all_ended(helpers))
        assert helpers
        assert not list((tmp_path / "tmp").iterdir())
    (tmp_path / "diary.go").touch()
    output, _ = launch(script, box, folder=tmp_path).communicate(timeout=300)
    assert output.strip() == "[12.0, 22.0] 1"
    assert diary(box) == [1, 2, 2, 2]
