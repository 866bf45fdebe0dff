"""SciPy's sparse matrices and arrays, known by their methods so that SciPy is never imported."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocoo") and hasattr(matrix, "nnz")


def entries(matrix: Any) -> Any:
    """The stored entries as coordinates, in the order of `matrix.tocsr().data`."""
    rows = canonical(matrix)
    if matrix.format != "csr":
        return rows.tocoo()
    if rows.nnz < matrix.nnz:
        advice = "call sum_duplicates() on it"
        raise ValueError(f"the matrix stores several entries in one place: {advice}")
    return matrix.tocoo()


def canonical(matrix: Any) -> Any:
    """The matrix in compressed, sorted rows. Entries in one place are added up."""
    if matrix.ndim != 2:
        raise ValueError("a sparse matrix must have 2 dimensions")
    rows = matrix.tocsr()
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    if matrix.format == "bsr":
        # Zeros there only fill out the blocks.
        rows = rows.copy()
        rows.eliminate_zeros()
    return rows


def adjacency(vertices: int, matrix: Any) -> Any:
    """A graph's matrix in compressed, sorted rows."""
    if matrix.shape != (vertices, vertices):
        raise ValueError(f"a matrix of shape {matrix.shape} is no graph of {vertices} vertices")
    return canonical(matrix)


def is_unweighted(rows: Any) -> bool:
    return bool(len(rows.data) == 0 or 0 < rows.data.min() == rows.data.max() < np.inf)


def pattern(rows: Any) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """Where each row starts, and the column of each entry."""
    return np.ascontiguousarray(rows.indptr, np.int64), np.ascontiguousarray(rows.indices, np.int32)


def weighted_edges(rows: Any) -> tuple[NDArray[np.uint32], Any]:
    """The edges, and a matrix of their weights. An entry and its mirror image are one edge."""
    listed = rows.tocoo(copy=True)
    listed.eliminate_zeros()
    ends = np.stack([listed.row, listed.col], axis=1).astype(np.uint32)
    places = ends.min(axis=1).astype(np.int64) * rows.shape[0] + ends.max(axis=1)
    _, firsts, edge = np.unique(places, return_index=True, return_inverse=True)
    mirrored = listed.data[firsts][edge]
    for at in np.flatnonzero((mirrored != listed.data) & (mirrored == mirrored))[:1]:
        raise ValueError(f"row {ends[at, 0]}, column {ends[at, 1]} differs from its mirror image")
    # Weights are read row by row, so the edges must come in that order too.
    firsts.sort()
    kept = (listed.data[firsts], (listed.row[firsts], listed.col[firsts]))
    return ends[firsts], type(listed)(kept, shape=listed.shape)
