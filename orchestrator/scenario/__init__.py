"""The description of a run, and its checks. Nothing here runs anything."""

from orchestrator.scenario.loading import ScenarioSource, built_in_scenarios, find_scenario, load_scenario
from orchestrator.scenario.spec import ConnectionSpec, ControllerSpec, PlantSpec, RunSpec, Scenario

__all__ = [
    "ConnectionSpec",
    "ControllerSpec",
    "PlantSpec",
    "RunSpec",
    "Scenario",
    "ScenarioSource",
    "built_in_scenarios",
    "find_scenario",
    "load_scenario",
]
