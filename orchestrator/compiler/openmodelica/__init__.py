"""The OpenModelica back end."""

from orchestrator.compiler.openmodelica.export import compile_model
from orchestrator.compiler.openmodelica.installation import version

__all__ = ["compile_model", "version"]
