"""LocalEnergy.Fluid and LocalEnergy.Solar against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.modelica.models import final

WATER = 4184 * 988


def test_a_pipe_cools_its_stream_exponentially():
    end = final("LocalEnergy.Fluid.Examples.Bypass", "4h")
    resistance = math.log(0.08 / 0.02) / (2 * math.pi * 0.04) + 1 / (10 * math.pi * 0.08)
    assert 353.15 - end["TPipe"] == approx(70 * (1 - math.exp(-100 / resistance / (0.05 * 4184))), rel=0.005)
    assert end["TMixed"] == approx(0.25 * end["TPipe"] + 0.75 * 353.15, abs=1e-3)


def test_a_volume_follows_its_inlet_with_its_residence_time():
    end = final("LocalEnergy.Fluid.Examples.Bypass", "10min")
    assert end["TVessel"] == approx(353.15 - 60 * math.exp(-600 * 0.15 / 98.8), abs=0.01)


def test_a_pump_keeps_to_its_range_and_a_loop_keeps_its_heat():
    early, end = (final("LocalEnergy.Fluid.Examples.ClosedLoop", span) for span in ("3min", "2h"))
    assert (early["P"], early["TCold"]) == approx((0, 293.15))
    assert end["P"] == approx(100)
    assert (end["THot"], end["TCold"]) == approx((338.15, 338.15), abs=1e-3)
    assert end["heat"] == approx(0.1 * WATER * 45, rel=1e-4)


@pytest.mark.parametrize("incidence", [0, 0.7, 1.2, 1.56, 3])
def test_collectors_meet_the_equation_of_hottel_and_whillier(incidence):
    end = final("LocalEnergy.Solar.Examples.SteadySun", "1h", {"angle.k": incidence})
    modifier = max(1 - 0.1 * (1 / math.cos(incidence) - 1), 0) if incidence < math.pi / 2 else 0
    area, rate = 23, 0.4 * 4061
    removal = rate / (area * 3.7) * (1 - math.exp(-area * 3.7 / rate))
    expected = area * removal * (0.77 * (700 * modifier + 200 * 0.9) - 3.7 * 30)
    assert end["gain"] == approx(expected, rel=0.01)
    assert end["TOut"] == approx(323.15 + end["gain"] / rate)


def test_still_collectors_reach_their_stagnation_temperature():
    changes = {"flowRate.k": 0, "field.a2": 0.015, "field.b0": 0}
    end = final("LocalEnergy.Solar.Examples.SteadySun", "6h", changes)
    assert end["TOut"] - 293.15 == approx(np.roots([0.015, 3.7, -0.77 * 900]).max(), abs=0.01)
