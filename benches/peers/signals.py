"""Prints the longest time for which each kind of long call keeps a signal's handler waiting."""

import contextlib
import json
import signal
import sys
import time
from collections.abc import Callable

import numpy as np

import cmpopt
from cmpopt import families, generate, hidden_graph, hidden_weights, kernels, matroids

# Each call is stopped after this many seconds.
LIMIT = 2.5
PRIME = 1_125_899_906_842_597

rng = np.random.default_rng(0)
small = generate.graph("gnp:n=18,p=0.8,weights=1e6")
large = generate.graph("planted:n=1e6,degree=20,cut=5")
medium = generate.graph("gnp:n=50000,degree=16,weights=100")
assert medium.weights is not None
sparse_graph = hidden_graph(medium.vertices, medium.edges)
lengths = hidden_weights(medium.weights)
amounts = rng.integers(1, 999, (len(medium.edges), 6))
table = rng.integers(0, 999, (5000, 150))
row_costs = hidden_weights(table @ rng.integers(-99, 99, 150))
columns, column_weights = generate.vectors("columns:n=600,rank=200,bound=100")


def search(family: families.Family) -> object:
    return cmpopt.optimize(family, cmpopt.hidden_criteria(range(1, 7)), list("abcdef"))


CALLS: dict[str, Callable[[], object]] = {
    "min_cut": lambda: cmpopt.min_cut(large.vertices, hidden_graph(large.vertices, large.edges)),
    "sparsifier": lambda: cmpopt.min_cut(medium.vertices, sparse_graph, method="sparsifier"),
    "densest_subgraph": lambda: cmpopt.densest_subgraph(medium.vertices, sparse_graph),
    "max_cut": lambda: cmpopt.max_cut(medium.vertices, sparse_graph),
    "cone": lambda: cmpopt.weighted_min_cut(
        18, hidden_graph(18, small.edges, small.weights), method="cone"
    ),
    "matching": lambda: cmpopt.matching((50000, 50000), medium.edges, lengths, max_size=True),
    "assign": lambda: cmpopt.assign(2000, hidden_weights(rng.integers(0, 10**6, 2000**2))),
    "guided": lambda: cmpopt.choose(table, row_costs),
    "sieve": lambda: cmpopt.choose(table, row_costs, method="sieve"),
    "ellipsoid": lambda: cmpopt.choose(table, row_costs, method="ellipsoid"),
    "robust": lambda: cmpopt.choose(table, row_costs, method="robust"),
    "paths": lambda: search(families.paths(50000, medium.edges, 0, 9, amounts, undirected=True)),
    "forests": lambda: search(families.forests(50000, medium.edges, amounts)),
    "cuts": lambda: search(families.cuts(50000, medium.edges, amounts)),
    "subset_sum": lambda: cmpopt.subset_sum(400, hidden_weights(rng.integers(0, 10**6, 400))),
    "sumset": lambda: cmpopt.sumset((4000, 4000), hidden_weights(rng.integers(0, 999, 8000))),
    "sort_bases": lambda: cmpopt.sort_bases(columns.T, hidden_weights(column_weights)),
    "min_basis": lambda: cmpopt.min_basis(
        matroids.linear(columns.T), hidden_weights(column_weights)
    ),
    "smith_decomposition": lambda: kernels.smith_decomposition(rng.integers(-9, 9, (400, 400))),
    "invariant_factors": lambda: kernels.invariant_factors(rng.integers(-9, 9, (1200, 1200))),
    "null_space": lambda: kernels.null_space(rng.integers(-9, 9, (300, 500))),
    "cone_contains": lambda: kernels.cone_contains(rng.random((900, 300)), rng.random((9999, 300))),
    "determinants": lambda: kernels.determinants(rng.integers(0, PRIME, (64, 600, 600)), PRIME),
}


def longest_wait(call: Callable[[], object]) -> float:
    heard = [time.perf_counter()]

    def hear(*_: object) -> None:
        heard.append(time.perf_counter())
        if heard[-1] > heard[0] + LIMIT:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise TimeoutError

    signal.signal(signal.SIGALRM, hear)
    with contextlib.suppress(TimeoutError):
        signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
        call()
        signal.setitimer(signal.ITIMER_REAL, 0)
    return float(np.diff([*heard, time.perf_counter()]).max())


json.dump({name: longest_wait(call) for name, call in CALLS.items()}, sys.stdout)
