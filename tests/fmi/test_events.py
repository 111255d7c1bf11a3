import os
import signal
import threading

import numpy as np
import pytest

from orchestrator.errors import RunError
from tests.fmi import fmus

both_versions = pytest.mark.parametrize("version", [2, 3])


@both_versions
def test_state_events_are_located_inside_a_step(started, version):
    model = started(fmus.saw(version), values={"u": 0.3})
    model.step(0, 11)
    assert model.get("resets") == 3
    assert model.get("resetTime") == pytest.approx(10, abs=1e-9)
    assert model.get("x") == pytest.approx(0.3, abs=1e-9)


@both_versions
@pytest.mark.parametrize("period", [0.1, 0.03, 0.7])
def test_time_events_are_seen_at_the_communication_point_that_they_fall_on(started, version, period):
    model = started(fmus.saw(version), values={"period": period})
    for count in range(1, 101):
        model.step((count - 1) / 10, 0.1)
        assert model.get("ticks") == count * 10 // round(period * 100)


@both_versions
def test_a_changed_input_is_an_event_and_a_repeated_one_is_not(started, version):
    model = started(fmus.saw(version))
    inputs = np.array([0.1, 1.0])
    write = model.writer(["u", "runs"], inputs)
    for time in range(6):
        inputs[1] = time < 4
        write()
        model.step(time, 1)
    assert (model.get("x"), model.get("events")) == (pytest.approx(0.4), 2)


def test_a_writer_repeats_its_value_after_something_else_changed_the_input(started):
    model = started(fmus.saw())
    write = model.writer(["u"], np.array([0.25]))
    write()
    model.set("u", 0)
    write()
    model.step(0, 1)
    assert model.get("x") == pytest.approx(0.25)


@both_versions
def test_a_restored_state_brings_back_its_next_time_event(started, version):
    model = started(fmus.saw(version), values={"period": 2, "endAt": 7})
    model.step(0, 1)
    state = model.save_state()
    assert model.step(1, 9) == 7
    model.restore_state(state)
    assert model.step(1, 2) is None
    assert model.get("ticks") == 1


def test_chattering_is_reported_instead_of_hanging(started):
    with pytest.raises(RunError, match=r"no progress at 1.* its events chatter"):
        started(fmus.saw(), values={"u": 1, "resetTo": 1 - 1e-13}).step(0, 2)


def test_an_event_that_never_settles_is_reported(started):
    with pytest.raises(RunError, match="has not settled"):
        started(fmus.saw(), values={"u": 1, "resetTo": 2}).step(0, 2)


def test_a_state_that_overflows_fails_the_run(started):
    with pytest.raises(RunError, match=r"CVODE|no progress"):
        started(fmus.lag(), "model-exchange", {"a": 10}, tolerance=1e-3).step(0, 1000)


def test_a_stiff_model_is_integrated_a_year_into_a_run(started):
    year = 365 * 86400
    model = started(fmus.lag(), "model-exchange", {"a": -1e3, "b": 1e3, "u": 5}, time=year, tolerance=1e-6)
    model.step(year, 3600)
    assert model.get("y") == pytest.approx(5, rel=1e-5)


def test_ctrl_c_is_not_lost_inside_the_solver(started):
    model = started(fmus.saw(), values={"u": 1})
    for attempt in range(5):
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.01, os.kill, (os.getpid(), signal.SIGINT)).start()
            model.step(0, 1e5 + attempt)
