import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

DESCRIPTION = """<fmiModelDescription fmiVersion="2.0" modelName="Room" guid="0">
<CoSimulation modelIdentifier="Room"/>
<TypeDefinitions><SimpleType name="House.Mode"><Enumeration>
<Item name="off" value="1"/><Item name="eco" value="2"/></Enumeration></SimpleType></TypeDefinitions>
<ModelVariables>
<ScalarVariable name="UA" causality="parameter" variability="fixed"><Real start="1"/></ScalarVariable>
<ScalarVariable name="w[1]" causality="parameter" variability="fixed"><Real start="1"/></ScalarVariable>
<ScalarVariable name="w[2]" causality="parameter" variability="fixed"><Real start="1"/></ScalarVariable>
<ScalarVariable name="n" causality="calculatedParameter" variability="fixed"><Integer/></ScalarVariable>
<ScalarVariable name="C[1]" causality="calculatedParameter" variability="fixed"><Real/></ScalarVariable>
<ScalarVariable name="vent" causality="calculatedParameter" variability="fixed"><Boolean/></ScalarVariable>
<ScalarVariable name="label" causality="calculatedParameter" variability="fixed"><String/></ScalarVariable>
<ScalarVariable name="mode" causality="calculatedParameter" variability="fixed">
<Enumeration declaredType="House.Mode"/></ScalarVariable>
</ModelVariables></fmiModelDescription>"""


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    """An empty cache, and an empty folder for temporary files beside it."""
    (tmp_path / "temp").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temp"))
    monkeypatch.setattr(tempfile, "tempdir", None)
    monkeypatch.setenv("ORCHESTRATOR_CACHE", str(tmp_path / "the cache"))
    monkeypatch.delenv("ORCHESTRATOR_COMPILER", raising=False)
    return tmp_path / "the cache"


@pytest.fixture(params=["embedded", pytest.param("openmodelica", marks=pytest.mark.omc)])
def each_compiler(request):
    return request.param


@pytest.fixture
def write_files(tmp_path):
    """Writes files given as {relative path: text}, and returns the path of the first."""

    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / next(iter(files))

    return write


@pytest.fixture
def house(write_files):
    return write_files({"House.mo": "package House\n  model Room\n  end Room;\nend House;\n"})


@pytest.fixture(scope="session")
def hollow_fmu(tmp_path_factory):
    """Makes an FMU that can only be instantiated, with the given C code as the body of that call."""

    if not shutil.which("cc"):
        pytest.skip("cc is not on the PATH")

    def make(body="return (void *)1;"):
        folder = tmp_path_factory.mktemp("hollow")
        (folder / "a.c").write_text(f"void *fmi2Instantiate() {{ {body} }} void fmi2FreeInstance() {{}}")
        subprocess.run(["cc", "-w", "-shared", "-fPIC", "a.c", "-o", "a"], cwd=folder, check=True)
        with zipfile.ZipFile(folder / "hollow.fmu", "w") as archive:
            archive.writestr("modelDescription.xml", DESCRIPTION)
            archive.write(folder / "a", f"binaries/here/Room.{'dylib' if sys.platform == 'darwin' else 'so'}")
        return str(folder / "hollow.fmu")

    make.sound = make()
    return make


class RecordedOmc:
    """Directs the stand-in for omc, and tells what it was asked."""

    def __init__(self, folder, fmu):
        self.program = folder / "bin" / "omc"
        self.plan_file = folder / "plan.json"
        self._fmu = fmu
        self.program.parent.mkdir(parents=True)
        script = Path(__file__).with_name("recorded_omc.py")
        self.program.write_text(f'#!/bin/sh\nexec "{sys.executable}" -I "{script}" "$@"\n')
        self.program.chmod(0o755)
        self.plan()

    def plan(self, **plan):
        self.plan_file.write_text(json.dumps({"fmu": self._fmu, **plan}))

    def commands(self, start=""):
        lines = self.plan_file.with_suffix(".log").read_text(encoding="utf-8").splitlines()
        return [line for line in lines if line.startswith(start)]

    @property
    def builds(self):
        return len(self.commands("buildModelFMU"))


@pytest.fixture
def recorded_omc(tmp_path, monkeypatch, own_cache, hollow_fmu):
    """The stand-in, first on the PATH and run as root would run it: with scripts."""
    if os.name == "nt":
        pytest.skip("the stand-in for omc is a shell script")
    omc = RecordedOmc(tmp_path / "om", hollow_fmu.sound)
    monkeypatch.setenv("OMC_PLAN", str(omc.plan_file))
    monkeypatch.setenv("PATH", f"{omc.program.parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    return omc
