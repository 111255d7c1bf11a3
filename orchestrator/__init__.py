"""Test control strategies on Modelica plants and FMUs."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from orchestrator.compiler import Build as Build
    from orchestrator.compiler import build_fmu as build_fmu
    from orchestrator.engine.controller import Commands as Commands
    from orchestrator.engine.controller import Controller as Controller
    from orchestrator.engine.controller import Observation as Observation
    from orchestrator.engine.controller import RunContext as RunContext
    from orchestrator.engine.feed import load_data as load_data
    from orchestrator.engine.run import simulate as simulate
    from orchestrator.engine.simulation import Simulation as Simulation
    from orchestrator.engine.snapshot import Snapshot as Snapshot
    from orchestrator.errors import InputError as InputError
    from orchestrator.errors import OrchestratorError as OrchestratorError
    from orchestrator.errors import RunError as RunError
    from orchestrator.errors import RunWarning as RunWarning
    from orchestrator.fmi import Input as Input
    from orchestrator.fmi import Output as Output
    from orchestrator.fmi import Parameter as Parameter
    from orchestrator.fmi import PythonPlant as PythonPlant
    from orchestrator.results.folder import load_result as load_result
    from orchestrator.results.result import Result as Result
    from orchestrator.scenario import Scenario as Scenario
    from orchestrator.scenario import load_scenario as load_scenario
    from orchestrator.studies.calibrate import Calibration as Calibration
    from orchestrator.studies.calibrate import calibrate as calibrate
    from orchestrator.studies.calibrate import solve as solve
    from orchestrator.studies.compare import Comparison as Comparison
    from orchestrator.studies.compare import compare as compare
    from orchestrator.studies.regression import Check as Check
    from orchestrator.studies.regression import check as check
    from orchestrator.studies.sensitivity import Sensitivity as Sensitivity
    from orchestrator.studies.sensitivity import sensitivity as sensitivity
    from orchestrator.studies.sweep import Sweep as Sweep
    from orchestrator.studies.sweep import sweep as sweep

# Names load on first use, so that the command line answers before pandas is imported.
_HOMES = {
    "compiler": ("Build", "build_fmu"),
    "engine.controller": ("Commands", "Controller", "Observation", "RunContext"),
    "engine.feed": ("load_data",),
    "engine.run": ("simulate",),
    "engine.simulation": ("Simulation",),
    "engine.snapshot": ("Snapshot",),
    "errors": ("InputError", "OrchestratorError", "RunError", "RunWarning"),
    "fmi": ("Input", "Output", "Parameter", "PythonPlant"),
    "results.folder": ("load_result",),
    "results.result": ("Result",),
    "scenario": ("Scenario", "load_scenario"),
    "studies.compare": ("Comparison", "compare"),
    "studies.calibrate": ("Calibration", "calibrate", "solve"),
    "studies.regression": ("Check", "check"),
    "studies.sensitivity": ("Sensitivity", "sensitivity"),
    "studies.sweep": ("Sweep", "sweep"),
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'orchestrator' has no attribute '{name}'")
    return getattr(import_module(f"orchestrator.{_HOME_OF[name]}"), name)
