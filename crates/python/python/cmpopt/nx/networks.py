"""Forests, matchings and walks in a known graph. The oracle compares two lists of its edges."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from cmpopt import networks
from cmpopt.nx._naming import Edges, Matchings, Oracle, Walks, renamed
from cmpopt.nx.hidden import Edge, Graph, undirected
from cmpopt.results import Result


@dataclass(frozen=True, repr=False)
class Route(Result[list[Edge]]):
    """A shortest path's edges and its `nodes`, or else the edges of a negative cycle on the way."""

    nodes: list[Hashable] | None
    negative_cycle: list[Edge] | None


def spanning_forest(graph: Graph, oracle: Oracle) -> Result[list[Edge]]:
    """The edges of a minimum spanning forest."""
    naming = Edges(graph)
    undirected(graph)
    solver = partial(networks.spanning_forest, len(naming.nodes), naming.ends())
    return renamed(naming.solve(solver, oracle), naming.show)


def matching(
    graph: Graph, top_nodes: Iterable[Hashable], oracle: Oracle, **options: Any
) -> Result[list[Edge]]:
    """The lightest matching between `top_nodes` and the rest, with `max_size` among the largest."""
    naming = Matchings(graph, top_nodes)
    sides = len(naming.nodes), len(naming.nodes)
    found = naming.solve(partial(networks.matching, sides, naming.ends(), **options), oracle)
    return renamed(replace(found, by_size=list(map(naming.show, found.by_size))), naming.show)


def shortest_walk(
    graph: Graph, source: Hashable, target: Hashable, oracle: Oracle, *, non_negative: bool = False
) -> Route:
    """A shortest walk. Edges come in the order and the direction of travel, in questions too."""
    naming = Walks(graph, source, target)
    problem = len(naming.nodes), naming.ends(), *naming.terminals
    options: dict[str, Any] = {"undirected": not naming.is_directed, "non_negative": non_negative}
    found = naming.solve(partial(networks.shortest_walk, *problem, **options), oracle)
    fields: dict[str, Any] = vars(renamed(found, naming.show)) | {"nodes": None}
    if found.solution is not None:
        fields["nodes"] = [source, *(edge[1] for edge in fields["solution"])]
    if found.negative_cycle is not None:
        fields["negative_cycle"] = naming.cycle(found.negative_cycle)
    return Route(**fields)
