"""Times the minimum cut of a generated graph that is passed from NumPy and from SciPy.

Takes the specification and the number of runs. Prints each way's least seconds and its cut.
"""

import json
import sys
import time
from typing import Any

import numpy as np
from scipy import sparse

import cmpopt

graph = cmpopt.generate.graph(sys.argv[1])
n = graph.vertices
tails, heads = graph.edges.T
listed = sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(n, n))


def timed(edges: Any) -> dict[str, float]:
    times = []
    for _ in range(int(sys.argv[2])):
        start = time.perf_counter()
        found = cmpopt.min_cut(n, cmpopt.hidden_graph(n, edges))
        times.append(time.perf_counter() - start)
    inside = np.isin(np.arange(n), found.solution or [])
    return {"seconds": min(times), "value": int(np.count_nonzero(inside[tails] != inside[heads]))}


json.dump({"NumPy": timed(graph.edges), "SciPy": timed(listed + listed.T)}, sys.stdout)
