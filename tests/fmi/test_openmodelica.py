"""An FMU that the real OpenModelica exports, against closed forms."""

import ctypes
import sys

import pytest

from orchestrator import RunError, Scenario, build_fmu, simulate

pytestmark = pytest.mark.omc
linux = pytest.mark.skipif(sys.platform != "linux", reason="relies on the symbols exported on Linux")

SOURCE = """
model Saw
  parameter Real endAt = 1e9;
  parameter Real limit = 1e9;
  input Real u(start = 0);
  output Real x(start = 0, fixed = true);
  output Integer resets(start = 0, fixed = true);
equation
  der(x) = u;
  when x > 1 then
    reinit(x, 0);
    resets = pre(resets) + 1;
  end when;
  when time > endAt then
    terminate("all done");
  end when;
  assert(x < limit, "x is too large");
end Saw;
"""


@pytest.fixture(scope="module")
def saw(tmp_path_factory):
    (source := tmp_path_factory.mktemp("saw") / "Saw.mo").write_text(SOURCE)
    return build_fmu("Saw", [source], compiler="openmodelica").path


def run(fmu, **plant):
    plants = {"saw": {"fmu": fmu, "inputs": {"u": 0.3}, **plant}}
    return simulate(Scenario(run={"duration": 8, "step": 1}, plants=plants))


def test_state_events_are_on_time_by_default(saw):
    assert run(saw).signals[["saw.x", "saw.resets"]].iloc[-1].tolist() == pytest.approx([0.4, 2], abs=1e-6)


def test_co_simulation_warns_and_its_chatter_goes_to_the_log(saw, capfd):
    with pytest.warns(match="sees state events late"):
        assert "LOG_SOLVER" in run(saw, interface="co-simulation").log
    assert capfd.readouterr().out == ""


def test_a_failed_assertion_is_quoted(saw):
    with pytest.raises(RunError, match=r"Plant 'saw' failed.*x is too large"):
        run(saw, parameters={"limit": 0.5})


@linux
@pytest.mark.filterwarnings("ignore::orchestrator.RunWarning")
@pytest.mark.parametrize(("interface", "end"), [("model-exchange", 2.5), ("co-simulation", 3)])
def test_terminate_ends_the_run_cleanly(saw, interface, end):
    result = run(saw, interface=interface, parameters={"endAt": 2.5})
    assert result.signals.index[-1] == pytest.approx(end)
    assert "all done" in result.log


@linux
def test_instances_do_not_use_up_the_thread_keys(saw, started):
    def first_free_key():
        ctypes.CDLL(None).pthread_key_create(ctypes.byref(key := ctypes.c_uint()), None)
        ctypes.CDLL(None).pthread_key_delete(key)
        return key.value

    started(saw).close()
    before = first_free_key()
    started(saw).close()
    assert first_free_key() == before
