"""Oracles, and the wrappers around them."""

import hashlib
import inspect
import json
import sys
from collections.abc import Callable
from dataclasses import dataclass
from os import PathLike
from typing import Any

from numpy.typing import ArrayLike

from cmpopt import _arrays, _native, _sparse
from cmpopt.results import Result as Result


class _NamedJudge:
    """A simulated judge in a graph's own names, which `cmpopt.nx` turns into a `Hidden`."""


class Hidden:
    """A simulated judge, made by `hidden_graph`, `hidden_weights` or `hidden_criteria`."""

    def __init__(self, kind: str, *arguments: Any) -> None:
        self._recipe: tuple[Any, ...] = (kind, *arguments)
        self._handle: _native.Hidden = getattr(_native.Hidden, kind)(*arguments)
        # A graph's size is among the facts of each problem already.
        self._facts = (kind, *arguments[1:]) if kind == "graph" else self._recipe

    def __reduce__(self) -> tuple[type["Hidden"], tuple[Any, ...]]:
        return Hidden, self._recipe

    def __repr__(self) -> str:
        return f"<hidden {self._facts[0]}>"


@dataclass(frozen=True, eq=False, repr=False)
class Batched:
    """A judge of many questions at once, made by a function of `cmpopt.batches`."""

    _form: str
    _call: Callable[..., Any]
    width: int


@dataclass(frozen=True)
class Judge:
    """An oracle with a budget, a transcript, voting or a display of progress.

    A spent `budget` of new answers raises `Stopped`. A `transcript` records each answer, and the
    same call goes on from it; a callable's weights cannot be seen, so `name` tells its transcripts
    from another's. With an `error_rate`, questions are repeated until all verdicts are right with
    `confidence`. `batch` is how many questions the oracle takes at once.

    `progress=True` shows the count of new answers on standard error. A callable gets that count and
    the seconds instead, up to ten times a second, and may raise to stop the run.
    """

    oracle: Callable[..., Any] | Hidden | Batched | _NamedJudge
    budget: int | None = None
    transcript: str | PathLike[str] | None = None
    name: str = ""
    error_rate: float = 0.0
    confidence: float = 0.999
    batch: int | None = None
    progress: bool | Callable[[int, float], object] = False


# Forms of a batch that lose what these solvers' costs depend on.
_MISLEADING = [("differences", "cut"), ("masks", "walk")]

Oracle = Callable[..., Any] | Hidden | Batched | Judge


def _source(oracle: Oracle) -> object:
    """What answers, without a `Judge` around it."""
    return oracle.oracle if isinstance(oracle, Judge) else oracle


def hidden_graph(vertices: int, edges: ArrayLike, weights: ArrayLike | None = None) -> Hidden:
    """A simulated judge of cuts. Without weights, loops and repeated edges are dropped.

    A sparse adjacency matrix brings its own weights. It may hold one triangle or both.
    """
    if _sparse.is_sparse(edges) and weights is None:
        return _hidden_adjacency(vertices, _sparse.adjacency(vertices, edges))
    pairs = _arrays.pairs(edges)
    return Hidden("graph", vertices, pairs, None if weights is None else _arrays.weights(weights))


def _hidden_adjacency(vertices: int, rows: Any) -> Hidden:
    if not _sparse.is_unweighted(rows):
        return hidden_graph(vertices, *_sparse.weighted_edges(rows))
    pattern = _sparse.pattern(rows)
    # The upper half is quickest to build from, and is usually the whole graph.
    upper = Hidden("graph", vertices, _native.sparse_edges(*pattern, upper=True), None)
    if _native.has_lower_half(upper._handle, *pattern):
        return upper
    return Hidden("graph", vertices, _native.sparse_edges(*pattern, upper=False), None)


def hidden_weights(weights: ArrayLike, target: float = 0) -> Hidden:
    """A simulated judge of any solution by the exact sum of its elements' weights.

    The elements of a sparse matrix are its stored entries, row by row.
    """
    return Hidden("weights", _arrays.weights(weights), str(target))


def hidden_criteria(weights: ArrayLike) -> Hidden:
    """A simulated judge for `optimize`, with a weight for each criterion."""
    return Hidden("criteria", _arrays.weights(weights))


def _fingerprint(facts: object) -> str:
    # JSON spells a number alike whatever its type, and whichever NumPy made it.
    text = json.dumps(facts, default=lambda fact: fact.tolist())
    return hashlib.sha256(text.encode()).hexdigest()


def _show_progress(answers: int, seconds: float, is_over: bool) -> None:
    line = f"\r{answers:,} comparisons in {seconds:.1f} s"
    print(line, end="\n" if is_over else "", file=sys.stderr, flush=True)


def _reporter(
    progress: bool | Callable[[int, float], object],
) -> Callable[[int, float, bool], object] | None:
    if callable(progress):
        return lambda answers, seconds, is_over: is_over or progress(answers, seconds)
    return _show_progress if progress else None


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
        kind = f"{type(source).__module__}.{type(source).__name__}"
        raise TypeError(f"an oracle is a callable, a cmpopt.Hidden or a Judge, not a {kind}")
    elif inspect.iscoroutinefunction(source):
        raise TypeError("an async oracle goes through batches.from_async")
    if batch is not None and batch < 1:
        raise ValueError("a batch holds at least one question")
    transcript = None
    if judge.transcript is not None:
        transcript = judge.transcript, _fingerprint([judge.name, *instance])
    voting = judge.error_rate, judge.confidence
    report = _reporter(judge.progress)
    return _native.Judge(source, judge.budget, transcript, voting, batch, form, report)
