"""One small stepping interface over FMUs of every kind, and over plants written in Python."""

from orchestrator.fmi.console import capture_console
from orchestrator.fmi.loading import describe_fmu, open_fmu
from orchestrator.fmi.model import Description, Model, Variable
from orchestrator.fmi.python_model import PythonModel
from orchestrator.fmi.python_plant import Input, Output, Parameter, PythonPlant

__all__ = [
    "Description",
    "Input",
    "Model",
    "Output",
    "Parameter",
    "PythonModel",
    "PythonPlant",
    "Variable",
    "capture_console",
    "describe_fmu",
    "open_fmu",
]
