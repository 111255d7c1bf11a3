"""Every shipped model gives the same results with both compilers."""

import re

import numpy as np
import pytest

from orchestrator import Scenario, load_scenario, simulate
from orchestrator.compiler import build_fmu, modelica_root
from orchestrator.compiler.contents import modelica_files
from orchestrator.compiler.outline import experiments, outline
from orchestrator.compiler.text import read_modelica

PATHS = [
    file
    for package in sorted(modelica_root().glob("*/package.mo"))
    for file in modelica_files(package.parent)
]
FILES = {outline(file).classes[0]: read_modelica(file) for file in PATHS}
EXPERIMENTS = {
    name: dict(re.findall(r"(\w+)\s*=\s*([^,]+)", text))
    for file in PATHS
    for name, text in experiments(file).items()
    if "StopTime" in text
}
PLANTS = ("uib", "xanthi", "oslo")
COMPILERS = ("embedded", "openmodelica")

AGREEMENT = 1e-3
# The equations are compared here, not the integrators. At 1e-6, a temperature in kelvin is good to only
# 0.3 mK a step, which is enough to move a thermostat's switching by a step.
TOLERANCE = 1e-8


def disagreements(ours, reference):
    """Each signal that is further from the reference than AGREEMENT of its range, with how far."""
    assert list(ours.index) == list(reference.index)
    assert set(ours.columns) == set(reference.columns)
    found = {}
    for name in reference.columns:
        expected, got = reference[name].to_numpy(float), ours[name].to_numpy(float)
        scale = max(np.ptp(expected), 1e-2 * np.abs(expected).max(), 1e-3)
        if not (error := np.abs(got - expected).max() / scale) <= AGREEMENT:
            found[name] = f"{error:.1e} of {scale:.3g}"
    return found


def test_every_shipped_model_is_part_of_an_experiment_or_a_plant():
    reached = {
        *EXPERIMENTS,
        *(plant.model for name in PLANTS for plant in load_scenario(name).plants.values()),
    }
    count = 0
    while count < (count := len(reached)):
        code = re.sub(r'"(?:[^"\\]|\\.)*"', "", "".join(FILES[name] for name in reached))
        words = set(re.findall(r"\w+", code))
        reached |= {name for name in FILES if name.rpartition(".")[2] in words}
    models = {
        name for name, text in FILES.items() if re.search(r"^(partial )?(model|block) ", text, re.MULTILINE)
    }
    assert models - reached == set()


@pytest.mark.omc
@pytest.mark.parametrize("model", EXPERIMENTS)
def test_compilers_agree_on_an_example(model):
    run = {"duration": float(EXPERIMENTS[model]["StopTime"]), "step": float(EXPERIMENTS[model]["Interval"])}
    scenario = Scenario(run=run, plants={"plant": {"model": model, "tolerance": TOLERANCE}})
    ours, reference = (simulate(scenario, compiler=compiler).signals for compiler in COMPILERS)
    assert not reference.empty
    assert disagreements(ours, reference) == {}
    assert build_fmu(model, compiler="openmodelica").warnings == ()


@pytest.mark.omc
@pytest.mark.parametrize("name", PLANTS)
def test_compilers_agree_on_a_plant_under_its_controller(name):
    scenario = load_scenario(name, overrides={"run.duration": "2d", "run.warmup": 0})
    plants = {
        key: plant.model_copy(update={"tolerance": TOLERANCE}) for key, plant in scenario.plants.items()
    }
    tight = scenario.model_copy(update={"plants": plants})
    ours, reference = (simulate(tight, compiler=compiler) for compiler in COMPILERS)
    assert disagreements(ours.signals, reference.signals) == {}
    assert ours.kpis == pytest.approx(reference.kpis, rel=AGREEMENT, abs=1e-5, nan_ok=True)
    as_shipped = simulate(scenario, compiler="openmodelica")
    assert as_shipped.kpis["cost"] == pytest.approx(ours.kpis["cost"], rel=5e-3)
    for plant in scenario.plants.values():
        build = build_fmu(plant.model, compiler="openmodelica", parameters=plant.parameters)
        assert build.warnings == ()
