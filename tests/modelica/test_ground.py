import numpy as np
import pandas as pd
import pytest

from orchestrator import Scenario, simulate
from tests.modelica.models import trajectory

DAY = 86400


def test_the_outlet_follows_the_measured_sandbox_experiment(real_data):
    measured = np.loadtxt(real_data / "borehole" / "Beier_Smith_Spitler_2011_SandBox.txt", skiprows=2)
    time, inlet, outlet = measured[:, 0], measured[:, 1] + 273.15, measured[:, 2] + 273.15
    ours = simulate(
        Scenario(
            run={"duration": time[-1], "step": 60},
            plants={"m": {"model": "LocalEnergy.Ground.Validation.Sandbox"}},
            data={
                "test": {
                    "frame": pd.DataFrame({"inlet": inlet}, pd.Index(time, name="time")),
                    "max_gap": "1h",
                }
            },
            connections={"m.TInlet": "test.inlet"},
        )
    ).signals
    error = (np.interp(time, ours.index, ours["m.TOutlet"]) - outlet)[time > 3600]
    assert np.sqrt(np.mean(error**2)) < 0.3


@pytest.fixture(scope="module")
def seasons():
    names = ["TOutlet", "TWall", "load.y", "borehole.U", "borehole.RBorehole"]
    return trajectory("LocalEnergy.Ground.Validation.Seasons", 365 * DAY, step=DAY, log=names)


def pygfunction_year(load):
    """Wall and outlet temperatures at the end of each day, and the borehole's resistance."""
    gt = pytest.importorskip("pygfunction")
    times = DAY * np.arange(1, len(load) + 1)
    # The model has no heat flow along the depth, which a very long borehole makes true here too.
    endless = gt.boreholes.Borehole(H=3e4, D=10, r_b=0.07, x=0, y=0)
    g = gt.gfunction.gFunction(
        endless,
        2.75 / (2600 * 850),
        time=times,
        method="similarities",
        boundary_condition="UHTR",
        options={"nSegments": 1, "segment_ratios": None, "cylinder_correction": True},
    ).gFunc
    wall = 288.15 + np.convolve(np.diff(load, prepend=0), g)[: len(load)] / (2 * np.pi * 2.75 * 300)
    tube = gt.pipes.conduction_thermal_resistance_circular_pipe(0.0176, 0.02, 0.42) + 1 / (
        np.pi * 0.641 * 160
    )
    borehole = gt.boreholes.Borehole(H=300, D=0, r_b=0.07, x=0, y=0)
    pipe = gt.pipes.SingleUTube([(-0.035, 0), (0.035, 0)], 0.0176, 0.02, borehole, 2.75, 2.9, tube)
    inlet = [pipe.get_inlet_temperature(-heat, at, 0.8, 4184) for heat, at in zip(load, wall, strict=True)]
    return wall, np.array(inlet) - load / (0.8 * 4184), pipe.local_borehole_thermal_resistance()


def test_a_year_agrees_with_pygfunction(seasons):
    load = seasons["load.y"].to_numpy()
    wall, outlet, resistance = pygfunction_year((load[1:] + load[:-1]) / 2)
    assert np.ptp(wall) > 8
    assert seasons["borehole.RBorehole"].iloc[-1] == pytest.approx(resistance, rel=0.1)
    assert seasons["TWall"].to_numpy()[2:] == pytest.approx(wall[1:], abs=0.1)
    assert seasons["TOutlet"].to_numpy()[2:] == pytest.approx(outlet[1:], abs=0.1)


def test_the_ground_keeps_the_heat_of_a_year(seasons):
    gained = seasons["borehole.U"].iloc[-1] - seasons["borehole.U"].iloc[0]
    assert gained == pytest.approx(-1500 * 365 * DAY, rel=1e-4)
