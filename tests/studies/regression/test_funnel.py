import numpy as np
import pandas as pd
import pytest

from orchestrator.studies.regression.curve import simplify
from orchestrator.studies.regression.funnel import Pair, funnel
from orchestrator.studies.regression.tolerances import Tolerance

TIMES = np.arange(400.0)


def wandering(seed):
    random = np.random.default_rng(seed)
    jumps = random.normal(size=len(TIMES)) * (random.random(len(TIMES)) < 0.03)
    return 10.0 ** random.integers(-3, 7) * (jumps.cumsum() + (seed % 3) * np.sin(TIMES / 17))


@pytest.mark.parametrize("seed", range(12))
def test_a_curve_stays_within_its_resolution_with_few_points(seed):
    values = wandering(seed)
    curve = simplify(TIMES, values, 1e-3 * np.ptp(values))
    assert np.abs(curve.at(TIMES) - values).max() <= curve.resolution * (1 + 1e-9) <= 1.01e-3 * np.ptp(values)
    assert len(curve.times) < len(TIMES) / 2


def test_steps_and_ramps_take_a_point_for_each_corner():
    assert simplify(TIMES, 5.0 * (TIMES >= 100), 0.01).times.tolist() == [0, 100]
    assert simplify(TIMES, np.minimum(TIMES, 100), 0.01).times.tolist() == [0, 100, 399]


@pytest.mark.parametrize("rows", [1, 2.5])
def test_the_funnel_is_that_of_pyfunnel(tmp_path, rows):
    import pyfunnel

    expected = np.sin(TIMES / 17) + (TIMES > 150)
    actual = expected + np.random.default_rng(1).normal(0, 0.15, len(TIMES))
    pyfunnel.compareAndReport(TIMES, expected, TIMES, actual, str(tmp_path), atolx=rows, atoly=0.05)
    theirs = pd.read_csv(tmp_path / "errors.csv")["y"].to_numpy()
    assert 50 < np.count_nonzero(theirs) < 350
    assert funnel(Pair(actual, expected, Tolerance(0.05), rows)).outside == pytest.approx(theirs, abs=1e-9)
