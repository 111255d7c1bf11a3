"""Modelica to FMU: one interface, two compilers behind it, and a cache of what they have built."""

from orchestrator.compiler.backends import CompilerStatus, available_compilers, choose_compiler
from orchestrator.compiler.build import Build, build_fmu
from orchestrator.compiler.locations import cache_folder, library_roots, modelica_root

__all__ = [
    "Build",
    "CompilerStatus",
    "available_compilers",
    "build_fmu",
    "cache_folder",
    "choose_compiler",
    "library_roots",
    "modelica_root",
]
