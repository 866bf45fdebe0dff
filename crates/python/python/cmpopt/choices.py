"""The best row of an array, under a hidden weighted sum of its columns."""

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native
from cmpopt.oracles import Estimates, Oracle, Result, _prepare


@dataclass(frozen=True)
class Choice(Estimates[int], Result[int]):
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
    confidence: float = 0.95,
    error_rate: float = 0.05,
) -> Choice:
    """The row of least cost, by `guided`, `sieve`, `ellipsoid` or `robust`.

    The oracle gets two lists of one row number each. `lower` and `higher` name the columns whose
    better direction is known. Only the sieve takes an `epsilon`.

    `robust` is for a judge who may be wrong, near ties or about as often as `error_rate` at random.
    It stops once one row is the best with probability `confidence`.
    """
    table = _arrays.points(points)
    judge = _prepare(oracle, "row", table)
    hints = {"lower": list(lower), "higher": list(higher)}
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
    return Choice(**found)


def verify(certificate: str, points: ArrayLike) -> int:
    """The row that `certificate` proves best. Raises ValueError if it proves nothing."""
    return _native.verify(certificate, _arrays.points(points))
