"""Families that `optimize` can search with no optimiser of yours.

A `table` has a row for each edge and a column for each criterion. Solutions list positions of
edges, except that a cut lists the vertices of its smaller side. Each stored entry of a sparse
matrix is an edge, and they count row by row.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmpopt import _arrays


@dataclass(frozen=True, eq=False, repr=False)
class Family:
    """A family with an exact optimiser, made by a function of this module."""

    kind: str
    vertices: int
    edges: NDArray[np.uint32]
    ends: tuple[int, int]
    columns: list[_arrays.Numbers]
    # Those of a data frame's columns.
    names: tuple[str, ...] = ()


def _family(
    kind: str, vertices: int, edges: ArrayLike, table: ArrayLike, ends: tuple[int, int] = (0, 0)
) -> Family:
    amounts = _arrays.finite(_arrays.shaped(table, 2, "the table"))
    columns = [_arrays.weights(column) for column in amounts.T]
    names = tuple(map(str, getattr(table, "columns", ())))
    return Family(kind, vertices, _arrays.pairs(edges), ends, columns, names)


def rows(table: ArrayLike) -> Family:
    """The single rows of a table."""
    return _family("rows", 0, [], table)


def paths(
    vertices: int,
    arcs: ArrayLike,
    source: int,
    target: int,
    table: ArrayLike,
    *,
    undirected: bool = False,
) -> Family:
    """The paths from `source` to `target`, with their arcs in the order of travel."""
    kind = "undirected paths" if undirected else "paths"
    return _family(kind, vertices, arcs, table, (source, target))


def forests(vertices: int, edges: ArrayLike, table: ArrayLike) -> Family:
    """The spanning forests."""
    return _family("forests", vertices, edges, table)


def matchings(
    vertices: int, edges: ArrayLike, table: ArrayLike, *, max_size: bool = False
) -> Family:
    """The matchings between first ends and second ends. Each side has its own `vertices`."""
    return _family("largest matchings" if max_size else "matchings", vertices, edges, table)


def assignments(cells: ArrayLike, table: ArrayLike) -> Family:
    """The assignments that use only the listed `cells`, each a row and a column."""
    return _family("assignments", 0, cells, table)


def cuts(vertices: int, edges: ArrayLike, table: ArrayLike) -> Family:
    """The cuts, whose totals are those of the edges that cross."""
    return _family("cuts", vertices, edges, table)
