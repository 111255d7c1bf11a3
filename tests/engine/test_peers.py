"""Whole runs against other tools: FMPy for one FMU, libcosimpy for a coupled pair."""

import json
import subprocess
import sys

import fmpy
import numpy as np
import pytest

from orchestrator import Scenario, simulate
from tests.fmi import fmus

STEP, COUNT = 0.125, 40

# In a process of its own, as libcosim brings its own copies of common C++ libraries.
LIBCOSIM = f"""
import json, sys
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave

execution, observer = CosimExecution.from_step_size({round(STEP * 1e9)}), CosimObserver.create_last_value()
execution.add_observer(observer)
slaves = [CosimLocalSlave(sys.argv[1], name) for name in ("one", "two")]
one, two = (execution.add_local_slave(slave) for slave in slaves)
references = {{each.name.decode(): each.reference for each in execution.slave_variables(one)}}
for slave, parameters in zip((one, two), json.loads(sys.argv[2])):
    for name, value in parameters.items():
        execution.real_initial_value(slave, references[name], value)
execution.connect_real_variables(one, references["y"], two, references["u"])
execution.connect_real_variables(two, references["y"], one, references["u"])
rows = []
for _ in range({COUNT}):
    execution.step()
    rows.append([observer.last_real_values(slave, [references["y"]])[0] for slave in (one, two)])
print(json.dumps(rows))
"""


@pytest.mark.parametrize(
    ("make", "interface", "tolerance"),
    [
        (lambda: fmus.lag(2), "co-simulation", 0),
        (lambda: fmus.lag(3), "co-simulation", 0),
        (lambda: fmus.lag(2), "model-exchange", 1e-7),
        (lambda: fmus.python_tank(2), "co-simulation", 0),
        (lambda: fmus.python_tank(3), "co-simulation", 0),
    ],
    ids=["fmi2", "fmi3", "model exchange", "pythonfmu", "pythonfmu3"],
)
def test_one_fmu_under_a_controller_gives_what_fmpy_gives(make, interface, tolerance):
    path, times = make(), np.arange(COUNT + 1) * STEP
    plant = {"fmu": path, "interface": interface, "tolerance": 1e-10, "parameters": {"a": -0.3}}
    scenario = Scenario(run={"duration": times[-1], "step": STEP}, plants={"p": plant})
    ours = simulate(scenario, lambda obs: {"p.u": np.sin(obs.time)}).signals["p.y"]
    theirs = fmpy.simulate_fmu(
        path,
        fmi_type=interface.title().replace("-", ""),
        stop_time=times[-1],
        output_interval=STEP,
        input=fmus.staircase(np.sin(times[:-1]), STEP),
        start_values={"a": -0.3},
        relative_tolerance=1e-10,
        record_events=False,
        validate=False,
    )
    assert ours.index.tolist() == theirs["time"].tolist()
    assert ours.to_numpy() == pytest.approx(theirs["y"], rel=0, abs=tolerance)


def test_a_pair_under_jacobi_gives_exactly_what_libcosimpy_gives():
    pytest.importorskip("libcosimpy")
    path, parameters = fmus.lag(), [{"a": -1.0, "b": 2.0, "c": 1.5}, {"a": -0.5, "b": -3.0, "c": 0.5}]
    scenario = Scenario(
        run={"duration": STEP * COUNT, "step": STEP, "coupling": "jacobi"},
        plants={
            name: {"fmu": path, "parameters": each}
            for name, each in zip(("one", "two"), parameters, strict=True)
        },
        connections={"one.u": "two.y", "two.u": "one.y"},
    )
    ours = simulate(scenario).signals[["one.y", "two.y"]].to_numpy()[1:]
    printed = subprocess.check_output(
        [sys.executable, "-c", LIBCOSIM, path, json.dumps(parameters)], text=True
    )
    assert ours.tolist() == json.loads(next(line for line in printed.splitlines() if line.startswith("[[")))
