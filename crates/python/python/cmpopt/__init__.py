"""Combinatorial optimisation when one may only ask which of two solutions is better.

An oracle is a callable that gets two solutions as lists and returns a negative number when the
first costs less, zero for a tie and a positive number otherwise. `hidden_graph` and
`hidden_weights` make simulated oracles, which run without the interpreter's lock. `nx` has
the graph solvers on NetworkX's terms.
"""

from cmpopt import batches, families, generate, kernels, matroids, nx, read
from cmpopt._native import Stopped
from cmpopt.choices import Choice, choose, verify
from cmpopt.criteria import Best, Candidate, optimize, verify_search
from cmpopt.cuts import (
    BalancedCut,
    densest_bipartite_subgraph,
    densest_subgraph,
    max_cut,
    min_cut,
    percolate,
    reconstruct,
    sample_edges,
    sparsify,
    verify_cut,
    weighted_min_cut,
)
from cmpopt.networks import (
    Intersection,
    Walk,
    assign,
    intersect,
    matching,
    min_basis,
    shortest_walk,
    spanning_forest,
)
from cmpopt.oracles import Hidden, Judge, hidden_criteria, hidden_graph, hidden_weights
from cmpopt.results import Result
from cmpopt.sums import k_sum, sort_bases, sort_sets, subset_sum, sumset

__all__ = [
    "BalancedCut", "Best", "Candidate", "Choice", "Hidden", "Intersection", "Judge", "Result",
    "Stopped", "Walk",
    "assign", "batches", "choose", "densest_bipartite_subgraph", "densest_subgraph", "families",
    "generate", "hidden_criteria", "hidden_graph", "hidden_weights", "intersect", "k_sum",
    "kernels", "matching", "matroids", "max_cut", "min_basis", "min_cut", "nx", "optimize",
    "percolate", "read", "reconstruct", "sample_edges", "shortest_walk", "sort_bases", "sort_sets",
    "spanning_forest", "sparsify", "subset_sum", "sumset", "verify", "verify_cut", "verify_search",
    "weighted_min_cut",
]  # fmt: skip
