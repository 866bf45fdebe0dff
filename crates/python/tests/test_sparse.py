"""Sparse matrices, against SciPy's own algorithms."""

import networkx
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse import csgraph

import cmpopt
from cmpopt import kernels, matroids

FORMATS = [
    sparse.csr_array,
    sparse.csc_matrix,
    sparse.coo_array,
    sparse.lil_array,
    sparse.bsr_array,
]
N = 12


def made(seed):
    rng = np.random.default_rng(seed)
    ring = np.roll(np.eye(N, dtype=bool), 1, axis=1)
    return rng.integers(1, 30, (N, N)) * (ring | (rng.random((N, N)) < 0.25))


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("seed", range(6))
def test_each_stored_entry_is_an_edge(seed, kind):
    matrix = kind(made(seed))
    reference = sparse.csr_array(made(seed))
    judge, weights = cmpopt.hidden_weights(matrix), reference.data
    forest = cmpopt.spanning_forest(N, matrix, judge).solution
    assert weights[forest].sum() == csgraph.minimum_spanning_tree(reference).sum()
    for undirected in [False, True]:
        path = cmpopt.shortest_walk(N, matrix, 0, 7, judge, undirected=undirected).solution
        assert weights[path].sum() == csgraph.dijkstra(reference, not undirected, 0)[7]
    matched = cmpopt.matching((N, N), matrix, judge, max_size=True).solution
    least = made(seed)[csgraph.min_weight_full_bipartite_matching(reference)].sum()
    assert weights[matched].sum() == least
    family = cmpopt.families.matchings(N, matrix, weights[:, None], max_size=True)
    assert cmpopt.optimize(family, cmpopt.hidden_criteria([1]), ["cost"]).totals == [least]


@pytest.mark.parametrize("kind", FORMATS)
@pytest.mark.parametrize("seed", range(6))
def test_an_entry_and_its_mirror_image_are_one_edge_of_a_cut(seed, kind):
    weights = np.maximum(made(seed), made(seed).T)
    graph = networkx.from_numpy_array(weights)
    edges = sorted([u, v] for u, v in graph.edges if u != v)
    # The last has some edges below the diagonal alone, and some on both sides.
    for held in [weights, np.triu(weights), np.tril(weights), weights * (made(seed) > 0)]:
        assert cmpopt.reconstruct(N, cmpopt.hidden_graph(N, kind(held > 0))).solution == edges
        side = cmpopt.weighted_min_cut(N, cmpopt.hidden_graph(N, kind(held))).solution
        assert networkx.cut_size(graph, side, weight="weight") == networkx.stoer_wagner(graph)[0]


@pytest.mark.parametrize("seed", range(4))
def test_a_large_sparse_graph_loses_no_edge_below_the_diagonal(seed):
    rng = np.random.default_rng(seed)
    edges = np.unique(np.sort(rng.integers(0, 2000, (3000, 2))), axis=0)
    edges = edges[edges[:, 0] < edges[:, 1]]
    all_but_one = np.delete(edges, rng.integers(len(edges)), axis=0)
    for above, below in [(edges, edges), (all_but_one, edges), (edges, all_but_one)]:
        ends = np.concatenate([above, below[:, ::-1], [[7, 7]]])
        matrix = sparse.coo_array((np.ones(len(ends)), ends.T), shape=(2000, 2000))
        found = cmpopt.reconstruct(2000, cmpopt.hidden_graph(2000, matrix))
        assert found.solution == edges.tolist()


def test_matrices():
    dense = made(0)[:5]
    matrix = sparse.csr_array(dense.astype(float))
    assert kernels.invariant_factors(matrix) == kernels.invariant_factors(dense)
    assert not (dense @ kernels.null_space(matrix).T).any()
    assert kernels.cone_contains(matrix, matrix).all()
    judge = cmpopt.hidden_weights(range(N))
    [found, expected] = (cmpopt.min_basis(matroids.linear(own), judge) for own in (matrix, dense))
    assert found == expected
    costs = dense @ np.arange(N)
    assert cmpopt.choose(matrix, cmpopt.hidden_weights(costs)).solution == costs.argmin()


def test_cells_count_row_by_row_in_any_format():
    costs = cmpopt.hidden_weights(sparse.csc_array([[5, 1, 9], [2, 7, 8]]))
    assert cmpopt.assign(2, costs, columns=3).solution == [1, 3]


def test_entries_in_one_place_add_up():
    matrix = sparse.coo_array(([2, 2, 3, 9], ([0, 0, 1, 0], [1, 1, 2, 2])), shape=(3, 3))
    assert len(cmpopt.shortest_walk(3, matrix, 0, 2, cmpopt.hidden_weights(matrix)).solution) == 2
    assert cmpopt.weighted_min_cut(3, cmpopt.hidden_graph(3, matrix)).solution == [1]


def test_mistakes_are_named():
    for cause, vertices, dense in [
        ("row 1, column 0 differs", 2, [[0, 1], [2, 0]]),
        ("row 0, column 1 is nan", 2, [[0, np.nan], [np.nan, 0]]),
        ("at least zero", 2, [[0, -1], [-1, 0]]),
        ("no graph of 3 vertices", 3, [[0, 1], [1, 0]]),
    ]:
        with pytest.raises(ValueError, match=cause):
            cmpopt.hidden_graph(vertices, sparse.csr_array(np.array(dense)))
    with pytest.raises(ValueError, match="row 0, column 1 is 0.5"):
        kernels.null_space(sparse.csr_array([[0, 0.5]]))
