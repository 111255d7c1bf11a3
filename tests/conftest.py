import os
import shutil
import signal
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def pytest_runtest_setup(item):
    if item.get_closest_marker("omc") and not shutil.which("omc"):
        if os.environ.get("ORCHESTRATOR_COMPILER") == "openmodelica":
            pytest.fail("OpenModelica was asked for, but omc is not on the PATH")
        pytest.skip("OpenModelica's omc is not on the PATH")
    roots = [Path(root) for root in os.environ.get("MODELICAPATH", "").split(os.pathsep) if root]
    if item.get_closest_marker("msl") and not any(any(root.glob("Modelica*")) for root in roots):
        pytest.skip("the Modelica Standard Library is not on MODELICAPATH")


@pytest.fixture(scope="session")
def real_data():
    """The folder of measured data, which may not be redistributed."""
    folder = Path(os.environ.get("ORCHESTRATOR_TEST_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        pytest.skip("the measured data is absent; ORCHESTRATOR_TEST_DATA names its folder")
    return folder


@pytest.fixture
def house(tmp_path):
    """The scenario file of a new project: a heated room with two controllers."""
    from orchestrator.project import new_project

    return new_project(tmp_path / "house")


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs the command line in this process, and returns its exit status, output and messages."""
    from orchestrator.cli import main

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["orchestrator", *map(str, arguments)])
        handler = signal.getsignal(signal.SIGTERM)
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main()
        signal.signal(signal.SIGTERM, handler)
        return (ended.value.code or 0, *capsys.readouterr())

    return run
