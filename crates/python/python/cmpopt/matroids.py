"""Matroids for `min_basis` and `intersect`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native


@dataclass(frozen=True)
class Matroid:
    """Made by the functions of this module."""

    _handle: _native.Matroid
    _facts: tuple[object, ...]


def graphic(vertices: int, edges: ArrayLike) -> Matroid:
    """The forests of a graph."""
    pairs = _arrays.pairs(edges)
    return Matroid(_native.Matroid.graphic(vertices, pairs), ("graphic", pairs))


def linear(matrix: ArrayLike) -> Matroid:
    """The independent sets of an integer matrix's columns, over the rationals."""
    columns, rows = _arrays.integers(matrix)
    return Matroid(_native.Matroid.linear((columns, rows)), ("linear", rows))


def partition(parts: Sequence[int], capacities: Sequence[int]) -> Matroid:
    """The sets that take no more of each part than its capacity."""
    listed, limits = list(map(int, parts)), list(map(int, capacities))
    return Matroid(_native.Matroid.partition(listed, limits), ("partition", listed, limits))


def uniform(elements: int, rank: int) -> Matroid:
    """The sets of at most `rank` elements."""
    return Matroid(_native.Matroid.uniform(elements, rank), ("uniform", elements, rank))


def from_test(elements: int, is_independent: Callable[[list[int]], bool]) -> Matroid:
    """Any matroid, by its independence test."""
    return Matroid(_native.Matroid.tested(elements, is_independent), ("tested", elements))
