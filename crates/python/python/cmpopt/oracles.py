"""Oracles, the wrappers around them, and results."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from cmpopt import _arrays, _native

T = TypeVar("T")


@dataclass(frozen=True)
class Result(Generic[T]):
    """What a solver found. `solution` is None if none exists or none can be told apart."""

    solution: T | None
    comparisons: int
    guarantee: str


@dataclass(frozen=True)
class Judge:
    """An oracle with a budget, a transcript or voting.

    A spent `budget` of new answers raises `Stopped`. A `transcript` records each answer, and the
    same call goes on from it; `name` tells this judge's transcripts from another's. With an
    `error_rate`, questions are repeated until all verdicts are right with `confidence`.
    """

    oracle: Callable[..., Any] | _native.Hidden
    budget: int | None = None
    transcript: str | PathLike[str] | None = None
    name: str = ""
    error_rate: float = 0.0
    confidence: float = 0.999


Oracle = Callable[..., Any] | _native.Hidden | Judge


def hidden_graph(
    vertices: int, edges: ArrayLike, weights: ArrayLike | None = None
) -> _native.Hidden:
    """A simulated judge of cuts. Without weights, loops and repeated edges are dropped."""
    exact = None if weights is None else _arrays.weights(weights)
    return _native.Hidden.graph(vertices, _arrays.pairs(edges), exact)


def hidden_weights(weights: ArrayLike, target: float = 0) -> _native.Hidden:
    """A simulated judge of any solution by the exact sum of its elements' weights."""
    return _native.Hidden.weights(_arrays.weights(weights), str(target))


def _prepare(oracle: Oracle, *instance: object) -> _native.Judge:
    """Stored transcripts depend on each solver's `instance` staying as it is."""
    judge = oracle if isinstance(oracle, Judge) else Judge(oracle)
    if not callable(judge.oracle) and not isinstance(judge.oracle, _native.Hidden):
        raise TypeError("an oracle is a callable, a hidden instance or a Judge")
    transcript = None
    if judge.transcript is not None:
        facts = [fact.tolist() if isinstance(fact, np.ndarray) else fact for fact in instance]
        digest = hashlib.sha256(ascii([judge.name, *facts]).encode())
        transcript = judge.transcript, digest.hexdigest()
    return _native.Judge(judge.oracle, judge.budget, transcript, judge.error_rate, judge.confidence)
