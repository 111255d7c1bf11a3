"""The FMU as other tools see it."""

import copy
import math
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fmpy
import pytest
from fmpy.validation import validate_fmu
from pytest import approx

from orchestrator import simulate
from orchestrator.compiler.embedded import cc, compile_model, sorted_model
from orchestrator.errors import InputError
from tests.compiler.embedded.harness import Fmu, vector, write

ROOM = r"""
  type Mode = enumeration(eco, comfort);
  parameter Real UA(unit = "W/K", min = 0, max = 1e4) = 100 "Loss */ <b>&\"é\" %s ??/";
  parameter Real tau(unit = "s") = 1000; parameter Real C = tau*UA;
  parameter Integer heaters(min = 1) = 2; parameter Boolean enabled = true;
    parameter Mode mode = Mode.comfort;
  parameter String label = "hall"; constant Real g = 9.81;
  input Real Q(unit = "W", start = 500); input Boolean open; input Integer people;
  output Real T(unit = "K", nominal = 300, start = 280, fixed = true) "Air", heat(unit = "W");
  output Boolean warm = T > 285; output Integer ticks(start = 0, fixed = true);
  Real 'odd */ name' = T;
equation
  heat = if enabled and mode == Mode.comfort then heaters*Q + 100*people else 0;
  C*der(T) = heat - (if open then 2 else 1)*UA*(T - 280);
  when sample(0, 300) then ticks = pre(ticks) + 1; end when;
  assert(T < 400, "100% */ \"hot\"\n");
  annotation(experiment(StopTime = 2000, Interval = 100, Tolerance = 1e-8));
"""


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    return Fmu(tmp_path_factory.mktemp("room"), ROOM)


def test_it_is_valid_and_describes_its_variables(room):
    assert validate_fmu(str(room.path)) == []
    ua, t = room.variables["UA"], room.variables["T"]
    assert (ua.unit, float(ua.min), float(ua.max), float(ua.start)) == ("W/K", 0, 1e4, 100)
    assert ua.description == 'Loss */ <b>&"é" %s ??/'
    assert (t.causality, t.unit, float(t.nominal), t.description) == ("output", "K", 300, "Air")
    kinds = {
        name: (room.variables[name].type, room.variables[name].causality)
        for name in ("C", "mode", "open", "ticks")
    }
    assert kinds == {
        "C": ("Real", "calculatedParameter"),
        "mode": ("Enumeration", "parameter"),
        "open": ("Boolean", "input"),
        "ticks": ("Integer", "output"),
    }
    assert float(room.description.defaultExperiment.stopTime) == 2000


def test_outputs_declare_what_they_follow_at_once(room):
    needs = {each.variable.name: {v.name for v in each.dependencies} for each in room.description.outputs}
    assert needs == {"T": {"T"}, "heat": {"Q", "people"}, "warm": {"T"}, "ticks": set()}


def test_parameters_and_inputs_of_every_type_are_set_at_run_time(room):
    values = {"UA": 50, "heaters": 3, "people": 5, "open": True}
    for found in (room.at(1000, values), room.exchanged(1000, values)):
        assert (found["C"], found["T"]) == approx((5e4, 280 + 20 * (1 - math.exp(-2))))
    assert room.at(1000, {"mode": 1})["T"] == room.at(1000, {"enabled": False})["T"] == 280
    assert room.at(0)["label"] == b"hall"


@pytest.mark.parametrize(
    ("name", "value", "message"), [("C", 1, "computes"), ("UA", 1, "after init"), ("Q", math.nan, "nan")]
)
def test_what_cannot_be_set_is_refused(room, name, value, message):
    with pytest.raises(RuntimeError, match=message), room.running() as instance:
        instance.set({name: value})


def test_a_saved_state_repeats_the_run_exactly_in_another_instance(room):
    with room.running() as first, room.running({"UA": 7}) as second:
        first.advance(450)
        saved = first.slave.getFMUstate()
        first.advance(1000)
        expected = [first[name] for name in ("T", "ticks", "warm")]
        copied = second.slave.deSerializeFMUstate(first.slave.serializeFMUstate(saved))
        for instance, state in ((first, saved), (second, copied)):
            instance.slave.setFMUstate(state)
            instance.slave.freeFMUstate(state)
            instance.time = 450
            instance.advance(1000)
            assert [instance[name] for name in ("T", "ticks", "warm")] == expected


def test_instances_in_threads_share_nothing(room):
    def run(q):
        return room.at(2000, {"Q": q}, steps=200)["T"]

    powers = range(100, 900, 100)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(run, powers)) == [run(q) for q in powers]


def test_its_sources_compile_alone_and_without_warnings_to_the_same_model(room, tmp_path):
    rebuilt = copy.copy(room)
    rebuilt.folder = fmpy.extract(room.path, tmp_path)
    assert str(room.path.parent) not in (tmp_path / "sources" / "model_cold.c").read_text()
    (library,) = tmp_path.glob("binaries/*/M.*")
    flags = ["-std=c99", "-Wall", "-Wno-unused", "-Werror", "-shared", "-fPIC", "-o", library]
    subprocess.run([*cc.find_c_compiler(), *flags, *tmp_path.glob("sources/*.c"), "-lm"], check=True)
    assert rebuilt.at(1000)["T"] == approx(290 - 10 / math.e)


