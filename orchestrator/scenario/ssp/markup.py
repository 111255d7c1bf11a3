"""Reading SSP's XML so that nothing with a meaning is passed over."""

import codecs
import math
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from orchestrator.errors import InputError

_WITHOUT_EFFECT = {
    *("Annotations", "MetaData", "Signature", "GraphicalElements"),
    *("ElementGeometry", "SystemGeometry", "ConnectorGeometry", "ConnectionGeometry"),
}


def parse(data: bytes, name: str, tag: str) -> Element:
    """The root of a file, which must be ``tag``. Namespaces are removed."""
    try:
        # An editor that saves as UTF-16 leaves the declared encoding as it was.
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        root = ElementTree.fromstring(data.decode("utf-16") if wide else data)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"{name} is not valid XML: {error}.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != tag:
        raise InputError(f"{name} holds a {root.tag} element, where {tag} is expected.")
    # Version 2.0 keeps the meaning of what 1.0 has, and its additions are refused one by one.
    if not (version := root.get("version", "1.0")).startswith(("1.0", "2.0")):
        raise InputError(f"{name} is of SSP version '{version}', and version 1.0 is supported.")
    return root


def children(element: Element | None, *supported: str) -> list[Element]:
    """The children that have an effect, which must all be of the supported kinds."""
    if element is None:
        return []
    found = [child for child in element if child.tag not in _WITHOUT_EFFECT]
    for child in found:
        if child.tag not in supported and (len(child) or child.attrib or not child.tag.endswith("s")):
            raise InputError(f"The SSP element {child.tag}, in {label(element)}, is not supported.")
    return [child for child in found if child.tag in supported]


def label(element: Element) -> str:
    """An element as a message names it."""
    return f"{element.tag} '{element.get('name')}'" if "name" in element.attrib else element.tag


def required(element: Element, attribute: str) -> str:
    """An attribute that must be there."""
    if attribute not in element.attrib:
        raise InputError(f"{label(element)} has no '{attribute}'.")
    return element.attrib[attribute]


def number(element: Element, attribute: str, default: float) -> float:
    """A numeric attribute."""
    try:
        if math.isfinite(value := float(element.get(attribute, default))):
            return value
    except ValueError:
        pass
    raise InputError(f"The {attribute} of {label(element)} is not a number: {element.get(attribute)!r}.")


def flag(element: Element, attribute: str) -> bool:
    """A boolean attribute, false if absent."""
    text = element.get(attribute, "false").strip().lower()
    if text not in ("true", "1", "false", "0"):
        raise InputError(f"The {attribute} of {label(element)} is neither true nor false: {text!r}.")
    return text in ("true", "1")
