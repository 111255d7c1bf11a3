import gc
import os
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import fmpy
import pytest

from orchestrator.errors import InputError, RunError
from orchestrator.fmi import archive, describe_fmu
from tests.fmi import fmus

linux = pytest.mark.skipif(sys.platform != "linux", reason="links libraries as Linux does")
OPENMODELICA = "OpenModelica Compiler v1.25.7"
CVODE = {"resources/models_flags.json": '{\n "s" : "cvode"\n}'}


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """An empty folder that serves as the system's temporary folder."""
    fmus.library()
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.mark.parametrize("name", ["../escaped", "a/../../escaped", "..\\escaped", "/escaped", "C:/escaped"])
def test_unpacking_never_writes_outside_its_folder(opened, temporary, name):
    with pytest.raises(InputError, match="points outside"):
        opened(fmus.lag(files={name: "text"}))
    assert not list(temporary.iterdir())


def test_a_link_is_unpacked_as_a_plain_file(tmp_path):
    link = zipfile.ZipInfo("resources/link")
    link.external_attr = 0o120777 << 16
    with archive.open_archive(fmus.write_zip({link: ".."})) as packed:
        packed.unpack(tmp_path)
    assert (tmp_path / "resources/link").read_text() == ".."


@pytest.mark.parametrize("limit", ["MOST_BYTES", "MOST_FILES", "MOST_READ_BYTES"])
def test_an_archive_beyond_a_limit_is_refused(monkeypatch, limit):
    monkeypatch.setattr(archive, limit, 1)
    with pytest.raises(InputError, match="The limit is 1"):
        describe_fmu(fmus.lag())


def test_damage_anywhere_in_an_archive_is_named_and_leaves_nothing(opened, temporary):
    whole = fmus.lag().read_bytes()
    flipped = [whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :] for at in (0, 200, len(whole) // 2)]
    for data in [b"", b"not a zip", whole[: len(whole) // 2], *flipped]:
        (path := fmus.new_path(".fmu")).write_bytes(data)
        with pytest.raises(InputError, match=f"{path.name} is damaged"):
            opened(path)
    assert not list(temporary.iterdir())


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"readme.txt": ""}, "has no modelDescription.xml"),
        ({"modelDescription.xml": "<fmiModelDescription"}, "cannot be used"),
        ({"modelDescription.xml": "<html/>"}, "no fmiModelDescription"),
        ({"modelDescription.xml": '<fmiModelDescription fmiVersion="4.0"/>'}, "version: 4.0"),
        ({"modelDescription.xml": fmus.description("a", 3, [], sides=[])}, "not supported"),
        (
            {"modelDescription.xml": fmus.description("a", 2, [], flags={"modelIdentifier": "../a"})},
            "identifier",
        ),
    ],
)
def test_a_bad_description_is_explained(files, message):
    with pytest.raises(InputError, match=message):
        describe_fmu(fmus.write_zip(files))


def test_a_missing_binary_names_the_platforms_that_there_are(opened, temporary):
    with pytest.raises(InputError, match=r"no binary for this platform.*binaries for win32") as caught:
        opened(fmus.lag(binary=False, files={"binaries/win32/models.dll": ""}))
    assert not list(temporary.iterdir()), caught


@linux
def test_a_needed_library_is_found_beside_the_binary_or_else_named(opened, started, tmp_path):
    needed = tmp_path / "libsteamtables.so"
    subprocess.run(
        ["cc", "-shared", f"-Wl,-soname,{needed.name}", "-xc", os.devnull, "-o", needed], check=True
    )
    files = {fmus.binary_name(2): fmus.library("-Wl,--no-as-needed", f"-L{tmp_path}", "-lsteamtables")}
    with pytest.raises(InputError, match=r"cannot be loaded: libsteamtables\.so"):
        opened(fmus.lag(files=files))
    files[f"binaries/{fmpy.platform}/{needed.name}"] = needed.read_bytes()
    assert started(fmus.lag(files=files)).get("y") == 1


def test_an_fmu_that_refuses_to_be_instantiated_fails_the_run(opened):
    with pytest.raises(RunError, match="could not be instantiated"):
        opened(fmus.lag(guid="refuses"))


def test_a_missing_interface_names_the_one_that_there_is(opened):
    with pytest.raises(InputError, match="It offers model-exchange"):
        opened(fmus.saw(), "co-simulation")


