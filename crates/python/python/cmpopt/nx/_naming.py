"""The user's nodes and edges, and the numbers that solvers know them by."""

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
        if judge.transcript is not None:
            # The same numbers may stand for other names in another run.
            judge = replace(judge, name=judge.name + repr(self.names))
        try:
            return solver(replace(judge, oracle=self._translated(judge.oracle, show or self.show)))
        except Stopped as stopped:
            if stopped.best is not None:
                stopped.best = (show_best or self.show)(stopped.best)
            raise

    def _translated(self, source: Any, show: Callable[[Any], Any]) -> Any:
        if isinstance(source, Hidden):
            return self.numbered(source)
        if isinstance(source, Batched) and source._form == "lists":
            call = source._call
            return replace(source, _call=lambda batch: call([(*map(show, q),) for q in batch]))
        return (lambda *sides: source(*map(show, sides))) if callable(source) else source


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
        return oracles.hidden_graph(len(self), self.ends(hidden.edges), hidden.weights)


class Edges(Naming):
    def __init__(self, graph: Graph) -> None:
        self.names = edges_of(graph)
        self.nodes = Nodes(graph)
        self.is_directed = graph.is_directed()

    def ends(self) -> list[tuple[int, int]]:
        return self.nodes.ends(self.names)

    def numbered(self, hidden: Hidden) -> oracles.Hidden:
        if hidden.judges_cuts:
            raise ValueError("this solver needs a simulated judge of sums, from nx.hidden_weights")
        return oracles.hidden_weights(hidden.weights_of(self.names))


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
