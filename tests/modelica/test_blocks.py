"""LocalEnergy.Math and LocalEnergy.Blocks against closed forms."""

import numpy as np
from pytest import approx

from tests.modelica.models import trajectory


def test_a_meter_integrates_and_the_limiters_keep_their_promises():
    run = trajectory("LocalEnergy.Blocks.Examples.Signals", "1h", step="10s")
    time = run.index.to_numpy()
    angle = 2 * np.pi * time / 3600
    wave = 500 + 1000 * np.sin(angle)
    assert run["energy"].tolist() == approx(
        500 * time + 1000 * 3600 / (2 * np.pi) * (1 - np.cos(angle)), rel=1e-3
    )
    corners = 25 * (abs(wave - 800) < 100) + 1e-6
    assert (run["larger"] - np.maximum(wave, 800)).between(-1e-6, corners).all()
    assert (np.minimum(wave, 800) - run["smaller"]).between(-1e-6, corners).all()
    outside, inside = (wave < -1) | (wave > 801), (wave > 100) & (wave < 700)
    assert run["limited"][outside | inside].tolist() == approx(wave.clip(0, 800)[outside | inside])
    assert run["limited"].between(0, 800).all()
    assert run["switched"][outside].tolist() == (wave[outside] > 0).tolist()


def test_a_saturated_pi_controller_does_not_wind_up():
    run = trajectory("LocalEnergy.Blocks.Examples.ControlLoop", "1h", step="1min")
    assert run.loc[120, "response"] == approx(1 - np.exp(-1), abs=1e-3)
    assert run.loc[1260, "command"] < 0.5
    assert run["response"].iloc[-1] == approx(0.5, abs=1e-4)
