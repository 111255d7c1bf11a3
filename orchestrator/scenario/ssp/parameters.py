"""Parameter bindings: sets of values, mapped onto the ports of a system or component."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from orchestrator.errors import InputError
from orchestrator.fmi.archive import open_archive
from orchestrator.fmi.model import Value
from orchestrator.scenario.ssp.files import Files, relative_name
from orchestrator.scenario.ssp.markup import children, flag, label, parse, required
from orchestrator.scenario.ssp.structure import VALUE_TYPES, Node, Port
from orchestrator.scenario.ssp.transforms import Linear, Unit, defined_units, find_unit, passage

_TYPES = {
    "ParameterSet": "application/x-ssp-parameter-set",
    "ParameterMapping": "application/x-ssp-parameter-mapping",
}
_TABLES = {f"{kind}MappingTransformation": kind for kind in ("Boolean", "Integer", "Enumeration")}


def bind_parameters(root: Node, files: Files, units: Mapping[str, Unit]) -> list[str]:
    """Give ports their values. Returns the names that match nothing, which the standard says to ignore.

    A later binding wins over an earlier one, and a system's over those of its members.
    """
    unmatched = []
    for node in root.walk():
        for binding in children(node.element.find("ParameterBindings"), "ParameterBinding"):
            children(binding, "ParameterValues", "ParameterMapping")
            values = _content(binding, "ParameterValues/ParameterSet", node, files)
            mapping = binding.find("ParameterMapping")
            entries = None
            if mapping is not None:
                entries = children(_content(mapping, "ParameterMapping", node, files), "MappingEntry")
            known_units = {**units, **defined_units(values)}
            for parameter in children(values.find("Parameters"), "Parameter"):
                name = binding.get("prefix", "") + required(parameter, "name")
                routes = [(name, None)] if entries is None else _routes(name, entries)
                targets = [(port, entry) for target, entry in routes for port in node.named(target)]
                for port, entry in targets:
                    _assign(port, parameter, entry, known_units)
                if not targets:
                    unmatched.append(".".join((*node.path, name)))
    return list(dict.fromkeys(unmatched))


def _routes(name: str, entries: list[Element]) -> list[tuple[str, Element]]:
    return [(required(entry, "target"), entry) for entry in entries if required(entry, "source") == name]


def _content(holder: Element, inline: str, node: Node, files: Files) -> Element:
    """A parameter set or mapping, whether it is inline, in the package or inside the component's FMU."""
    tag = inline.rpartition("/")[2]
    if holder.get("type", _TYPES[tag]) != _TYPES[tag]:
        raise InputError(f"The type {holder.get('type')} of a {holder.tag} is not supported.")
    if not holder.get("source"):
        if (content := holder.find(inline)) is None:
            raise InputError(f"A {holder.tag} of {label(node.element)} has neither a source nor a {tag}.")
        return content
    name = relative_name(holder.attrib["source"])
    if holder.get("sourceBase") == "component" and node.fmu:
        with open_archive(node.fmu) as archive:
            return parse(archive.read(name), name, tag)
    return parse(files.read(name), name, tag)


def _assign(port: Port, parameter: Element, entry: Element | None, units: Mapping[str, Unit]) -> None:
    if len(typed := children(parameter, *VALUE_TYPES)) != 1:
        raise InputError(f"{label(parameter)} must have one value.")
    value = _value(typed[0], "value", typed[0].tag, label(parameter))
    for table in children(entry, "LinearTransformation", *_TABLES):
        if kind := _TABLES.get(table.tag):
            rows = children(table, "MapEntry")
            pairs = [[_value(row, end, kind, table.tag) for end in ("source", "target")] for row in rows]
            value = next((target for source, target in pairs if source == value), value)
    unit = find_unit(typed[0].get("unit"), units)
    if not port.variable:
        port.unit = port.unit or unit
    try:
        port.value = transformed(value, passage(entry, unit, port.unit, relative=port.relative))
    except InputError as error:
        raise InputError(f"{label(parameter)} cannot be given to '{port}': {error}") from None


def transformed(value: Value, linear: Linear) -> Value:
    """The value after a linear transformation."""
    if linear == Linear():
        return value
    if isinstance(value, bool | str | bytes):
        raise InputError(f"A linear transformation cannot be applied to {value!r}.")
    return linear.gain * value + linear.offset


def _value(element: Element, attribute: str, kind: str, owner: str) -> Value:
    text = required(element, attribute)
    if kind == "Boolean":
        return flag(element, attribute)
    try:
        return float(text) if kind.startswith(("Real", "Float")) else int(text) if "Int" in kind else text
    except ValueError:
        raise InputError(f"{owner} has the value {text!r}, which is not a single {kind}.") from None
