import math

import numpy as np
import pytest

from orchestrator.errors import InputError, RunError
from orchestrator.fmi import Input, Output, Parameter, PythonModel, PythonPlant


class Room(PythonPlant):
    UA = Parameter(100, unit="W/K", minimum=1)
    C = Parameter(1e5, unit="J/K")
    QHeat = Input(0.0, unit="W")
    open = Input(False)
    rise = Output(0.0, unit="K")
    QNet = Output(0.0, unit="W", depends_on=["QHeat"])

    def __init__(self, C=1e5):
        self.C = C
        self.history = []

    def initialize(self, time):
        self.rise = self.QHeat / self.UA

    def update(self, time):
        self.QNet = self.QHeat - self.UA * self.rise

    def step(self, time, size):
        self.rise -= self.QNet / self.UA * math.expm1(-size * self.UA / self.C)
        self.history.append(time)
        self.finished = self.open


def running(plant, **values):
    model = PythonModel(plant)
    model.begin(0)
    for name, value in values.items():
        model.set(name, value)
    model.initialize()
    return model


def test_declarations_become_the_description():
    described = PythonModel(Room(C=5)).description
    kinds = {name: (each.causality, each.kind, each.start) for name, each in described.variables.items()}
    assert kinds["UA"] == ("parameter", "real", 100)
    assert kinds["C"] == ("parameter", "real", 5)
    assert kinds["open"] == ("input", "boolean", False)
    assert described.feedthrough == {"rise": set(), "QNet": {"QHeat"}}


def test_a_plant_starts_from_its_initial_inputs_and_follows_its_closed_form():
    model, outputs = running(Room(), QHeat=1000), np.zeros(2)
    read = model.reader(["rise", "QNet"], outputs)
    model.writer(["QHeat"], np.zeros(1))()
    read()
    assert outputs.tolist() == [10, -1000]
    model.step(0, 1000)
    read()
    assert outputs == pytest.approx([10 / math.e, -1000 / math.e])


def test_a_saved_state_holds_every_attribute_and_can_be_used_twice():
    model = running(plant := Room())
    state = model.save_state()
    for _ in range(2):
        model.set("open", True)
        assert model.step(0, 60) == 60
        model.restore_state(state)
        assert (plant.history, plant.finished, plant.open) == ([], False, False)


def test_an_exception_is_reported_with_its_place():
    with pytest.raises(RunError, match=r"Room.step raised ZeroDivisionError.*test_python_plant.py, line"):
        running(Room(C=0)).step(0, 1)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda self, *_: setattr(self, "y", None), "set it to None"),
        (lambda *_: {"y": 1}, "returned a value"),
    ],
)
def test_outputs_given_wrongly_fail_the_run(step, message):
    model = running(type("Plant", (PythonPlant,), {"y": Output(0.0), "step": step})())
    with pytest.raises(RunError, match=message):
        model.step(0, 1)
        model.get("y")


@pytest.mark.parametrize(("name", "value"), [("rise", 1), ("UA", 0), ("open", "yes"), ("ua", 5)])
def test_bad_writes_are_refused(name, value):
    with pytest.raises(InputError, match=name):
        PythonModel(Room()).set(name, value)


def test_a_dependency_must_be_an_input():
    class Mistyped(Room):
        QNet = Output(0.0, depends_on=["Qheat"])

    with pytest.raises(InputError, match="Did you mean 'QHeat'"):
        PythonModel(Mistyped())
