"""Which overrides an FMU cannot take at run time, so that they have to be compiled in."""

import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from orchestrator.compiler.names import EnumerationLiteral, literal
from orchestrator.errors import InputError, unknown

_SUBSCRIPTS = re.compile(r"\[[\d, ]+\]")


@dataclass(frozen=True)
class _Parameter:
    name: str
    kind: str
    fixed: bool
    """Whether its value was settled when the FMU was built, or follows from other parameters."""
    literals: tuple[str, ...]
    """The full names of an enumeration's literals."""


def plain(value: Any) -> Any:
    """A value with NumPy's numbers and arrays, and tuples, turned into Python's numbers and lists."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return [plain(item) for item in value] if isinstance(value, list | tuple) else value


def structural_overrides(fmu: Path, overrides: Mapping[str, Any]) -> dict[str, Any]:
    """The overrides that need a new build, each in its parameter's type. Unknown names are passed over."""
    by_name: dict[str, list[_Parameter]] = {}
    for parameter in _parameters(fmu):
        for name in {parameter.name, _SUBSCRIPTS.sub("", parameter.name)}:
            by_name.setdefault(name, []).append(parameter)
    found = {}
    for name, value in overrides.items():
        elements = by_name.get(name, [])
        if elements and (any(element.fixed for element in elements) or _resizes(name, value, elements)):
            if _SUBSCRIPTS.search(name):
                raise InputError(
                    f"'{name}' is fixed when the model is compiled, and Modelica cannot modify one element "
                    f"of an array. Set all of '{_SUBSCRIPTS.sub('', name)}' to a list."
                )
            found[name] = _typed(name, value, elements[0])
    return found


def _resizes(name: str, value: Any, elements: list[_Parameter]) -> bool:
    if not isinstance(value, list) or elements[0].name == name:
        return False
    shape = []
    while isinstance(value, list):
        shape.append(len(value))
        value = value[0] if value else None
    return shape != max(_index(element.name) for element in elements)


def _index(name: str) -> list[int]:
    return [int(number) for group in _SUBSCRIPTS.findall(name) for number in group[1:-1].split(",")]


def _typed(name: str, value: Any, parameter: _Parameter) -> Any:
    if isinstance(value, list) and value:
        return [_typed(name, item, parameter) for item in value]
    number = isinstance(value, int | float) and not isinstance(value, bool)
    whole = number and float(value).is_integer()
    match parameter.kind:
        case "Real" if number:
            literal(value)
            return float(value)
        case "Integer" if whole:
            return int(value)
        case "Boolean" if value in (0, 1):
            return bool(value)
        case "String" if isinstance(value, str):
            return value
        case "Enumeration":
            for position, full in enumerate(parameter.literals, start=1):
                if (whole and value == position) or (
                    isinstance(value, str) and f".{full}".endswith(f".{value}")
                ):
                    return EnumerationLiteral(full)
            choices = [full.rpartition(".")[2] for full in parameter.literals]
            raise unknown(f"value of '{name}':", str(value), choices)
    raise InputError(f"'{name}' is a parameter of type {parameter.kind}, and cannot be {value!r}.")


def _parameters(fmu: Path) -> Iterator[_Parameter]:
    with zipfile.ZipFile(fmu) as archive:
        root = ElementTree.fromstring(archive.read("modelDescription.xml"))
    literals = {
        kind.attrib["name"]: tuple(
            f"{kind.attrib['name']}.{item.attrib['name']}" for item in kind.iter("Item")
        )
        for kind in root.iter("SimpleType")
    }
    for variable in root.iter("ScalarVariable"):
        causality = variable.get("causality")
        # OpenModelica calls a protected parameter a fixed local, and a constant may be an output.
        fixed = causality == "calculatedParameter" or (
            variable.get("variability") in ("constant", "fixed") and causality not in ("parameter", "output")
        )
        if fixed or causality == "parameter":
            kind = variable[0]
            yield _Parameter(
                variable.attrib["name"], kind.tag, fixed, literals.get(kind.get("declaredType", ""), ())
            )
