"""Search over criteria, which are attributes of a graph's edges."""

import copy
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from cmpopt import criteria as search
from cmpopt import families
from cmpopt._native import Stopped
from cmpopt.nx._naming import Edges, Matchings, Naming, Oracle, Sides, Walks
from cmpopt.nx.hidden import Graph, attribute, undirected


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    """A graph's solutions as it is now, made by `paths`, `forests`, `matchings` or `cuts`."""

    _graph: Graph
    _naming: Naming
    _from_table: Callable[[Any], families.Family]

    def _numbered(self, criteria: Sequence[str]) -> families.Family:
        if isinstance(criteria, str) or len(criteria) == 0:
            raise TypeError("criteria is a list of the edges' attributes")
        columns = [attribute(self._graph, name) for name in criteria]
        return self._from_table(np.stack(columns, axis=1))

    def _candidate(self, candidate: search.Candidate) -> search.Candidate:
        named = copy.copy(candidate)
        named[:] = self._naming.show(candidate)
        return named

    def _best(self, found: search.Best) -> search.Best:
        show = self._candidate
        return replace(
            found,
            solution=None if found.solution is None else self._naming.show(found.solution),
            runners_up=[(show(other), chance) for other, chance in found.runners_up],
            doubted=[(show(a), show(b), chance) for a, b, chance in found.doubted],
        )


def _snapshot(graph: Graph) -> Graph:
    """Attributes are read later, when the graph may have changed."""
    return graph.copy()


def paths(graph: Graph, source: Hashable, target: Hashable) -> Family:
    """The paths from `source` to `target`."""
    graph = _snapshot(graph)
    naming = Walks(graph, source, target)
    problem = len(naming.nodes), naming.ends(), *naming.terminals
    from_table = partial(families.paths, *problem, undirected=not naming.is_directed)
    return Family(graph, naming, from_table)


def forests(graph: Graph) -> Family:
    """The spanning forests."""
    graph = _snapshot(graph)
    naming = Edges(graph)
    from_table = partial(families.forests, len(naming.nodes), naming.ends())
    return Family(undirected(graph), naming, from_table)


def matchings(graph: Graph, top_nodes: Iterable[Hashable], *, max_size: bool = False) -> Family:
    """The matchings between `top_nodes` and the rest, or the largest of them."""
    graph = _snapshot(graph)
    naming = Matchings(graph, top_nodes)
    from_table = partial(families.matchings, len(naming.nodes), naming.ends(), max_size=max_size)
    return Family(graph, naming, from_table)


def cuts(graph: Graph) -> Family:
    """The cuts, each given by the nodes of its smaller side."""
    graph = _snapshot(graph)
    edges = Edges(graph)
    from_table = partial(families.cuts, len(edges.nodes), edges.ends())
    return Family(undirected(graph), Sides(edges), from_table)


def optimize(
    family: Family, oracle: Oracle, criteria: Sequence[str], **options: Any
) -> search.Best:
    """The solution of least cost. The oracle gets two lists of edges or nodes, with `totals`.

    A simulated judge comes from `cmpopt.hidden_criteria`.
    """
    if not isinstance(family, Family):
        raise TypeError("a family is made by nx.paths, nx.forests, nx.matchings or nx.cuts")
    solver = partial(search.optimize, family._numbered(criteria), criteria=criteria, **options)
    try:
        return family._best(family._naming.solve(solver, oracle, family._candidate))
    except Stopped as stopped:
        if stopped.leader is not None:
            stopped.leader = family._best(stopped.leader)
        raise


def verify_search(certificate: str, family: Family, criteria: Sequence[str]) -> tuple[Any, float]:
    """The solution that `certificate` proves, and its gap. Raises ValueError if it proves none."""
    solution, gap = search.verify_search(certificate, family._numbered(criteria))
    return family._naming.show(solution), gap
