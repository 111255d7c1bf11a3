"""The tree of systems and components, and their connectors."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal
from xml.etree.ElementTree import Element

from orchestrator.errors import InputError
from orchestrator.fmi import describe_fmu
from orchestrator.fmi.model import Value, Variable
from orchestrator.scenario.ssp.files import Files, relative_name
from orchestrator.scenario.ssp.markup import children, label, required
from orchestrator.scenario.ssp.transforms import Unit, find_unit

VALUE_TYPES = (
    *("Real", "Float64", "Float32", "Boolean", "String", "Enumeration", "Binary", "Integer"),
    *(f"{sign}Int{bits}" for sign in ("", "U") for bits in (8, 16, 32, 64)),
)
_FMU = "application/x-fmu-sharedlibrary"
_INTERFACES: dict[str, Literal["auto", "co-simulation", "model-exchange"]] = {
    "any": "auto",
    "CoSimulation": "co-simulation",
    "ModelExchange": "model-exchange",
}


@dataclass(eq=False)
class Port:
    """A connector of a system, or a variable of a component."""

    owner: "Node"
    name: str
    kind: str
    unit: Unit | None
    variable: Variable | None = None
    value: Value | None = None
    """What a parameter binding gave it."""
    feed: "tuple[Port, Element] | None" = None
    """The port that it is connected from, and the connection."""

    def __str__(self) -> str:
        return ".".join((*self.owner.path, self.name))

    @property
    def relative(self) -> bool:
        return bool(self.variable and self.variable.relative)


@dataclass(eq=False)
class Node:
    """A system, or a component if it has an FMU."""

    element: Element
    path: tuple[str, ...]
    fmu: Path | None = None
    interface: Literal["auto", "co-simulation", "model-exchange"] = "auto"
    ports: dict[str, Port] = field(default_factory=dict)
    members: dict[str, "Node"] = field(default_factory=dict)

    def walk(self) -> Iterator["Node"]:
        """Every node from here down, each after its members."""
        for member in self.members.values():
            yield from member.walk()
        yield self

    def named(self, name: str) -> list[Port]:
        """The ports with this hierarchical name. Names may hold dots, so there can be several."""
        found = [self.ports[name]] if name in self.ports else []
        for prefix, member in self.members.items():
            if name.startswith(prefix + "."):
                found += member.named(name[len(prefix) + 1 :])
        return found


def read_node(element: Element, path: tuple[str, ...], files: Files, units: Mapping[str, Unit]) -> Node:
    """A ``System`` with all that is in it, or a ``Component``."""
    node = Node(element, path)
    if element.tag == "Component":
        children(element, "Connectors", "ParameterBindings")
        _attach_fmu(node, files, units)
    else:
        children(element, "Connectors", "ParameterBindings", "Elements", "Connections")
    for member in children(element.find("Elements"), "Component", "System"):
        if (name := required(member, "name")) in node.members:
            raise InputError(f"{label(element)} has two elements named '{name}'.")
        node.members[name] = read_node(member, (*path, name), files, units)
    for connector in children(element.find("Connectors"), "Connector"):
        name, kind = required(connector, "name"), required(connector, "kind")
        declared = [find_unit(each.get("unit"), units) for each in children(connector, *VALUE_TYPES)]
        if not node.fmu:
            node.ports[name] = Port(node, name, kind, None)
        if declared and declared[0] and name in node.ports:
            node.ports[name].unit = declared[0]
    return node


def _attach_fmu(node: Node, files: Files, units: Mapping[str, Unit]) -> None:
    element = node.element
    if (kind := element.get("type", _FMU)) != _FMU:
        raise InputError(f"{label(element)} is of the type {kind}, and only FMUs are supported.")
    if (implementation := element.get("implementation", "any")) not in _INTERFACES:
        raise InputError(f"The implementation {implementation} of {label(element)} is not supported.")
    node.interface = _INTERFACES[implementation]
    try:
        node.fmu = files.fmu(relative_name(required(element, "source")))
        variables = describe_fmu(node.fmu, interface=node.interface).variables
    except InputError as error:
        raise InputError(f"{label(element)}: {error}") from None
    for name, variable in variables.items():
        node.ports[name] = Port(node, name, variable.causality, find_unit(variable.unit, units), variable)
