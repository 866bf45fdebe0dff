"""Oracles, and the wrappers around them."""

import hashlib
import inspect
import json
import sys
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from itertools import chain
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cmpopt import _arrays, _native, _sparse


class _NamedJudge:
    """A simulated judge in a graph's own names, which `cmpopt.nx` turns into a `Hidden`."""


class Hidden:
    """A simulated judge, made by `hidden_graph`, `hidden_weights` or `hidden_criteria`.

    An algorithm of your own may call it with two sets of vertices, or two lists of elements.
    """

    # For weights from a sparse matrix: the row and the column of each.
    _places: NDArray[np.uint32] | None = None
    # The weights that are infinite, by their positions. Only `assign` can do without those.
    _infinite: dict[int, float] | None = None

    def __init__(self, kind: str, *arguments: Any) -> None:
        self._recipe: tuple[Any, ...] = (kind, *arguments)
        self._handle: _native.Hidden = getattr(_native.Hidden, kind)(*arguments)
        # A graph's size is among the facts of each problem already.
        self._facts = (kind, *arguments[1:]) if kind == "graph" else self._recipe

    def __call__(self, a: Iterable[int], b: Iterable[int]) -> int:
        """-1 if `a` costs less than `b`, 0 for a tie, and otherwise 1."""
        sides = list(a), list(b)
        if self._infinite and not self._infinite.keys().isdisjoint(chain(*sides)):
            raise ValueError("an element with an infinite weight cannot be compared")
        try:
            return self._handle.compare(*sides)
        except OverflowError:
            raise ValueError("elements are numbered from 0, up to the judge's last") from None

    @property
    def comparisons(self) -> int:
        """How many answers it has given so far, to calls and to solvers."""
        return self._handle.answers()

    def __reduce__(self) -> tuple[type["Hidden"], tuple[Any, ...], dict[str, Any]]:
        return Hidden, self._recipe, {"_places": self._places, "_infinite": self._infinite}

    def __repr__(self) -> str:
        return f"<hidden {self._facts[0]}>"


@dataclass(frozen=True, eq=False, repr=False)
class Batched:
    """A judge of many questions at once, made by a function of `cmpopt.batches`."""

    _form: str
    _call: Callable[..., Any]
    width: int
    _checks: int | None = None


@dataclass(frozen=True)
class Judge:
    """An oracle with a budget, a transcript, voting or a display of progress.

    A spent `budget` of new answers raises `Stopped`. A `transcript` records each answer, and the
    same call goes on from it; a callable's weights cannot be seen, so `name` tells its transcripts
    from another's. With an `error_rate`, questions are repeated until all verdicts are right with
    `confidence`. `batch` is how many questions the oracle takes at once.

    A callable is asked for a few of its answers again with the sides swapped, after a run and
    before a transcript is resumed, and a changed answer raises `Stopped`. `checks` says how many.
    It is 4 unless errors are expected or the budget is 0, and 0 turns that off.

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
    checks: int | None = None


# Forms of a batch that lose what these solvers' costs depend on.
_MISLEADING = [("differences", "cut"), ("masks", "walk")]

Oracle = Callable[..., Any] | Hidden | Batched | Judge


def _source(oracle: Oracle | _NamedJudge) -> object:
    """What answers, without a `Judge` around it."""
    return oracle.oracle if isinstance(oracle, Judge) else oracle


def _usual_method(oracle: Oracle) -> str:
    """Only a simulated judge is known to be linear and never wrong."""
    return "guided" if isinstance(_source(oracle), Hidden) else "robust"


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

    The elements of a sparse matrix are its stored entries, in the order of `matrix.tocsr().data`.
    A weight of `inf` forbids a cell in `assign`, and any other solver refuses it.
    """
    finite, infinite = _arrays.without_infinities(weights)
    hidden = Hidden("weights", _arrays.weights(finite), str(target))
    hidden._infinite = infinite or None
    if _sparse.is_sparse(weights):
        hidden._places = _arrays.pairs(weights)
    return hidden


def hidden_criteria(weights: ArrayLike) -> Hidden:
    """A simulated judge for `optimize`, with a weight for each criterion."""
    return Hidden("criteria", _arrays.weights(weights))


def _fingerprint(facts: object) -> str:
    # JSON spells a number alike whatever its type, and whichever NumPy made it.
    text = json.dumps(facts, default=lambda fact: fact.tolist())
    return hashlib.sha256(text.encode()).hexdigest()


def _show_progress(answers: int, seconds: float, status: str, is_over: bool) -> None:
    line = f"\r{answers:,} comparisons in {seconds:.1f} s"
    if status:
        # The spaces rub out the end of a longer line.
        line += f"{'' if is_over else ': ' + status:50}"
    print(line, end="\n" if is_over else "", file=sys.stderr, flush=True)


def _reporter(
    progress: bool | Callable[[int, float], object],
) -> Callable[[int, float, str, bool], object] | None:
    if callable(progress):
        return lambda answers, seconds, _, is_over: is_over or progress(answers, seconds)
    return _show_progress if progress else None


def _check_weights(hidden: Hidden, instance: tuple[object, ...], unused: Container[int]) -> None:
    """Refuses infinite weights that the solver could use, and weights that are not in step."""
    for position, weight in (hidden._infinite or {}).items():
        if position not in unused:
            raise ValueError(f"entry {position} is {weight}, and must be a finite number")
    places = hidden._places
    for edges in instance:
        if places is None or not isinstance(edges, np.ndarray) or edges.shape != places.shape:
            continue
        if (edges != places).any() and set(map(bytes, edges)) == set(map(bytes, places)):
            advice = "call sort_indices() on both matrices"
            raise ValueError(f"the weights are stored in another order than the edges: {advice}")


def _prepare(oracle: Oracle, *instance: object, unused: Container[int] = ()) -> _native.Judge:
    """Stored transcripts depend on each solver's `instance` staying as it is.

    The solver promises that no question holds an `unused` element.
    """
    judge = oracle if isinstance(oracle, Judge) else Judge(oracle)
    source: object = judge.oracle
    form = "single"
    batch = judge.batch
    checks = judge.checks
    if isinstance(source, Batched):
        if (source._form, instance[0]) in _MISLEADING:
            raise ValueError(f"{source._form} do not show all of a question about a {instance[0]}")
        form = source._form
        batch = source.width if batch is None else batch
        checks = source._checks if checks is None else checks
        source = source._call
    elif isinstance(source, Hidden):
        _check_weights(source, instance, unused)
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
    trust = judge.error_rate, judge.confidence, checks
    report = _reporter(judge.progress)
    return _native.Judge(source, judge.budget, transcript, trust, batch, form, report)
