import numpy as np
import pandas as pd
import pytest

from orchestrator.planning.demands import Demands
from orchestrator.planning.network.design_days import reduce_to_design_days


@pytest.mark.parametrize(("seed", "count"), [(0, 1), (1, 3), (2, 8), (3, 29), (4, 30), (5, 99)])
def test_design_days_keep_every_sum_and_the_districts_peaks(seed, count):
    rng = np.random.default_rng(seed)
    heating, cooling = (rng.random((720, 3)) * (rng.random((720, 3)) < [1, 0.5, 0.01]) for _ in range(2))
    conditions = pd.DataFrame(rng.random((720, 4)), columns=["air", "soil", "pv_yield", "price"])
    days = reduce_to_design_days(
        Demands.checked(pd.DataFrame(heating), pd.DataFrame(cooling)), conditions, count
    )
    assert len(days.air) <= (count + 2) * 24
    assert days.weights.sum() == pytest.approx(8760)
    for reduced, real in ((days.heating, heating), (days.cooling, cooling)):
        assert days.expand(reduced).sum(axis=0) == pytest.approx(real.sum(axis=0))
        assert (reduced <= real.max(axis=0) + 1e-12).all()
        assert reduced.sum(axis=1).max() >= real.sum(axis=1).max() - 1e-12
    for name in conditions:
        assert days.expand(getattr(days, name)).sum() == pytest.approx(conditions[name].sum())
