"""The four kernels. All run without the interpreter's lock, and batches use every core."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmpopt import _arrays, _native
from cmpopt._arrays import from_hexadecimal


def cut_values(edges: ArrayLike, sides: ArrayLike) -> NDArray[np.int64]:
    """The cut of a simple graph for each row of `sides`, which has one flag per vertex."""
    flags = np.ascontiguousarray(_arrays.shaped(sides, 2, "sides") != 0)
    return _native.cut_values(_arrays.pairs(edges), flags).astype(np.int64)


def _cone(generators: ArrayLike, points: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
    spanning, batch = (
        _arrays.finite(_arrays.shaped(array, 2, "vectors")) for array in (generators, points)
    )
    if spanning.shape[1] != batch.shape[1]:
        raise ValueError("generators and points must have one dimension")
    return np.require(spanning, float, ["C", "A"]), np.require(batch, float, ["C", "A"])


def cone_contains(generators: ArrayLike, points: ArrayLike) -> NDArray[np.bool_]:
    """Whether each point, as floats, is exactly a non-negative combination of the generators."""
    return _native.cone_contains(*_cone(generators, points))


def cone_distances(generators: ArrayLike, points: ArrayLike) -> NDArray[np.float64]:
    """The Euclidean distance from each point to the cone."""
    return _native.cone_distances(*_cone(generators, points))


def invariant_factors(matrix: ArrayLike) -> list[int]:
    """The non-zero diagonal of an integer matrix's Smith normal form."""
    return [int(factor, 16) for factor in _native.invariant_factors(_arrays.integers(matrix))]


def smith_decomposition(matrix: ArrayLike) -> tuple[NDArray[np.object_], ...]:
    """D, U and V with D = U A V, as arrays of Python integers."""
    columns, rows = _arrays.integers(matrix)
    d, u, v = _native.smith_decomposition((columns, rows))
    return (
        from_hexadecimal(d, columns),
        from_hexadecimal(u, len(rows)),
        from_hexadecimal(v, columns),
    )


def null_space(matrix: ArrayLike) -> NDArray[np.object_]:
    """A basis of the integer null space with small entries, one vector to a row."""
    columns, rows = _arrays.integers(matrix)
    return from_hexadecimal(_native.null_space((columns, rows)), columns)


def _residues(array: ArrayLike, dimensions: int, prime: int) -> NDArray[np.uint64]:
    whole = _arrays.shaped(array, dimensions, "the matrices")
    if whole.dtype.kind not in "iu" or prime < 2:
        raise ValueError("entries must be machine integers, and the modulus a prime")
    wide = whole if whole.dtype == np.uint64 else whole.astype(np.int64)
    return np.ascontiguousarray(wide % prime, np.uint64)


def determinants(matrices: ArrayLike, prime: int) -> NDArray[np.int64]:
    """The determinant of each matrix in a stack, modulo a prime below 2^50."""
    return _native.determinants(prime, _residues(matrices, 3, prime)).astype(np.int64)


def cauchy_binet(
    matrix: ArrayLike, multipliers: Sequence[int], costs: Sequence[int], period: int, prime: int
) -> NDArray[np.int64]:
    """The coefficients of det(A diag(y x^c) Aᵀ) modulo x^period - 1 and a prime."""
    columns = _residues(matrix, 2, prime).T.tolist()
    found = _native.cauchy_binet(prime, period, columns, list(multipliers), list(costs))
    return np.array(found, np.int64)
