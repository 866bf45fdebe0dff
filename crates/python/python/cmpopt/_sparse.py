"""SciPy's sparse matrices and arrays, known by their methods so that SciPy is never imported."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmpopt import _native


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocoo") and hasattr(matrix, "nnz")


def entries(matrix: Any) -> Any:
    """The stored entries as coordinates, row by row. Those in one place are added up."""
    return _compressed(matrix).tocoo()


def _compressed(matrix: Any) -> Any:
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


def undirected(vertices: int, matrix: Any) -> tuple[NDArray[np.uint32], Any]:
    """The edges of an adjacency matrix, and a matrix of their weights unless all are equal."""
    if matrix.shape != (vertices, vertices):
        raise ValueError(f"a matrix of shape {matrix.shape} is no graph of {vertices} vertices")
    rows = _compressed(matrix)
    values = rows.data
    if len(values) == 0 or 0 < values.min() == values.max() < np.inf:
        starts = np.ascontiguousarray(rows.indptr, np.int64)
        return _native.undirected_edges(starts, np.ascontiguousarray(rows.indices, np.int32)), None
    listed = rows.tocoo(copy=True)
    listed.eliminate_zeros()
    ends = np.stack([listed.row, listed.col], axis=1).astype(np.uint32)
    places = ends.min(axis=1).astype(np.int64) * vertices + ends.max(axis=1)
    _, firsts, edge = np.unique(places, return_index=True, return_inverse=True)
    mirrored = listed.data[firsts][edge]
    for at in np.flatnonzero((mirrored != listed.data) & (mirrored == mirrored))[:1]:
        raise ValueError(f"row {ends[at, 0]}, column {ends[at, 1]} differs from its mirror image")
    # Weights are read row by row, so the edges must come in that order too.
    firsts.sort()
    kept = (listed.data[firsts], (listed.row[firsts], listed.col[firsts]))
    return ends[firsts], type(listed)(kept, shape=listed.shape)