def test_input_clocks_are_refused_by_name(opened):
    with pytest.raises(InputError, match=r"input clocks.*tick"):
        opened(fmus.lag(3, extra=[fmus.variable("tick", 40, "input", "Clock")]))


def test_sources_are_compiled_and_their_errors_shown(opened, started):
    listed = {"sources": '<SourceFiles><File name="models.c"/></SourceFiles>', "binary": False}
    assert started(fmus.lag(files={"sources/models.c": fmus.SOURCE.read_text()}, **listed)).get("y") == 1
    with pytest.raises(InputError, match=r"(?s)sources fail.*models\.c:1"):
        opened(fmus.lag(files={"sources/models.c": "this is not C"}, **listed))


def test_a_file_that_was_replaced_is_read_again(tmp_path):
    for unit in ("W", "K"):
        (tmp_path / "plant.fmu").write_bytes(fmus.lag(input_unit=unit).read_bytes())
        assert describe_fmu(tmp_path / "plant.fmu").variables["u"].unit == unit


def test_instances_share_one_folder_which_goes_with_the_last(started, temporary):
    path = fmus.lag()
    gc.disable()
    try:
        models = [started(path), started(path, "model-exchange")]
        for model in models:
            assert len(list(temporary.iterdir())) == 1
            model.close()
        assert not list(temporary.iterdir())
    finally:
        gc.enable()


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_nothing_is_left_after_kill_9(temporary):
    script = (
        "import os, sys; from orchestrator.fmi import open_fmu\n"
        "model = open_fmu(sys.argv[1], name='a')\n"
        "assert os.listdir(os.environ['TMPDIR']); os.kill(os.getpid(), 9)"
    )
    environment = os.environ | {"TMPDIR": str(temporary)}
    assert (
        subprocess.run([sys.executable, "-c", script, fmus.lag()], env=environment).returncode
        == -signal.SIGKILL
    )
    deadline = time.monotonic() + 30
    while list(temporary.iterdir()) and time.monotonic() < deadline:
        time.sleep(0.01)
    assert not list(temporary.iterdir())


def test_native_chatter_goes_to_the_log_while_print_reaches_the_user(tmp_path):
    script = (
        "import sys; from pathlib import Path; from orchestrator.fmi import *\n"
        "first, second = capture_console(Path('first')), capture_console(Path('second'))\n"
        "print(1); first.__enter__(); open_fmu(sys.argv[1], name='a').close(); print(2)\n"
        "second.__enter__(); first.__exit__(None, None, None); open_fmu(sys.argv[1], name='a').close()\n"
        "print(3); second.__exit__(None, None, None); print(4)"
    )
    output = subprocess.check_output([sys.executable, "-c", script, fmus.lag(guid="chatty")], cwd=tmp_path)
    assert output.split() == [b"1", b"2", b"3", b"4"]
    for log in ("first", "second"):
        assert Path(tmp_path, log).read_text() == "LOG_SOLVER | info | hello\n"


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        ({}, "one Euler step"),
        ({"files": CVODE, "indicators": 1}, "sees state events late"),
        ({"files": CVODE}, "input jumps"),
    ],
)
def test_openmodelicas_model_exchange_is_preferred_where_its_co_simulation_errs(options, fault):
    path = fmus.lag(tool=OPENMODELICA, **options)
    assert (describe_fmu(path).details["interface"], describe_fmu(path).warnings) == ("model-exchange", ())
    assert fault in describe_fmu(path, interface="co-simulation").warnings[0]
    assert fault in describe_fmu(fmus.lag(tool=OPENMODELICA, sides=["CoSimulation"], **options)).warnings[0]


def test_openmodelicas_co_simulation_is_used_with_cvode_and_no_inputs_events_or_tolerance(opened):
    states = [fmus.variable("x", 0, initial="exact", start=1), fmus.variable("der(x)", 1, derivative=1)]
    path = fmus.pack("lag", 2, states, tool=OPENMODELICA, files=CVODE)
    assert (describe_fmu(path).details["interface"], describe_fmu(path).warnings) == ("co-simulation", ())
    assert opened(path, tolerance=1e-8).description.details["interface"] == "model-exchange"


def test_warm_up_on_an_old_openmodelica_fmu_is_warned_of(started):
    model = started(fmus.lag(tool="OpenModelica Compiler v1.24.3"), time=-1)
    assert "initialised at time 0" in model.description.warnings[0]
