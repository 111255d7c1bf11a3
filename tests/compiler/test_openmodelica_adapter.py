"""The OpenModelica back end against recorded replies, so that these run where omc is not installed."""

import json
import os

import psutil
import pytest

from orchestrator.compiler import available_compilers, build_fmu, choose_compiler
from orchestrator.compiler.openmodelica import version
from orchestrator.compiler.openmodelica.replies import read_messages
from orchestrator.errors import InputError, RunError

NOT_FOUND = "Error: Class House.Nope not found in scope <top>.\n"
WARNING = "[/dir/T.mo:11:5-11:21:writable] Warning: Equation 5 is not big enough.\n"


@pytest.fixture(params=["root", "user"])
def omc(request, recorded_omc, monkeypatch):
    if request.param == "user":
        monkeypatch.setattr(os, "geteuid", lambda: 1000)
    return recorded_omc


def test_export_asks_for_both_interfaces_and_cvode(omc, house, tmp_path):
    build = build_fmu("House.Room", [house])
    assert (build.compiler, build.version, build.warnings) == ("openmodelica", "v1.25.7-cmake", ())
    assert [line for line in omc.commands() if not line.startswith(("get", "server"))] == [
        f'loadFile("{house}", uses=false)',
        'setCommandLineOptions("--fmiFlags=s:cvode")',
        f'setCommandLineOptions("--numProcs={os.cpu_count()}")',
        'buildModelFMU(House.Room, version="2.0", fmuType="me_cs", fileNamePrefix="Room", '
        'platforms={"static"})',
    ]
    assert bool(omc.commands("server")) == (os.geteuid() != 0)
    assert not list((tmp_path / "temp").iterdir())


def test_failed_build_is_an_error_although_omc_exits_with_zero(omc, house, own_cache):
    omc.plan(fmu=None, messages=NOT_FOUND)
    with pytest.raises(InputError, match=r"(?s)Class House.Nope not found in scope.*Did you mean 'House"):
        build_fmu("House.Nope", [house])
    assert not list(own_cache.glob("*.fmu"))


def test_warnings_keep_file_and_line_also_from_the_cache(omc, house):
    omc.plan(messages=WARNING + 'Notification: Automatically loaded package "X".\n')
    first, second = build_fmu("House.Room", [house]), build_fmu("House.Room", [house])
    assert first.warnings == second.warnings == ("/dir/T.mo:11:5: warning: Equation 5 is not big enough.",)


def test_hung_compile_is_stopped_with_all_that_it_started(omc, house, monkeypatch, tmp_path):
    version()
    omc.plan(hang=True)
    pids = omc.plan_file.with_suffix(".pids")
    for limit in ("1", "4", "16"):  # A busy machine needs longer to get as far as the hang.
        monkeypatch.setenv("ORCHESTRATOR_COMPILE_TIMEOUT", limit)
        with pytest.raises(RunError, match=f"did not finish in {limit} s"):
            build_fmu("House.Room", [house])
        if pids.exists():
            break
    for process in psutil.process_iter(["status"]):
        assert process.pid not in json.loads(pids.read_text()) or process.info["status"] == "zombie"
    assert not list((tmp_path / "temp").iterdir())


def test_crash_of_omc_is_reported_without_waiting(omc, house):
    omc.plan(crash=True)
    with pytest.raises(RunError, match=r"crashed on House\.Room with status 139"):
        build_fmu("House.Room", [house])


def test_script_takes_over_when_the_server_does_not_start(recorded_omc, house, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    recorded_omc.plan(refuse_to_serve=True)
    assert build_fmu("House.Room", [house]).path.is_file()
    assert recorded_omc.commands("server")


def test_file_that_omc_refuses_without_a_message_is_named(recorded_omc, house):
    recorded_omc.plan(refuse_files=True)
    with pytest.raises(InputError, match=r"Could not load .*House\.mo"):
        build_fmu("House.Room", [house])


@pytest.mark.parametrize(
    ("body", "cause"),
    [("return 0;", "fmi2Instantiate failed"), ("__builtin_trap();", "crashed")],
)
def test_fmu_that_cannot_be_loaded_stays_out_of_the_cache(
    recorded_omc, house, hollow_fmu, own_cache, body, cause
):
    recorded_omc.plan(fmu=hollow_fmu(body))
    with pytest.raises(RunError, match=cause):
        build_fmu("House.Room", [house])
    assert not list(own_cache.glob("*.fmu"))


def test_libraries_are_loaded_before_the_package_that_uses_them(recorded_omc, write_files, monkeypatch):
    library = write_files({"libs/Modelica 4.0.0/package.mo": "package Modelica end Modelica;"})
    source = write_files({"M.mo": 'model M annotation(uses(Modelica(version="4.0.0"))); end M;'})
    monkeypatch.setenv("MODELICAPATH", str(library.parent.parent))
    build_fmu("M", [source])
    assert recorded_omc.commands("loadFile") == [
        f'loadFile("{path}", uses=false)' for path in (library, source)
    ]


def test_quotes_in_a_path_stay_part_of_the_path(recorded_omc, write_files):
    source = write_files({'the "new" \\ huset på Ås/M.mo': "model M end M;"})
    assert build_fmu("M", [source]).path.is_file()


@pytest.mark.parametrize(
    "name", ["House.Room); getVersion(", "House..Room", "House.Room\n", "", "House.mo x"]
)
def test_only_a_class_name_is_taken_as_a_model(recorded_omc, house, name):
    with pytest.raises(InputError, match="not the name of a Modelica model"):
        build_fmu(name, [house])


def test_message_of_several_lines_and_a_windows_path_stay_whole():
    text = '[C:/My models/T.mo:3:1-4:9:writable] Error: Type mismatch in "x":\n  Real\n' + NOT_FOUND * 2
    assert [str(message) for message in read_messages(text)] == [
        'C:/My models/T.mo:3:1: error: Type mismatch in "x":\n  Real',
        "error: Class House.Nope not found in scope <top>.",
    ]


def test_auto_prefers_openmodelica_unless_told_otherwise(recorded_omc, monkeypatch):
    assert choose_compiler() == "openmodelica"
    status = available_compilers()[0]
    assert (status.available, status.version, status.detail) == (
        True,
        "v1.25.7-cmake",
        str(recorded_omc.program),
    )
    monkeypatch.setenv("ORCHESTRATOR_COMPILER", "embedded")
    assert (choose_compiler(), choose_compiler("openmodelica")) == ("embedded", "openmodelica")
    with pytest.raises(InputError, match="Did you mean 'openmodelica'"):
        choose_compiler("OpenModelika")


def test_without_omc_auto_is_embedded_and_asking_for_it_is_an_error(own_cache, house, monkeypatch):
    monkeypatch.setenv("PATH", str(house.parent))
    monkeypatch.delenv("OPENMODELICAHOME", raising=False)
    assert choose_compiler() == "embedded"
    assert not available_compilers()[0].available
    with pytest.raises(InputError, match="omc is not on the PATH"):
        build_fmu("House.Room", [house], compiler="openmodelica")


def test_broken_installation_is_named(recorded_omc, house):
    recorded_omc.program.write_text("#!/bin/sh\necho 'libomcgc.so: cannot open shared object file'; exit 127")
    with pytest.raises(InputError, match=r"(?s)does not work: libomcgc.*--compiler embedded"):
        build_fmu("House.Room", [house])
