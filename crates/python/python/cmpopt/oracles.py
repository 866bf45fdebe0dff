"""Oracles, the wrappers around them, and results."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, Generic, TypeVar

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native

T = TypeVar("T")


@dataclass(frozen=True)
class Result(Generic[T]):
    """What a solver found. `solution` is None if none exists or none can be told apart.

    `assumes` names what the guarantee takes on trust from a judge that is not simulated.
    """

    solution: T | None
    comparisons: int
    guarantee: str
    rounds: int = field(default=0, kw_only=True, compare=False)
    assumes: list[str] = field(default_factory=list, kw_only=True, compare=False)


@dataclass(frozen=True, kw_only=True)
class Estimates(Generic[T]):
    """What the method `robust` adds to a result. They are estimates, and prove nothing.

    The winner is the best with `probability`, and each of `runners_up` with its own. `doubted` has
    the answers that may well be false, as `(better, worse, probability)`.
    """

    probability: float | None = None
    runners_up: list[tuple[T, float]] = field(default_factory=list)
    doubted: list[tuple[T, T, float]] = field(default_factory=list)


@dataclass(frozen=True, eq=False, repr=False)
class Hidden:
    """A simulated judge, made by `hidden_graph`, `hidden_weights` or `hidden_criteria`."""

    _handle: _native.Hidden
    _facts: tuple[Any, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Batched:
    """A judge of many questions at once, made by a function of `cmpopt.batches`."""

    _form: str
    _call: Callable[..., Any]
    width: int


@dataclass(frozen=True)
class Judge:
    """An oracle with a budget, a transcript or voting.

    A spent `budget` of new answers raises `Stopped`. A `transcript` records each answer, and the
    same call goes on from it; a callable's weights cannot be seen, so `name` tells its transcripts
    from another's. With an `error_rate`, questions are repeated until all verdicts are right with
    `confidence`. `batch` is how many questions the oracle takes at once.
    """

    oracle: Callable[..., Any] | Hidden | Batched
    budget: int | None = None
    transcript: str | PathLike[str] | None = None
    name: str = ""
    error_rate: float = 0.0
    confidence: float = 0.999
    batch: int | None = None


# Forms of a batch that lose what these solvers' costs depend on.
_MISLEADING = [("differences", "cut"), ("masks", "walk")]

Oracle = Callable[..., Any] | Hidden | Batched | Judge


def hidden_graph(vertices: int, edges: ArrayLike, weights: ArrayLike | None = None) -> Hidden:
    """A simulated judge of cuts. Without weights, loops and repeated edges are dropped."""
    pairs, exact = _arrays.pairs(edges), None if weights is None else _arrays.weights(weights)
    return Hidden(_native.Hidden.graph(vertices, pairs, exact), ("graph", pairs, exact))


def hidden_weights(weights: ArrayLike, target: float = 0) -> Hidden:
    """A simulated judge of any solution by the exact sum of its elements' weights."""
    exact = _arrays.weights(weights)
    return Hidden(_native.Hidden.weights(exact, str(target)), ("weights", exact, str(target)))


def hidden_criteria(weights: ArrayLike) -> Hidden:
    """A simulated judge for `optimize`, with a weight for each criterion."""
    exact = _arrays.weights(weights)
    return Hidden(_native.Hidden.criteria(exact), ("criteria", exact))


def _fingerprint(facts: object) -> str:
    # JSON spells a number alike whatever its type, and whichever NumPy made it.
    text = json.dumps(facts, default=lambda fact: fact.tolist())
    return hashlib.sha256(text.encode()).hexdigest()


def _prepare(oracle: Oracle, *instance: object) -> _native.Judge:
    """Stored transcripts depend on each solver's `instance` staying as it is."""
    judge = oracle if isinstance(oracle, Judge) else Judge(oracle)
    source: object = judge.oracle
    form = "single"
    batch = judge.batch
    if isinstance(source, Batched):
        if (source._form, instance[0]) in _MISLEADING:
            raise ValueError(f"{source._form} do not show all of a question about a {instance[0]}")
        form = source._form
        batch = source.width if batch is None else batch
        source = source._call
    elif isinstance(source, Hidden):
        instance = (*instance, *source._facts)
        source = source._handle
    elif not callable(source):
        raise TypeError("an oracle is a callable, a hidden instance or a Judge")
    if batch is not None and batch < 1:
        raise ValueError("a batch holds at least one question")
    transcript = None
    if judge.transcript is not None:
        transcript = judge.transcript, _fingerprint([judge.name, *instance])
    return _native.Judge(
        source, judge.budget, transcript, judge.error_rate, judge.confidence, batch, form
    )
