"""Runs one Modelica model with nothing around it."""

from orchestrator import Scenario, simulate


def trajectory(model, duration, parameters=None, *, step=None, log=()):
    """The outputs, and the variables in ``log``, under the model's own names."""
    scenario = Scenario(
        run={"duration": duration, "step": step or duration, "log": [f"m.{name}" for name in log]},
        plants={"m": {"model": model, "parameters": parameters or {}}},
    )
    return simulate(scenario).signals.rename(columns=lambda name: name.removeprefix("m."))


def final(model, duration, parameters=None, *, log=()):
    return trajectory(model, duration, parameters, step="1min", log=log).iloc[-1]
