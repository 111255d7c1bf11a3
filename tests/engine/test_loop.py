import math

import numpy as np
import pandas as pd
import pytest

from orchestrator import (
    Controller,
    Input,
    InputError,
    Output,
    PythonPlant,
    RunError,
    RunWarning,
    Scenario,
    Simulation,
    load_result,
    simulate,
)
from tests.engine.plants import Meter, scenario


def test_a_room_under_a_controller_follows_the_closed_form(house):
    capacity, loss, outside = 1e7, 250.0, 268.15

    def proportional(obs):
        return {"room.QHeat": 500.0 * (300.0 - obs["room.T"])}

    room = {"model": "House.Room", "sources": [house.parent / "House.mo"], "parameters": {"UA": loss}}
    result = simulate(
        Scenario(
            run={"duration": "2d", "step": "15min"},
            plants={"room": room | {"inputs": {"TOut": outside}}},
            kpis={"heat": {"integral": "room.QHeat", "unit": "kWh"}},
        ),
        proportional,
    )
    expected, heat = [293.15], 0.0
    for _ in range(192):
        power = 500.0 * (300.0 - expected[-1])
        steady = outside + power / loss
        expected.append(steady + (expected[-1] - steady) * math.exp(-loss * 900 / capacity))
        heat += power / 4000
    np.testing.assert_allclose(result.signals["room.T"], expected, atol=1e-3, rtol=0)
    assert result.kpis["heat"] == pytest.approx(heat, rel=1e-4)


def test_a_row_holds_the_outputs_read_and_the_inputs_applied():
    signals = simulate(scenario(), lambda obs: {"m.u": obs.time}).signals
    assert signals.index.tolist() == list(range(11))
    assert signals["m.u"].tolist() == [*range(10), 9]
    assert signals["m.E"].tolist() == [t * (t - 1) / 2 for t in range(11)]
    assert signals["m.steps"].dtype == np.int64


def test_the_clock_does_not_drift():
    signals = simulate(scenario(run={"duration": 1000, "step": 0.1})).signals
    assert signals.index.tolist() == [k / 10 for k in range(10_001)]


def test_a_warm_up_is_simulated_but_not_scored():
    seen = []

    def controller(obs):
        seen.append(obs.time)
        return {"m.u": 2}

    kpis = {"energy": {"change": "m.E"}, "supplied": {"integral": "m.u"}}
    result = simulate(scenario(run={"warmup": 3}, kpis=kpis), controller, period=4)
    assert seen == [-3, 0, 4, 8]
    assert result.signals.loc[0, ["m.E", "m.clock"]].tolist() == [6, 0]
    assert result.kpis == {"energy": 20, "supplied": 20}


def test_driving_from_outside_is_the_same_loop(house):
    overrides = {"run.duration": "1d"}

    def rule(obs):
        return {"room.QHeat": 6000.0 * (obs["room.T"] < 293)}

    with Simulation(house, overrides=overrides) as sim:
        obs = sim.obs
        while not sim.done:
            obs = sim.advance(rule(obs))
        with pytest.raises(InputError, match="reached its end"):
            sim.advance({})
    inside = simulate(house, rule, overrides=overrides)
    pd.testing.assert_frame_equal(sim.result().signals, inside.signals, check_exact=True)
    assert sim.result().kpis == inside.kpis


def test_a_bad_command_from_outside_changes_nothing():
    with Simulation(scenario()) as sim:
        with pytest.raises(InputError, match=r"Did you mean 'm\.u'"):
            sim.advance({"m.u": 5, "m.v": 1})
        assert (sim.time, sim.advance()["m.E"]) == (0, 0)
        assert (sim.result().status, sim.result().kpis) == ("unfinished", {})


def test_an_observation_keeps_its_values():
    with Simulation(scenario()) as sim:
        seen = [sim.advance({"m.u": 1}) for _ in range(3)]
    assert [(obs.time, obs["m.E"]) for obs in seen] == [(1, 1), (2, 2), (3, 3)]


