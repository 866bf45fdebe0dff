"""Forests, bases, matchings and walks. The oracle compares two whole solutions.

Edges are pairs of vertices, or a sparse matrix. Each of its stored entries is then an edge from its
row to its column, in the order of `matrix.tocsr().data`. A symmetric one lists each edge twice.
"""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native
from cmpopt.matroids import Matroid
from cmpopt.oracles import Hidden, Oracle, _prepare, _source
from cmpopt.results import Result


@dataclass(frozen=True, repr=False)
class Intersection(Result[list[int]]):
    """The best set, and with `each_size` the best of every size from zero up."""

    by_size: list[list[int]]


@dataclass(frozen=True, repr=False)
class Walk(Result[list[int]]):
    """The arcs of a shortest path in order, or else those of a negative cycle on the way."""

    negative_cycle: list[int] | None


def spanning_forest(vertices: int, edges: ArrayLike, oracle: Oracle) -> Result[list[int]]:
    """The positions in `edges` of a minimum spanning forest."""
    pairs = _arrays.pairs(edges)
    judge = _prepare(oracle, "forest", pairs)
    return Result(**_native.spanning_forest(judge, vertices=vertices, edges=pairs))


def min_basis(matroid: Matroid, oracle: Oracle) -> Result[list[int]]:
    """A basis of least weight."""
    judge = _prepare(oracle, "basis", *matroid._facts)
    return Result(**_native.min_basis(judge, matroid=matroid._handle))


def intersect(
    first: Matroid,
    second: Matroid,
    oracle: Oracle,
    *,
    max_size: bool = False,
    each_size: bool = False,
) -> Intersection:
    """The lightest common independent set, or with `max_size` the lightest of the largest."""
    judge = _prepare(oracle, "common", *first._facts, *second._facts)
    found = _native.intersect(
        judge, first=first._handle, second=second._handle, max_size=max_size, each_size=each_size
    )
    found.setdefault("by_size", [])
    return Intersection(**found)


def matching(
    sides: tuple[int, int],
    edges: ArrayLike,
    oracle: Oracle,
    *,
    max_size: bool = False,
    each_size: bool = False,
) -> Intersection:
    """Like `intersect`, for matchings among `(left, right)` edges."""
    pairs = _arrays.pairs(edges)
    judge = _prepare(oracle, "matching", pairs)
    found = _native.matching(
        judge, sides=sides, edges=pairs, max_size=max_size, each_size=each_size
    )
    found.setdefault("by_size", [])
    return Intersection(**found)


def assign(
    size: int,
    oracle: Oracle,
    *,
    method: str = "insertion",
    columns: int | None = None,
    forbidden: ArrayLike = (),
) -> Result[list[int]]:
    """The cells `row * columns + column` of a best assignment, by `insertion` or `ellipsoid`.

    There are `size` rows, and as many columns unless `columns` is given. The smaller side is
    matched in full, without the `(row, column)` pairs in `forbidden`, and without the cells that
    a simulated judge weighs at `inf`.
    """
    shape = (size, size if columns is None else columns)
    pairs = _arrays.pairs(forbidden)
    source = _source(oracle)
    unused: set[int] = set()
    if isinstance(source, Hidden) and source._infinite and shape[1] > 0:
        unused = {row * shape[1] + column for row, column in pairs.tolist()}
        unused |= {cell for cell, cost in source._infinite.items() if cost > 0}
        pairs = _arrays.pairs([divmod(cell, shape[1]) for cell in sorted(unused)])
    is_plain = shape == (size, size) and len(pairs) == 0
    judge = _prepare(
        oracle, "assignment", *((size,) if is_plain else (*shape, pairs)), unused=unused
    )
    return Result(**_native.assign(judge, shape=shape, forbidden=pairs, method=method))


def shortest_walk(
    vertices: int,
    arcs: ArrayLike,
    source: int,
    target: int,
    oracle: Oracle,
    *,
    undirected: bool = False,
    non_negative: bool = False,
) -> Walk:
    """A shortest walk under lengths of any sign. Both fields are None if there is no walk.

    `non_negative` states that no length is negative, which spares the questions about loops.
    """
    pairs = _arrays.pairs(arcs)
    judge = _prepare(oracle, "walk", pairs, source, target, undirected)
    found = _native.shortest_walk(
        judge,
        vertices=vertices,
        arcs=pairs,
        source=source,
        target=target,
        undirected=undirected,
        non_negative=non_negative,
    )
    found.setdefault("negative_cycle", None)
    return Walk(**found)
