"""Problems on a hidden graph. The oracle compares the cuts around two lists of vertices.

`proven` selects the sampling constants of the proofs, in place of the practical ones.
"""

import inspect
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cmpopt import _arrays, _native
from cmpopt.oracles import Hidden, Judge, Oracle, _NamedJudge, _prepare, _source, hidden_graph
from cmpopt.results import Result


@dataclass(frozen=True, kw_only=True, repr=False)
class BalancedCut(Result[list[int]]):
    """A cut that weighs at most `ratio` times the minimum. That is None if no bound is known."""

    ratio: float | None
    certificate: str | None = field(repr=False)


def min_cut(
    vertices: int, oracle: Oracle, *, method: str = "flow", proven: bool = False, seed: int = 0
) -> Result[list[int]]:
    """One side of a minimum cut of a simple graph, by `flow`, `sparsifier` or `reconstruct`."""
    judge = _prepare(oracle, "cut", vertices)
    return Result(
        **_native.min_cut(judge, vertices=vertices, method=method, proven=proven, seed=seed)
    )


def _with_weights(oracle: Oracle) -> Oracle:
    """Only a simulated graph with weights compares differences, so a simple one gets ones."""
    source = _source(oracle)
    if not isinstance(source, Hidden) or source._facts[0] != "graph":
        return oracle
    _, vertices, pairs, weights = source._recipe
    if weights is not None:
        return oracle
    edges = np.unique(np.sort(pairs, axis=1), axis=0)
    weighted = hidden_graph(vertices, edges, np.ones(len(edges), np.int64))
    return replace(oracle, oracle=weighted) if isinstance(oracle, Judge) else weighted


def _usual_method(source: object, certify: bool) -> str:
    """A judge that would take two sets, and ignore two more, must never be asked differences."""
    is_simulated = isinstance(source, Hidden | _NamedJudge)
    return "marginals" if not certify and (is_simulated or _needs_four_sets(source)) else "balance"


def _needs_four_sets(source: Any) -> bool:
    try:
        parameters = inspect.signature(source).parameters.values()
    except (TypeError, ValueError):
        return False
    positional = [each for each in parameters if each.kind <= each.POSITIONAL_OR_KEYWORD]
    return sum(each.default is each.empty for each in positional) == 4


def weighted_min_cut(
    vertices: int,
    oracle: Oracle,
    *,
    method: str | None = None,
    is_graph: bool = False,
    edges: ArrayLike | None = None,
    bound: int | None = None,
    seed: int = 0,
    certify: bool = False,
) -> Result[list[int]]:
    """One side of a minimum cut under non-negative weights.

    The default is `balance`, which asks plain comparisons. It is `marginals` for a simulated judge,
    and for a function that needs four arguments.

    For `marginals` the oracle gets `a, a_minus, b, b_minus` and compares the two differences; any
    symmetric submodular function will do. `is_graph` promises a graph's cuts, as a simulated judge
    does, and saves most questions on a sparse one.

    For `subsets` the oracle compares two lists of positions in `edges`. For `classes` (whole
    weights up to `bound`) and `cone` it compares cuts.

    `balance` too compares cuts, at any size. Without `edges` it finds those that it needs, for
    about three times the questions. It gives a `BalancedCut`, with a certificate if asked to
    `certify`. If it stops early, the exception has the ratio and the certificate as well.
    """
    method = method or _usual_method(_source(oracle), certify)
    if method == "balance":
        return _balanced_cut(vertices, oracle, edges, certify, seed)
    if certify:
        raise ValueError("only balance has a certificate")
    if (method == "subsets" and edges is None) or (method == "classes" and bound is None):
        raise ValueError("subsets needs edges, and classes a bound")
    pairs = _arrays.pairs([] if edges is None else edges)
    instance = ("edges", vertices, pairs) if method == "subsets" else ("cut", vertices)
    judge = _prepare(_with_weights(oracle) if method == "marginals" else oracle, *instance)
    found = _native.weighted_min_cut(
        judge,
        vertices=vertices,
        method=method,
        is_graph=is_graph or isinstance(_source(oracle), Hidden),
        edges=pairs,
        hides_edges=False,
        bound=bound or 0,
        seed=seed,
    )
    return Result(**found)


