"""A year of ``oslo``, against FMPy's CVODE on the same FMU's model-exchange side with the same inputs."""

import time
from pathlib import Path

import fmpy
import numpy as np

from benchmarks.measure import Ratio, best_times
from orchestrator import load_scenario, simulate
from orchestrator.compiler import build_fmu


def measure(folder: Path) -> list[Ratio]:
    scenario = load_scenario("oslo")
    fmu = str(build_fmu("OsloIHCS.Plant", compiler="embedded").path)
    result = simulate(scenario, compiler="embedded")
    (ours,) = best_times(lambda: simulate(scenario, compiler="embedded"))

    # Each input holds for its step, which FMPy reads from a time that appears twice.
    description = fmpy.read_model_description(fmu)
    names = [variable.name for variable in description.modelVariables if variable.causality == "input"]
    times = result.signals.index.to_numpy(dtype=float)
    columns = [np.repeat(result.signals[f"plant.{name}"].to_numpy()[:-1], 2) for name in names]
    inputs = np.empty(len(columns[0]), dtype=[(name, float) for name in ("time", *names)])
    for name, column in zip(("time", *names), (np.repeat(times, 2)[1:-1], *columns), strict=True):
        inputs[name] = column
    began = time.perf_counter()
    reference = fmpy.simulate_fmu(
        fmu,
        fmi_type="ModelExchange",
        solver="CVode",
        stop_time=times[-1],
        output_interval=times[1],
        relative_tolerance=float(description.defaultExperiment.tolerance),
        record_events=False,
        input=inputs,
        output=["meters.electricity"],
    )
    theirs = time.perf_counter() - began

    electricity = reference["meters.electricity"][-1] / 3.6e9
    if abs(electricity / result.kpis["electricity"] - 1) > 1e-3:
        raise AssertionError(f"CVODE used {electricity} MWh, and our run {result.kpis['electricity']}.")
    return [
        Ratio("A year of oslo under rule-based", "FMPy's CVODE", theirs, "orchestrator", ours, at_least=10)
    ]
