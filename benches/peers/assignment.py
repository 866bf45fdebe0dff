"""Times SciPy, which sees the weights, on an assignment or on a largest matching of least weight.

Reads {"side", "weights"}, with "edges" for a matching. Prints the size, the weight and the seconds.
"""

import json
import sys
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import min_weight_full_bipartite_matching

RUNS = 3


def least_time(work: Callable[[], Any]) -> float:
    return min(timeit.repeat(work, number=1, repeat=RUNS))


def assignment(side: int, weights: list[int]) -> dict[str, float]:
    costs = np.reshape(weights, (side, side)).astype(float)
    total = costs[linear_sum_assignment(costs)].sum()
    seconds = least_time(lambda: linear_sum_assignment(costs))
    return {"size": side, "weight": int(total), "seconds": seconds}


def matching(side: int, weights: list[int], edges: list[list[int]]) -> dict[str, float]:
    lightest: dict[tuple[int, int], int] = {}
    for (left, right), weight in zip(edges, weights, strict=True):
        lightest[left, right] = min(weight, lightest.get((left, right), weight))
    # SciPy matches every row, so each gets a spare column that costs more than a path can save.
    # It takes zero for no edge, so all costs are shifted above that.
    shift = 1 + max(map(abs, weights))
    spares = {(left, side + left): 2 * shift * side for left in range(side)}
    cells = {ends: weight + shift for ends, weight in lightest.items()} | spares
    costs = csr_array((list(cells.values()), np.transpose(list(cells))), dtype=float)
    pairs = zip(*min_weight_full_bipartite_matching(costs), strict=True)
    chosen = [lightest[pair] for pair in pairs if pair in lightest]
    seconds = least_time(lambda: min_weight_full_bipartite_matching(costs))
    return {"size": len(chosen), "weight": sum(chosen), "seconds": seconds}


task = json.load(sys.stdin)
json.dump(matching(**task) if "edges" in task else assignment(**task), sys.stdout)
