"""A sweep on one worker against the same on two. Starting the workers counts, and compiling does not."""

import warnings
from pathlib import Path

import numpy as np

from benchmarks.measure import Ratio, best_times
from orchestrator import Sweep, sweep
from orchestrator.studies.batch.pool import usable_cores


def measure(folder: Path) -> list[Ratio]:
    if usable_cores() < 2:
        warnings.warn("The sweep's speed-up cannot be measured on one core.", stacklevel=1)
        return []
    results: dict[int, Sweep] = {}

    def run(workers: int, points: int = 32) -> None:
        vary = {"plant.chiller.EER": np.linspace(3, 5, points)}
        results[workers] = sweep("uib", vary, overrides={"run.step": "5min"}, workers=workers)

    run(1, points=1)
    one, two = best_times(lambda: run(1), lambda: run(2), repeats=1)
    if results[1].failures or not results[1].table.equals(results[2].table):
        raise RuntimeError("A point failed, or two workers gave other numbers than one.")
    return [
        Ratio("Sweep of 32 uib seasons in 5 min steps", "one worker", one, "two workers", two, at_least=1.7)
    ]
