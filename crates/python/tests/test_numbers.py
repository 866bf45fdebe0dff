"""Floats of any span, numbers that are none, judges that do not fit, and printed results."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

import cmpopt
from cmpopt import families, kernels

EDGES = list(itertools.combinations(range(5), 2))


def wide(seed, *shape, power=300):
    rng = np.random.default_rng(seed)
    return rng.random(shape) * 10.0 ** rng.choice([-power, -40, 0, 0, 0, 40, power], shape)


def exact(numbers):
    return np.vectorize(lambda number: Fraction(str(number)))(numbers)


def cuts():
    sides = (side for size in (1, 2) for side in itertools.combinations(range(5), size))
    return {side: [(u in side) != (v in side) for u, v in EDGES] for side in sides}


@pytest.mark.parametrize("seed", range(10))
def test_floats_of_any_span_are_exact(seed):
    weights = wide(seed, 10)
    side = cmpopt.weighted_min_cut(5, cmpopt.hidden_graph(5, EDGES, weights)).solution
    assert tuple(side) == min(cuts(), key=lambda side: exact(weights)[cuts()[side]].sum())

    costs = wide(seed, 4, 4) - wide(seed + 99, 4, 4)
    cells = cmpopt.assign(4, cmpopt.hidden_weights(costs)).solution
    every = (exact(costs)[range(4), order].sum() for order in itertools.permutations(range(4)))
    assert exact(costs).ravel()[cells].sum() == min(every)


@pytest.mark.parametrize("seed", range(10))
def test_so_are_criteria(seed):
    table = wide(seed, 10, 2, power=90)
    costs = exact(table) @ [2, 3]
    judge = cmpopt.hidden_criteria([2, 3])
    side = cmpopt.optimize(families.cuts(5, EDGES, table), judge, ["a", "b"]).solution
    assert tuple(side) == min(cuts(), key=lambda side: costs[cuts()[side]].sum())
    path = cmpopt.optimize(families.paths(5, EDGES, 0, 4, table), judge, ["a", "b"]).solution
    stops = (way for size in range(4) for way in itertools.combinations([1, 2, 3], size))
    every = ([EDGES.index(step) for step in itertools.pairwise([0, *way, 4])] for way in stops)
    assert path == min(every, key=lambda arcs: costs[arcs].sum())


def test_a_wide_target_and_wide_weights_of_criteria():
    judge = cmpopt.hidden_weights([1e60, -1e60, 1e-60, 3], target=3)
    for equality_only in [False, True]:
        assert cmpopt.k_sum(4, 3, judge, equality_only=equality_only).solution == [0, 1, 3]
    rows = families.rows([[1, 5], [1, 4], [2, 0]])
    assert cmpopt.optimize(rows, cmpopt.hidden_criteria([1e30, 1e-30]), ["a", "b"]).solution == [1]


def test_large_integers_beside_a_float_are_not_rounded():
    judge = cmpopt.hidden_weights([2**53 + 1, 2**53, 0.5])
    assert cmpopt.min_basis(cmpopt.matroids.uniform(3, 2), judge).solution == [1, 2]


def test_a_nan_is_named_by_row_and_column():
    table = np.ones((4, 3))
    table[2, 1] = np.nan
    for call in [
        lambda: cmpopt.choose(table, max),
        lambda: cmpopt.hidden_weights(table),
        lambda: families.rows(table),
        lambda: kernels.cone_contains(np.eye(3), table),
    ]:
        with pytest.raises(ValueError, match="row 2, column 1 is nan"):
            call()


def test_a_simulated_judge_that_does_not_fit_is_refused():
    with pytest.raises(ValueError, match="unequal weight"):
        cmpopt.min_cut(5, cmpopt.hidden_graph(5, EDGES, range(10)))
    with pytest.raises(ValueError, match="unequal weight"):
        cmpopt.max_cut(5, cmpopt.hidden_graph(5, EDGES, wide(0, 10)))
    with pytest.raises(ValueError, match="needs cuts"):
        cmpopt.reconstruct(5, cmpopt.hidden_weights(range(5)))
    with pytest.raises(ValueError, match="needs sums"):
        cmpopt.spanning_forest(5, EDGES[:5], cmpopt.hidden_graph(5, EDGES))
    with pytest.raises(ValueError, match="against its direction"):
        cmpopt.optimize(families.rows([[1], [2]]), cmpopt.hidden_criteria([-1]), ["a"])
    assert len(cmpopt.min_cut(5, cmpopt.hidden_graph(5, EDGES, [2.5] * 10)).solution) == 1


def test_results_print_briefly():
    found = cmpopt.min_basis(cmpopt.matroids.uniform(2000, 2000), cmpopt.hidden_weights([1] * 2000))
    listed = "[0, 1, 2, 3, 4, 5, 6, 7, ... 2,000 in all]"
    assert repr(found) == f"Result(solution={listed}, comparisons=0, guarantee='exact', rounds=0)"
    assert str(found).splitlines()[::2] == [f"solution     {listed}", "guarantee    exact"]
    assert "certificate" not in repr(cmpopt.choose([[1], [2]], cmpopt.hidden_weights([1, 2])))


def test_a_mixed_list_of_points_is_never_rounded():
    judge = cmpopt.hidden_weights([1, 0])
    with pytest.raises(ValueError, match="row 0, column 0 is 9007199254740993"):
        cmpopt.choose([[2**53 + 1, 0.5], [2**53, 0.5]], judge)
    assert cmpopt.choose([[2**54, 0.5], [2**53, 0.5]], judge).solution == 1


def test_a_certificate_states_its_votes():
    judge = cmpopt.Judge(cmpopt.hidden_weights([1, 0]), error_rate=0.1)
    certificate = cmpopt.choose([[2], [1]], judge).certificate
    assert '"votes":{"error_rate":0.1,"confidence":0.999}' in certificate
    assert cmpopt.verify(certificate, [[2], [1]]) == 1
