"""Test control strategies on Modelica plants and FMUs."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from orchestrator.engine.controller import Commands as Commands
    from orchestrator.engine.controller import Controller as Controller
    from orchestrator.engine.controller import Observation as Observation
    from orchestrator.engine.controller import RunContext as RunContext
    from orchestrator.errors import InputError as InputError
    from orchestrator.errors import OrchestratorError as OrchestratorError
    from orchestrator.errors import RunError as RunError

# Names load on first use, so that the command line answers before pandas is imported.
_HOMES = {
    "engine.controller": ("Commands", "Controller", "Observation", "RunContext"),
    "errors": ("InputError", "OrchestratorError", "RunError"),
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names}
__all__ = sorted(_HOME_OF)


def __getattr__(name: str) -> Any:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'orchestrator' has no attribute '{name}'")
    return getattr(import_module(f"orchestrator.{_HOME_OF[name]}"), name)
