"""The best solution of any family, when cost is a hidden weighted sum of a few known criteria."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from cmpopt import _native
from cmpopt.families import Family
from cmpopt.oracles import Hidden, Oracle, _prepare, _source, _usual_method
from cmpopt.results import Estimates, Result, _proof

Optimizer = Callable[[list[int]], Any] | Family


def _numbers(decimals: Sequence[str]) -> list[float]:
    return [float(text) if "." in text else int(text) for text in decimals]


class Candidate(list[int]):
    """What an oracle gets from `optimize`: a solution's elements, with `totals` and a `label`."""

    def __init__(self, elements: Sequence[int], totals: Sequence[str], label: str | None) -> None:
        super().__init__(elements)
        self.totals = _numbers(totals)
        self.label = label


@dataclass(frozen=True, repr=False)
class Best(Estimates[Candidate], Result[list[int]]):
    """The best solution, and what the answers show of it.

    No solution beats it by more than the share `gap` of its cost, where that is proved.
    `trade_offs[a, b]` is the range of how many units of criterion `b` one of `a` is worth.
    """

    totals: list[float] | None = None
    label: str | None = None
    gap: float | None = None
    trade_offs: dict[tuple[str, str], tuple[float, float]] = field(default_factory=dict)
    optimizer_calls: int = 0
    rays: int | None = None
    certificate: str | None = field(default=None, repr=False)


def _native_optimizer(optimizer: Optimizer) -> object:
    if isinstance(optimizer, Family):
        return optimizer
    if not callable(optimizer):
        raise TypeError("an optimiser is a callable, or a family from cmpopt.families")

    def call(weights: list[str]) -> tuple[list[int], list[str], str | None] | None:
        reply = optimizer([int(weight, 16) for weight in weights])
        if reply is None:
            return None
        if isinstance(reply, Mapping):
            reply = reply["solution"], reply["totals"], reply.get("label")
        if not isinstance(reply, Sequence) or len(reply) not in (2, 3):
            raise TypeError("an optimiser returns (solution, totals) or (solution, totals, label)")
        solution, totals, label, *_ = *reply, None
        elements = [operator.index(element) for element in solution]
        return elements, [str(total) for total in totals], None if label is None else str(label)

    return call


def _signs(names: list[str], higher: Sequence[str], either: Sequence[str]) -> list[tuple[str, int]]:
    signed = [*higher, *either]
    if len(set(names)) < len(names) or len(set(signed)) < len(signed):
        raise ValueError("a criterion is named twice")
    for name in signed:
        if name not in names:
            raise ValueError(f"{name!r} is not among the criteria")
    return [(name, -1 if name in higher else 0 if name in either else 1) for name in names]


def _facts(family: Family, names: list[str]) -> tuple[object, ...]:
    if list(family.names) != names and sorted(family.names) == sorted(names):
        raise ValueError(f"the table has the criteria {list(family.names)}, in this order")
    return family.kind, family.vertices, family.edges, family.ends, family.columns


def _best(names: list[str], fields: dict[str, Any]) -> Best:
    if "totals" in fields:
        fields["totals"] = _numbers(fields["totals"])
        fields["trade_offs"] = {(names[a], names[b]): span for a, b, span in fields["trade_offs"]}
    if "probability" in fields:
        fields["runners_up"] = [(Candidate(*own), p) for own, p in fields["runners_up"]]
        fields["doubted"] = [(Candidate(*a), Candidate(*b), p) for a, b, p in fields["doubted"]]
    return Best(**fields)


def optimize(
    optimizer: Optimizer,
    oracle: Oracle,
    criteria: Sequence[str],
    *,
    method: str | None = None,
    higher: Sequence[str] = (),
    either: Sequence[str] = (),
    epsilon: float = 0.0,
    tolerance: float | None = None,
    explore: int | None = None,
    max_rays: int = 20_000,
    confidence: float = 0.95,
    error_rate: float = 0.05,
    seed: int = 0,
) -> Best:
    """The solution of least cost, in tens of questions.

    `optimizer` gets a whole weight for each of `criteria`, which may be too large for NumPy's
    integers. It returns `(solution, totals)` or `(solution, totals, label)` with the least
    weighted total, or None if there is no solution.

    The oracle gets two `Candidate`s. Less of a criterion is no worse, unless `higher` or `either`
    names it. The search stops once the gap is at most `epsilon`.

    The `method` "robust" is the default for a callable, which may be wrong. It proves nothing, and
    takes `confidence` and `error_rate` as in `choose`. "guided" is the default for a simulated
    judge, and gives a proof that holds if the judge is linear. Either finds only solutions that
    are optimal under some weights, and never a compromise between them.

    `tolerance` is the share of a solution's cost by which the optimiser may miss the optimum, and
    `explore` the most calls before a question. They default to the optimiser's attributes of those
    names, or else to 0 and 64. If the run is `Stopped`, the exception's `leader` is a `Best`.
    """
    if any(isinstance(listed, str) for listed in (criteria, higher, either)):
        raise TypeError("criteria, higher and either are lists of names")
    names = list(criteria)
    if names != (own := list(getattr(optimizer, "criteria", names))):
        raise ValueError(f"the optimiser has the criteria {own}, in this order")
    maximised = getattr(optimizer, "higher", ())
    higher = [*higher, *(name for name in maximised if name not in (*higher, *either))]
    signs = _signs(names, higher, either)
    source = _source(oracle)
    if isinstance(source, Hidden):
        kind, weights, *_ = source._facts
        if kind != "criteria" or len(weights) != len(names):
            raise ValueError("a simulated judge here is hidden_criteria, with a weight for each")
        for (name, sign), weight in zip(signs, weights, strict=True):
            if sign * float(weight) < 0:
                raise ValueError(f"the simulated weight of {name!r} goes against its direction")
    settings = {
        "criteria": signs,
        "tolerance": getattr(optimizer, "tolerance", 0.0) if tolerance is None else tolerance,
        "explore": getattr(optimizer, "explore", 64) if explore is None else explore,
        "method": _usual_method(oracle) if method is None else method,
        "confidence": confidence,
        "error_rate": error_rate,
        "epsilon": epsilon,
        "max_rays": max_rays,
        "seed": seed,
    }
    family = _facts(optimizer, names) if isinstance(optimizer, Family) else None
    judge = _prepare(oracle, "criteria", names, family)
    fields: dict[str, Any] = {}
    try:
        _native.optimize(judge, _native_optimizer(optimizer), settings, fields)
    except _native.Stopped as stopped:
        fields.update(comparisons=stopped.comparisons, rounds=stopped.rounds, guarantee="none")
        stopped.leader = _best(names, fields) if "solution" in fields else None
        raise
    return _best(names, fields)


def verify_search(
    certificate: str, optimizer: Optimizer, *, tolerance: float | None = None
) -> tuple[list[int], float]:
    """The solution that `certificate` proves, and its gap, by running `optimizer` at each ray.

    Raises ValueError if it proves nothing.
    """
    declared = getattr(optimizer, "tolerance", 0.0) if tolerance is None else tolerance
    return _native.verify_search(_proof(certificate), _native_optimizer(optimizer), declared)
