"""The PyFMI back end: with PyFMI where it is installed, and with a stand-in that has its signatures."""

import math
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from orchestrator.errors import InputError, RunError
from orchestrator.fmi.calls.fmi2 import Fmi2Instance
from orchestrator.fmi.calls.instance import Setup
from orchestrator.fmi.manifest import read_manifest
from tests.fmi import fmus


class StandIn:
    """The methods of PyFMI's ``FMUModelCS2`` that the back end uses, calling the real FMU."""

    def __init__(self, fmu, log_file_name=None, kind="auto", log_level=2, allow_unzipped_fmu=False):
        assert kind == "CS" and allow_unzipped_fmu
        packed = fmus.write_zip({"modelDescription.xml": Path(fmu, "modelDescription.xml").read_bytes()})
        self.loggers = loggers = []
        setup = Setup(
            read_manifest(packed), "co-simulation", "a", Path(fmu), lambda text: loggers[-1]("", 2, text)
        )
        self.fmu = fmu = Fmi2Instance(setup)
        self.set_additional_logger = loggers.append
        self.exit_initialization_mode = fmu.exit_initialization
        self.get_fmu_state, self.set_fmu_state, self.free_fmu_state = fmu.save, fmu.restore, fmu.release

    def get_real(self, valueref):
        self.fmu.getter("Real", valueref, values := np.zeros(len(valueref)))()
        return values

    def set_real(self, valueref, values):
        self.fmu.setter("Real", valueref, np.array(values))()

    def setup_experiment(self, tolerance_defined=True, tolerance="Default", start_time="Default"):
        self.time = start_time

    def enter_initialization_mode(self):
        self.fmu.enter_initialization(self.time, None)

    def do_step(self, current_t, step_size, new_step=True):
        try:
            self.end = self.fmu.stepper()(current_t, step_size)
        except RunError:
            return 3
        return 0 if self.end is None else 2

    def get_boolean_status(self, status_kind):
        return {3: self.end is not None}[status_kind]

    def get_real_status(self, status_kind):
        return {2: self.end}[status_kind]


@pytest.fixture(params=["stand-in", "installed"])
def pyfmi(request, monkeypatch):
    if request.param == "installed":
        pytest.importorskip("pyfmi")
    else:
        monkeypatch.setitem(sys.modules, "pyfmi", SimpleNamespace(load_fmu=StandIn))


def test_pyfmi_steps_restores_and_ends_like_the_default_back_end(pyfmi, started):
    model = started(fmus.lag(), values={"a": -2, "endAt": 1.5}, backend="pyfmi")
    state, output = model.save_state(), np.zeros(1)
    model.step(0, 1)
    model.restore_state(state)
    model.writer(["u"], np.array([4.0]))()
    assert [model.step(0, 1), model.step(1, 1)] == [None, 1.5]
    model.reader(["y"], output)()
    assert output[0] == pytest.approx(2 - math.exp(-3))


def test_pyfmi_reports_an_error_status(pyfmi, started):
    with pytest.raises(RunError, match="fmi2DoStep returned the status 3"):
        started(fmus.lag(), values={"failAt": 0}, backend="pyfmi").step(0, 1)


def test_without_pyfmi_the_message_says_how_to_get_it(opened, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyfmi", None)
    with pytest.raises(InputError, match="conda-forge"):
        opened(fmus.lag(), backend="pyfmi")


def test_pyfmi_is_refused_for_other_kinds(opened):
    with pytest.raises(InputError, match=r"FMI 2\.0 co-simulation only"):
        opened(fmus.lag(3), backend="pyfmi")
