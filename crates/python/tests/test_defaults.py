"""With no options, a call solves the problem that its arguments pose, or refuses."""

import pickle

import networkx
import numpy as np
import pandas
import pytest
from scipy import sparse

import cmpopt
from cmpopt import kernels, matroids, nx

EDGES = [(0, 1), (1, 2), (1, 3), (2, 3)]
WEIGHTS = [100, 1, 1, 100]


def cut(side):
    return sum(w for (u, v), w in zip(EDGES, WEIGHTS, strict=True) if (u in side) != (v in side))


def weighted_graph():
    return networkx.Graph([(*e, {"weight": w}) for e, w in zip(EDGES, WEIGHTS, strict=True)])


def test_a_graphs_weights_count_in_its_cuts():
    graph = weighted_graph()
    assert cut(nx.min_cut(graph, nx.hidden_graph(graph)).solution) == 2
    assert nx.min_cut(graph, nx.hidden_graph(graph, weight=None)).solution == {0}
    assert len(nx.reconstruct(graph, nx.hidden_graph(graph)).solution) == 4
    for solver in [nx.max_cut, nx.densest_subgraph, nx.sparsify]:
        with pytest.raises(ValueError, match="weight=None"):
            solver(graph, nx.hidden_graph(graph))


def test_a_cut_of_one_way_arcs_is_refused():
    with pytest.raises(ValueError, match="one-way"):
        nx.min_cut(networkx.cycle_graph(4, networkx.DiGraph), lambda a, b: len(a) - len(b))


def test_a_judge_that_would_ignore_two_sets_is_asked_plain_comparisons():
    def judge(*sides):
        return cut(sides[0]) - cut(sides[1])

    found = cmpopt.weighted_min_cut(4, judge, edges=EDGES)
    assert (cut(found.solution), found.ratio) == (2, 1)
    assert cut(nx.weighted_min_cut(weighted_graph(), judge).solution) == 2
    assert cut(cmpopt.weighted_min_cut(4, judge).solution) == 2
    found = cmpopt.weighted_min_cut(4, lambda a, x, b, y: cut(a) - cut(x) - cut(b) + cut(y))
    assert cut(found.solution) == 2


def test_a_column_that_is_called_a_number_goes_by_its_name():
    frame = pandas.DataFrame({1: [1, 2], 0: [2, 1]})
    found = cmpopt.choose(frame, cmpopt.hidden_weights([2, 1]), lower=[0], higher=[1])
    assert (found.solution, found.comparisons) == (1, 0)
    with pytest.raises(ValueError, match="must name"):
        cmpopt.choose(frame.rename(columns={0: 7}), cmpopt.hidden_weights([2, 1]), lower=[0])


def test_elements_count_as_an_unsorted_matrix_stores_them():
    roads = sparse.csr_array(([7, 4, 1], [2, 1, 2], [0, 2, 3, 3]), shape=(3, 3))
    tree = cmpopt.spanning_forest(3, roads, cmpopt.hidden_weights(roads))
    assert roads.data[tree.solution].sum() == 5
    assert roads.indices.tolist() == [2, 1, 2]
    with pytest.raises(ValueError, match="another order"):
        cmpopt.spanning_forest(3, roads, cmpopt.hidden_weights(roads.sorted_indices()))
    twice = sparse.csr_array(([7, 4], [1, 1], [0, 2, 2]), shape=(2, 2))
    with pytest.raises(ValueError, match="sum_duplicates"):
        cmpopt.hidden_weights(twice)


def test_an_infinite_cost_forbids_its_cell():
    costs = np.array([[np.inf, 5.5], [7, 1]])
    judge = pickle.loads(pickle.dumps(cmpopt.hidden_weights(costs)))
    assert cmpopt.assign(2, judge).solution == [1, 2]
    assert cmpopt.assign(2, judge, forbidden=[(0, 0)]).solution == [1, 2]
    negated = cmpopt.hidden_weights(-costs)
    assert cmpopt.assign(2, negated, forbidden=[(0, 0)]).solution == [1, 2]
    for call in [
        lambda: cmpopt.assign(2, negated),
        lambda: cmpopt.spanning_forest(4, EDGES, judge),
    ]:
        with pytest.raises(ValueError, match="finite"):
            call()


def test_whole_floats_are_integers():
    assert kernels.invariant_factors(np.array([[2.0, 0], [0, 3]])) == [1, 6]
    assert cmpopt.min_basis(matroids.linear(np.eye(2)), lambda a, b: 0).solution == [0, 1]
    for entry in [0.5, np.nan, 1e300]:
        with pytest.raises(ValueError, match="row 0, column 1"):
            kernels.invariant_factors([[1, entry]])


def test_a_broken_judge_is_caught(tmp_path):
    with pytest.raises(cmpopt.Stopped, match="sides swapped"):
        cmpopt.spanning_forest(4, EDGES, lambda a, b: -1)
    assert cmpopt.spanning_forest(4, EDGES, cmpopt.Judge(lambda a, b: -1, checks=0)).checks == 0

    def run(sign, **options):
        judge = cmpopt.Judge(
            lambda a, b: sign * (sum(a) - sum(b)), transcript=tmp_path / "t", **options
        )
        return cmpopt.spanning_forest(4, EDGES, judge)

    first = run(1)
    assert first.checks == first.comparisons > 0
    with pytest.raises(cmpopt.Stopped, match="another judge"):
        run(-1)
    assert run(-1, budget=0).solution == first.solution


def test_a_callable_may_prefer_a_compromise():
    flats = np.array([[500, 20], [900, 12], [1200, 1]])
    found = cmpopt.choose(flats, lambda a, b: abs(a[0] - 1) - abs(b[0] - 1), lower=[0, 1])
    assert found.solution == 1 and found.assumes == ["steady", "known signs"]
    with pytest.raises(ValueError, match="guided"):
        cmpopt.verify(found.certificate, flats)
    assert cmpopt.choose(flats, cmpopt.hidden_weights([1, 2, 3])).guarantee == "exact"


def test_a_callable_is_taken_to_use_a_graphs_weights():
    graph = weighted_graph()

    def judge(a, b):
        return cut(a) - cut(b)

    assert cut(nx.min_cut(graph, judge).solution) == 2
    with pytest.raises(ValueError, match="graph.nodes"):
        nx.max_cut(graph, judge)


def test_a_file_is_read_as_the_command_reads_it(tmp_path):
    def graph(text, **options):
        (tmp_path / "g").write_text(text)
        found = cmpopt.read.graph(tmp_path / "g", **options)
        return found.edges.tolist(), None if found.weights is None else found.weights.tolist()

    with pytest.warns(UserWarning, match="counts once"):
        assert graph("u,v,capacity\na,b,3\nb,a,3\n", cut=True) == ([[0, 1]], [3])
    assert graph("% sym positive\n1 2\n2 1\n") == ([[0, 1], [1, 0]], [1, 1])
    assert graph("u,v,km,min\na,b,1,2\n", unweighted=True) == ([[0, 1]], None)
    for text, options in [("u,v,km,min\na,b,1,2\n", {}), ("a b inf\nb c 1\n", {"cut": True})]:
        with pytest.raises(ValueError, match="--weight|infinite"):
            graph(text, **options)
