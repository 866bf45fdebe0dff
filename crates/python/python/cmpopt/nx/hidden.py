"""Simulated judges that take their weights from a graph's attributes."""

import enum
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


class _Found(enum.Enum):
    WEIGHT = "the graph's own weights, if it has any"


_FOUND = _Found.WEIGHT


def edges_of(graph: Graph) -> list[Edge]:
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"expected a NetworkX graph, not {type(graph).__name__}")
    return list(graph.edges)


def attribute(graph: Graph, name: Hashable, default: object = None) -> NDArray[np.object_]:
    """Its value on each edge."""
    values = np.array([value for *_, value in graph.edges(data=name, default=default)], object)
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
    # Whether the weights were found in the graph, and not asked for by name.
    has_found_weights: bool = False

    def is_weighted(self) -> bool:
        """Whether some pairs of neighbours count for more than others in a cut."""
        if self.weights is None:
            return False
        totals: dict[frozenset[Hashable], Any] = {}
        for (u, v, *_), weight in zip(self.edges, self.weights, strict=True):
            if u != v:
                totals[frozenset((u, v))] = totals.get(frozenset((u, v)), 0) + weight
        return len(set(totals.values())) > 1

    def weights_of(self, edges: Sequence[Edge]) -> NDArray[Any]:
        positions = {edge: at for at, edge in enumerate(self.edges)}
        if not self.is_directed:
            positions |= {(v, u, *key): at for (u, v, *key), at in positions.items()}
        for edge in edges:
            if edge not in positions:
                raise ValueError(f"the simulated judge has no weight for edge {edge!r}")
        return np.asarray(self.weights)[[positions[edge] for edge in edges]]


def hidden_graph(graph: Graph, weight: Hashable = _FOUND) -> Hidden:
    """A judge of cuts, as by `networkx.cut_size`. Parallel edges add up, and so are a weight.

    By default the attribute `weight` counts if any edge has it, and is 1 where one has not.
    `weight=None` passes it over.
    """
    edges = edges_of(graph)
    undirected(graph)
    if weight is _FOUND and any("weight" in data for *_, data in graph.edges(data=True)):
        return Hidden(True, False, edges, attribute(graph, "weight", 1), has_found_weights=True)
    if weight is not _FOUND and weight is not None:
        return Hidden(True, False, edges, attribute(graph, weight))
    return Hidden(True, False, edges, np.ones(len(edges), int) if graph.is_multigraph() else None)


def hidden_weights(graph: Graph, weight: Hashable = "weight") -> Hidden:
    """A judge of sets of edges by their total `weight`, which each must have. None counts them."""
    edges = edges_of(graph)
    weights = np.ones(len(edges), int) if weight is None else attribute(graph, weight)
    return Hidden(False, graph.is_directed(), edges, weights)
