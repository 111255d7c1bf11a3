"""From the variables of a model description to named scalars, and where each is found in the FMU."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from orchestrator.fmi.model import Causality, Kind, Value, Variable

MOST_SCALARS = 5_000_000

_KINDS: dict[str, Kind] = {
    "Real": "real",
    "Float32": "real",
    "Float64": "real",
    "Int64": "int64",
    "UInt64": "int64",
    "Boolean": "boolean",
    "Enumeration": "enumeration",
    "String": "string",
    "Binary": "binary",
}
_CAUSALITIES: dict[str, Causality] = {
    "input": "input",
    "output": "output",
    "parameter": "parameter",
    "structuralParameter": "parameter",
    "calculatedParameter": "calculated",
}


class Slot(NamedTuple):
    """Where a scalar is in the FMU."""

    type: str
    """As in the name of the function that gets it, such as ``Real`` or ``Float64``."""
    reference: int
    position: int = 0
    size: int = 1
    """The number of elements of the array that it belongs to."""
    negated: bool = False
    """FMI 1 can declare a variable as the negative of another."""
    guess: bool = False
    """Whether its start value is only a guess, which cannot be changed once initialisation has begun."""


@dataclass
class Layout:
    """The scalars of an FMU, for given values of its structural parameters."""

    variables: dict[str, Variable]
    slots: dict[str, Slot]
    feedthrough: dict[str, frozenset[str]]
    feedthrough_declared: bool = True


def lay_out(model: Any, root: Element, sizes: Mapping[int, int]) -> Layout:
    """Expand FMPy's description. ``sizes`` has the structural parameters set so far, by reference."""
    version = int(model.fmiVersion[0])
    elements = {element.get("name"): element for element in root.iterfind("ModelVariables/*")}
    layout = Layout({}, {}, {})
    scalars: dict[str, list[str]] = {}
    for declared in model.modelVariables:
        if declared.type == "Clock" or declared.clocks:
            continue
        aliased = declared.alias if version == 3 and declared.alias else None
        element = elements[(aliased or declared).name]
        variable = _variable(declared, element if version == 3 else _typed_child(element, declared), version)
        if aliased and variable.causality in ("input", "output"):
            variable = replace(variable, causality="local")  # Or the signal would be listed twice.
        shape = [
            sizes.get(dimension.valueReference, size)
            for dimension, size in zip(declared.dimensions, declared.shape, strict=True)
        ]
        size = math.prod(shape)
        if max([size, *shape]) + len(layout.slots) > MOST_SCALARS:
            raise ValueError(f"with '{declared.name}' it has more than {MOST_SCALARS:,} scalars")
        function = declared.type.replace("Enumeration", "Int64" if version == 3 else "Integer")
        negated = element.get("alias") == "negatedAlias"
        starts = _starts(declared, element, variable.kind, size)
        names = scalars[declared.name] = _element_names(declared.name, shape)
        for position, (name, start) in enumerate(zip(names, starts, strict=True)):
            layout.variables[name] = replace(variable, name=name, start=start)
            layout.slots[name] = Slot(
                function, declared.valueReference, position, size, negated, declared.initial == "approx"
            )
    _add_feedthrough(layout, model, elements, scalars)
    return layout


def _typed_child(element: Element, declared: Any) -> Element:
    return next(child for child in element if child.tag == declared.type)


def _variable(declared: Any, typed: Element, version: int) -> Variable:
    def attribute(name: str) -> Any:
        return typed.get(name, getattr(declared.declaredType, name, None))

    def number(name: str) -> float | None:
        return None if attribute(name) is None else float(attribute(name))

    causality = _CAUSALITIES.get(declared.causality, "local")
    has_start = declared.start is not None if version == 1 else declared.initial in ("exact", "approx")
    settable = causality == "input" or (has_start and declared.variability != "constant")
    return Variable(
        name=declared.name,
        causality="calculated" if causality == "parameter" and not settable else causality,
        kind=_KINDS.get(declared.type, "integer"),
        unit=attribute("unit") or None,
        description=declared.description or "",
        minimum=number("min"),
        maximum=number("max"),
        nominal=number("nominal"),
        settable=settable,
        tunable=declared.causality == "parameter" and declared.variability == "tunable",
        items={item.name: int(item.value) for item in getattr(declared.declaredType, "items", ())},
        relative=attribute("relativeQuantity") in (True, "true", "1"),
        structural=declared.causality == "structuralParameter",
    )


def _element_names(name: str, shape: list[int]) -> list[str]:
    """In row-major order, as the standard serialises arrays, and counted from 1, as in Modelica."""
    if not shape:
        return [name]
    indices = itertools.product(*(range(1, size + 1) for size in shape))
    return [f"{name}[{','.join(map(str, index))}]" for index in indices]


def _starts(declared: Any, element: Element, kind: Kind, size: int) -> list[Value | None]:
    if kind in ("string", "binary"):
        texts = [start.get("value", "") for start in element.iterfind("Start")]
        texts = texts or ([] if declared.start is None else [declared.start])
    else:
        texts = (declared.start or "").split()
    values: list[Value | None] = [_parse(text, kind) for text in texts]
    if len(values) == size:
        return values
    return [values[0] if len(values) == 1 else None] * size


def _parse(text: str, kind: Kind) -> Value:
    match kind:
        case "real":
            return float(text)
        case "boolean":
            return text.lower() in ("true", "1")
        case "string":
            return text
        case "binary":
            return bytes.fromhex(text)
        case _:
            return int(text)


def _add_feedthrough(
    layout: Layout, model: Any, elements: Mapping[str | None, Element], scalars: Mapping[str, list[str]]
) -> None:
    """An output that does not list what it depends on depends on every input, by the standard."""
    inputs = frozenset(name for name, variable in layout.variables.items() if variable.causality == "input")
    listed = {
        output.variable.name: [known.name for known in output.dependencies]
        for output in model.outputs
        if output.dependencies is not None
    }
    for name, names in scalars.items():
        if not names or layout.variables[names[0]].causality != "output":
            continue
        if (direct := elements[name].find("DirectDependency")) is not None:  # FMI 1
            listed[name] = [(known.text or "").strip() for known in direct]
        knowns = inputs
        if name in listed:
            knowns = inputs & {scalar for known in listed[name] for scalar in scalars.get(known, ())}
        elif inputs:
            layout.feedthrough_declared = False
        layout.feedthrough.update(dict.fromkeys(names, knowns))
