import numpy as np
import pytest
from scipy.stats import gamma

from tests.modelica.models import trajectory

MODEL = "LocalEnergy.Storage.Examples.Charging"
LAYERS = [f"stratified.T[{layer}]" for layer in range(1, 6)]
KWH = 3.6e6


@pytest.fixture(scope="module")
def day():
    names = [
        "TBufferOut",
        "EIce",
        "ice.QDischarge_flow",
        "stratified.U",
        "intoStratified.E",
        "coil.U",
        "intoCoil.E",
    ]
    return trajectory(MODEL, 43200, step=300, log=[*names, "coil.T[1]", *LAYERS])


def test_the_buffer_answers_a_step_like_five_tanks_in_series(day):
    expected = 293.15 + 40 * gamma.cdf(day.index, 5, scale=988 / 5 / 0.1)
    assert day["TBufferOut"].to_numpy() == pytest.approx(expected, abs=0.01)


def test_the_coil_heats_the_top_layer_by_its_effectiveness(day):
    rate = 0.1 * -np.expm1(-100 / (0.1 * 4184)) / (988 / 5)
    assert day["coil.T[1]"].to_numpy() == pytest.approx(333.15 - 40 * np.exp(-rate * day.index), abs=0.01)


@pytest.mark.parametrize(
    ("stored", "metered"), [("stratified.U", "intoStratified.E"), ("coil.U", "intoCoil.E")]
)
def test_a_tank_holds_the_heat_that_passed_its_ports(day, stored, metered):
    assert day[metered].max() > 30 * KWH
    assert (day[stored] - day[stored].iloc[0]).to_numpy() == pytest.approx(day[metered], abs=0.005 * KWH)


def test_charging_from_the_top_keeps_the_tank_stratified(day):
    assert (np.diff(day[LAYERS], axis=1) < 1e-3).all()
    assert day.loc[3600, LAYERS[0]] - day.loc[3600, LAYERS[-1]] > 25


def test_a_tank_that_is_warmer_below_mixes():
    parameters = {
        "stratified.TBottom_start": 333.15,
        "stratified.UA": 0.0,
        "later.height": 0.0,
        "later.offset": 1.0,
    }
    parameters |= {"stratified.T_start": 283.15}
    layers = trajectory(MODEL, 600, parameters, step=60, log=LAYERS).loc[600]
    assert layers.iloc[-1] - layers.iloc[0] < 2


def test_ice_keeps_to_its_rates_and_its_capacity(day):
    assert day.loc[3600, "EIce"] == pytest.approx(87 * KWH, rel=1e-4)
    assert day["EIce"].max() == pytest.approx(400 * KWH, rel=1e-4)
    assert day["ice.QDischarge_flow"].max() == pytest.approx(100e3)
    assert day["EIce"].min() > -0.05 * KWH
    assert day["EIce"].iloc[-1] < 0.05 * KWH
