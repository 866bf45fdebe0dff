"""Arguments in the forms that the native half reads. Nothing is rounded or wrapped silently."""

import operator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmpopt import _sparse

Numbers: TypeAlias = NDArray[Any] | list[str]
Rows: TypeAlias = list[list[str]] | list[list[tuple[int, str]]]

_INFINITIES = ["inf", "-inf", "Infinity", "-Infinity"]
_NO_NUMBERS = ["nan", "None", "<NA>", *_INFINITIES]


class _Printed(np.ndarray[Any, np.dtype[np.float64]]):
    """Floats that count as the decimals that they print as, in a fingerprint too."""

    def tolist(self) -> Any:
        return [str(number) for number in np.asarray(self)]


def _dense(array: Any) -> NDArray[Any]:
    return np.asarray(array.toarray() if _sparse.is_sparse(array) else array)


def shaped(array: ArrayLike, dimensions: int, name: str) -> NDArray[Any]:
    result = _dense(array)
    if result.ndim != dimensions:
        raise ValueError(f"{name} must have {dimensions} dimensions, not {result.ndim}")
    return result


def first_gap(array: NDArray[Any]) -> tuple[int, ...] | None:
    """The index of the first entry that is missing or not finite."""
    if array.dtype.kind not in "fO":
        return None
    is_float = array.dtype.kind == "f"
    gaps = ~np.isfinite(array) if is_float else np.isin(array.astype(str), _NO_NUMBERS)
    return tuple(map(int, np.argwhere(gaps)[0])) if gaps.any() else None


def finite(array: NDArray[Any]) -> NDArray[Any]:
    if (at := first_gap(array)) is not None:
        place = f"row {at[0]}, column {at[1]}" if len(at) == 2 else f"entry {at[0]}"
        raise ValueError(f"{place} is {array[at]}, and must be a finite number")
    return array


def pairs(edges: ArrayLike) -> NDArray[np.uint32]:
    """Each stored entry of a sparse matrix is an edge from its row to its column."""
    if _sparse.is_sparse(edges):
        listed = _sparse.entries(edges)
        edges = np.stack([listed.row, listed.col], axis=1)
    array = np.asarray(edges)
    if array.size == 0:
        return np.empty((0, 2), np.uint32)
    if array.shape[1:] != (2,) or array.dtype.kind not in "iu":
        raise ValueError("edges must be pairs of integers")
    if not 0 <= np.bitwise_or.reduce(array, axis=None) < 2**32:
        raise ValueError("a vertex number is out of range")
    return np.array(array, np.uint32, order="C")


def _stored(matrix: Any) -> NDArray[Any]:
    listed = _sparse.entries(matrix)
    if (at := first_gap(listed.data)) is not None:
        place = f"row {listed.row[at]}, column {listed.col[at]}"
        raise ValueError(f"{place} is {listed.data[at]}, and must be a finite number")
    return np.asarray(listed.data)


def _unrounded(numbers: ArrayLike) -> NDArray[Any]:
    """NumPy makes floats of a list that has one, or whose integers fit no one type."""
    if np.ma.is_masked(numbers):
        raise ValueError("some numbers are masked")
    array = np.atleast_1d(numbers)
    if (
        isinstance(numbers, np.ndarray)
        or array.dtype.kind != "f"
        or not (abs(array) >= 2**53).any()
    ):
        return array
    given = np.array(numbers, object, ndmin=1)
    return array if (given == array.astype(object)).all() else given


def without_infinities(numbers: ArrayLike) -> tuple[ArrayLike, dict[int, float]]:
    """The numbers with zero for each infinite one, and those by their positions."""
    if _sparse.is_sparse(numbers):
        return numbers, {}
    array = _unrounded(numbers)
    if array.dtype.kind not in "fO":
        return array, {}
    is_infinite = (
        np.isinf(array) if array.dtype.kind == "f" else np.isin(array.astype(str), _INFINITIES)
    )
    positions = np.flatnonzero(is_infinite)
    infinite = dict(zip(positions.tolist(), map(float, array.ravel()[positions]), strict=True))
    return (np.where(is_infinite, 0, array) if infinite else array), infinite


def weights(numbers: ArrayLike) -> Numbers:
    """Floats count as the decimals that they print as, so 0.1 + 0.2 ties with 0.3."""
    given = _stored(numbers) if _sparse.is_sparse(numbers) else _unrounded(numbers)
    array = finite(given).ravel()
    if array.dtype.kind in "bi":
        return np.array(array, np.int64)
    if array.dtype == np.float64:
        return array.copy().view(_Printed)
    return [str(int(number) if isinstance(number, bool) else number) for number in array]


def points(array: ArrayLike) -> NDArray[Any]:
    table = finite(shaped(array, 2, "points"))
    if not _sparse.is_sparse(array) and (given := _unrounded(array)).dtype != table.dtype:
        row, column = np.argwhere(given != table.astype(object))[0]
        place = f"row {row}, column {column} is {given[row, column]}"
        raise ValueError(f"{place}, which cannot be held exactly beside the other numbers")
    kind = np.float64 if table.dtype.kind == "f" else np.int64
    if not np.can_cast(table.dtype, kind):
        raise ValueError(f"points of type {table.dtype} cannot be held exactly")
    return np.require(table, kind, ["C", "A"])


def _hexadecimal(entry: Any, row: int, column: int) -> str:
    """NumPy and SciPy often hold whole numbers as floats. Past 2^53 those may have been rounded."""
    if not isinstance(entry, float | np.floating):
        return f"{operator.index(entry):x}"
    if not float(entry).is_integer():
        raise ValueError(f"row {row}, column {column} is {entry}, and must be a whole number")
    if abs(float(entry)) > 2**53:
        raise ValueError(f"row {row}, column {column} is {entry}, too large a float to be exact")
    return f"{int(entry):x}"


def integers(matrix: ArrayLike) -> tuple[int, Rows]:
    if not _sparse.is_sparse(matrix):
        table = shaped(np.asarray(matrix, dtype=object), 2, "a matrix")
        dense = [
            [_hexadecimal(entry, row, column) for column, entry in enumerate(cells)]
            for row, cells in enumerate(table)
        ]
        return table.shape[1], dense
    listed = _sparse.canonical(matrix).tocoo()
    rows: list[list[tuple[int, str]]] = [[] for _ in range(listed.shape[0])]
    for row, column, entry in zip(listed.row, listed.col, listed.data.tolist(), strict=True):
        rows[row].append((int(column), _hexadecimal(entry, row, column)))
    return listed.shape[1], rows


def from_hexadecimal(rows: list[list[str]], columns: int) -> NDArray[np.object_]:
    matrix = np.empty((len(rows), columns), object)
    for at, row in enumerate(rows):
        matrix[at] = [int(entry, 16) for entry in row]
    return matrix
