"""The FMU's modelDescription.xml."""

import re
from collections.abc import Mapping, Sequence
from typing import Any
from xml.etree import ElementTree as xml

import casadi

from orchestrator.compiler.embedded.sorting.model import Signal, SortedModel
from orchestrator.compiler.embedded.terms import Enumeration

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_EXPERIMENT = {
    "StartTime": "startTime",
    "StopTime": "stopTime",
    "Tolerance": "tolerance",
    "Interval": "stepSize",
}
_ATTRIBUTES = {
    "Real": ("quantity", "unit", "relativeQuantity", "min", "max", "nominal", "start"),
    "Integer": ("quantity", "min", "max", "start"),
    "Enumeration": ("quantity", "min", "max", "start"),
    "Boolean": ("start",),
    "String": ("start",),
}


def describe(model: SortedModel, identifier: str, guid: str, tool: str, sources: Sequence[str]) -> bytes:
    plain_names = all(re.fullmatch(r"[\w.\[\],()]+", signal.name, re.ASCII) for signal in model.signals)
    root = _element(
        None,
        "fmiModelDescription",
        fmiVersion="2.0",
        modelName=model.name,
        guid=guid,
        description=model.description or None,
        generationTool=tool,
        variableNamingConvention="structured" if plain_names else "flat",
        numberOfEventIndicators=model.events.held.numel(),
    )
    for interface, own in (
        ("ModelExchange", {}),
        ("CoSimulation", {"canHandleVariableCommunicationStepSize": True}),
    ):
        shared = dict.fromkeys(
            ("canNotUseMemoryManagementFunctions", "canGetAndSetFMUstate", "canSerializeFMUstate"), True
        )
        files = _element(
            _element(root, interface, modelIdentifier=identifier, **own, **shared), "SourceFiles"
        )
        for name in sources:
            _element(files, "File", name=name)
    _definitions(root, model.signals)
    categories = _element(root, "LogCategories")
    for category in ("logStatusWarning", "logStatusError"):
        _element(categories, "Category", name=category)
    if settings := {
        name: model.experiment[key] for key, name in _EXPERIMENT.items() if key in model.experiment
    }:
        _element(root, "DefaultExperiment", **settings)
    index = {signal.name: number for number, signal in enumerate(model.signals, 1)}
    variables = _element(root, "ModelVariables")
    for reference, signal in enumerate(model.signals):
        _variable(variables, signal, reference, index)
    _structure(_element(root, "ModelStructure"), model, index)
    xml.indent(root)
    document: bytes = xml.tostring(root, encoding="UTF-8", xml_declaration=True)
    return document


def _element(parent: xml.Element | None, tag: str, **attributes: Any) -> xml.Element:
    texts = {key: _text(value) for key, value in attributes.items() if value is not None}
    return xml.Element(tag, texts) if parent is None else xml.SubElement(parent, tag, texts)


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return (
        _NOT_XML.sub("\ufffd", value)
        if isinstance(value, str)
        else repr(value).replace("inf", "INF").replace("nan", "NaN")
    )


def _definitions(root: xml.Element, signals: Sequence[Signal]) -> None:
    if units := sorted({unit for signal in signals if (unit := signal.attributes.get("unit"))}):
        parent = _element(root, "UnitDefinitions")
        for unit in units:
            _element(parent, "Unit", name=unit)
    if kinds := {signal.kind.name: signal.kind for signal in signals if isinstance(signal.kind, Enumeration)}:
        parent = _element(root, "TypeDefinitions")
        for name, kind in kinds.items():
            items = _element(_element(parent, "SimpleType", name=name), "Enumeration")
            for value, literal in enumerate(kind.literals, 1):
                _element(items, "Item", name=literal, value=value)


def _variable(parent: xml.Element, signal: Signal, reference: int, index: Mapping[str, int]) -> None:
    variable = _element(
        parent,
        "ScalarVariable",
        name=signal.name,
        valueReference=reference,
        description=signal.description or None,
        causality=signal.causality,
        variability=signal.variability,
    )
    tag = signal.kind if isinstance(signal.kind, str) else "Enumeration"
    given = {key: signal.attributes.get(key) for key in _ATTRIBUTES[tag]}
    given = {key: value for key, value in given.items() if value != "" or key == "start"}
    if isinstance(signal.kind, Enumeration):
        given["declaredType"] = signal.kind.name
    if signal.derivative_of:
        given["derivative"] = index[signal.derivative_of]
    _element(variable, tag, **given)


def _structure(parent: xml.Element, model: SortedModel, index: Mapping[str, int]) -> None:
    outputs = [signal for signal in model.signals if signal.causality == "output"]
    rates = [signal for signal in model.signals if signal.derivative_of]
    for tag, signals in (("Outputs", outputs), ("Derivatives", rates)):
        if signals:
            group = _element(parent, tag)
            for signal, needs in zip(signals, _dependencies(model, signals, index), strict=True):
                _element(group, "Unknown", index=index[signal.name], dependencies=needs)
    calculated = [signal for signal in model.signals if signal.causality == "calculatedParameter"]
    names = {signal.name for signal in (*outputs, *rates, *calculated)} | {
        s.derivative_of or "" for s in rates
    }
    if names:
        group = _element(parent, "InitialUnknowns")
        for number in sorted(index[name] for name in names):
            _element(group, "Unknown", index=number)


def _dependencies(model: SortedModel, signals: Sequence[Signal], index: Mapping[str, int]) -> list[str]:
    """The states and inputs that each signal follows at once, also by way of loops and events."""
    events, loops = model.events, model.loops
    direct = casadi.vertcat(model.states, model.inputs)
    indirect = casadi.vertcat(loops.unknowns, events.held, events.memory)
    rows = casadi.vertcat(
        loops.residuals, events.live, events.remembered, *(signal.value for signal in signals)
    )
    needs: list[list[int]] = [[] for _ in range(rows.numel())]
    pattern = casadi.jacobian_sparsity(rows, casadi.vertcat(indirect, direct))
    for row, column in zip(*pattern.get_triplet(), strict=True):
        needs[row].append(column)
    for first, end in zip([0, *loops.block_ends], loops.block_ends, strict=False):
        for row in range(first, end):
            needs[row].append(row + 1 if row + 1 < end else first)
    count = indirect.numel()
    numbers = [index[symbol.name()] for symbol in direct.nonzeros()]
    found = []
    for row in range(count, len(needs)):
        reached, waiting = set(needs[row]), list(needs[row])
        while waiting:
            if (column := waiting.pop()) < count:
                waiting += [other for other in needs[column] if other not in reached]
                reached.update(needs[column])
        found.append(
            " ".join(map(str, sorted(numbers[column - count] for column in reached if column >= count)))
        )
    return found
