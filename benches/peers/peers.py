"""SciPy, lap and HiGHS. Usage: peers.py ENGINE TASK RUNS, with the protocol of races.toml."""

import sys
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from time import perf_counter

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]
# One run gives its seconds and its answer.
Run = Callable[[], tuple[float, list[int]]]


def assign(numbers: Numbers, engine: str) -> Run:
    side = numbers[0]
    costs = numbers[1:].reshape(side, side).astype(float)
    if engine == "lap":
        from lap import lapjv

        solve = partial(lapjv, costs, return_cost=False)
    else:
        from scipy.optimize import linear_sum_assignment

        solve = partial(linear_sum_assignment, costs)

    def run() -> tuple[float, list[int]]:
        start = perf_counter()
        found = solve()
        seconds = perf_counter() - start
        columns = found[0 if engine == "lap" else 1]
        return seconds, [int(costs[np.arange(side), columns].sum())]

    return run


def matching(numbers: Numbers, engine: str) -> Run:
    from scipy.optimize import linear_sum_assignment
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    side = int(numbers[0])
    edges = sorted(numbers[2:].reshape(-1, 3).tolist(), reverse=True)
    lightest = {(left, right): weight for left, right, weight in edges}
    # SciPy matches every row, so each gets a spare column that costs more than a path can save.
    # It takes zero for no edge, so all costs are shifted above that.
    shift = 1 + max(map(abs, lightest.values()))
    spares = {(left, side + left): 2 * shift * side for left in range(side)}
    cells = {ends: weight + shift for ends, weight in lightest.items()}
    is_complete = len(cells) == side * side
    if not is_complete:
        cells |= spares
    costs = csr_array((list(cells.values()), np.transpose(list(cells))), dtype=float)
    solve = partial(min_weight_full_bipartite_matching, costs)
    if is_complete:
        solve = partial(linear_sum_assignment, costs.toarray())

    def run() -> tuple[float, list[int]]:
        start = perf_counter()
        found = solve()
        seconds = perf_counter() - start
        chosen = [lightest[pair] for pair in zip(*found, strict=True) if pair in lightest]
        return seconds, [len(chosen), sum(chosen)]

    return run


def cone(numbers: Numbers, engine: str) -> Run:
    """One model, re-solved from its last basis for each point. Only the solves are timed."""
    import highspy

    dimension = int(numbers[0])
    rows = np.arange(dimension, dtype=np.int32)
    steps = []
    at = 2
    for _ in range(numbers[1]):
        extends, count = numbers[at : at + 2]
        vectors = numbers[at + 2 : at + 2 + count * dimension].reshape(count, dimension)
        steps += [(extends, vector) for vector in vectors.astype(float)]
        at += 2 + count * dimension

    def run() -> tuple[float, list[int]]:
        solver = highspy.Highs()
        for option, value in [("output_flag", False), ("presolve", "off"), ("threads", 1)]:
            solver.setOptionValue(option, value)
        for _ in rows:
            solver.addRow(0, 0, 0, [], [])
        seconds = 0.0
        verdicts = []
        for extends, vector in steps:
            if extends:
                solver.addCol(0, 0, highspy.kHighsInf, dimension, rows, vector)
                continue
            solver.changeRowsBounds(dimension, rows, vector, vector)
            start = perf_counter()
            solver.run()
            seconds += perf_counter() - start
            is_solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
            verdicts.append(int(is_solved or not vector.any()))
        return seconds, verdicts

    return run


def main(engine: str, task: str, runs: str = "0") -> None:
    if task == "version":
        print(version(engine))
        return
    tasks = {"assign": assign, "matching": matching, "intersect": matching, "cone": cone}
    run = tasks[task](np.array(sys.stdin.read().split(), np.int64), engine)
    for _ in range(int(runs)):
        seconds, answer = run()
        print(f"time={seconds} answer={','.join(map(str, answer))}", flush=True)


main(*sys.argv[1:])
