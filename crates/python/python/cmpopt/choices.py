"""The best row of an array, under a hidden weighted sum of its columns."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native
from cmpopt.oracles import Oracle, Result, _prepare


@dataclass(frozen=True)
class Choice(Result[int]):
    """The best row, and for an exact result the JSON text that proves it."""

    certificate: str | None


def choose(
    points: ArrayLike,
    oracle: Oracle,
    *,
    method: str = "guided",
    lower: Sequence[int] = (),
    higher: Sequence[int] = (),
    epsilon: float | None = None,
    seed: int = 0,
) -> Choice:
    """The row of least cost, by `guided`, `sieve` or `ellipsoid`.

    The oracle gets two lists of one row number each. `lower` and `higher` name the columns whose
    better direction is known. Only the sieve takes an `epsilon`.
    """
    table = _arrays.points(points)
    judge = _prepare(oracle, "row", table)
    hints = {"lower": list(lower), "higher": list(higher)}
    found = _native.choose(judge, points=table, method=method, epsilon=epsilon, seed=seed, **hints)
    found.setdefault("certificate", None)
    return Choice(**found)


def verify(certificate: str, points: ArrayLike) -> int:
    """The row that `certificate` proves best. Raises ValueError if it proves nothing."""
    return _native.verify(certificate, _arrays.points(points))
