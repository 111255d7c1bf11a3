import gc
import math

import numpy as np
import pytest

from orchestrator.errors import InputError, RunError
from tests.fmi import fmus

every_interface = pytest.mark.parametrize(("version", "interface"), fmus.INTERFACES)
since_fmi2 = pytest.mark.parametrize(("version", "interface"), fmus.INTERFACES[1:])


@every_interface
def test_a_lag_follows_its_closed_form_from_a_negative_start_time(started, version, interface):
    model = started(fmus.lag(version), interface, {"a": -0.5, "x": 3, "u": 1}, time=-2)
    inputs, outputs = np.zeros(1), np.zeros(2)
    write, read = model.writer(["u"], inputs), model.reader(["y", "u"], outputs)
    expected = 3.0
    for time, value in enumerate([1, 1, -4, 0, 2.5], -2):
        inputs[0] = value
        write()
        assert model.step(time, 1) is None
        read()
        expected = 2 * value + (expected - 2 * value) * math.exp(-0.5)
        assert outputs == pytest.approx([expected, value], abs=1e-7)


@since_fmi2
def test_outputs_follow_inputs_during_initialisation(opened, version, interface):
    model = opened(fmus.lag(version, direct=True), interface)
    model.set("d", 2)
    model.set("u", 5)
    model.begin(0)
    assert model.get("y") == 11
    model.set("u", 7)
    assert model.get("y") == 15


@since_fmi2
def test_a_saved_state_can_be_returned_to_again_and_again(started, version, interface):
    model = started(fmus.lag(version), interface)
    model.step(0, 1)
    state, write = model.save_state(), model.writer(["u"], np.array([3.0]))
    ends = []
    for _ in range(3):
        write()
        model.step(1, 2)
        ends.append(model.get("y"))
        model.restore_state(state)
    assert ends[0] == ends[1] == ends[2] == pytest.approx(3 + (math.exp(-1) - 3) * math.exp(-2))


def test_dropped_states_are_freed(started):
    model = started(fmus.lag())
    for _ in range(50):
        model.save_state()
    gc.collect()
    assert model.get("saved") == 1


def test_a_state_belongs_to_its_instance(started):
    path = fmus.lag()
    with pytest.raises(InputError, match="not saved by this instance"):
        started(path).restore_state(started(path).save_state())


@since_fmi2
def test_an_fmu_that_ends_the_run_says_when(started, version, interface):
    model = started(fmus.lag(version), interface, {"endAt": 1.25})
    assert model.step(0, 1) is None
    assert model.step(1, 1) == 1.25
    assert model.get("y") == pytest.approx(math.exp(-1.25))


@every_interface
def test_an_error_status_comes_with_the_reason_that_was_logged(started, version, interface):
    log = []
    model = started(fmus.lag(version), interface, {"failAt": 1}, log=log.append)
    model.step(0, 1)
    with pytest.raises(RunError, match=r"status 'error'.*the pump ran dry"):
        model.step(1, 1)
    assert log[0].startswith("[error] the pump ran dry")


@pytest.mark.parametrize(("status", "word"), [(2, "discard"), (4, "fatal")])
@pytest.mark.parametrize("version", [2, 3])
def test_discarded_and_fatal_steps_are_failures(started, version, status, word):
    with pytest.raises(RunError, match=f"DoStep returned the status '{word}'"):
        started(fmus.lag(version), values={"failAt": 0, "status": status}).step(0, 1)


def test_a_warning_is_formatted_and_logged_for_its_own_instance_only(started):
    path, first, second = fmus.lag(), [], []
    model = started(path, values={"failAt": 0, "status": 1}, time=2.5, log=first.append)
    started(path, log=second.append)
    assert model.step(2.5, 1) is None
    assert (first, second) == (["[warning] the pump ran dry at 2.5 s"], [])


def test_instances_are_independent_even_with_global_variables(started):
    path = fmus.lag(guid="global")
    models = [started(path, values={"x": start}) for start in range(100)]
    for model in models:
        model.step(0, 1)
    assert [model.get("y") for model in models] == pytest.approx(np.arange(100) / math.e)


def test_an_instance_that_shares_its_library_outlives_the_others(started):
    path = fmus.lag(tool="fmu-orchestrator 1.0")
    first, second = started(path), started(path)
    read = second.reader(["y"], output := np.zeros(1))
    first.get("y")
    first.close()
    second.step(0, 1)
    read()
    assert output[0] == pytest.approx(1 / math.e)


@every_interface
def test_calls_after_closing_fail_instead_of_crashing(started, version, interface):
    model = started(fmus.lag(version), interface)
    calls = [model.reader(["y"], np.zeros(1)), lambda: model.step(0, 1), lambda: model.get("x")]
    model.close()
    for call in calls:
        with pytest.raises(RunError, match="closed"):
            call()


def test_an_fmu_with_a_fixed_step_refuses_another(started):
    model = started(fmus.lag(flags={"canHandleVariableCommunicationStepSize": "false"}))
    model.step(0, 1)
    with pytest.raises(RunError, match="one size only"):
        model.step(1, 0.5)
