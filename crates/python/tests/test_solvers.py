import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import cmpopt
from cmpopt import hidden_graph, hidden_weights, matroids

seeds = pytest.mark.parametrize("seed", range(5))


def weighted(graph, seed, low=1):
    weights = np.random.default_rng(seed).integers(low, 20, graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights.tolist(), strict=True)), "weight")
    return np.array(graph.edges), weights


@seeds
def test_cuts(seed):
    graph = nx.planted_partition_graph(2, 15, 0.7, 0.02, seed=seed)
    edges, hidden = sorted(map(sorted, graph.edges)), hidden_graph(30, list(graph.edges))
    for method in ["flow", "sparsifier", "reconstruct"]:
        found = cmpopt.min_cut(30, hidden, method=method)
        assert nx.cut_size(graph, found.solution) == nx.edge_connectivity(graph)
    by_hand = cmpopt.min_cut(30, lambda a, b: nx.cut_size(graph, a) - nx.cut_size(graph, b))
    assert by_hand == cmpopt.min_cut(30, hidden)
    assert cmpopt.reconstruct(30, hidden).solution == edges
    assert cmpopt.percolate(range(30), 1.0, hidden).solution == edges
    assert cmpopt.sparsify(30, hidden).solution == [[u, v, 1] for u, v in edges]
    assert sum(edge in edges for edge in cmpopt.sample_edges(30, 9, hidden).solution) == 9
    densest = graph.subgraph(cmpopt.densest_subgraph(30, hidden).solution)
    assert densest.number_of_edges() / len(densest) >= len(edges) / 30
    parts = cmpopt.max_cut(30, hidden).solution
    assert 2 * sum(parts[u] != parts[v] for u, v in edges) >= len(edges)
    assert nx.cut_size(graph, *cmpopt.densest_bipartite_subgraph(30, hidden).solution) > 0


@seeds
def test_weighted_cuts(seed):
    graph = nx.connected_watts_strogatz_graph(9, 4, 0.5, seed=seed)
    edges, weights = weighted(graph, seed)
    for method in ["marginals", "subsets", "classes", "cone"]:
        oracle = hidden_weights(weights) if method == "subsets" else hidden_graph(9, edges, weights)
        found = cmpopt.weighted_min_cut(9, oracle, method=method, edges=edges, bound=20)
        assert nx.cut_size(graph, found.solution, weight="weight") == nx.stoer_wagner(graph)[0]


@seeds
def test_forests_and_walks(seed):
    graph = nx.connected_watts_strogatz_graph(40, 4, 0.5, seed=seed)
    edges, weights = weighted(graph, seed)
    hidden, least = hidden_weights(weights), nx.minimum_spanning_tree(graph).size("weight")
    tested = matroids.from_test(
        len(edges), lambda s: not s or nx.is_forest(nx.Graph(list(map(tuple, edges[s]))))
    )
    assert weights[cmpopt.spanning_forest(40, edges, hidden).solution].sum() == least
    for matroid in [matroids.graphic(40, edges), tested]:
        assert weights[cmpopt.min_basis(matroid, hidden).solution].sum() == least
    walk = cmpopt.shortest_walk(40, edges, 0, 39, hidden, undirected=True)
    assert weights[walk.solution].sum() == nx.dijkstra_path_length(graph, 0, 39)
    cycle = cmpopt.shortest_walk(2, [(0, 1), (1, 0)], 0, 1, hidden_weights([1, -2]))
    assert (cycle.solution, cycle.negative_cycle) == (None, [0, 1])


@seeds
def test_matchings(seed):
    costs = np.random.default_rng(seed).integers(-9, 30, (6, 6))
    hidden, cells = hidden_weights(costs), list(itertools.product(range(6), repeat=2))
    rows, columns = (matroids.partition(part, [1] * 6) for part in zip(*cells, strict=True))
    for found in [
        cmpopt.assign(6, hidden),
        cmpopt.assign(6, hidden, method="ellipsoid"),
        cmpopt.matching((6, 6), cells, hidden, max_size=True),
        cmpopt.intersect(rows, columns, hidden, max_size=True, each_size=True),
    ]:
        assert costs.ravel()[found.solution].sum() == costs[linear_sum_assignment(costs)].sum()


@seeds
def test_choice_and_certificate(seed):
    rng = np.random.default_rng(seed)
    points = rng.integers(0, 100, (300, 4))
    costs = points @ [3, -5, 1, 0]
    for method, table in [("guided", points), ("sieve", points / 2), ("ellipsoid", points)]:
        found = cmpopt.choose(table, hidden_weights(costs), method=method, higher=[1])
        assert costs[found.solution] == costs.min()
        assert cmpopt.verify(found.certificate, table) == found.solution
    with pytest.raises(ValueError):
        cmpopt.verify(found.certificate, points[::-1])


