"""The transcripts and certificates of each release keep opening, and give the same results.

Run as a script, with a release on the path, this stores that release's behaviour in the folder that
it is given.
"""

import dataclasses
import json
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import cmpopt
from cmpopt import families, kernels, matroids

RELEASES = sorted((Path(__file__).parents[3] / "tests" / "released").glob("*/python"))

MAY_CHANGE = ["comparisons", "rounds", "optimizer_calls", "certificate"]
ESTIMATES = ["guarantee", "probability", "runners_up", "doubted"]

EDGES = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)]
LENGTHS = [7, 12, 20, 3, 9, 14, 31]
MATRIX = [[1, 0, 1, 2], [0, 1, 1, 1]]


def graph():
    return cmpopt.hidden_graph(6, EDGES)


def lengths():
    return cmpopt.hidden_weights(LENGTHS)


def columns():
    return cmpopt.hidden_weights([4, -2, -1, 8])


def values():
    return cmpopt.hidden_weights([12, -7, 30, 5, 2], target=28)


def costs():
    return lambda a, b: sum(cell**3 % 17 for cell in a) - sum(cell**3 % 17 for cell in b)


def routes():
    return families.paths(2, [(0, 1)] * 3, 0, 1, [(20, 9), (30, 2), (55, 0)])


# Each solver's oracle, and a call whose optimum is unique up to a cut's two sides.
CALLS = {
    "min_cut": (graph, lambda j: cmpopt.min_cut(6, j, method="flow", proven=False, seed=1)),
    "weighted_min_cut": (
        lambda: cmpopt.hidden_graph(6, EDGES, LENGTHS),
        lambda j: cmpopt.weighted_min_cut(6, j),
    ),
    "subsets": (lengths, lambda j: cmpopt.weighted_min_cut(6, j, method="subsets", edges=EDGES)),
    "reconstruct": (graph, lambda j: cmpopt.reconstruct(6, j)),
    "sample_edges": (graph, lambda j: cmpopt.sample_edges(6, 9, j)),
    "percolate": (graph, lambda j: cmpopt.percolate([0, 0, 1, 2, None, 2], 1.0, j)),
    "sparsify": (graph, lambda j: cmpopt.sparsify(6, j, epsilon=0.5)),
    "densest_subgraph": (graph, lambda j: cmpopt.densest_subgraph(6, j)),
    "densest_bipartite_subgraph": (
        lambda: cmpopt.hidden_graph(6, EDGES[:2]),
        lambda j: cmpopt.densest_bipartite_subgraph(6, j),
    ),
    "max_cut": (
        lambda: cmpopt.hidden_graph(4, [(0, 1), (1, 2), (2, 3)]),
        lambda j: cmpopt.max_cut(4, j),
    ),
    "spanning_forest": (lengths, lambda j: cmpopt.spanning_forest(6, np.array(EDGES), j)),
    "shortest_walk": (lengths, lambda j: cmpopt.shortest_walk(6, EDGES, 5, 0, j, undirected=True)),
    "no_walk": (lengths, lambda j: cmpopt.shortest_walk(6, EDGES, 5, 0, j)),
    "matching": (lengths, lambda j: cmpopt.matching((6, 6), EDGES, j, max_size=True)),
    "min_basis": (columns, lambda j: cmpopt.min_basis(matroids.linear(MATRIX), j)),
    "graphic_basis": (lengths, lambda j: cmpopt.min_basis(matroids.graphic(6, EDGES), j)),
    "tested_basis": (
        columns,
        lambda j: cmpopt.min_basis(matroids.from_test(4, lambda members: len(members) < 3), j),
    ),
    "intersect": (
        columns,
        lambda j: cmpopt.intersect(
            matroids.uniform(4, 2), matroids.partition([0, 0, 1, 1], [1, 1]), j, each_size=True
        ),
    ),
    "assign": (costs, lambda j: cmpopt.assign(3, j, method="ellipsoid")),
    "choose": (columns, lambda j: cmpopt.choose(np.eye(4, dtype=int), j, lower=[0], higher=[1])),
    "subset_sum": (values, lambda j: cmpopt.subset_sum(5, j, method="paper")),
    "k_sum": (values, lambda j: cmpopt.k_sum(5, 3, j, equality_only=True)),
    "sumset": (values, lambda j: cmpopt.sumset((3, 2), j)),
    "sort_bases": (columns, lambda j: cmpopt.sort_bases(MATRIX, j)),
    "sort_sets": (columns, lambda j: cmpopt.sort_sets(4, [[0], [1, 2], [3]], j)),
    # Since c782554.
    "optimize": (
        lambda: cmpopt.hidden_criteria([1, 4]),
        lambda j: cmpopt.optimize(routes(), j, ["minutes", "toll"]),
    ),
    "robust": (columns, lambda j: cmpopt.choose(np.eye(4, dtype=int), j, method="robust")),
    # Since 3ccc362.
    "balance": (
        lambda: cmpopt.hidden_graph(6, EDGES, LENGTHS),
        lambda j: cmpopt.weighted_min_cut(6, j, method="balance", edges=EDGES, certify=True),
    ),
}


