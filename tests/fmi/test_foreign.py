"""FMUs of other exporters, against FMPy's own simulation of them."""

import sys
import zipfile

import fmpy
import numpy as np
import pytest

from orchestrator.errors import RunError
from orchestrator.fmi import binaries, manifest
from tests.fmi import fmus

STEP = 0.25
LEVELS = np.random.default_rng(1).uniform(-1, 1, 12)


def ours(model, names):
    inputs, outputs = np.zeros(1), np.zeros(len(names))
    write, read = model.writer(["u"], inputs), model.reader(names, outputs)
    rows = []
    for count, inputs[0] in enumerate(LEVELS):
        write()
        model.step(count * STEP, STEP)
        read()
        rows.append(outputs.copy())
    return np.array(rows)


def theirs(path, names, **options):
    options |= {
        "input": fmus.staircase(LEVELS, STEP),
        "output": names,
        "record_events": False,
        "validate": False,
    }
    result = fmpy.simulate_fmu(path, stop_time=len(LEVELS) * STEP, output_interval=STEP, **options)
    return np.column_stack([result[name][1:] for name in names])


@pytest.mark.parametrize("version", [2, 3])
def test_pythonfmu_gives_exactly_what_fmpy_gives(started, version):
    path = fmus.python_tank(version)
    results = ours(started(path, values={"a": -0.4}), ["y"])
    assert results.tolist() == theirs(path, ["y"], start_values={"a": -0.4}).tolist()
    assert results[0, 0] == 1 + STEP * (-0.4 + LEVELS[0])


@pytest.mark.parametrize("version", [2, 3])
def test_two_instances_of_a_pythonfmu_are_independent(started, version):
    first, second = (started(fmus.python_tank(version), values={"a": rate}) for rate in (-1, -2))
    first.step(0, STEP)
    first.close()
    second.step(0, STEP)
    assert second.get("y") == 0.5


@pytest.mark.parametrize("version", [2, 3])
def test_a_rebuilt_pythonfmu_runs_its_own_code_and_says_why_it_fails(started, version, capsys):
    changed = fmus.python_tank(version, "print('at', time); self.y *= 10; assert not time, 'too late'")
    search_path, log = list(sys.path), []
    old, new = started(fmus.python_tank(version)), started(changed, log=log.append)
    for model in (old, new):
        model.step(0, STEP)
    assert (old.get("y"), new.get("y")) == (0.75, 7.5)
    assert (log, capsys.readouterr().out) == (["at 0.0"], "")
    with pytest.raises(RunError, match="too late"):
        new.step(STEP, STEP)
    for model in (old, new):
        model.close()
    assert sys.path == search_path


def test_casadis_sources_are_compiled_and_give_what_fmpy_gives(started):
    path = fmus.casadi_oscillator()
    results = ours(started(path), ["x", "v"])
    with zipfile.ZipFile(path) as archive:
        files = {name.removeprefix("./"): archive.read(name) for name in archive.namelist()}
    assert not any(name.startswith("binaries") for name in files)
    described = manifest.read_manifest(path)
    folder = binaries.unpack(described, private=False).path
    library = binaries.find_library(described, "oscillator", folder)
    built = fmus.write_zip(files | {library.relative_to(folder).as_posix(): library.read_bytes()})
    assert results == pytest.approx(theirs(built, ["x", "v"], relative_tolerance=1e-10), abs=1e-6)
