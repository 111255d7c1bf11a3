"""What happens to a value on its way: a change of unit, then a linear transformation."""

from collections.abc import Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from orchestrator.scenario.ssp.markup import flag, number, required
from orchestrator.units import conversion, is_unit

_BASE_UNITS = ("kg", "m", "s", "A", "K", "mol", "cd")


class Linear(NamedTuple):
    """``gain * value + offset``."""

    gain: float = 1.0
    offset: float = 0.0

    def then(self, other: "Linear") -> "Linear":
        return Linear(other.gain * self.gain, other.gain * self.offset + other.offset)


class Unit(NamedTuple):
    """A unit, as a linear function of one that ``orchestrator.units`` knows."""

    name: str
    known: str
    to_known: Linear = Linear()


def defined_units(parent: Element) -> dict[str, Unit]:
    """The units that a file defines."""
    units = {}
    for element in parent.iterfind("Units/Unit"):
        name, base = required(element, "name"), element.find("BaseUnit")
        if base is None:
            continue
        powers = [f"{symbol}{power:g}" for symbol in _BASE_UNITS if (power := number(base, symbol, 0))]
        linear = Linear(number(base, "factor", 1) or 1, number(base, "offset", 0))
        # Some tools write an empty definition for every unit. The name then says more.
        if powers or linear != Linear() or not is_unit(name.strip("[]")):
            units[name] = Unit(name, ".".join(powers) or "1", linear)
    return units


def find_unit(name: str | None, defined: Mapping[str, Unit]) -> Unit | None:
    """Some tools write a unit in square brackets."""
    return defined.get(name, Unit(name, name.strip("[]"))) if name else None


def passage(link: Element | None, source: Unit | None, target: Unit | None, *, relative: bool) -> Linear:
    """The effect of a ``Connection`` or a ``MappingEntry``, or of the units alone if there is neither."""
    linear = Linear()
    suppressed = link is not None and flag(link, "suppressUnitConversion")
    if source and target and source.name != target.name and not suppressed:
        gain, offset = target.to_known
        linear = source.to_known.then(Linear(*conversion(source.known, target.known)))
        linear = Linear(linear.gain / gain, 0.0 if relative else (linear.offset - offset) / gain)
    if link is not None and (transformation := link.find("LinearTransformation")) is not None:
        linear = linear.then(Linear(number(transformation, "factor", 1), number(transformation, "offset", 0)))
    return linear
