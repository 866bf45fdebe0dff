"""Sorting sets by their sums, for small whole weights. `method` is `inferred` or `paper`.

Where there is a target, the oracle's second argument is None for it. With `equality_only` the
oracle returns whether the two are equal. A run gives up past `max_classes` stored sums, and by
default where they take about a gigabyte.
"""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native
from cmpopt.oracles import Oracle, _prepare
from cmpopt.results import Result


def subset_sum(
    items: int,
    oracle: Oracle,
    *,
    method: str = "inferred",
    equality_only: bool = False,
    seed: int = 0,
    max_classes: int | None = None,
) -> Result[list[int]]:
    """A subset that adds up to the oracle's target."""
    judge = _prepare(oracle, "subset sum", items)
    found = _native.subset_sum(
        judge,
        items=items,
        method=method,
        equality_only=equality_only,
        seed=seed,
        max_classes=max_classes,
    )
    return Result(**found)


def k_sum(
    items: int,
    k: int,
    oracle: Oracle,
    *,
    method: str = "inferred",
    equality_only: bool = False,
    seed: int = 0,
    max_classes: int | None = None,
) -> Result[list[int]]:
    """`k` items that add up to the oracle's target."""
    judge = _prepare(oracle, "k-sum", items, k)
    found = _native.k_sum(
        judge,
        items=items,
        k=k,
        method=method,
        equality_only=equality_only,
        seed=seed,
        max_classes=max_classes,
    )
    return Result(**found)


def sumset(
    sizes: tuple[int, int],
    oracle: Oracle,
    *,
    method: str = "inferred",
    equality_only: bool = False,
    seed: int = 0,
    max_classes: int | None = None,
) -> Result[list[list[list[int]]]]:
    """All pairs of one item from each list, in ascending classes of equal sum."""
    judge = _prepare(oracle, "sumset", *sizes)
    found = _native.sumset(
        judge,
        sizes=sizes,
        method=method,
        equality_only=equality_only,
        seed=seed,
        max_classes=max_classes,
    )
    return Result(**found)


def sort_bases(
    matrix: ArrayLike,
    oracle: Oracle,
    *,
    method: str = "inferred",
    seed: int = 0,
    max_classes: int | None = None,
) -> Result[list[list[int]]]:
    """One basis of each weight among an integer matrix's columns, ascending."""
    columns, rows = _arrays.integers(matrix)
    judge = _prepare(oracle, "basis", "linear", rows)
    return Result(
        **_native.sort_bases(
            judge, matrix=(columns, rows), method=method, seed=seed, max_classes=max_classes
        )
    )


def sort_sets(
    elements: int,
    sets: Iterable[Iterable[int]],
    oracle: Oracle,
    *,
    method: str = "inferred",
    seed: int = 0,
    max_classes: int | None = None,
) -> Result[list[list[int]]]:
    """One of `sets` of each weight, ascending."""
    listed = [sorted(set(members)) for members in sets]
    judge = _prepare(oracle, "sets", elements, listed)
    found = _native.sort_sets(
        judge, elements=elements, sets=listed, method=method, seed=seed, max_classes=max_classes
    )
    return Result(**found)
