"""Times the minimum cut of the graph on standard input, with two judges written in NumPy."""

import json
import sys
import time

import numpy as np
from numpy.typing import NDArray

import cmpopt
from cmpopt.oracles import Oracle

edges = np.loadtxt(sys.stdin, dtype=np.int64)
tails, heads = edges.T.copy()
n = int(edges.max()) + 1
adjacent = np.zeros((n, n), np.bool_)
adjacent[tails, heads] = adjacent[heads, tails] = True
degrees = adjacent.sum(axis=1)


def cut(side: list[int]) -> int:
    inside = np.zeros(n, np.bool_)
    inside[side] = True
    return int(np.count_nonzero(inside[tails] != inside[heads]))


def excess(a: NDArray[np.bool_], b: NDArray[np.bool_]) -> NDArray[np.float64]:
    """Each cut of `a` less that of `b`, from the rows of the vertices on which they differ."""
    question, vertex = np.divmod(np.flatnonzero(a != b), n)
    rows = np.packbits(adjacent[vertex], axis=1)
    inside = sum(
        np.bitwise_count(rows & np.packbits(side, axis=1)[question]).sum(axis=1, dtype=np.int64)
        for side in (a, b)
    )
    gains = np.where(a[question, vertex], 1, -1) * (degrees[vertex] - inside)
    return np.bincount(question, gains, len(a)).astype(np.float64)


def timed(judge: Oracle) -> dict[str, float]:
    start = time.perf_counter()
    found = cmpopt.min_cut(n, judge)
    return {"seconds": time.perf_counter() - start, "value": cut(list(found.solution or []))}


plain = timed(lambda a, b: cut(a) - cut(b))
print(json.dumps({"plain": plain, "masks": timed(cmpopt.batches.by_masks(excess, 64))}))
