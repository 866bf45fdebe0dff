"""The best row of an array or a data frame."""

import operator
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native
from cmpopt._frames import Frame, is_frame
from cmpopt.oracles import Oracle, _prepare, _usual_method
from cmpopt.results import Estimates, Result, _proof


@dataclass(frozen=True, repr=False)
class Choice(Estimates[int], Result[int]):
    """The best row's position, and for an exact result the JSON text that proves it.

    `label` is that row's entry in a data frame's index.
    """

    certificate: str | None = field(repr=False)
    label: Hashable = field(default=None, kw_only=True, compare=False)


def _positions(columns: Sequence[Hashable]) -> list[int]:
    try:
        return [operator.index(column) for column in columns]  # type: ignore[arg-type]
    except TypeError:
        raise TypeError("only a data frame's columns have names; give positions") from None


def choose(
    points: ArrayLike,
    oracle: Oracle,
    *,
    method: str | None = None,
    lower: Sequence[Hashable] = (),
    higher: Sequence[Hashable] = (),
    epsilon: float | None = None,
    seed: int = 0,
    confidence: float = 0.95,
    error_rate: float = 0.05,
) -> Choice:
    """The row of least cost, by `guided`, `sieve`, `ellipsoid` or `robust`.

    The oracle gets two lists of one row number each. `lower` and `higher` name the columns whose
    better direction is known. Only the sieve takes an `epsilon`.

    A data frame's columns go by name, or by position if no name is a number. The oracle still
    gets positions of rows. Each level of a categorical column has a weight of its own, and only
    ordered levels can have a direction. Times count in seconds.

    `robust` is the default for a callable, which may err about as often as `error_rate` and need
    not be linear. It stops once one row is the best with probability `confidence`. The other
    methods give a proof, which holds if the judge's cost is a weighted sum of the columns.
    `guided` is the default for a simulated judge, and the sieve with an `epsilon`.
    """
    if isinstance(lower, str) or isinstance(higher, str):
        raise TypeError("lower and higher are lists of columns")
    if method is None:
        method = _usual_method(oracle) if epsilon is None else "sieve"
    frame = Frame(points) if is_frame(points) else None
    table = _arrays.points(frame.points() if frame else points)
    coordinates = frame.coordinates if frame else _positions
    judge = _prepare(oracle, "row", table)
    hints = {"lower": coordinates(lower), "higher": coordinates(higher)}
    found = _native.choose(
        judge,
        points=table,
        method=method,
        epsilon=epsilon,
        confidence=confidence,
        error_rate=error_rate,
        seed=seed,
        **hints,
    )
    found.setdefault("certificate", None)
    if frame and found["solution"] is not None:
        found["label"] = frame.label(found["solution"])
    return Choice(**found)


def verify(certificate: str, points: ArrayLike) -> int:
    """The row that `certificate` proves best. Raises ValueError if it proves nothing."""
    table = Frame(points).points() if is_frame(points) else points
    return _native.verify(_proof(certificate), _arrays.points(table))
