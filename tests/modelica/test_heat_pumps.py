import numpy as np
import pytest

from tests.modelica.models import trajectory

# Table 2 of Rohde et al.: the heating COP. Their Table 4: the range of the Lorentz efficiency, and its mean.
DESIGN = [
    (4.36, 0.410, 0.512, 0.461),
    (4.27, 0.410, 0.512, 0.461),
    (3.64, 0.410, 0.512, 0.461),
    (3.61, 0.410, 0.512, 0.461),
    (4.80, 0.346, 0.422, 0.384),
    (4.78, 0.339, 0.487, 0.413),
]
PARTS = ("condenserIn.T", "condenserOut.T", "evaporatorIn.T", "condenserIn.m_flow", "evaporatorIn.m_flow")


@pytest.fixture(scope="module")
def points():
    names = [f"COP[{point}]" for point in range(1, 7)] + [f"limited.heatPump.{part}" for part in PARTS]
    result = trajectory(
        "LocalEnergy.HeatPumps.Validation.DesignPoints", 100, step=1, log=[*names, "PLimited", "TLimited"]
    )
    return result.rename(columns=lambda name: name.removeprefix("limited.heatPump."))


@pytest.mark.parametrize("point", range(6))
def test_design_cops_lie_within_the_published_spread_of_efficiencies(points, point):
    published, low, high, used = DESIGN[point]
    lorentz = (points[f"COP[{point + 1}]"].iloc[-1] - 1) / used
    assert low <= (published - 1) / lorentz <= high


def test_the_cop_is_that_of_the_logarithmic_mean_temperatures(points):
    rows = points.loc[1:]
    hot, cold = (
        (rows[a] - rows[b]) / np.log(rows[a] / rows[b])
        for a, b in (("condenserIn.T", "condenserOut.T"), ("evaporatorIn.T", "TLimited"))
    )
    taken = 4184 * rows["evaporatorIn.m_flow"] * (rows["evaporatorIn.T"] - rows["TLimited"])
    given = 4184 * rows["condenserIn.m_flow"] * (rows["condenserOut.T"] - rows["condenserIn.T"])
    assert (taken / rows["PLimited"]).to_numpy() == pytest.approx(0.45 * cold / (hot - cold), rel=1e-3)
    assert (given - taken).to_numpy() == pytest.approx(rows["PLimited"], rel=1e-9)


def test_the_outlet_is_held_until_the_compressor_is_at_its_limit(points):
    assert points.loc[0, "PLimited"] == 0
    assert points.loc[1:50, "TLimited"].to_numpy() == pytest.approx(278.15)
    assert points["PLimited"].max() == pytest.approx(25e3)
    assert points.loc[100, "TLimited"] > 279.15