def test_sums():
    values = [0.1, 0.2, 7, -7.3]
    assert cmpopt.subset_sum(4, hidden_weights(values, 0.3)).solution == [0, 1]
    assert cmpopt.k_sum(4, 4, hidden_weights(values), equality_only=True).solution == [0, 1, 2, 3]
    assert cmpopt.subset_sum(3, lambda a, b: len(a) - (9 if b is None else len(b))).solution is None
    hidden = hidden_weights([1, 2, 2, 1])
    assert cmpopt.sumset((2, 2), hidden).solution == [[[0, 3]], [[0, 2], [1, 3]], [[1, 2]]]
    assert cmpopt.sort_sets(4, [[1, 2], [3], [0]], hidden).solution == [[3], [1, 2]]
    assert len(cmpopt.sort_bases([[1, 0, 1, 1], [0, 1, 1, 2]], hidden).solution) == 3
    assert cmpopt.min_basis(matroids.linear([[0, 1, 1, 2**80]]), hidden).solution == [3]
    assert cmpopt.min_basis(matroids.uniform(4, 2), hidden).solution == [0, 3]


@seeds
def test_rectangular_assignment_with_forbidden_cells(seed):
    rng = np.random.default_rng(seed)
    costs = rng.integers(-9, 20, (9, 6))
    is_forbidden = (rng.random(costs.shape) < 0.4) & ~np.eye(9, 6, dtype=bool)
    hidden = hidden_weights(costs.ravel())
    found = cmpopt.assign(9, hidden, columns=6, forbidden=np.argwhere(is_forbidden))
    best = linear_sum_assignment(np.where(is_forbidden, np.inf, costs))
    assert not is_forbidden.ravel()[found.solution].any()
    assert costs.ravel()[found.solution].sum() == costs[best].sum()
    with pytest.raises(ValueError, match="no cell"):
        cmpopt.assign(9, hidden, columns=6, forbidden=[(0, 6)])


def marginals(cost):
    return lambda a, a_minus, b, b_minus: cost(a) - cost(a_minus) - cost(b) + cost(b_minus)


@pytest.mark.parametrize("half", [4, 7, 12])
def test_marginals_minimise_a_hypergraphs_cut(half):
    groups = [set(range(half)), set(range(half, 2 * half))] * 2 + [{0, 2 * half - 1}]

    def split(side):
        return sum(0 < len(group & set(side)) < len(group) for group in groups)

    found = cmpopt.weighted_min_cut(2 * half, marginals(split))
    assert split(found.solution) == 1
    assert "symmetric submodular" in found.assumes


def test_balance_proves_a_cut_from_plain_comparisons():
    graph = nx.random_regular_graph(6, 40, seed=0)
    edges, weights = weighted(graph, 0)
    least = nx.stoer_wagner(graph)[0]

    def cut(side):
        return nx.cut_size(graph, side, weight="weight")

    for oracle in [hidden_graph(40, edges, weights), lambda a, b: cut(a) - cut(b)]:
        found = cmpopt.weighted_min_cut(40, oracle, method="balance", edges=edges, certify=True)
        assert (cut(found.solution), found.guarantee, found.ratio) == (least, "exact", 1)
        assert cmpopt.verify_cut(found.certificate, 40, edges) == (found.solution, 1)
    assert "listed edges" in found.assumes
    with pytest.raises(ValueError, match="about 40 vertices"):
        cmpopt.verify_cut(found.certificate, 41, edges)

    short = cmpopt.Judge(hidden_graph(40, edges, weights), budget=found.comparisons - 1)
    with pytest.raises(cmpopt.Stopped) as stopped:
        cmpopt.weighted_min_cut(40, short, method="balance", edges=edges)
    assert cut(stopped.value.best) <= stopped.value.ratio * least

    named = cmpopt.nx.weighted_min_cut(graph, lambda a, b: cut(a) - cut(b), method="balance")
    assert (cut(named.solution), named.ratio) == (least, 1)
    with pytest.raises(ValueError, match="rests on the graph's edges"):
        cmpopt.verify_cut(found.certificate)

    blind = cmpopt.weighted_min_cut(40, lambda a, b: cut(a) - cut(b), certify=True)
    assert (cut(blind.solution), blind.ratio) == (least, 1)
    assert "listed edges" not in blind.assumes and "discovery" in blind.phases
    assert cmpopt.verify_cut(blind.certificate) == (blind.solution, 1)
    named = cmpopt.nx.weighted_min_cut(graph.nodes, lambda a, b: cut(a) - cut(b))
    assert (cut(named.solution), named.ratio) == (least, 1)


def test_the_promise_of_a_graph_saves_questions():
    graph = nx.random_regular_graph(3, 60, seed=0)
    weighted(graph, 0)
    judge = marginals(lambda side: nx.cut_size(graph, side, weight="weight"))
    general, promised = (cmpopt.weighted_min_cut(60, judge, is_graph=on) for on in [False, True])
    for found in [general, promised]:
        assert nx.cut_size(graph, found.solution, weight="weight") == nx.stoer_wagner(graph)[0]
    assert "weighted graph" in promised.assumes
    assert promised.comparisons < general.comparisons
