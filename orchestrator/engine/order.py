"""The order in which plants are stepped, and the loops among them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from orchestrator.engine.links import Link
from orchestrator.engine.plant import Plant


@dataclass
class Group:
    """One plant, or plants that feed each other in a circle, in stepping order."""

    plants: list[str]
    forward: dict[str, list[Link]] = field(default_factory=dict)
    """For each plant, the links from plants that come before it."""
    back: list[Link] = field(default_factory=list)
    """The links that close the circle."""
    algebraic: list[Link] = field(default_factory=list)
    """The links on a circle that no state interrupts."""


def direct_outputs(plant: Plant) -> dict[str, list[str]]:
    """For each input that has any, the outputs that follow it at once, by their signal names."""
    followers: dict[str, list[str]] = {}
    for output, inputs in plant.model.description.feedthrough.items():
        for name in inputs:
            followers.setdefault(f"{plant.name}.{name}", []).append(f"{plant.name}.{output}")
    return followers


def in_dependency_order(plants: Mapping[str, Plant], links: Sequence[Link]) -> list[Group]:
    """``links`` join plants to plants. Where the order is free, it is the scenario's."""
    if not links:
        return [Group([name]) for name in plants]
    import networkx

    direct = {name: outputs for plant in plants.values() for name, outputs in direct_outputs(plant).items()}
    graph = networkx.DiGraph([(link.from_plant, link.to_plant) for link in links])
    graph.add_nodes_from(plants)
    # Within a circle, a plant whose outputs follow an input at once comes after that input's source.
    urgent = networkx.DiGraph(
        [(link.from_plant, link.to_plant) for link in links if link.sink.name in direct]
    )
    urgent.add_nodes_from(plants)

    groups = []
    for circle in _sorted_circles(graph, list(plants)):
        around = _walk(graph, circle)
        inner = _sorted_circles(urgent.subgraph(circle), around)
        groups.append(Group([name for part in inner for name in part]))

    signals = networkx.DiGraph([(link.source.name, link.sink.name) for link in links])
    signals.add_edges_from((name, output) for name, outputs in direct.items() for output in outputs)
    loop_of = {
        name: n for n, loop in enumerate(networkx.strongly_connected_components(signals)) for name in loop
    }

    group_of = {name: group for group in groups for name in group.plants}
    rank = {name: index for index, name in enumerate(group_of)}
    for link in links:
        group = group_of[link.to_plant]
        if rank[str(link.from_plant)] < rank[link.to_plant]:
            group.forward.setdefault(link.to_plant, []).append(link)
        else:
            group.back.append(link)
        if loop_of[link.source.name] == loop_of[link.sink.name]:
            group.algebraic.append(link)
    return groups


def _sorted_circles(graph: object, preferred: Sequence[str]) -> list[list[str]]:
    """The strongly connected parts of a graph, sources first."""
    import networkx

    rank = {name: index for index, name in enumerate(preferred)}
    condensed = networkx.condensation(graph)
    members = {node: sorted(names, key=rank.__getitem__) for node, names in condensed.nodes(data="members")}
    order = networkx.lexicographical_topological_sort(condensed, key=lambda node: rank[members[node][0]])
    return [members[node] for node in order]


def _walk(graph: object, circle: list[str]) -> list[str]:
    """A circle's plants from its first, each as far as possible after those that feed it."""
    import networkx

    rank = {name: index for index, name in enumerate(circle)}
    visited = networkx.dfs_postorder_nodes(
        graph,
        circle[0],
        sort_neighbors=lambda names: sorted(filter(rank.__contains__, names), key=rank.__getitem__)[::-1],
    )
    return list(visited)[::-1]