@pytest.mark.parametrize(("own", "steps"), [(0.25, 48), (4, 3)])
def test_a_plant_takes_its_own_step(own, steps):
    plants = {"m": {"class": Meter, "step": own}}
    result = simulate(
        scenario(plants, {"duration": 12}, kpis={"supplied": {"integral": "m.u"}}),
        lambda obs: {"m.u": obs.time},
    )
    signals = result.signals
    assert signals["m.steps"].iloc[-1] == steps
    assert (signals["m.clock"] <= signals.index).all()
    assert signals["m.E"].iloc[-1] == result.kpis["supplied"] == (66 if own < 1 else 48)


def test_values_outside_the_bounds_are_clipped_and_counted():
    with pytest.warns(RunWarning, match=r"'m\.u' was clipped .* in 4 steps, first at t = 6 s"):
        result = simulate(scenario(), lambda obs: {"m.u": 20 * obs.time})
    assert result.clipped == {"m.u": 4}
    assert result.signals["m.u"].max() == 100


def test_an_input_that_nothing_sets_is_reported():
    with pytest.warns(RunWarning, match=r"Nothing set m\.u"):
        simulate(scenario({"m": {"class": Meter}}))


class Quitter(Meter):
    def step(self, time, size):
        super().step(time, size)
        self.finished = time >= 3


def test_a_plant_may_end_the_run():
    plants = {"m": {"class": Quitter, "inputs": {"u": 2}}}
    with pytest.warns(RunWarning, match="Plant 'm' ended the run at t = 4 s"):
        result = simulate(scenario(plants, kpis={"energy": {"change": "m.E"}}))
    assert (result.status, result.signals.index[-1], result.kpis) == ("ok", 4, {"energy": 8})


class Diverging(Meter):
    def step(self, time, size):
        self.E = math.inf if time >= 5 else 0.0


def test_a_value_that_is_not_finite_names_the_plant_and_the_time():
    with pytest.raises(RunError, match=r"Plant 'm' failed at t = 6 s: 'm\.E' is inf") as failure:
        simulate(scenario({"m": {"class": Diverging}}))
    assert failure.value.result.signals.index.tolist() == list(range(6))


class Echo(PythonPlant):
    word = Input("")
    on = Input(False)
    said = Output("", depends_on=[])
    was_on = Output(False, depends_on=[])

    def step(self, time, size):
        self.said, self.was_on = self.word, self.on


def test_text_and_booleans_pass_through_connections_and_run_folders(tmp_path):
    run = scenario(
        {"a": {"class": Echo}, "b": {"class": Echo}}, {"duration": 3}, connections={"b.word": "a.said"}
    )
    simulate(run, lambda obs: {"a.word": f"=ü{obs.time:g}", "a.on": obs.time == 1}, out=tmp_path, csv=True)
    signals = load_result(tmp_path).signals
    assert signals["b.said"].tolist() == ["", "=ü0", "=ü1", "=ü2"]
    assert signals["a.was_on"].tolist() == [False, False, True, False]
    assert "'=ü1" in (tmp_path / "signals.csv").read_text("utf-8")


class Noisy(Controller):
    horizon = "6h"

    def step(self, obs):
        cold = obs.forecast("weather.temp_air", self.horizon).to_numpy().mean()
        return {"room.QHeat": float(np.clip(4000 - 100 * cold, 0, 8000))}


def test_the_same_seed_gives_the_same_bits(house):
    def run(seed):
        overrides = {"run.duration": "1d", "run.seed": seed, "weather.forecast_error.temp_air": "2 K"}
        return simulate(house, Noisy(), overrides=overrides).signals.to_numpy().tobytes()

    assert run(1) == run(1) != run(2)


def test_a_doubt_of_the_embedded_compiler_shows_in_the_run(tmp_path):
    source = "model M parameter Real C(start = 2); output Real y = C * time; end M;"
    (tmp_path / "M.mo").write_text(source)
    with pytest.warns(RunWarning, match="Plant 'm': .*C has no value"):
        simulate(scenario({"m": {"model": "M", "sources": [tmp_path / "M.mo"]}}), compiler="embedded")
