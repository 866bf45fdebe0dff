import networkx as nx
import numpy as np
from scipy.optimize import nnls

from cmpopt import kernels

rng = np.random.default_rng(0)


def test_cut_values():
    graph, sides = nx.gnp_random_graph(70, 0.4, seed=1), rng.random((20, 70)) < 0.5
    expected = [nx.cut_size(graph, np.flatnonzero(side).tolist()) for side in sides]
    assert kernels.cut_values(list(graph.edges), sides).tolist() == expected


def test_cones():
    generators, points = rng.random((12, 4)) - 0.2, rng.random((200, 4)) - 0.3
    distances = np.array([nnls(generators.T, point)[1] for point in points])
    assert np.allclose(kernels.cone_distances(generators, points), distances)
    assert (kernels.cone_contains(generators, points) == (distances < 1e-12)).all()


def test_smith_forms():
    assert kernels.invariant_factors([[4, 0], [0, 6 * 10**5000]]) == [4, 6 * 10**5000]
    matrix = rng.integers(-9, 9, (5, 8))
    d, u, v = kernels.smith_decomposition(matrix)
    assert (u @ matrix.astype(object) @ v == d).all()
    basis = kernels.null_space(matrix)
    assert basis.shape == (3, 8) and not (matrix.astype(object) @ basis.T).any()


def test_determinants():
    stack = rng.integers(-5, 5, (30, 6, 6))
    expected = np.rint(np.linalg.det(stack)).astype(int) % 1_000_003
    assert (kernels.determinants(stack, 1_000_003) == expected).all()
    assert kernels.cauchy_binet([[1, 2, 3]], [1, 1, 1], [0, 1, 1], 3, 103).tolist() == [1, 13, 0]
