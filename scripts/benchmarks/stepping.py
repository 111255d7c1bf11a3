"""The engine's cost for each step, beside FMPy and libcosimpy on the same FMU."""

import math
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import fmpy
import numpy as np

from benchmarks import lag
from benchmarks.measure import Ratio, best_times
from orchestrator import simulate

_STEPS, _RING_STEPS, _RING = 100_000, 20_000, 10


def measure(folder: Path) -> list[Ratio]:
    fmu = lag.build(folder)
    return [_against_fmpy(fmu), _against_libcosimpy(fmu)]


def _against_fmpy(fmu: Path) -> Ratio:
    end = _STEPS * lag.STEP
    signal = np.array([(0.0, 0.0), (end, 1.0)], dtype=[("time", float), ("u", float)])
    ours, theirs = best_times(
        lambda: simulate(lag.ring(fmu, 1, _STEPS), lag.control).signals,
        lambda: fmpy.simulate_fmu(
            fmu,
            fmi_type="CoSimulation",
            stop_time=end,
            output_interval=lag.STEP,
            input=signal,
            validate=False,
        ),
    )
    return Ratio("One FMU, a controller, logging", "ours", ours, "fmpy.simulate_fmu", theirs, at_most=0.6)


def _against_libcosimpy(fmu: Path) -> Ratio:
    ours = theirs = math.inf
    # In a process of its own, as libcosim brings its own copies of common C++ libraries.
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for _ in range(3):
            began = time.perf_counter()
            last = simulate(lag.ring(fmu, _RING, _RING_STEPS), lag.control).signals["p0.y"].iloc[-1]
            ours = min(ours, time.perf_counter() - began)
            spent, their_last = pool.submit(_ring_in_libcosim, fmu).result()
            theirs = min(theirs, spent)
            if not math.isclose(last, their_last, rel_tol=1e-6):
                raise RuntimeError(f"The two rings differ: {last} and {their_last}.")
    return Ratio("Ten coupled FMUs, a controller", "ours", ours, "libcosimpy", theirs, at_most=0.5)


def _ring_in_libcosim(fmu: Path) -> tuple[float, float]:
    """Its time, with no log kept, and its last value."""
    from libcosimpy.CosimExecution import CosimExecution
    from libcosimpy.CosimLogging import CosimLogLevel, log_output_level
    from libcosimpy.CosimManipulator import CosimManipulator
    from libcosimpy.CosimObserver import CosimObserver
    from libcosimpy.CosimSlave import CosimLocalSlave

    log_output_level(CosimLogLevel.ERROR)
    began = time.perf_counter()
    execution = CosimExecution.from_step_size(round(lag.STEP * 1e9))
    observer, manipulator = CosimObserver.create_last_value(), CosimManipulator.create_override()
    execution.add_observer(observer)
    execution.add_manipulator(manipulator)
    slaves = [CosimLocalSlave(str(fmu), f"p{n}") for n in range(_RING)]
    places = [execution.add_local_slave(slave) for slave in slaves]
    references = {each.name.decode(): each.reference for each in execution.slave_variables(places[0])}
    for n, place in enumerate(places):
        execution.connect_real_variables(places[n - 1], references["y"], place, references["v"])
    output = 1.0
    for _ in range(_RING_STEPS):
        manipulator.slave_real_values(places[0], [references["u"]], [2.0 - output])
        execution.step()
        (output,) = observer.last_real_values(places[0], [references["y"]])
    return time.perf_counter() - began, output
