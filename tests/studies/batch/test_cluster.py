"""A real scheduler and two workers on loopback, each in a folder of its own."""

import json
import os
import shutil

import psutil
import pytest

from orchestrator import RunWarning, sweep
from orchestrator.compiler import build_fmu
from tests.studies.projects import all_ended, diary, launch, wait_until

pytest.importorskip("distributed")

# Every Python process on the workers' side starts with this, and so cannot open the client's files.
FENCE = """
import os, sys

def guard(event, arguments, closed=tuple(os.environ["CLOSED"].split(os.pathsep))):
    if event in ("open", "os.listdir", "os.scandir", "os.chdir", "ctypes.dlopen"):
        if str(arguments[0]).startswith(closed):
            raise FileNotFoundError(f"{arguments[0]} is on another machine")

sys.addaudithook(guard)
"""
ROOM = """
plants.room = { model = "House.Room", sources = ["House.mo"] }
connections = { "room.QHeat" = "box.y" }
"""


@pytest.fixture
def cluster(tmp_path, box, house):
    (fence := tmp_path / "fence").mkdir()
    (fence / "sitecustomize.py").write_text(FENCE)
    cache = build_fmu("House.Room", [house.parent / "House.mo"], compiler="embedded").path.parent
    closed = os.pathsep.join(map(str, [box.parent, house.parent, cache]))
    apart = {
        "PYTHONPATH": str(fence),
        "CLOSED": closed,
        "PATH": "",
        "ORCHESTRATOR_CACHE": str(tmp_path / "none"),
    }
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    file = tmp_path / "scheduler.json"
    processes = [
        launch(
            "-m",
            "dask",
            "scheduler",
            *local,
            "--port",
            0,
            "--scheduler-file",
            file,
            folder=tmp_path / "s",
            **apart,
        )
    ]
    try:
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        for name in ("w1", "w2"):
            options = [*local, "--nthreads", 1, "--no-nanny"]
            processes.append(
                launch("-m", "dask", "worker", address, *options, folder=tmp_path / name, **apart)
            )
        for worker in processes[1:]:
            assert any("Registered to" in line for line in worker.stdout)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.communicate()


@pytest.mark.filterwarnings("ignore:.*Nothing set")
def test_a_cluster_gives_the_local_results_though_a_worker_is_killed(box, house, cluster, tmp_path):
    address, workers = cluster
    shutil.copy(house.parent / "House.mo", box.parent)
    box.write_text(ROOM + box.read_text() + 'T = { final = "room.T" }\n')
    held = {"box.a": 99, "box.fault": 4}
    faults = [{"box.fault": 2}, {"box.fault": 3, "run.timeout": 0.5}]
    points = [held, *({"box.a": a, "room.UA": 100 + a} for a in range(8))]
    orphans = []

    def kill_the_worker_that_holds_a_point(share):
        if not orphans:
            wait_until(lambda: 99 in diary(box))
            holder = int((tmp_path / "diary.pid").read_text())
            worker = psutil.Process(holder).parent()
            assert worker.pid in [each.pid for each in workers]
            orphans.extend(worker.children(recursive=True))
            worker.kill()
            (tmp_path / "diary.go").touch()

    run = {"compiler": "embedded", "progress": kill_the_worker_that_holds_a_point}
    with pytest.warns(RunWarning):
        remote = sweep(box, points=points + faults, scheduler=address, **run)
    assert orphans
    assert diary(box).count(99) == 2
    assert list(remote.failures) == [9, 10]
    assert "SIGSEGV" in remote.failures[9]
    assert "hangs" in remote.failures[10]
    here = sweep(box, points=points, workers=1, **run)
    assert remote.kpis[:9].drop(columns="pid").equals(here.kpis.drop(columns="pid"))
    assert here.kpis["T"].nunique() == 9

    wait_until(lambda: all_ended(orphans))
    assert not [
        child for each in workers if each.poll() is None for child in psutil.Process(each.pid).children()
    ]
    assert not list(tmp_path.glob("w?/tmp/orchestrator-*"))
