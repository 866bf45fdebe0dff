"""The user's nodes and edges, and the numbers that solvers know them by."""

import re
import traceback
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from cmpopt import oracles
from cmpopt._native import Stopped
from cmpopt.nx.hidden import Edge, Graph, Hidden, edges_of
from cmpopt.oracles import Batched, Judge
from cmpopt.results import Result

Oracle: TypeAlias = oracles.Oracle | Hidden
R = TypeVar("R")


def _has_frozenset(name: object) -> bool:
    is_nested = isinstance(name, tuple | list) and any(map(_has_frozenset, name))
    return is_nested or isinstance(name, frozenset)


def _spelling(name: Any) -> str:
    """Its `repr`, but with each frozenset's members sorted, as their order varies by process."""
    if not _has_frozenset(name):
        return repr(name)
    parts = list(map(_spelling, name))
    if isinstance(name, frozenset):
        parts.sort()
    return f"{type(name).__name__}({', '.join(parts)})"


def _is_of_the_judge(error: Exception) -> bool:
    """Whether it was raised in the user's own code, whose exceptions pass unchanged."""
    frames = traceback.walk_tb(error.__traceback__)
    return any(frame.f_globals.get("__name__", "").split(".")[0] != "cmpopt" for frame, _ in frames)


class Naming:
    """What the elements of a problem stand for."""

    names: Sequence[Any]

    def show(self, elements: Sequence[int]) -> Any:
        """A solution in the user's terms."""
        return [self.names[element] for element in elements]

    def numbered(self, hidden: Hidden) -> oracles.Hidden:
        raise NotImplementedError

    def solve(
        self,
        solver: Callable[[oracles.Oracle], R],
        oracle: Oracle,
        show: Callable[[Any], Any] | None = None,
        show_best: Callable[[Any], Any] | None = None,
    ) -> R:
        """Runs `solver` on a judge that hears of each solution through `show`.

        The best solution of a run that stops goes through `show_best`. Both default to the method.
        """
        judge = oracle if isinstance(oracle, Judge) else Judge(oracle)
        judge = replace(judge, oracle=self._translated(judge.oracle, show or self.show))
        try:
            return self._resume(solver, judge)
        except Stopped as stopped:
            if stopped.best is not None:
                stopped.best = (show_best or self.show)(stopped.best)
            self.rename_in(stopped)
            raise
        except ValueError as error:
            self.rename_in(error)
            raise

    def _resume(self, solver: Callable[[oracles.Oracle], R], judge: Judge) -> R:
        """A transcript knows the names too, since the same numbers may stand for others."""
        if judge.transcript is None:
            return solver(judge)
        steady = _spelling(self.names)
        try:
            return solver(replace(judge, name=judge.name + steady))
        except OSError as error:
            if steady == repr(self.names) or "another instance" not in str(error):
                raise
        # Earlier releases stored a frozenset's members as they came.
        return solver(replace(judge, name=judge.name + repr(self.names)))

    def rename_in(self, error: Exception) -> None:
        """Puts names for the numbers in a solver's own message."""
        if len(error.args) != 1 or not isinstance(error.args[0], str) or _is_of_the_judge(error):
            return
        nodes, edges = self.nodes_and_edges()

        def named(names: Sequence[Any], number: str) -> str:
            return repr(names[int(number)]) if int(number) < len(names) else number

        def cycle(found: re.Match[str]) -> str:
            listed = ", ".join(named(edges, number) for number in found[1].split(", "))
            return f"the edges {listed}{found[2] or ''}"

        text = re.sub(r"(?<=vertex )\d+", lambda found: named(nodes, found[0]), error.args[0])
        text = re.sub(r"(?<=edge )\d+", lambda found: named(edges, found[0]), text)
        error.args = (re.sub(r"the edges \[([\d, ]+)\]( and more)?, counted from 0", cycle, text),)

    def nodes_and_edges(self) -> tuple[Sequence[Any], Sequence[Any]]:
        return self.names, []

    def _translated(self, source: Any, show: Callable[[Any], Any]) -> Any:
        if isinstance(source, Hidden):
            return self.numbered(source)
        if isinstance(source, Batched) and source._form == "lists":
            call = source._call
            return replace(source, _call=lambda batch: call([(*map(show, q),) for q in batch]))
        if isinstance(source, oracles.Hidden) or not callable(source):
            return source
        return lambda *sides: source(*map(show, sides))


