import math

import numpy as np
import pytest

from orchestrator import Controller, InputError, RunError, RunWarning, simulate
from tests.engine.plants import Meter, line, scenario


class Constant(Controller):
    def __init__(self, target="m.u", value=1.0):
        self.target, self.value = target, value

    def step(self, obs):
        return {self.target: self.value}


def clock(obs, target="m.u"):
    return {target: obs.time}


def test_controllers_act_together_at_their_own_periods():
    run = scenario(
        {"m": {"class": Meter}, "n": {"class": Meter}},
        {"duration": 6, "controller": ["fast", "slow"]},
        controllers={
            "fast": {"class": clock, "period": 2},
            "slow": {"class": clock, "period": 3, "options": {"target": "n.u"}},
        },
    )
    result = simulate(run)
    assert result.signals["m.u"].tolist() == [0, 0, 2, 2, 4, 4, 4]
    assert result.signals["n.u"].tolist() == [0, 0, 0, 3, 3, 3, 3]
    assert {name: figures["calls"] for name, figures in result.statistics.items()} == {"fast": 3, "slow": 2}
    assert simulate(run, "fast+slow").signals.equals(result.signals)


def test_the_first_controller_is_the_default_and_takes_overrides():
    run = scenario(controllers={"a": {"class": Constant}, "b": {"class": clock}})
    assert simulate(run, overrides={"controller.value": 7}).signals["m.u"].iloc[0] == 7
    with pytest.raises(InputError, match="Did you mean 'value'"):
        simulate(run, overrides={"controller.valeu": 7})
    with pytest.warns(RunWarning, match=r"controller\.value has no effect"):
        simulate(run, "b", overrides={"controller.value": 7})


@pytest.mark.parametrize(
    ("controllers", "message"),
    [
        ({"a": {"class": Constant, "period": 1.5}}, "period of 1.5s is not a whole multiple"),
        ({"a": {"class": Constant, "options": {"vale": 1}}}, "Did you mean 'value'"),
        ({"a": {"class": "nowhere.py:Thing"}}, "nowhere.py' does not exist"),
        ({"a": {"class": "math:pi"}}, "is not a Controller"),
    ],
)
def test_a_controller_that_cannot_be_made_is_bad_input(controllers, message):
    with pytest.raises(InputError, match=message):
        simulate(scenario(controllers=controllers))


@pytest.mark.parametrize(
    ("commands", "message"),
    [
        ({"m.u": math.nan}, "'m.u' was given NaN"),
        ({"m.u": np.float32("inf")}, "'m.u' was given inf"),
        ({"m.u": "5"}, "'m.u' takes a number, not '5'"),
        ({"m.u": None}, "'m.u' takes a number, not None"),
        ({"m.u": True}, "'m.u' takes a number in W"),
        ({"m.u": np.ones(2)}, "'m.u' takes a number"),
        ({"m.v": 1}, "Unknown input 'm.v'. Did you mean 'm.u'"),
        ({"m.E": 1}, "'m.E' cannot be set"),
        (5.0, "Commands are a dict"),
    ],
)
def test_a_bad_command_names_the_controller_the_time_and_the_signal(commands, message):
    def faulty(obs):
        return commands if obs.time == 3 else {"m.u": 1.0}

    with pytest.raises(RunError, match=f"Controller 'faulty' failed at t = 3 s: {message}"):
        simulate(scenario(), faulty)


def test_an_exception_in_a_controller_gives_its_line_and_keeps_the_rows():
    with pytest.raises(RunError, match=r"t = 4 s: ZeroDivisionError.*test_controllers\.py, line") as failure:
        simulate(scenario(), lambda obs: {"m.u": 1 / (4 - obs.time)})
    assert isinstance(failure.value.__cause__, ZeroDivisionError)
    assert len(failure.value.result.signals) == 4


def test_an_input_has_one_writer():
    with pytest.raises(RunError, match="controller 'Constant' writes it"):
        simulate(scenario(), [Constant(), clock])
    connected = scenario({"m": {"class": Meter}, "l": line()}, connections={"m.u": "l.y"})
    with pytest.raises(RunError, match=r"the connection from 'l\.y' writes it"):
        simulate(connected, Constant())


def test_a_controller_reads_parameters_and_the_calendar():
    class Curious(Controller):
        def start(self, context):
            self.seen = [context.period, context.parameter("l.slope"), context.unit("m.E")]

        def step(self, obs):
            self.seen.append(obs.timestamp.strftime("%H:%M"))
            assert "l.nothing" not in obs
            assert obs.get("l.nothing") is None
            return {"m.u": 0, "l.u": 0}

    calendar = {"start": "2023-03-26 01:00", "timezone": "Europe/Oslo", "duration": "2h", "step": "1h"}
    simulate(scenario({"m": {"class": Meter}, "l": line(slope=3)}, calendar), curious := Curious())
    assert curious.seen == [3600, 3, "J", "01:00", "03:00"]


def test_fallbacks_show_in_the_result():
    class Failing(Constant):
        def statistics(self):
            return {"fallbacks": 3}

    with pytest.warns(RunWarning, match="acted in 3 of 10 calls"):
        assert simulate(scenario(), Failing()).fallbacks == 3
