"""The readers and the generators."""

import gzip
from decimal import Decimal

import networkx
import numpy as np
import pytest

import cmpopt
from cmpopt import generate, read


def stored(folder, text, name="input.csv"):
    (folder / name).write_text(text)
    return folder / name


def test_a_graph_keeps_its_names_and_exact_weights(tmp_path):
    path = tmp_path / "roads.csv.gz"
    path.write_bytes(gzip.compress(b"km;to;from\n0,1;b;a\n2,5;c;b\n"))
    graph = read.graph(path, ends=("from", "to"), weight="km", decimal_mark="comma", header=True)
    assert [[graph.labels[end] for end in edge] for edge in graph.edges] == [["a", "b"], ["b", "c"]]
    assert graph.weights.tolist() == [0.1, 2.5]
    assert repr(graph) == "<graph of 3 vertices and 2 weighted edges>"


def test_numbers_take_the_plainest_exact_form(tmp_path):
    assert read.values(stored(tmp_path, "30\n-4\n")).dtype == np.int64
    long = "0.12345678901234567890123"
    values = read.values(stored(tmp_path, f"{long}\n{long}1\n"))
    assert values.tolist() == [Decimal(long), Decimal(long + "1")]
    one = cmpopt.matroids.uniform(2, 1)
    assert cmpopt.min_basis(one, cmpopt.hidden_weights(values[::-1])).solution == [1]


def test_matrices_costs_and_tables(tmp_path):
    assert read.matrix(stored(tmp_path, f"{10**50} 0\n2 3\n")).tolist() == [[10**50, 0], [2, 3]]
    assert read.matrix(stored(tmp_path, "1/2 1/3\n"), scale_rows=True).tolist() == [[3, 2]]
    costs = read.costs(stored(tmp_path, ",wash,dry\nfirst,1,inf\nsecond,2,9\n"))
    assert (costs.rows, costs.columns) == (["first", "second"], ["wash", "dry"])
    judge = cmpopt.hidden_weights(costs.values)
    assert cmpopt.assign(2, judge, forbidden=costs.forbidden).solution == [0, 3]
    with pytest.warns(UserWarning, match="skipped"):
        table = read.table(stored(tmp_path, "name,a,b\nx,1,2.5\ny,,3\nz,4,5\n"), ["b", "a"])
    assert (table.rows, table.values.tolist()) == (["x", "z"], [[2.5, 1], [5, 4]])


def test_mistakes_are_named(tmp_path):
    with pytest.raises(FileNotFoundError):
        read.graph(tmp_path / "absent")
    with pytest.raises(ValueError, match="colour"):
        read.graph(stored(tmp_path, "0 1\n"), colour="red")
    with pytest.raises(ValueError, match="line 2"):
        read.values(stored(tmp_path, "1\nx\n3\n"))
    with pytest.raises(ValueError, match="nonesuch"):
        generate.graph("nonesuch:n=5")


def test_generators_are_seeded():
    spec = "planted:n=64,p=0.5,cut=3"
    graph = generate.graph(spec, 1)
    assert (graph.edges == generate.graph(spec, 1).edges).all()
    assert networkx.edge_connectivity(networkx.Graph(graph.edges.tolist())) == 3
    assert abs(generate.values("values:n=50,bound=7")).max() == 7
    points, costs = generate.vectors("boolean:n=50,dimension=6")
    assert costs[cmpopt.choose(points, cmpopt.hidden_weights(costs)).solution] == costs.min()
    assert generate.vectors("columns:n=9,rank=3,bound=5")[0].shape == (9, 3)
