import runpy
from pathlib import Path

import gymnasium
import numpy as np
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env

from orchestrator import InputError, Scenario
from orchestrator.gym import ScenarioEnv
from tests.fmi import fmus

# The checker advises bounded actions from -1 to 1. Ours are in the model's units.
pytestmark = pytest.mark.filterwarnings("ignore:.*Box action space")


def integrator(**tables):
    """y' = u from y = 1."""
    plant = {"fmu": fmus.lag(), "parameters": {"a": 0}}
    run = {"duration": 5, "step": 1}
    return Scenario(
        **{"run": run, "plants": {"tank": plant}, "kpis": {"cost": {"change": "tank.y"}}} | tables
    )


def of_all_types():
    types = ["Real", "Integer", "Boolean", "Enumeration", "String"]
    return Scenario(run={"duration": 5, "step": 1}, plants={"echo": {"fmu": fmus.echo(3, types)}})


@pytest.mark.parametrize(
    "scenario",
    [integrator, of_all_types, lambda: integrator(connections={"tank.u": "tank.y"})],
    ids=["unbounded", "all types", "no free input"],
)
def test_gymnasiums_checker_passes(scenario):
    with gymnasium.make("orchestrator/Scenario-v0", scenario=scenario()) as env:
        check_env(env.unwrapped)


def test_an_action_holds_for_its_period_and_the_kpi_is_paid_at_the_end():
    with ScenarioEnv(
        integrator(), actions={"tank.u": (0, 2)}, observations=["time", "tank.y"], period=2
    ) as env:
        assert env.reset()[0].tolist() == [0, 1]
        steps = [env.step([action]) for action in (1, 99, 0.5)]
    assert [step[0].tolist() for step in steps] == [[2, 3], [4, 7], [5, 7.5]]
    assert [step[1:4] for step in steps] == [(0, False, False), (0, False, False), (-6.5, False, True)]


def test_a_plant_that_ends_the_run_terminates_the_episode():
    with ScenarioEnv(integrator(), reward=lambda before, after: after["tank.y"] - before["tank.y"]) as env:
        env.reset(options={"overrides": {"tank.endAt": 0.25}})
        assert env.step([4])[1:4] == (1, True, False)


def test_a_controller_runs_the_warm_up_before_the_agent_starts():
    scenario = integrator(run={"duration": 5, "step": 1, "warmup": 3})
    with ScenarioEnv(scenario, controller=lambda obs: {"tank.u": 2}) as env:
        assert env.reset()[0].tolist() == [7]
        assert env.step([-1])[0].tolist() == [6]


def test_discrete_inputs_are_rounded():
    with ScenarioEnv(of_all_types()) as env:
        env.reset()
        assert env.step([0.4, -2.6, 0.7, 1.8])[0].tolist() == [0.4, -3, 1, 2]


def test_a_forecast_is_appended_to_the_observation():
    prices = pd.DataFrame({"price": np.arange(20.0) * 10}, index=pd.Index(np.arange(20.0), name="time"))
    scenario = integrator(data={"market": {"frame": prices}})
    with ScenarioEnv(scenario, observations=["tank.y"], forecast=["market.price"], horizon=3) as env:
        env.reset()
        assert env.step([0])[0].tolist() == [1, 10, 20, 30]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"actions": ["tank.U"]}, "Did you mean 'tank.u'"),
        ({"actions": {"tank.u": (1, 0)}}, "in order"),
        ({"observations": ["tank.Y"]}, "Did you mean 'tank.y'"),
        ({"reward": "costs"}, "Did you mean 'cost'"),
        ({"period": 1.5}, "whole multiple"),
    ],
)
def test_bad_arguments_are_refused_at_once(options, message):
    with pytest.raises(InputError, match=message):
        ScenarioEnv(integrator(), **options)


def test_the_scripts_agent_learns(capsys):
    runpy.run_path(str(Path(__file__).parent.parent / "scripts" / "gym_room.py"), run_name="__main__")
    returns = [float(line.split()[-1]) for line in capsys.readouterr().out.splitlines()]
    assert returns[-1] > returns[0] / 4
