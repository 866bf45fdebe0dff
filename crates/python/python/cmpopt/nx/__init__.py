"""The graph solvers on NetworkX's terms, with your own nodes and edges in questions and results.

A cut is a set of nodes. Other solutions are lists of edges `(u, v)`, or `(u, v, key)` in a
multigraph. Keywords are those of the function of the same name in `cmpopt`, and so are the oracles,
`Judge` included. A judge of arrays sees nodes and edges in the order in which the graph lists them.
"""

from cmpopt.nx.criteria import cuts, forests, matchings, optimize, paths, verify_search
from cmpopt.nx.hidden import hidden_graph, hidden_weights
from cmpopt.nx.networks import Route, matching, shortest_walk, spanning_forest
from cmpopt.nx.sides import (
    densest_bipartite_subgraph,
    densest_subgraph,
    max_cut,
    min_cut,
    percolate,
    reconstruct,
    sample_edges,
    sparsify,
    weighted_min_cut,
)

__all__ = [
    "Route", "cuts", "densest_bipartite_subgraph", "densest_subgraph", "forests", "hidden_graph",
    "hidden_weights", "matching", "matchings", "max_cut", "min_cut", "optimize", "paths",
    "percolate", "reconstruct", "sample_edges", "shortest_walk", "spanning_forest", "sparsify",
    "verify_search", "weighted_min_cut",
]  # fmt: skip
