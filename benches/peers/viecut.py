"""Times VieCut's exact solver on one thread. It reads the vertex count and the edges as u32."""

import json
import signal
import sys
import time

import numpy as np
from chszlablib import Decomposition, Graph
from numpy.typing import NDArray


def solve(vertices: int, edges: NDArray[np.uint32], runs: int) -> tuple[int, float]:
    tails, heads = np.concatenate([edges, edges[:, ::-1]]).T
    starts = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=vertices))])
    graph = Graph.from_csr(starts, heads[np.argsort(tails, kind="stable")].astype(np.int32))
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        found = Decomposition.mincut(graph, algorithm="exact", threads=1)
        times.append(time.perf_counter() - start)
    return int(found.cut_value), min(times)


# On some graphs, such as hypercubes, it runs for many minutes.
signal.alarm(120)
numbers = np.frombuffer(sys.stdin.buffer.read(), np.uint32)
listed = numbers[1:].reshape(-1, 2)
value, seconds = solve(int(numbers[0]), listed, 3 if len(listed) < 10**6 else 1)
_, overhead = solve(3, np.array([[0, 1], [1, 2]], np.uint32), 3)
print(json.dumps({"value": value, "seconds": seconds, "overhead": overhead}))
