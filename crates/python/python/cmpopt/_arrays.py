"""Arguments in the forms that the native half reads. Nothing is rounded or wrapped silently."""

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def shaped(array: ArrayLike, dimensions: int, name: str) -> NDArray[Any]:
    result = np.asarray(array)
    if result.ndim != dimensions:
        raise ValueError(f"{name} must have {dimensions} dimensions, not {result.ndim}")
    return result


def pairs(edges: ArrayLike) -> NDArray[np.uint32]:
    array = np.asarray(edges)
    if array.size == 0:
        return np.empty((0, 2), np.uint32)
    if array.shape[1:] != (2,) or array.dtype.kind not in "iu":
        raise ValueError("edges must be pairs of integers")
    if array.min() < 0 or array.max() >= 2**32:
        raise ValueError("a vertex number is out of range")
    return np.array(array, np.uint32, order="C")


def weights(numbers: ArrayLike) -> NDArray[np.int64] | list[str]:
    """Floats count as the decimals that they print as, so 0.1 + 0.2 ties with 0.3."""
    array = np.ravel(numbers)
    if array.dtype.kind in "bi":
        return np.array(array, np.int64)
    return [str(number) for number in array]


def points(array: ArrayLike) -> NDArray[Any]:
    table = shaped(array, 2, "points")
    kind = np.float64 if table.dtype.kind == "f" else np.int64
    if not np.can_cast(table.dtype, kind):
        raise ValueError(f"points of type {table.dtype} cannot be held exactly")
    return np.require(table, kind, ["C", "A"])


def integers(matrix: ArrayLike) -> tuple[int, list[list[str]]]:
    table = shaped(np.asarray(matrix, dtype=object), 2, "a matrix")
    return table.shape[1], [[f"{operator.index(entry):x}" for entry in row] for row in table]
