import numpy as np
import pytest

from tests.modelica.models import trajectory

CP = 4184


@pytest.fixture(scope="module")
def sweep():
    names = ["hot.m_flow", "Q_flow", "THotOut", "TColdOut"]
    return trajectory("LocalEnergy.HeatExchangers.Examples.FlowSweep", 2400, step=20, log=names)


def test_heat_follows_the_textbook_effectiveness(sweep):
    rows = sweep[(sweep["hot.m_flow"] > 0) & ~np.isclose(sweep["hot.m_flow"], 1)]
    flow = rows["hot.m_flow"].to_numpy()
    least, most = CP * np.minimum(flow, 1), CP * np.maximum(flow, 1)
    decay = np.exp(-8000 * 2 / (flow**-0.63 + 1) / least * (1 - least / most))
    effectiveness = (1 - decay) / (1 - least / most * decay)
    assert rows["Q_flow"].to_numpy() == pytest.approx(effectiveness * least * 60, rel=1e-4)


def test_equal_capacity_rates_give_the_limit_of_that_formula(sweep):
    units = 8000 / CP
    assert sweep.loc[1200, "Q_flow"] == pytest.approx(units / (1 + units) * CP * 60, rel=1e-6)


def test_no_heat_passes_without_flow(sweep):
    still = sweep.loc[:180]
    assert (still["Q_flow"] == 0).all()
    assert still["TColdOut"].to_numpy() == pytest.approx(293.15)
    assert still["THotOut"].between(293.15 - 1e-9, 353.15).all()


def test_both_sides_see_the_same_heat(sweep):
    given = sweep["hot.m_flow"] * CP * (353.15 - sweep["THotOut"])
    assert given.to_numpy() == pytest.approx((CP * (sweep["TColdOut"] - 293.15)).to_numpy(), abs=1e-6)
