"""A scenario's Modelica plants as FMUs, so that workers need no compiler."""

from typing import Any

from orchestrator.compiler import Build
from orchestrator.compiler.structural import plain
from orchestrator.engine.plant import build_plant
from orchestrator.scenario import PlantSpec


class Builds:
    """Asks the compiler's cache once for each set of structural values, not once for each point."""

    def __init__(self, compiler: str) -> None:
        self._compiler = compiler
        self._known: dict[str, list[tuple[dict[str, Any], Build]]] = {}

    def build(self, name: str, spec: PlantSpec) -> Build | None:
        values = {key: plain(value) for key, value in spec.parameters.items()}
        # A list may resize an array, so only the same list is sure to need the same FMU.
        shape = {key: value if isinstance(value, list) else None for key, value in values.items()}
        known = self._known.setdefault(repr((spec.model, spec.sources, shape)), [])
        for compiled_in, build in known:
            if all(repr(values[key]) == repr(value) for key, value in compiled_in.items()):
                return build
        if built := build_plant(name, spec, self._compiler):
            known.append(({key: values[key] for key in built.compiled_in}, built))
        return built


def as_fmu(spec: PlantSpec, build: Build) -> PlantSpec:
    """The same plant, named by its FMU."""
    parameters = {key: value for key, value in spec.parameters.items() if key not in build.compiled_in}
    return spec.model_copy(update={"model": None, "sources": (), "fmu": build.path, "parameters": parameters})