def _balanced_cut(
    vertices: int, oracle: Oracle, edges: ArrayLike | None, certify: bool, seed: int
) -> BalancedCut:
    pairs = None if edges is None else _arrays.pairs(edges)
    judge = _prepare(oracle, "cut", vertices)
    found: dict[str, Any] = {}
    try:
        _native.balanced_cut(judge, vertices, pairs, certify, seed, found)
    except _native.Stopped as stopped:
        stopped.ratio = found["ratio"]
        stopped.certificate = found["certificate"]
        raise
    return BalancedCut(**found)


def verify_cut(
    certificate: str, vertices: int | None = None, edges: ArrayLike | None = None
) -> tuple[list[int], float]:
    """The side and the ratio that a certificate of `balance` proves, or else a ValueError.

    It needs the `edges` only if the run was told them.
    """
    pairs = None if edges is None else _arrays.pairs(edges)
    return _native.verify_cut(certificate, vertices, pairs)


def reconstruct(vertices: int, oracle: Oracle) -> Result[list[list[int]]]:
    """Every edge."""
    return Result(**_native.reconstruct(_prepare(oracle, "cut", vertices), vertices=vertices))


def sample_edges(
    vertices: int, count: int, oracle: Oracle, *, seed: int = 0
) -> Result[list[list[int]]]:
    """`count` edges, uniformly without replacement."""
    judge = _prepare(oracle, "cut", vertices)
    return Result(**_native.sample_edges(judge, vertices=vertices, count=count, seed=seed))


def percolate(
    groups: Sequence[int | None], probability: float, oracle: Oracle, *, seed: int = 0
) -> Result[list[list[int]]]:
    """Each edge between two groups with `probability`. A vertex in group None is left out."""
    judge = _prepare(oracle, "cut", len(groups))
    found = _native.percolate(judge, groups=list(groups), probability=probability, seed=seed)
    return Result(**found)


def sparsify(
    vertices: int, oracle: Oracle, *, epsilon: float = 0.25, proven: bool = False, seed: int = 0
) -> Result[list[list[int]]]:
    """Edges `[u, v, weight]` whose cuts are all within 1 ± epsilon of the graph's."""
    judge = _prepare(oracle, "cut", vertices)
    found = _native.sparsify(judge, vertices=vertices, epsilon=epsilon, proven=proven, seed=seed)
    return Result(**found)


def densest_subgraph(
    vertices: int, oracle: Oracle, *, epsilon: float = 0.25, proven: bool = False, seed: int = 0
) -> Result[list[int]]:
    """A vertex set with nearly the most edges per vertex."""
    judge = _prepare(oracle, "cut", vertices)
    found = _native.densest_subgraph(
        judge, vertices=vertices, epsilon=epsilon, proven=proven, seed=seed
    )
    return Result(**found)


def densest_bipartite_subgraph(
    vertices: int, oracle: Oracle, *, epsilon: float = 0.25, proven: bool = False, seed: int = 0
) -> Result[list[list[int]]]:
    """Two vertex sets with many edges between them per vertex."""
    judge = _prepare(oracle, "cut", vertices)
    found = _native.densest_bipartite_subgraph(
        judge, vertices=vertices, epsilon=epsilon, proven=proven, seed=seed
    )
    return Result(**found)


def max_cut(
    vertices: int,
    oracle: Oracle,
    *,
    ways: int = 2,
    epsilon: float = 0.25,
    proven: bool = False,
    seed: int = 0,
) -> Result[list[int]]:
    """A part for each vertex, with many edges between parts."""
    judge = _prepare(oracle, "cut", vertices)
    found = _native.max_cut(
        judge, vertices=vertices, ways=ways, epsilon=epsilon, proven=proven, seed=seed
    )
    return Result(**found)
