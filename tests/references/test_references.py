"""The shipped models and plants against their references. `pytest tests/references --update-references`."""

import re
from pathlib import Path

import pytest

from orchestrator import load_scenario
from orchestrator.compiler import modelica_root
from orchestrator.compiler.contents import modelica_files
from orchestrator.compiler.outline import outline
from orchestrator.compiler.text import read_modelica
from orchestrator.scenario import built_in_scenarios
from orchestrator.studies.regression.experiments import find_experiments
from orchestrator.studies.regression.reference import SUFFIX

HERE = Path(__file__).parent
EXPERIMENTS = find_experiments(modelica_root())
# Each period is short, and is one in which the plant's stores and controllers have something to do.
# The longer an MPC runs, the likelier it meets two plans of equal cost, between which rounding decides.
# On these periods both compilers lead to the same plans, so every signal has its default tolerance.
PERIODS = {
    # A small battery, so that it runs empty and the controllers differ.
    "uib": {"run.start": "2023-07-10", "run.duration": "2d", "plant.battery.capacity": 4e9},
    # A night on the boiler, and a day of sun.
    "xanthi": {"run.duration": "18h"},
    # Spring has heating, cooling and sun at once. The model's own solver tolerance is loose, for long runs.
    "oslo": {"run.start": "2023-04-20", "run.duration": "3d", "plants.plant.tolerance": 1e-7},
}
RUNS = [(name, controller) for name in built_in_scenarios() for controller in load_scenario(name).controllers]


@pytest.mark.parametrize("model", EXPERIMENTS)
def test_an_example_keeps_its_results(check_references, model):
    (outcome,) = check_references(EXPERIMENTS[model][0], references=HERE).outcomes
    assert (outcome.name, outcome.notes) == (model, [])


@pytest.mark.parametrize(("name", "controller"), RUNS)
def test_a_plant_keeps_its_results(check_references, name, controller):
    (outcome,) = check_references(name, controller, overrides=PERIODS[name], references=HERE).outcomes
    assert [note for note in outcome.notes if not note.startswith("A switch")] == []


def test_no_reference_is_left_without_its_run():
    stored = {file.name.removesuffix(SUFFIX) for file in HERE.glob(f"*{SUFFIX}")}
    assert stored <= {*EXPERIMENTS, *map(".".join, RUNS)}


def test_every_component_is_used_by_an_example():
    code = {
        outline(file).classes[0]: re.sub(r'"(?:[^"\\]|\\.)*"|//.*', "", read_modelica(file))
        for package in modelica_root().glob("*/package.mo")
        for file in modelica_files(package.parent)
    }

    def used_by(user):
        """Modelica looks a name up in each enclosing package, from the inside out."""
        parts = user.split(".")
        scopes = [parts[:depth] for depth in range(len(parts), -1, -1)]
        enclosing = "".join(code.get(".".join(scope), "") for scope in scopes)
        scopes += [name.split(".") for name in re.findall(r"\bimport\s+([\w.]+)\.", enclosing)]
        for word in set(re.findall(r"[A-Za-z][\w.]*", code[user])):
            yield from [name for scope in scopes if (name := ".".join([*scope, word])) in code][:1]

    reached = set(EXPERIMENTS)
    while more := {name for user in reached for name in used_by(user)} - reached:
        reached |= more
    components = {name for name, text in code.items() if re.search(r"(?m)^(partial )?(model|block) ", text)}
    # A whole plant has references of its own, under its controllers.
    plants = {plant.model for name in PERIODS for plant in load_scenario(name).plants.values()}
    icons = {name for name in components if ".Icons." in name}
    assert len(components) > len(EXPERIMENTS)
    assert components - reached - plants - icons == set()