def solve(name, transcript):
    oracle, call = CALLS[name]
    fields = dataclasses.asdict(call(cmpopt.Judge(oracle(), transcript=transcript, name="guard")))
    # JSON has no tuples.
    if "trade_offs" in fields:
        fields["trade_offs"] = [list(pair) for pair in fields["trade_offs"]]
    if "runners_up" in fields:
        fields["runners_up"] = [list(pair) for pair in fields["runners_up"]]
    return fields


def stored(release, name):
    return json.loads((release / name).read_text())


def test_there_is_a_release_to_keep():
    assert RELEASES


@pytest.mark.parametrize(
    "release, name", [(each, name) for each in RELEASES for name in stored(each, "results.json")]
)
def test_calls_go_on_from_released_transcripts(release, name, tmp_path):
    released = stored(release, "results.json")[name]
    path = Path(shutil.copy(release / f"{name}.jsonl", tmp_path))
    found = solve(name, path)
    assert path.read_text().startswith((release / path.name).read_text())
    if name in ["min_cut", "weighted_min_cut", "subsets", "balance"]:
        assert found["solution"] in ([0, 1, 2], [3, 4, 5])
        found["solution"] = released["solution"]
    may_change = MAY_CHANGE + (ESTIMATES if name == "robust" else [])
    for key, value in released.items():
        assert type(found[key]) is type(value), key
        assert found[key] == value or key in may_change, key


@pytest.mark.parametrize("release", RELEASES)
def test_a_released_certificate_verifies(release):
    choice = stored(release, "results.json")["choose"]
    assert cmpopt.verify(choice["certificate"], np.eye(4, dtype=int)) == choice["solution"]


def test_a_released_certificate_of_criteria_verifies():
    best = stored(RELEASES[0].parents[1] / "c782554/python", "results.json")["optimize"]
    assert cmpopt.verify_search(best["certificate"], routes()) == (best["solution"], 0)


def test_a_released_certificate_of_a_cut_verifies():
    cut = stored(RELEASES[0].parents[1] / "3ccc362/python", "results.json")["balance"]
    assert cmpopt.verify_cut(cut["certificate"], 6, EDGES) == (cut["solution"], 1)


def test_a_stopped_run_and_the_kernels_keep_their_shapes():
    with pytest.raises(cmpopt.Stopped) as stopped:
        cmpopt.assign(3, cmpopt.Judge(costs(), 1))
    assert (stopped.value.cause, stopped.value.comparisons) == ("budget", 1)
    assert len(stopped.value.best) == 3
    assert isinstance(graph(), cmpopt.Hidden)
    assert isinstance(matroids.uniform(2, 1), matroids.Matroid)
    for found, dtype, expected in [
        (kernels.cut_values(EDGES, [[1, 1, 1, 0, 0, 0]]), np.int64, [1]),
        (kernels.cone_contains([[1, 0]], [[2, 0], [0, 1]]), np.bool_, [True, False]),
        (kernels.cone_distances([[1, 0]], [[0, 2]]).round(6), np.float64, [2]),
        (kernels.determinants([[[2, 1], [1, 4]]], 5), np.int64, [2]),
        (kernels.cauchy_binet([[1, 1]], [1, 1], [0, 1], 2, 5), np.int64, [1, 1]),
        (abs(kernels.null_space([[2, 4]])), object, [[2, 1]]),
        (kernels.smith_decomposition([[2, 4]])[0], object, [[2, 0]]),
    ]:
        assert found.dtype == dtype and found.tolist() == expected
    assert kernels.invariant_factors([[2, 0], [0, 3]]) == [1, 6]


if __name__ == "__main__":
    folder = Path(sys.argv[1], "python")
    folder.mkdir()
    results = {name: solve(name, folder / f"{name}.jsonl") for name in CALLS}
    lines = (f"{json.dumps(key)}: {json.dumps(entry)}" for key, entry in results.items())
    (folder / "results.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
