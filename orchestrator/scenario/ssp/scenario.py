"""From a system structure to the tables of a scenario."""

import math
from contextlib import nullcontext
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from orchestrator.durations import SECOND, nanoseconds
from orchestrator.errors import InputError
from orchestrator.fmi.archive import open_archive
from orchestrator.fmi.manifest import read_manifest
from orchestrator.scenario.spec import RESERVED
from orchestrator.scenario.ssp.files import Files
from orchestrator.scenario.ssp.markup import children, number, parse
from orchestrator.scenario.ssp.parameters import bind_parameters, transformed
from orchestrator.scenario.ssp.structure import Node, read_node
from orchestrator.scenario.ssp.transforms import Linear, defined_units
from orchestrator.scenario.ssp.wiring import connect, trace
from orchestrator.units import is_unit

_DEEPEST = 100
# Where nothing gives a duration or a step, Modelica tools simulate 1 s in 500 intervals.
_DEFAULT_DURATION, _DEFAULT_STEPS = 1.0, 500


def read_ssp(path: Path) -> dict[str, Any]:
    """The scenario in an ``.ssp`` archive or an ``.ssd`` file, in the shape of a scenario file's tables."""
    packed = path.suffix.lower() != ".ssd"
    name = "SystemStructure.ssd" if packed else path.name
    with open_archive(path) if packed else nullcontext() as archive:
        files = Files(path.parent, archive)
        description = parse(files.read(name), name, "SystemStructureDescription")
        children(description, "System", "Enumerations", "Units", "DefaultExperiment")
        if (system := description.find("System")) is None:
            raise InputError(f"{name} has no System.")
        if system.find("/".join(["Elements/System"] * _DEEPEST)) is not None:
            raise InputError(f"{name} nests systems deeper than the limit of {_DEEPEST}.")
        units = defined_units(description)
        root = read_node(system, (), files, units)
        unmatched = bind_parameters(root, files, units)
    connect(root)
    names = _plant_names(root)
    if not names:
        raise InputError(f"{name} has no components.")
    ignored = f"These values of the SSP's parameter sets match no variable: {', '.join(unmatched)}."
    connections: dict[str, Any] = {}
    return {
        "description": description.get("description") or system.get("description") or "",
        "warnings": [ignored] if unmatched else [],
        "run": _run(description, [node.fmu for node in names if node.fmu]),
        "plants": {plant: _plant(node, names, connections) for node, plant in names.items()},
        "connections": connections,
    }


def _plant_names(root: Node) -> dict[Node, str]:
    names: dict[Node, str] = {}
    for node in root.walk():
        if node.fmu:
            name = "_".join(node.path).replace(".", "_")
            while name in RESERVED or name in names.values():
                name += "_"
            names[node] = name
    return names


def _plant(node: Node, names: dict[Node, str], connections: dict[str, Any]) -> dict[str, Any]:
    """The component's table. What feeds its inputs is added to ``connections``."""
    plant: dict[str, Any] = {"fmu": node.fmu, "interface": node.interface}
    for name, port in node.ports.items():
        if port.unit and port.variable and port.unit.name != port.variable.unit and is_unit(port.unit.name):
            plant.setdefault("units", {})[name] = port.unit.name
        origin, linear = trace(port)
        if origin is not port and origin.variable:
            if port.kind != "input":
                raise InputError(f"The connection of '{origin}' to the parameter '{port}' is not supported.")
            source = f"{names[origin.owner]}.{origin.name}"
            plain = linear == Linear() and origin.unit == port.unit
            wire = {"source": source, "gain": linear.gain, "offset": linear.offset, "convert": False}
            connections[f"{names[node]}.{name}"] = source if plain else wire
        elif origin.value is not None:
            table = plant.setdefault("inputs" if port.kind == "input" else "parameters", {})
            table[name] = transformed(origin.value, linear)
    return plant


def _run(description: Element, fmus: list[Path]) -> dict[str, float]:
    """SSP has no step. OMSimulator's annotation is used, or else the shortest that an FMU proposes."""
    proposals = [each for fmu in fmus for each in read_manifest(fmu).root.iterfind("DefaultExperiment")]
    duration = max((number(each, "stopTime", 0) for each in proposals), default=0) or _DEFAULT_DURATION
    if (experiment := description.find("DefaultExperiment")) is not None:
        if start := number(experiment, "startTime", 0):
            raise InputError(f"The startTime of {start:g} s is not supported: a run starts at 0.")
        duration = number(experiment, "stopTime", duration)
    masters = list(description.iterfind(".//Annotation//FixedStepMaster"))
    steps = [step for each in masters or proposals if (step := number(each, "stepSize", 0)) > 0]
    whole, step = nanoseconds(duration), max(nanoseconds(min(steps, default=duration / _DEFAULT_STEPS)), 1)
    if whole % step:
        step = math.gcd(whole, 10 ** (len(str(step)) - 1))
    return {"duration": duration, "step": step / SECOND}
