"""What solvers return. A result prints with long lists cut short."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from itertools import islice
from typing import Generic, TypeVar

T = TypeVar("T")

_SHOWN = 8


def _brief(value: object) -> str:
    members: Iterable[str]
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, dict):
        members = (f"{key!r}: {_brief(each)}" for key, each in value.items())
    elif isinstance(value, list | set | tuple) and len(value) > 0:
        members = map(_brief, value)
    else:
        return repr(value)
    rest = f", ... {len(value):,} in all" if len(value) > _SHOWN else ""
    brackets = "[]" if isinstance(value, list) else "()" if isinstance(value, tuple) else "{}"
    return brackets[0] + ", ".join(islice(members, _SHOWN)) + rest + brackets[1]


@dataclass(frozen=True, repr=False)
class Result(Generic[T]):
    """What a solver found. `solution` is None if none exists or none can be told apart.

    `phases` says where the comparisons went, for a solver that has phases.
    `assumes` names what the guarantee takes on trust from a judge that is not simulated. `checks`
    is how many of its answers that judge was asked for again, which are not among `comparisons`.
    """

    solution: T | None
    comparisons: int
    guarantee: str
    rounds: int = field(default=0, kw_only=True, compare=False)
    phases: dict[str, int] = field(default_factory=dict, kw_only=True, compare=False, repr=False)
    assumes: list[str] = field(default_factory=list, kw_only=True, compare=False)
    checks: int | None = field(default=None, kw_only=True, compare=False)

    def _shown(self) -> dict[str, str]:
        values = {each.name: getattr(self, each.name) for each in fields(self) if each.repr}
        first = {"solution": _brief(self.solution)}
        stated = ((name, value) for name, value in values.items() if value not in (None, [], {}))
        return first | {name: _brief(value) for name, value in stated}

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={text}" for name, text in self._shown().items())
        return f"{type(self).__name__}({listed})"

    def __str__(self) -> str:
        shown = self._shown() | {"guarantee": self.guarantee}
        width = max(map(len, shown))
        return "\n".join(f"{name:{width}}  {text}" for name, text in shown.items())


def _proof(certificate: str | None) -> str:
    if certificate is None:
        raise ValueError('there is no certificate; method="guided" gives one')
    return certificate


@dataclass(frozen=True, kw_only=True, repr=False)
class Estimates(Generic[T]):
    """What the method `robust` adds to a result. They are estimates, and prove nothing.

    The winner is the best with `probability`, and each of `runners_up` with its own. `doubted` has
    the answers that may well be false, as `(better, worse, probability)`.
    """

    probability: float | None = None
    runners_up: list[tuple[T, float]] = field(default_factory=list)
    doubted: list[tuple[T, T, float]] = field(default_factory=list)
