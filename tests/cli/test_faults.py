"""However a run ends, its folder opens, and no process or temporary file is left."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from orchestrator import RunError, load_result, simulate
from tests.engine.plants import scenario

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")

PLANT = """
import ctypes, pathlib
from orchestrator import Output, PythonPlant

class Faulty(PythonPlant):
    y = Output(0.0)

    def __init__(self, fault):
        self.fault = fault

    def step(self, time, size):
        self.y = time + size
        if time == 40 and self.fault == "segfault":
            ctypes.string_at(0)
        if time == 40:
            pathlib.Path("stuck").touch()
            ctypes.CDLL(None).sleep(600)
"""
SCENARIO = """
run = { duration = 100, step = 1 }
plants.p = { class = "plant.py:Faulty", options = { fault = "%s" } }
"""


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("fault", "sent", "message"),
    [
        ("segfault", None, "Plant 'p' crashed at t = 40 s: Segmentation fault"),
        ("hang", None, "Plant 'p' hangs at t = 40 s"),
        ("wait", signal.SIGINT, "interrupted"),
        ("wait", signal.SIGKILL, "killed"),
    ],
)
def test_the_rows_so_far_survive(tmp_path, fault, sent, message):
    (tmp_path / "plant.py").write_text(PLANT)
    (tmp_path / "s.toml").write_text(SCENARIO % fault)
    (temporary := tmp_path / "tmp").mkdir()
    arguments = ["run", "s.toml", "--out", "run", "--set", f"run.timeout={5 if fault == 'hang' else 0}"]
    process = subprocess.Popen(
        [sys.executable, "-m", "orchestrator", *arguments],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(temporary)},
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    started = []
    if fault != "segfault":
        wait_for((tmp_path / "stuck").exists)
        started = psutil.Process(process.pid).children(recursive=True)
    if sent:
        process.send_signal(sent)
    messages = process.communicate(timeout=120)[1]

    if sent != signal.SIGKILL:
        assert process.returncode == 1
        assert message in messages
        assert "Traceback" not in messages
        assert "unfinished" in (tmp_path / "run" / "report.html").read_text("utf-8")
    result = load_result(tmp_path / "run")
    assert (result.status, result.kpis) == ("unfinished", {})
    assert message in result.record.error
    assert result.signals["p.y"].tolist() == list(range(41))
    wait_for(lambda: not any(temporary.iterdir()))
    wait_for(lambda: not any(each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in started))


def test_python_callers_can_ask_for_isolation():
    def ramp(obs):
        if obs.time == 12:
            os.abort()
        return {"m.u": obs.time}

    assert simulate(scenario(), ramp, isolate=True).signals.equals(simulate(scenario(), ramp).signals)
    with pytest.raises(RunError, match="Controller 'ramp' crashed at t = 12 s") as failure:
        simulate(scenario(run={"duration": 20}), ramp, isolate=True)
    assert len(failure.value.result.signals) == 12
