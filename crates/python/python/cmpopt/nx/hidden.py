"""Simulated judges that take their weights from a graph's attributes."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cmpopt import _arrays
from cmpopt.oracles import _NamedJudge

# Any of NetworkX's four classes, which are known by their methods so that it is never imported.
Graph: TypeAlias = Any
Edge: TypeAlias = tuple[Any, ...]


def edges_of(graph: Graph) -> list[Edge]:
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"expected a NetworkX graph, not {type(graph).__name__}")
    return list(graph.edges)


def attribute(graph: Graph, name: Hashable) -> NDArray[np.object_]:
    """Its value on each edge."""
    values = np.array([value for *_, value in graph.edges(data=name)], object)
    if (at := _arrays.first_gap(values)) is not None:
        raise ValueError(f"edge {edges_of(graph)[at[0]]!r} has no finite {name!r}")
    return values


def undirected(graph: Graph) -> Graph:
    if graph.is_directed():
        raise ValueError("cuts and forests need an undirected graph")
    return graph


@dataclass(frozen=True, eq=False, repr=False)
class Hidden(_NamedJudge):
    """A simulated judge, made by `nx.hidden_graph` or `nx.hidden_weights`."""

    judges_cuts: bool
    is_directed: bool
    edges: list[Edge]
    weights: NDArray[Any] | None

    def weights_of(self, edges: Sequence[Edge]) -> NDArray[Any]:
        positions = {edge: at for at, edge in enumerate(self.edges)}
        if not self.is_directed:
            positions |= {(v, u, *key): at for (u, v, *key), at in positions.items()}
        for edge in edges:
            if edge not in positions:
                raise ValueError(f"the simulated judge has no weight for edge {edge!r}")
        return np.asarray(self.weights)[[positions[edge] for edge in edges]]


def hidden_graph(graph: Graph, weight: Hashable = None) -> Hidden:
    """A judge of cuts, as by `networkx.cut_size`. Parallel edges add up, and so are a weight."""
    edges = edges_of(graph)
    ones = np.ones(len(edges), int) if undirected(graph).is_multigraph() else None
    return Hidden(True, False, edges, ones if weight is None else attribute(graph, weight))


def hidden_weights(graph: Graph, weight: Hashable = "weight") -> Hidden:
    """A judge of sets of edges by their total `weight`, which each must have. None counts them."""
    edges = edges_of(graph)
    weights = np.ones(len(edges), int) if weight is None else attribute(graph, weight)
    return Hidden(False, graph.is_directed(), edges, weights)
