import json
import os
import subprocess
import sys
import zipfile

from orchestrator.compiler import cache_folder
from tests.conftest import ROOT


def test_the_wheel_runs_a_built_in_plant_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    environment = os.environ | {
        "PYTHONPATH": str(tmp_path / "site"),
        "ORCHESTRATOR_CACHE": str(cache_folder()),
    }

    def python(*arguments):
        call = [sys.executable, *arguments]
        return subprocess.run(call, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, check=True).stdout

    assert (
        str(tmp_path) in python("-c", "import orchestrator.compiler as c; print(c.modelica_root())").decode()
    )
    printed = python("-m", "orchestrator", "run", "uib", "--set", "run.duration=1d", "--json")
    assert json.loads(printed)["kpis"]["cooling_delivered"] > 0

    listed = (
        file.relative_to(ROOT)
        for top in ("orchestrator", "controllers")
        for file in (ROOT / top).rglob("*.*")
    )
    assert [
        file for file in listed if file.suffix != ".pyc" and not (tmp_path / "site" / file).exists()
    ] == []
