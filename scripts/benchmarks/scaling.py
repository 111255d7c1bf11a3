"""How time and memory grow with the length of a run and with the number of FMUs."""

import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from benchmarks import lag
from benchmarks.measure import Ratio, best_times
from orchestrator import simulate

_STEPS, _RING_STEPS = 500_000, 10_000


def measure(folder: Path) -> list[Ratio]:
    fmu = lag.build(folder)
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        long, short = (pool.submit(_to_folder, fmu, steps).result() for steps in (10 * _STEPS, _STEPS))
    many, few = best_times(
        lambda: simulate(lag.ring(fmu, 100, _RING_STEPS), lag.control),
        lambda: simulate(lag.ring(fmu, 10, _RING_STEPS), lag.control),
    )
    work, names = "Ten times the duration", (f"{10 * _STEPS:,} steps", f"{_STEPS:,} steps")
    return [
        Ratio(f"{work}: time", names[0], long[0], names[1], short[0], at_most=11),
        Ratio(f"{work}: peak memory", names[0], long[1], names[1], short[1], at_most=1.3, unit="MB"),
        Ratio("Ten times the FMUs", "100 FMUs", many, "10 FMUs", few, at_most=11),
    ]


def _to_folder(fmu: Path, steps: int) -> tuple[float, float]:
    """The time of a run with its report, and the peak memory of this process in MB."""
    with tempfile.TemporaryDirectory() as folder:
        simulate(lag.ring(fmu, 1, 10), lag.control, out=folder)  # so that no import is timed
        began = time.perf_counter()
        simulate(lag.ring(fmu, 1, steps), lag.control, out=folder, overwrite=True)
        return time.perf_counter() - began, _peak_memory() / 1e6


def _peak_memory() -> int:
    # On Linux, `ru_maxrss` starts from the peak of the parent process.
    if sys.platform == "linux":
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
