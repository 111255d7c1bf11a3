"""Connections: checked against the signals, and carried across the bus."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from orchestrator.engine.bus import Bus
from orchestrator.engine.watch import at_time
from orchestrator.errors import InputError, RunError, unknown
from orchestrator.fmi.model import BUFFERED_KINDS
from orchestrator.results.signals import Signal
from orchestrator.scenario import ConnectionSpec
from orchestrator.units import conversion, is_unit, si_unit


class SignalError(RunError):
    """A failure whose message already says where and when."""


@dataclass(frozen=True)
class Link:
    """``sink = gain * source + offset``, with the conversion of units folded in."""

    source: Signal
    sink: Signal
    gain: float
    offset: float

    @property
    def from_plant(self) -> str | None:
        return None if self.source.role == "data" else self.source.name.partition(".")[0]

    @property
    def to_plant(self) -> str:
        return self.sink.name.partition(".")[0]

    def __str__(self) -> str:
        return f"{self.source.name} -> {self.sink.name}"


def make_links(
    connections: Mapping[str, ConnectionSpec], offered: Mapping[str, Signal], warnings: list[str]
) -> list[Link]:
    links = []
    for sink, connection in connections.items():
        try:
            for source_element, sink_element in _pairs(connection.source, sink, offered):
                links.append(_link(offered[source_element], offered[sink_element], connection, warnings))
        except InputError as error:
            raise InputError(f"Connection '{sink}' = '{connection.source}': {error}") from None
    sinks: set[str] = set()
    for link in links:
        if link.sink.name in sinks:
            raise InputError(f"'{link.sink.name}' is connected twice.")
        sinks.add(link.sink.name)
    return links


def _pairs(source: str, sink: str, offered: Mapping[str, Signal]) -> list[tuple[str, str]]:
    """The connection itself or, between whole arrays, its elements."""

    def subscripts(name: str, what: str) -> list[str]:
        found = (
            [""] if name in offered else [key[len(name) :] for key in offered if key.startswith(f"{name}[")]
        )
        if not found:
            known = (key for key, each in offered.items() if what != "input" or each.role == "input")
            raise unknown(what, name, known)
        return found

    into, out_of = subscripts(sink, "input"), subscripts(source, "signal")
    if into != out_of:
        raise InputError(
            f"the sink has {len(into)} values and the source {len(out_of)}, or their shapes differ."
        )
    return [(source + subscript, sink + subscript) for subscript in into]


def _link(source: Signal, sink: Signal, connection: ConnectionSpec, warnings: list[str]) -> Link:
    if sink.role != "input":
        raise InputError(
            f"'{sink.name}' is not an input, so it cannot be set. Connections read sink = source."
        )
    if source.role == "input":
        raise InputError(f"'{source.name}' is an input. Connect to what feeds it.")
    if not (source.numeric and sink.numeric):
        if source.kind != sink.kind or (connection.gain, connection.offset) != (1, 0):
            raise InputError(f"a {source.kind} cannot be scaled, or passed to a {sink.kind}.")
        return Link(source, sink, 1.0, 0.0)
    gain, offset = 1.0, 0.0
    if connection.convert and source.unit and sink.unit:
        gain, offset = conversion(source.unit, sink.unit, relative=source.relative or sink.relative)
    elif connection.convert and source.unit and connection.gain == 1 and not _is_si(source.unit):
        warnings.append(
            f"'{sink.name}' declares no unit, so it gets '{source.name}' as it is, in {source.unit}."
        )
    return Link(source, sink, connection.gain * gain, connection.gain * offset + connection.offset)


def _is_si(unit: str) -> bool:
    return not is_unit(unit) or conversion(unit, si_unit(unit)) == (1.0, 0.0)


def carry(bus: Bus, link: Link, number: float) -> None:
    """Put a source's number on the sink, with every check."""
    value = bus.codes.decode(number, link.source.kind)
    if isinstance(value, float) and not math.isfinite(value):
        raise not_finite(link.source.name, value, bus.view[0])
    if isinstance(value, int | float) and (link.gain != 1 or link.offset or link.sink.kind == "real"):
        value = value * link.gain + link.offset
    try:
        bus.assign(link.sink.name, bus.checked(link.sink.name, value))
    except InputError as error:
        hint = " If the data has steps, give its column hold = true." if link.from_plant is None else ""
        raise SignalError(f"Connection {link} failed {at_time(bus.view[0])}: {error}{hint}") from None


def carrier(bus: Bus, links: Sequence[Link]) -> Callable[[], None]:
    """A call that passes these links. Real values within their bounds take the short way."""
    view, slots = bus.view, bus.slots
    table = []
    for link in links:
        plain = link.sink.kind == "real" and link.source.kind in BUFFERED_KINDS
        low, high = bus.bounds(link.sink.name) if plain else (math.inf, -math.inf)
        table.append(
            (slots[link.source.name], slots[link.sink.name], link.gain, link.offset, low, high, link)
        )

    def carry_all() -> None:
        for source, sink, gain, offset, low, high, link in table:
            value = view[source] * gain + offset
            if low <= value <= high:
                view[sink] = value
            else:
                carry(bus, link, view[source])

    return carry_all


def not_finite(signal: str, value: float, time: float) -> SignalError:
    plant, spelled = signal.partition(".")[0], "NaN" if math.isnan(value) else value
    return SignalError(
        f"Plant '{plant}' failed {at_time(time)}: '{signal}' is {spelled}, which is not finite."
    )
