import os
import shutil
import subprocess
import sys

import pytest

from orchestrator.compiler import build as build_module
from orchestrator.compiler import build_fmu
from orchestrator.errors import InputError, RunError


def test_second_build_compiles_nothing_wherever_the_source_is(recorded_omc, house, tmp_path):
    first = build_fmu("House.Room", [house])
    (tmp_path / "moved").mkdir()
    second = build_fmu("House.Room", [shutil.copy(house, tmp_path / "moved")])
    assert (first.cached, second.cached, recorded_omc.builds) == (False, True, 1)
    assert (first.path, first.source_hash) == (second.path, second.source_hash)


@pytest.fixture
def package(write_files, monkeypatch, tmp_path):
    monkeypatch.setenv("MODELICAPATH", str(tmp_path / "libs"))
    files = {
        "P/package.mo": "package P annotation(uses(Lib)); end P;",
        "P/Sub/package.mo": "within P; package Sub end Sub;",
        "P/Sub/M.mo": 'within P.Sub; model M T t(file="modelica://P/Data/my%20table.txt"); end M;',
        "P/Data/my table.txt": "1",
        "P/Resources/Include/f.c": "",
        "P/runs/signals.csv": "1",
        "libs/Lib/package.mo": "package Lib end Lib;",
        "libs/Lib/Part.mo": "within Lib; model Part end Part;",
        "libs/Other.mo": "package Other end Other;",
    }
    return write_files(files).parent


@pytest.mark.parametrize(
    ("changed", "matters"),
    [
        ("P/Sub/M.mo", True),
        ("P/Data/my table.txt", True),
        ("P/Resources/Include/f.c", True),
        ("libs/Lib/Part.mo", True),
        ("P/runs/signals.csv", False),
        ("libs/Other.mo", False),
    ],
)
def test_only_what_the_model_is_made_of_causes_a_new_build(recorded_omc, package, tmp_path, changed, matters):
    build_fmu("P.Sub.M", [package])
    file = tmp_path / changed
    before = file.stat()
    file.write_text(file.read_text() + " ")
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert build_fmu("P.Sub.M", [package]).cached != matters


def test_other_compiler_version_code_or_platform_causes_a_new_build(recorded_omc, house, monkeypatch):
    paths = {build_fmu("House.Room", [house]).path}
    recorded_omc.plan(version="OpenModelica 1.26.0")
    os.utime(recorded_omc.program, (1, 1))
    paths.add(build_fmu("House.Room", [house]).path)
    monkeypatch.setattr(build_module, "code_hash", lambda name: "fixed a fault")
    paths.add(build_fmu("House.Room", [house]).path)
    monkeypatch.setattr("platform.machine", lambda: "another")
    paths.add(build_fmu("House.Room", [house]).path)
    assert len(paths) == 4


@pytest.mark.parametrize("suffix", [".fmu", ".json"])
@pytest.mark.parametrize("damage", [None, b"", b"[]", b"\xff{"])
def test_damaged_entry_is_built_again(recorded_omc, house, suffix, damage):
    fmu = build_fmu("House.Room", [house]).path
    sound = fmu.read_bytes()
    if damage is None:
        fmu.with_suffix(suffix).unlink()
    else:
        fmu.with_suffix(suffix).write_bytes(damage)
    assert not build_fmu("House.Room", [house]).cached
    assert fmu.read_bytes() == sound


def test_processes_that_want_the_same_model_share_one_build(recorded_omc, house, own_cache, tmp_path):
    recorded_omc.plan(delay=1)
    code = f"from orchestrator.compiler import *; print(build_fmu('House.Room', [{str(house)!r}]).path)"
    processes = [subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) for _ in range(3)]
    assert len({process.communicate()[0] for process in processes}) == 1
    assert [process.returncode for process in processes] == [0, 0, 0]
    assert recorded_omc.builds == 1
    assert {file.suffix for file in own_cache.iterdir()} <= {".fmu", ".json", ".lock"}
    assert not list((tmp_path / "temp").iterdir())


def test_source_edited_during_its_build_is_not_cached_under_the_old_key(recorded_omc, house, own_cache):
    recorded_omc.plan(edit=str(house))
    with pytest.raises(RunError, match="changed while"):
        build_fmu("House.Room", [house])
    assert not list(own_cache.glob("*.fmu"))


def test_cache_that_cannot_be_written_says_how_to_move_it(recorded_omc, house, own_cache):
    own_cache.write_text("a file")
    with pytest.raises(InputError, match="ORCHESTRATOR_CACHE"):
        build_fmu("House.Room", [house])
