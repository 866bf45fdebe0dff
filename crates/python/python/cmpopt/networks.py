"""Forests, bases, matchings and walks. The oracle compares two whole solutions."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native
from cmpopt.matroids import Matroid
from cmpopt.oracles import Oracle, Result, _prepare


@dataclass(frozen=True)
class Intersection(Result[list[int]]):
    """The best set, and with `each_size` the best of every size from zero up."""

    by_size: list[list[int]]


@dataclass(frozen=True)
class Walk(Result[list[int]]):
    """The arcs of a shortest path in order, or else those of a negative cycle on the way."""

    negative_cycle: list[int] | None


def _intersection(found: tuple[tuple[list[int], list[list[int]]] | None, int, str]) -> Intersection:
    best, by_size = found[0] or (None, [])
    return Intersection(best, found[1], found[2], by_size)


def spanning_forest(vertices: int, edges: ArrayLike, oracle: Oracle) -> Result[list[int]]:
    """The positions in `edges` of a minimum spanning forest."""
    pairs = _arrays.pairs(edges)
    return Result(*_native.spanning_forest(_prepare(oracle, "forest", pairs), vertices, pairs))


def min_basis(matroid: Matroid, oracle: Oracle) -> Result[list[int]]:
    """A basis of least weight."""
    return Result(*_native.min_basis(_prepare(oracle, "basis", *matroid._facts), matroid._handle))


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
    handles = first._handle, second._handle
    return _intersection(_native.intersect(judge, *handles, max_size, each_size))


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
    return _intersection(_native.matching(judge, sides, pairs, max_size, each_size))


def assign(size: int, oracle: Oracle, *, method: str = "insertion") -> Result[list[int]]:
    """The cells `row * size + column` of a best perfect matching, by `insertion` or `ellipsoid`."""
    return Result(*_native.assign(_prepare(oracle, "assignment", size), size, method))


def shortest_walk(
    vertices: int,
    arcs: ArrayLike,
    source: int,
    target: int,
    oracle: Oracle,
    *,
    undirected: bool = False,
) -> Walk:
    """A shortest walk under lengths of any sign. Both fields are None if there is no walk."""
    pairs, ends = _arrays.pairs(arcs), (source, target)
    judge = _prepare(oracle, "walk", pairs, *ends, undirected)
    found, asked, guarantee = _native.shortest_walk(judge, vertices, pairs, ends, undirected)
    route, is_cycle = found or (None, False)
    return Walk(None if is_cycle else route, asked, guarantee, route if is_cycle else None)
