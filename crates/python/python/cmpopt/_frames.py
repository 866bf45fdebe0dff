"""Data frames as points. They are known by their attributes, so that pandas is never imported."""

import operator
from collections.abc import Hashable, Iterable
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cmpopt import _arrays

# Floats hold every whole number up to this.
_EXACT = 2**53


def is_frame(table: object) -> bool:
    return hasattr(table, "iloc") and hasattr(table, "columns")


class Frame:
    """A frame's numbers, in one or more coordinates for each of its columns."""

    def __init__(self, frame: Any) -> None:
        self._frame = frame
        self._blocks = [self._block(name, column) for name, column in frame.items()]

    def _block(self, name: Hashable, column: Any) -> NDArray[Any]:
        missing = np.flatnonzero(column.isna().to_numpy())
        if len(missing) > 0:
            raise ValueError(f"{self._place(missing[0], name)} is missing; fill or drop it")
        if hasattr(column, "cat"):
            codes = column.cat.codes.to_numpy()[:, None]
            levels = np.arange(len(column.cat.categories))
            # Ordered levels get a weight for each step up, so that a known direction covers all.
            return np.asarray(codes >= levels[1:] if column.cat.ordered else codes == levels)
        if column.dtype.kind in "mM":
            seconds = (column - column.min()).dt.total_seconds()
            if seconds.nunique() < column.nunique():
                raise ValueError(f"column {name!r} has times too close to tell apart in seconds")
            column = seconds
        numbers = column.infer_objects().to_numpy(getattr(column.dtype, "numpy_dtype", None))
        if numbers.dtype.kind not in "biuf":
            advice = 'convert it, make it the index or a "category", or drop it'
            raise ValueError(f"column {name!r} does not hold machine numbers: {advice}")
        if (at := _arrays.first_gap(numbers)) is not None:
            raise ValueError(f"{self._place(at[0], name)} is {numbers[at]}, and must be finite")
        return np.asarray(numbers[:, None])

    def _place(self, row: int | np.integer[Any], name: Hashable) -> str:
        return f"row {self.label(int(row))!r}, column {name!r}"

    def label(self, row: int) -> Hashable:
        label: Hashable = self._frame.index[row : row + 1].tolist()[0]
        return label

    def points(self) -> NDArray[Any]:
        if not self._blocks:
            raise ValueError("the frame has no columns")
        kind = np.float64 if any(block.dtype.kind == "f" for block in self._blocks) else np.int64
        limit = _EXACT if kind is np.float64 else 2**63 - 1
        for name, block in zip(self._frame.columns, self._blocks, strict=True):
            if block.dtype.kind in "iu" and ((block > limit) | (block < -limit)).any():
                raise ValueError(f"column {name!r} has numbers too large to be held exactly")
        return np.concatenate([block.astype(kind) for block in self._blocks], axis=1)

    def coordinates(self, columns: Iterable[Hashable]) -> list[int]:
        """Those of `columns`, which are names. If no name is a number, a number is a position."""
        starts = np.cumsum([0, *(block.shape[1] for block in self._blocks)])
        positions = map(self._position, columns)
        return [each for at in positions for each in range(starts[at], starts[at + 1])]

    def _position(self, column: Hashable) -> int:
        names = list(self._frame.columns)
        are_positions = not any(isinstance(name, Real) for name in names)
        if are_positions and isinstance(column, int | np.integer) and 0 <= column < len(names):
            at = operator.index(column)
        elif names.count(column) == 1:
            at = names.index(column)
        else:
            raise ValueError(f"{column!r} must name exactly one of the columns {names}")
        if not getattr(self._frame.dtypes.iloc[at], "ordered", True):
            raise ValueError(
                f"column {names[at]!r} has no direction, as its levels are not ordered"
            )
        return at