def test_libcosim_gives_the_same_result(room):
    pytest.importorskip("libcosimpy")
    program = f"""
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver
from libcosimpy.CosimSlave import CosimLocalSlave
execution = CosimExecution.from_step_size(100 * 10**9)
slave = execution.add_local_slave(CosimLocalSlave(fmu_path={str(room.path)!r}, instance_name="room"))
observer = CosimObserver.create_last_value()
execution.add_observer(observer)
execution.step(10)
print("T", observer.last_real_values(slave, [{room.variables["T"].valueReference}])[0])
"""
    printed = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert (
        float(re.search(r"^T (.*)", printed, re.MULTILINE)[1])
        == room.at(1000, steps=10, tolerance=None)["T"]
        == approx(290 - 10 / math.e)
    )


def test_overrides_are_compiled_in(tmp_path):
    body = """
      model Tank parameter Integer n = 2; parameter Real w[:] = {1}; parameter Real k = 2*n;
        Real T[n] = fill(k*sum(w), n); end Tank;
      Tank tank[2];"""
    found = Fmu(tmp_path, body, {"tank[2].n": 3, "tank[2].w": [1, 2], "tank[1].k": 5, "tank[1].w[1]": 2}).at(
        0
    )
    assert (vector(found, "tank[1].T"), vector(found, "tank[2].T")) == ([10, 10], [18, 18, 18])


def test_packages_come_from_folders_and_files_and_only_what_is_used_is_read(tmp_path):
    files = {
        "Lib 1.0/package.mo": "package Lib constant Real k = 3; end Lib;",
        "Lib 1.0/Parts/package.mo": "within Lib; package Parts end Parts;",
        "Lib 1.0/Parts/Gain.mo": "within Lib.Parts; model Gain parameter Real y = k; end Gain;",
        "Lib 1.0/Parts/Unfinished.mo": "within Lib.Parts; model Unfinished Real",
        "Lib 1.0/Unused.mo": "within Lib; package Unused model A end A; end Unused;",
        "mine.mo": "model Other import Lib.Parts.*; import Lib.Unused.*; extends Gain; end Other;\n"
        "model Mine import P = Lib.Parts; Other a; P.Gain b(y = .Lib.k + 1); end Mine;",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    model = sorted_model("Mine", [tmp_path / "mine.mo", tmp_path / "Lib 1.0"])
    assert {signal.name: signal.attributes["start"] for signal in model.signals} == {"a.y": 3, "b.y": 4}


def test_a_missing_c_compiler_is_explained(tmp_path, monkeypatch):
    monkeypatch.setenv("CC", "no-such-cc -O2")
    with pytest.raises(InputError, match=r"CC names .*no-such-cc"):
        compile_model("M", [write(tmp_path, "Real x = time;")], [], {}, tmp_path / "M.fmu")


@pytest.mark.msl
def test_blocks_and_heat_transfer_from_the_standard_library(tmp_path):
    roots = [Path(root) for root in os.environ["MODELICAPATH"].split(os.pathsep)]
    libraries = [path for root in roots for name in ("Modelica*", "Complex*") for path in root.glob(name)]
    body = """
      import Modelica.Thermal.HeatTransfer; import Modelica.Blocks; import Modelica.Units.SI;
      parameter SI.Temperature T0 = Modelica.Units.Conversions.from_degC(10);
      HeatTransfer.Components.HeatCapacitor air(C = 400, T(start = T0, fixed = true)), wall(C = 600);
      HeatTransfer.Components.ThermalConductor loss(G = 10);
      HeatTransfer.Sources.FixedTemperature outside(T = T0);
      HeatTransfer.Sources.PrescribedHeatFlow heater;
      HeatTransfer.Sensors.TemperatureSensor sensor;
      Blocks.Sources.Step step(height = 100, startTime = 50);
      Blocks.Sources.Sine sine(f = 0.01); Blocks.Continuous.Integrator integral;
      Blocks.Continuous.LimPID pid(k = 2, Ti = 1, yMax = 5,
        controllerType = Blocks.Types.SimpleController.PI);
      Blocks.Continuous.FirstOrder lag(T = 1); Blocks.Logical.Hysteresis warm(uLow = 284, uHigh = 288);
    equation
      connect(air.port, wall.port); connect(air.port, loss.port_a); connect(loss.port_b, outside.port);
      connect(step.y, heater.Q_flow); connect(heater.port, air.port); connect(sensor.port, air.port);
      connect(sine.y, integral.u); connect(sensor.T, warm.u);
      pid.u_s = 3; connect(pid.y, lag.u); connect(lag.y, pid.u_m);"""
    found = Fmu(tmp_path, body, libraries=libraries).at(150)
    expected = {"wall.T": 293.15 - 10 / math.e, "integral.y": 100 / math.pi, "lag.y": 3, "warm.y": 1}
    assert {name: found[name] for name in expected} == approx(expected)


def test_the_engine_gives_the_same_result(room, tmp_path):
    scenario = tmp_path / "room.toml"
    scenario.write_text(f"[run]\nduration = 1000\nstep = 100\n[plants.room]\nfmu = '{room.path}'\n")
    assert simulate(scenario).signals["room.T"].iloc[-1] == room.at(1000, steps=10, tolerance=None)["T"]


def test_two_processes_build_the_same_model_at_once(tmp_path, monkeypatch):
    monkeypatch.setenv("ORCHESTRATOR_CACHE", str(tmp_path / "cache"))
    build = f"build_fmu('M', [{str(write(tmp_path, ROOM))!r}], compiler='embedded')"
    command = [sys.executable, "-c", f"from orchestrator.compiler import build_fmu; print({build}.path)"]
    processes = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    (path,) = {process.communicate()[0].strip() for process in processes}
    assert [process.returncode for process in processes] == [0, 0]
    assert validate_fmu(path) == []
