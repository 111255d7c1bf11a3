"""A heated room as a Gymnasium environment: check it, then let a cross-entropy search learn a thermostat.

Needs the extra: pip install 'fmu-orchestrator[gym]'. Any scenario file or built-in name can stand for ROOM.
"""

import math

import gymnasium
import numpy as np
from gymnasium.utils.env_checker import check_env
from numpy.typing import NDArray

from orchestrator import Input, Observation, Output, Parameter, PythonPlant, Scenario
from orchestrator.gym import ScenarioEnv

COMFORT = 294.15


class Room(PythonPlant):
    """The figures are assumed, as for a small flat in winter."""

    UA = Parameter(150.0, unit="W/K")
    C = Parameter(5e6, unit="J/K")
    QHeat = Input(0.0, unit="W", minimum=0, maximum=6000)
    T = Output(290.0, unit="K")

    def step(self, time: float, size: float) -> None:
        outside = 273.15 - 5 * math.cos(2 * math.pi * time / 86400)
        steady = outside + self.QHeat / self.UA
        self.T = steady + (self.T - steady) * math.exp(-size * self.UA / self.C)


ROOM = Scenario(
    run={"duration": "2d", "step": "30min"},
    plants={"room": {"class": Room}},
    kpis={"heat": {"integral": "room.QHeat", "unit": "kWh"}},
)


def comfort(before: Observation, after: Observation) -> float:
    return -abs(float(after["room.T"]) - COMFORT)


def episode(
    env: gymnasium.Env[NDArray[np.float64], NDArray[np.float64]], policy: NDArray[np.float64]
) -> float:
    """The return of the policy: action = bias + gain * (how much too cold the room is)."""
    (obs, _), total, done = env.reset(), 0.0, False
    while not done:
        obs, reward, terminated, truncated, _ = env.step(
            np.clip(policy[0] + policy[1] * (COMFORT - obs), -1, 1)
        )
        total, done = total + float(reward), terminated or truncated
    return total


def main() -> None:
    plain = ScenarioEnv(ROOM, observations=["room.T"], reward=comfort)
    check_env(plain, skip_render_check=True)
    random, mean, spread = np.random.default_rng(0), np.zeros(2), np.ones(2)
    with gymnasium.wrappers.RescaleAction(plain, np.float64(-1), np.float64(1)) as env:
        for generation in range(4):
            policies = random.normal(mean, spread, (12, 2))
            returns = np.array([episode(env, policy) for policy in policies])
            best = policies[np.argsort(returns)[-4:]]
            mean, spread = best.mean(axis=0), best.std(axis=0)
            print(f"Generation {generation}: mean return {returns.mean():.1f}")


if __name__ == "__main__":
    main()
