"""Matroids for `min_basis` and `intersect`."""

from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native


class Matroid:
    """Made by the functions of this module."""

    def __init__(self, arguments: tuple[Any, ...], facts: tuple[Any, ...]) -> None:
        self._arguments = arguments
        self._facts = facts
        self._handle: _native.Matroid = getattr(_native.Matroid, facts[0])(*arguments)

    def __reduce__(self) -> tuple[type["Matroid"], tuple[Any, ...]]:
        return Matroid, (self._arguments, self._facts)

    def __repr__(self) -> str:
        return f"<{self._facts[0]} matroid>"


def graphic(vertices: int, edges: ArrayLike) -> Matroid:
    """The forests of a graph."""
    pairs = _arrays.pairs(edges)
    return Matroid((vertices, pairs), ("graphic", pairs))


def linear(matrix: ArrayLike) -> Matroid:
    """The independent sets of an integer matrix's columns, over the rationals."""
    columns, rows = _arrays.integers(matrix)
    return Matroid(((columns, rows),), ("linear", rows))


def partition(parts: Sequence[int], capacities: Sequence[int]) -> Matroid:
    """The sets that take no more of each part than its capacity."""
    listed, limits = list(map(int, parts)), list(map(int, capacities))
    return Matroid((listed, limits), ("partition", listed, limits))


def uniform(elements: int, rank: int) -> Matroid:
    """The sets of at most `rank` elements."""
    return Matroid((elements, rank), ("uniform", elements, rank))


def from_test(elements: int, is_independent: Callable[[list[int]], bool]) -> Matroid:
    """Any matroid, by its independence test. It pickles if that does."""
    return Matroid((elements, is_independent), ("tested", elements))
