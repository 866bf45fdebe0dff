"""The command's file readers, for files in any of its formats, compressed or not.

Further keywords are its flags for reading: `format="metis"`, `header=False`, `ends=("from", "to")`,
`weight="km"`, `decimal_mark="comma"` and so on. A file that could be read in two ways raises
ValueError, and what was skipped comes as a warning.

Numbers come as integers if all are whole, as floats if each prints as it was written, and otherwise
as `Decimal`s. So `hidden_weights` gets exactly what the file says.
"""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from cmpopt import _arrays, _native

Path = str | os.PathLike[str]


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Edges as they are listed, between vertices that count from 0.

    `labels` are a file's own names for those. `directed` is None if it does not say.
    """

    vertices: int
    edges: NDArray[np.int64]
    weights: NDArray[Any] | None
    labels: list[str] | None
    directed: bool | None

    def __repr__(self) -> str:
        kind = "edges" if self.weights is None else "weighted edges"
        return f"<graph of {self.vertices:,} vertices and {len(self.edges):,} {kind}>"


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """Numbers with names for their rows and columns. Only costs have `forbidden` cells."""

    values: NDArray[Any]
    rows: list[str]
    columns: list[str]
    forbidden: NDArray[np.int64]

    def __repr__(self) -> str:
        return f"<table of {len(self.rows):,} rows and {len(self.columns):,} columns>"


def _flags(path: Path, options: dict[str, object]) -> list[str]:
    # Python's own errors for a file that is absent.
    os.stat(path)

    def text(value: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)

    given = ((name, value) for name, value in options.items() if value is not None)
    return [f"--{name.replace('_', '-')}={text(value)}" for name, value in given]


def _warn(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)


def _numbers(exact: NDArray[Any] | list[str]) -> NDArray[Any]:
    return np.array(list(map(Decimal, exact)), object) if isinstance(exact, list) else exact


def _graph(fields: dict[str, Any]) -> Graph:
    weights = None if fields["weights"] is None else _numbers(fields["weights"])
    edges = fields["edges"].reshape(-1, 2)
    return Graph(fields["vertices"], edges, weights, fields["labels"], fields["directed"])


def _table(fields: dict[str, Any]) -> Table:
    rows, columns = fields["rows"], fields["columns"]
    cells = np.array(fields["forbidden"], np.int64)
    forbidden = np.stack(np.divmod(cells, max(len(columns), 1)), axis=1)
    numbers = _numbers(fields["values"]).reshape(len(rows), len(columns))
    return Table(numbers, rows, columns, forbidden)


def graph(
    path: Path,
    *,
    two_sided: bool = False,
    cut: bool = False,
    undirected: bool = False,
    unweighted: bool = False,
    maximize: bool = False,
    **options: object,
) -> Graph:
    """A graph as the command `path` reads it, or with `cut` as `mincut` does.

    With `two_sided` it is as `matching` reads it, and first and second ends are its sides.
    `undirected`, `unweighted` and `maximize` are those commands' flags.
    """
    switches = {
        "--two-sided": two_sided,
        "--cut": cut,
        "--undirected": undirected,
        "--unweighted": unweighted,
        "--maximize": maximize,
    }
    flags = [*_flags(path, options), *(flag for flag, is_set in switches.items() if is_set)]
    fields = _native.read_graph(path, flags)
    _warn(fields["notes"])
    return _graph(fields)


def matrix(path: Path, *, scale_rows: bool = False, **options: object) -> NDArray[np.object_]:
    """A matrix of Python integers. `scale_rows` clears fractions, and keeps the matroid."""
    rows, columns, notes = _native.read_matrix(path, _flags(path, options), scale_rows)
    _warn(notes)
    return _arrays.from_hexadecimal(rows, columns)


def costs(
    path: Path, *, absent: Literal["zero", "forbidden"] | None = None, **options: object
) -> Table:
    """The costs of an assignment. `absent` says what a cell means that the file leaves out."""
    if absent not in (None, "zero", "forbidden"):
        raise ValueError('absent is "zero" or "forbidden"')
    is_forbidden = None if absent is None else absent == "forbidden"
    fields = _native.read_costs(path, _flags(path, options), is_forbidden)
    _warn(fields["notes"])
    return _table(fields)


def table(
    path: Path, columns: Sequence[str], *, label: str | None = None, **options: object
) -> Table:
    """The rows that have a number in each of `columns`, named by the column `label`."""
    if isinstance(columns, str):
        raise TypeError("columns is a list of names")
    fields = _native.read_table(path, _flags(path, options), list(columns), label)
    _warn(fields["notes"])
    return _table(fields)


def values(path: Path, **options: object) -> NDArray[Any]:
    """A list of numbers."""
    numbers, notes = _native.read_values(path, _flags(path, options))
    _warn(notes)
    return _numbers(numbers)
