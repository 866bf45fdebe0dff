"""Problems on a hidden graph over `nodes`. The oracle compares the cuts around two sets of them.

`nodes` is any iterable. Of a graph without weights, the solver sees only the nodes. Cuts are
undirected, so a graph with a one-way arc is refused.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from cmpopt import cuts
from cmpopt.nx._naming import Edges, Nodes, Oracle, renamed
from cmpopt.nx.hidden import Edge, Hidden, hidden_graph, undirected
from cmpopt.oracles import Judge, _source
from cmpopt.results import Result

Side = set[Hashable]


def _nodes(nodes: Any) -> Nodes:
    if hasattr(nodes, "is_directed") and nodes.is_directed():
        for u, v in nodes.edges():
            if not nodes.has_edge(v, u):
                advice = "pass graph.to_undirected() to take it as an edge"
                raise ValueError(f"cuts are undirected, and {(u, v)!r} is one-way: {advice}")
    return Nodes(nodes)


def _has_weights(nodes: Any, oracle: Oracle) -> bool:
    """A simulated judge knows. Any other is taken to weigh the edges as the graph does."""
    source = _source(oracle)
    if not isinstance(source, Hidden) and hasattr(nodes, "is_directed"):
        source = hidden_graph(nodes.to_undirected(as_view=True) if nodes.is_directed() else nodes)
    return isinstance(source, Hidden) and source.judges_cuts and source.is_weighted()


def _unweighted(nodes: Any, oracle: Oracle) -> Oracle:
    """The judge for a solver that needs all edges to count alike."""
    if _has_weights(nodes, oracle):
        is_simulated = isinstance(_source(oracle), Hidden)
        simple = "nx.hidden_graph(networkx.Graph(graph), weight=None) passes them over"
        raise ValueError(
            "the graph has edges of unequal weight or parallel edges, which this solver cannot"
            f" use: {simple if is_simulated else 'pass graph.nodes if the judge passes them over'}"
        )
    return oracle


def _of_edges(oracle: Any) -> Any:
    """The judge for a result that is only edges, and so owes nothing to weights nobody named."""
    if isinstance(oracle, Judge):
        return replace(oracle, oracle=_of_edges(oracle.oracle))
    if isinstance(oracle, Hidden) and oracle.has_found_weights:
        return replace(oracle, weights=None)
    return oracle


def _side(
    solver: Callable[..., Any], nodes: Iterable[Hashable], oracle: Oracle, options: dict[str, Any]
) -> Result[Side]:
    naming = _nodes(nodes)
    found: Result[Side] = naming.solve(partial(solver, len(naming), **options), oracle)
    return renamed(found, naming.show)


def _edges(naming: Nodes, solver: Callable[..., Any], oracle: Oracle) -> Result[list[Edge]]:
    def show(edges: list[list[int]]) -> list[Edge]:
        return [(naming.names[u], naming.names[v], *weight) for u, v, *weight in edges]

    return renamed(naming.solve(solver, oracle), show)


def min_cut(nodes: Iterable[Hashable], oracle: Oracle, **options: Any) -> Result[Side]:
    """The smaller side of a minimum cut.

    Unequal weights and parallel edges count, as in `weighted_min_cut`, unless a `method` is named.
    """
    if _has_weights(nodes, oracle) and options.keys() <= {"seed"}:
        return weighted_min_cut(nodes, oracle, **options)
    return _side(cuts.min_cut, nodes, _unweighted(nodes, oracle), options)


def weighted_min_cut(nodes: Iterable[Hashable], oracle: Oracle, **options: Any) -> Result[Side]:
    """The same under non-negative weights, with the methods of `cmpopt.weighted_min_cut`.

    For the method `subsets`, `nodes` must be a graph, and the oracle compares lists of its edges.
    For `balance` it compares cuts. That method is told the edges of a graph, and finds them itself
    if it gets only the nodes.
    """
    if not options.get("method"):
        source = _source(oracle)
        options["method"] = cuts._usual_method(source, options.get("certify", False))
    if options["method"] == "balance" and hasattr(nodes, "edges"):
        undirected(nodes)
        options["edges"] = Edges(nodes).ends()
    if options["method"] != "subsets":
        return _side(cuts.weighted_min_cut, nodes, oracle, options)
    edges = Edges(nodes)
    undirected(nodes)
    solver = partial(cuts.weighted_min_cut, len(edges.nodes), edges=edges.ends(), **options)
    return renamed(edges.solve(solver, oracle, show_best=edges.nodes.show), edges.nodes.show)


def reconstruct(nodes: Iterable[Hashable], oracle: Oracle) -> Result[list[Edge]]:
    """Every edge."""
    naming = _nodes(nodes)
    return _edges(naming, partial(cuts.reconstruct, len(naming)), _of_edges(oracle))


def sample_edges(
    nodes: Iterable[Hashable], count: int, oracle: Oracle, **options: Any
) -> Result[list[Edge]]:
    """`count` edges, uniformly without replacement."""
    naming = _nodes(nodes)
    return _edges(
        naming, partial(cuts.sample_edges, len(naming), count, **options), _of_edges(oracle)
    )


def percolate(
    groups: Mapping[Hashable, Hashable], probability: float, oracle: Oracle, **options: Any
) -> Result[list[Edge]]:
    """Each edge between two groups with `probability`. A node in group None is left out."""
    numbers = {group: at for at, group in enumerate(dict.fromkeys(groups.values()))}
    listed = [None if group is None else numbers[group] for group in groups.values()]
    return _edges(
        Nodes(groups), partial(cuts.percolate, listed, probability, **options), _of_edges(oracle)
    )


def sparsify(nodes: Iterable[Hashable], oracle: Oracle, **options: Any) -> Result[list[Edge]]:
    """Edges `(u, v, weight)` with nearly the graph's cuts, as for `add_weighted_edges_from`."""
    naming = _nodes(nodes)
    return _edges(
        naming, partial(cuts.sparsify, len(naming), **options), _unweighted(nodes, oracle)
    )


def densest_subgraph(nodes: Iterable[Hashable], oracle: Oracle, **options: Any) -> Result[Side]:
    """A set with nearly the most edges per node."""
    return _side(cuts.densest_subgraph, nodes, _unweighted(nodes, oracle), options)


def densest_bipartite_subgraph(
    nodes: Iterable[Hashable], oracle: Oracle, **options: Any
) -> Result[list[Side]]:
    """Two sets with many edges between them per node."""
    naming = _nodes(nodes)
    found = naming.solve(
        partial(cuts.densest_bipartite_subgraph, len(naming), **options), _unweighted(nodes, oracle)
    )
    return renamed(found, lambda sides: list(map(naming.show, sides)))


def max_cut(
    nodes: Iterable[Hashable], oracle: Oracle, *, ways: int = 2, **options: Any
) -> Result[list[Side]]:
    """`ways` sets that share out the nodes, with many edges between them."""
    naming = _nodes(nodes)

    def show(parts: list[int]) -> list[Side]:
        sides: list[Side] = [set() for _ in range(ways)]
        for node, part in zip(naming.names, parts, strict=True):
            sides[part].add(node)
        return sides

    found = naming.solve(
        partial(cuts.max_cut, len(naming), ways=ways, **options), _unweighted(nodes, oracle)
    )
    return renamed(found, show)