class Nodes(Naming):
    def __init__(self, nodes: Iterable[Hashable]) -> None:
        self.names = list(nodes)
        self._numbers = {node: number for number, node in enumerate(self.names)}
        if len(self._numbers) < len(self.names):
            raise ValueError("a node is listed twice")

    def __len__(self) -> int:
        return len(self.names)

    def number(self, node: Hashable) -> int:
        if node not in self._numbers:
            raise ValueError(f"{node!r} is not among the nodes")
        return self._numbers[node]

    def ends(self, edges: Iterable[Edge]) -> list[tuple[int, int]]:
        return [(self.number(u), self.number(v)) for u, v, *_ in edges]

    def show(self, elements: Sequence[int]) -> set[Hashable]:
        return {self.names[element] for element in elements}

    def numbered(self, hidden: Hidden) -> oracles.Hidden:
        if not hidden.judges_cuts:
            raise ValueError("this solver needs a simulated judge of cuts, from nx.hidden_graph")
        weights: Iterable[Any] = [] if hidden.weights is None else hidden.weights
        for edge, weight in zip(hidden.edges, weights, strict=False):
            if float(weight) < 0:
                raise ValueError(f"edge {edge!r} weighs {weight}, and a cut needs at least zero")
        return oracles.hidden_graph(len(self), self.ends(hidden.edges), hidden.weights)


class Edges(Naming):
    def __init__(self, graph: Graph) -> None:
        self.names = edges_of(graph)
        self.nodes = Nodes(graph)
        self.is_directed = graph.is_directed()

    def ends(self) -> list[tuple[int, int]]:
        return self.nodes.ends(self.names)

    def nodes_and_edges(self) -> tuple[Sequence[Any], Sequence[Any]]:
        return self.nodes.names, self.names

    def numbered(self, hidden: Hidden) -> oracles.Hidden:
        if hidden.judges_cuts:
            raise ValueError("this solver needs a simulated judge of sums, from nx.hidden_weights")
        return oracles.hidden_weights(hidden.weights_of(self.names))


class Sides(Nodes):
    """The nodes of a graph whose edges are known too."""

    def __init__(self, edges: Edges) -> None:
        super().__init__(edges.nodes.names)
        self._edges = edges

    def nodes_and_edges(self) -> tuple[Sequence[Any], Sequence[Any]]:
        return self._edges.nodes_and_edges()


class Walks(Edges):
    """Shows each edge in the direction of travel."""

    def __init__(self, graph: Graph, source: Hashable, target: Hashable) -> None:
        super().__init__(graph)
        self.source = source
        self.terminals = self.nodes.number(source), self.nodes.number(target)

    def show(self, elements: Sequence[int]) -> list[Edge]:
        return self._travel(self.source, elements)

    def cycle(self, elements: Sequence[int]) -> list[Edge]:
        ways = (self._travel(start, elements) for start in self.names[elements[0]][:2])
        return next(way for way in ways if len(way) == len(elements) and way[0][0] == way[-1][1])

    def _travel(self, at: Hashable, elements: Sequence[int]) -> list[Edge]:
        """As far as the edges lead on from `at`."""
        walk = []
        for u, v, *key in (self.names[element] for element in elements):
            if at not in (u, v):
                break
            walk.append((u, v, *key) if at == u else (v, u, *key))
            at = walk[-1][1]
        return walk


class Matchings(Edges):
    def __init__(self, graph: Graph, top_nodes: Iterable[Hashable]) -> None:
        super().__init__(graph)
        top = {self.nodes.number(node) for node in top_nodes}
        self._ends = [(u, v) if u in top else (v, u) for u, v in super().ends()]
        for edge, (u, v) in zip(self.names, self._ends, strict=True):
            if u not in top or v in top:
                raise ValueError(f"edge {edge!r} must have exactly one end among the top nodes")

    def ends(self) -> list[tuple[int, int]]:
        return self._ends


def renamed(found: Result[Any], show: Callable[[Any], R]) -> Result[R]:
    """A result with its solution, if it has one, put through `show`."""
    return found if found.solution is None else replace(found, solution=show(found.solution))
