"""Connections, followed through nested systems to the component or value behind them."""

from xml.etree.ElementTree import Element

from orchestrator.errors import InputError, unknown
from orchestrator.scenario.ssp.markup import children, required
from orchestrator.scenario.ssp.structure import Node, Port
from orchestrator.scenario.ssp.transforms import Linear, passage

_TAKING = ("input", "parameter", "structuralParameter")


def connect(root: Node) -> None:
    """Give each connected port its feed. The start of a connection need not be its source."""
    for system in root.walk():
        for connection in children(system.element.find("Connections"), "Connection"):
            children(connection, "LinearTransformation")
            ends = [_end(system, connection, end) for end in ("start", "end")]
            # From inside a system, its own inputs give values and its outputs take them.
            sinks = [port for port in ends if (port.kind in _TAKING) != (port.owner is system)]
            if len(sinks) != 1:
                raise InputError(
                    f"The connection of '{ends[0]}' and '{ends[1]}' needs one source and one sink."
                )
            sink = sinks[0]
            if sink.feed:
                raise InputError(f"'{sink}' is the sink of more than one connection.")
            sink.feed = (ends[1] if sink is ends[0] else ends[0], connection)


def _end(system: Node, connection: Element, end: str) -> Port:
    owner, name = system, required(connection, f"{end}Connector")
    if member := connection.get(f"{end}Element"):
        if member not in system.members:
            raise unknown("element", member, system.members)
        owner = system.members[member]
    if name not in owner.ports:
        raise unknown(f"connector of '{owner.element.get('name')}':", name, owner.ports)
    if (port := owner.ports[name]).kind in ("inout", "unspecified"):
        raise InputError(f"'{port}' is of the kind {port.kind}, which is not supported.")
    return port


def trace(sink: Port) -> tuple[Port, Linear]:
    """The port that ``sink`` gets its value from, and all that happens to the value on the way.

    That is a component's variable, or else the outermost connector that was given a value, if any was.
    """
    chain = [sink]
    while feed := chain[-1].feed:
        if feed[0] in chain:
            raise InputError(f"The connections to '{sink}' go round in a circle.")
        chain.append(feed[0])
    if not chain[-1].variable:
        while len(chain) > 1 and chain[-1].value is None:
            chain.pop()
    origin = chain.pop()
    unit, linear = origin.unit, Linear()
    for port in reversed(chain):
        assert port.feed
        try:
            linear = linear.then(
                passage(port.feed[1], unit, port.unit, relative=sink.relative or origin.relative)
            )
        except InputError as error:
            raise InputError(f"'{port.feed[0]}' cannot be connected to '{port}': {error}") from None
        unit = port.unit or unit
    return origin, linear
