"""Problems on a hidden graph over `nodes`. The oracle compares the cuts around two sets of them.

`nodes` is any iterable. Of a graph, only the nodes are read.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import partial
from typing import Any

from cmpopt import cuts
from cmpopt.nx._naming import Edges, Nodes, Oracle, renamed
from cmpopt.nx.hidden import Edge, undirected
from cmpopt.results import Result

Side = set[Hashable]


def _side(
    solver: Callable[..., Any], nodes: Iterable[Hashable], oracle: Oracle, options: dict[str, Any]
) -> Result[Side]:
    naming = Nodes(nodes)
    found: Result[Side] = naming.solve(partial(solver, len(naming), **options), oracle)
    return renamed(found, naming.show)


def _edges(naming: Nodes, solver: Callable[..., Any], oracle: Oracle) -> Result[list[Edge]]:
    def show(edges: list[list[int]]) -> list[Edge]:
        return [(naming.names[u], naming.names[v], *weight) for u, v, *weight in edges]

    return renamed(naming.solve(solver, oracle), show)


def min_cut(nodes: Iterable[Hashable], oracle: Oracle, **options: Any) -> Result[Side]:
    """The smaller side of a minimum cut of a simple graph."""
    return _side(cuts.min_cut, nodes, oracle, options)


def weighted_min_cut(nodes: Iterable[Hashable], oracle: Oracle, **options: Any) -> Result[Side]:
    """The same under non-negative weights.

    For the method `subsets`, `nodes` must be a graph, and the oracle compares lists of its edges.
    For `balance` it must be one too, and the oracle compares cuts.
    """
    if options.get("method") == "balance":
        if not hasattr(nodes, "edges"):
            raise ValueError("balance needs a graph, and not only its nodes")
        undirected(nodes)
        options["edges"] = Edges(nodes).ends()
    if options.get("method") != "subsets":
        return _side(cuts.weighted_min_cut, nodes, oracle, options)
    edges = Edges(nodes)
    undirected(nodes)
    solver = partial(cuts.weighted_min_cut, len(edges.nodes), edges=edges.ends(), **options)
    return renamed(edges.solve(solver, oracle, show_best=edges.nodes.show), edges.nodes.show)


def reconstruct(nodes: Iterable[Hashable], oracle: Oracle) -> Result[list[Edge]]:
    """Every edge."""
    naming = Nodes(nodes)
    return _edges(naming, partial(cuts.reconstruct, len(naming)), oracle)


def sample_edges(
    nodes: Iterable[Hashable], count: int, oracle: Oracle, **options: Any
) -> Result[list[Edge]]:
    """`count` edges, uniformly without replacement."""
    naming = Nodes(nodes)
    return _edges(naming, partial(cuts.sample_edges, len(naming), count, **options), oracle)


def percolate(
    groups: Mapping[Hashable, Hashable], probability: float, oracle: Oracle, **options: Any
) -> Result[list[Edge]]:
    """Each edge between two groups with `probability`. A node in group None is left out."""
    numbers = {group: at for at, group in enumerate(dict.fromkeys(groups.values()))}
    listed = [None if group is None else numbers[group] for group in groups.values()]
    return _edges(Nodes(groups), partial(cuts.percolate, listed, probability, **options), oracle)


def sparsify(nodes: Iterable[Hashable], oracle: Oracle, **options: Any) -> Result[list[Edge]]:
    """Edges `(u, v, weight)` with nearly the graph's cuts, as for `add_weighted_edges_from`."""
    naming = Nodes(nodes)
    return _edges(naming, partial(cuts.sparsify, len(naming), **options), oracle)


def densest_subgraph(nodes: Iterable[Hashable], oracle: Oracle, **options: Any) -> Result[Side]:
    """A set with nearly the most edges per node."""
    return _side(cuts.densest_subgraph, nodes, oracle, options)


def densest_bipartite_subgraph(
    nodes: Iterable[Hashable], oracle: Oracle, **options: Any
) -> Result[list[Side]]:
    """Two sets with many edges between them per node."""
    naming = Nodes(nodes)
    found = naming.solve(partial(cuts.densest_bipartite_subgraph, len(naming), **options), oracle)
    return renamed(found, lambda sides: list(map(naming.show, sides)))


def max_cut(
    nodes: Iterable[Hashable], oracle: Oracle, *, ways: int = 2, **options: Any
) -> Result[list[Side]]:
    """`ways` sets that share out the nodes, with many edges between them."""
    naming = Nodes(nodes)

    def show(parts: list[int]) -> list[Side]:
        sides: list[Side] = [set() for _ in range(ways)]
        for node, part in zip(naming.names, parts, strict=True):
            sides[part].add(node)
        return sides

    found = naming.solve(partial(cuts.max_cut, len(naming), ways=ways, **options), oracle)
    return renamed(found, show)
