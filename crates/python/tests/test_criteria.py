import csv
import itertools
import json
import os
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import highspy
import networkx as nx
import numpy as np
import pytest

import cmpopt
from cmpopt import families
from cmpopt.highs import Model, read_table

ROOT = Path(__file__).parents[3]
MODELS = ROOT.parent / "shared/data/criteria"
PLANTS = ROOT / "examples/optimizers/plants.lp", ROOT / "examples/optimizers/plants.csv"
NAMES = ["a", "b", "c"]
TABLE = np.random.default_rng(0).integers(1, 100, (30, 3))


def five_of_thirty(weights):
    costs = [sum(w * int(x) for w, x in zip(weights, row, strict=True)) for row in TABLE]
    chosen = sorted(sorted(range(30), key=costs.__getitem__)[:5])
    return chosen, TABLE[chosen].sum(0), f"from {chosen[0]}"


def test_a_callable_is_searched_and_its_certificate_checked():
    def judge(a, b):
        assert len(a) == 5 and a.label == f"from {a[0]}" and a.totals == list(TABLE[a].sum(0))
        return np.dot([3, -2, 7], np.subtract(a.totals, b.totals))

    found = cmpopt.optimize(five_of_thirty, judge, NAMES, either=["b"], method="guided")
    assert (found.solution, found.guarantee) == (five_of_thirty([3, -2, 7])[0], "exact")
    low, high = found.trade_offs["c", "a"]
    assert low <= 7 / 3 <= high and found.comparisons <= 20
    assert cmpopt.verify_search(found.certificate, five_of_thirty) == (found.solution, 0)
    with pytest.raises(ValueError, match="checksum"):
        cmpopt.verify_search(found.certificate.replace("from", "to"), five_of_thirty)


def test_an_early_stop_has_a_leader_and_a_transcript_goes_on(tmp_path):
    hidden = cmpopt.hidden_criteria([1, 0.5, 2])
    judge = cmpopt.Judge(hidden, budget=2, transcript=tmp_path / "answers")
    gaps = []
    while True:
        try:
            found = cmpopt.optimize(five_of_thirty, judge, NAMES)
            break
        except cmpopt.Stopped as stopped:
            assert stopped.leader.solution == stopped.best
            gaps.append(stopped.leader.gap)
    assert gaps[0] > gaps[-1] > 0 and found == cmpopt.optimize(five_of_thirty, hidden, NAMES)


def test_faults_of_an_optimiser_are_named():
    hidden = cmpopt.hidden_criteria([1, 1, 1])
    with pytest.raises(ZeroDivisionError):
        cmpopt.optimize(lambda _: 1 / 0, hidden, NAMES)
    with pytest.raises(ValueError, match="total nan"):
        cmpopt.optimize(lambda _: ([], [float("nan")] * 3), hidden, NAMES)
    with pytest.raises(cmpopt.Stopped, match="contradicts itself"):
        cmpopt.optimize(lambda w: five_of_thirty([-x for x in w]), hidden, NAMES)
    with pytest.raises(ValueError, match="hidden_criteria"):
        cmpopt.optimize(five_of_thirty, cmpopt.hidden_weights([1, 2, 3]), NAMES)
    assert cmpopt.optimize(lambda _: None, hidden, NAMES).solution is None
    thirds = cmpopt.optimize(lambda _: ([1], [Fraction(1, 3), 0.1, 2]), hidden, NAMES)
    assert thirds.totals == [1 / 3, 0.1, 2]


def test_known_families_agree_with_networkx():
    edges = list(itertools.combinations(range(12), 2))
    table = np.random.default_rng(1).integers(1, 1000, (len(edges), 3)) / 8
    costs = table @ [2, 5, 3]
    graph = nx.Graph((u, v, {"weight": cost}) for (u, v), cost in zip(edges, costs, strict=True))
    for family, least in [
        (families.rows(table), costs.min()),
        (families.forests(12, edges, table), nx.minimum_spanning_tree(graph).size("weight")),
        (families.cuts(12, edges, table), nx.stoer_wagner(graph)[0]),
        (
            families.paths(12, edges, 11, 0, table, undirected=True),
            nx.dijkstra_path_length(graph, 11, 0),
        ),
    ]:
        found = cmpopt.optimize(family, cmpopt.hidden_criteria([2, 5, 3]), NAMES)
        assert np.dot(found.totals, [2, 5, 3]) == least
        assert cmpopt.verify_search(found.certificate, family)[0] == found.solution


def least_cost(path, costs):
    """By HiGHS alone, which is shown the true costs."""
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(path))
    own = np.array(solver.getLp().col_cost_)
    solver.changeColsCost(len(own), np.arange(len(own), dtype=np.int32), costs(own))
    solver.run()
    return solver.getInfo().objective_function_value


@pytest.mark.skipif(not MODELS.exists(), reason="needs the public data in ../shared")
@pytest.mark.parametrize("name", ["p0033", "lseu", "p0201"])
def test_integer_programs_agree_with_highs_on_the_true_weights(name):
    path = MODELS / f"{name}.mps"
    rng = np.random.default_rng(5)
    seeded = rng.integers(1, 200, (3, len(Model(path, {}, objective="own").variables)))
    model = Model(path, dict(zip(NAMES, seeded, strict=True)), objective="own")
    weights = rng.integers(1, 100, 4)
    found = cmpopt.optimize(model, cmpopt.hidden_criteria(weights), model.criteria)
    least = least_cost(path, lambda own: weights @ np.vstack([own, seeded]))
    assert np.dot(found.totals, weights) == round(least)
    assert found.gap <= 3e-6 and found.comparisons <= 20


def test_the_example_serves_a_mixed_model_to_the_command(tmp_path):
    serve = f"{sys.executable} {ROOT}/examples/optimizers/model.py {PLANTS[0]} {PLANTS[1]} "

    def run(*words, criteria="carbon,objective,land"):
        line = [os.environ["CMPOPT_BINARY"], *words, "--json", "--optimizer-cmd", serve + criteria]
        return subprocess.run(line, capture_output=True, text=True, cwd=tmp_path, check=False)

    search = ["optimize", "--criteria", "carbon,objective,land", "--optimizer-tolerance", "1e-6"]
    search += ["--weights", "carbon=20,objective=1,land=3"]
    found = json.loads(run(*search, "--certificate", "proof").stdout)
    table = read_table(PLANTS[1])
    variables = Model(PLANTS[0], table).variables
    carbon, land = (np.array([float(table[c].get(v, 0)) for v in variables]) for c in table)
    least = least_cost(PLANTS[0], lambda own: own + 20 * carbon + 3 * land)
    assert found["value"] == pytest.approx(least) and "gas=" in found["label"]
    assert json.loads(run("verify", "proof").stdout)["valid"]
    assert "must be among" in run(*search, criteria="carbon,objective,water").stderr


def test_bad_models_and_tables_are_refused(tmp_path):
    for table, cause in [
        ({"a": {"oil": 1}}, "no variable 'oil'"),
        ({"a": {"gas": "much"}}, "'a' of 'gas'"),
        ({"a": [1, 2]}, "needs 8 amounts"),
    ]:
        with pytest.raises(ValueError, match=cause):
            Model(PLANTS[0], table)
    with pytest.raises(ValueError, match="cannot read"):
        Model(tmp_path / "absent.mps", {})
    with open(tmp_path / "twice.csv", "w") as file:
        csv.writer(file).writerows([["variable", "a"], ["gas", 1], ["gas", 2]])
    with pytest.raises(ValueError, match="'gas' needs one row"):
        read_table(tmp_path / "twice.csv")


def test_a_model_keeps_its_order_sense_and_constant_beside_a_huge_penalty(tmp_path):
    path = tmp_path / "model.lp"
    path.write_text(
        "Maximize\n o: - 3 y - 2 x - 2.5 z - 1e13 slack + 1000\n"
        "Subject To\n c: x + y + z + slack >= 10\nGeneral\n x y z\nEnd\n"
    )
    model = Model(path, {"noise": {"x": 1}}, objective="profit")
    found = cmpopt.optimize(model, cmpopt.hidden_criteria([-10, 1]), model.criteria)
    assert (found.totals, found.label) == ([980, 10], "x=10")
    with pytest.raises(ValueError, match="in this order"):
        cmpopt.optimize(model, cmpopt.hidden_criteria([1, -10]), ["noise", "profit"])


def test_a_models_table_is_read_as_the_command_reads_one(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("Plants\nvariable;cost;new\n007;1.200,5 €;yes\n;;\ngas;3 €;no\n")
    with pytest.warns(UserWarning):
        table = read_table(path)
    assert table == {"cost": {"007": "1200.5", "gas": "3"}, "new": {"007": "1", "gas": "0"}}


def test_the_model_server_keeps_its_replies_apart_from_what_highs_prints():
    noisy = (
        "import os, runpy, sys, highspy; run = highspy.Highs.run\n"
        "highspy.Highs.run = lambda self: (os.write(1, b'chatter\\n'), run(self))[1]\n"
        "runpy.run_path(sys.argv.pop(1), run_name='__main__')"
    )
    command = [sys.executable, "-c", noisy, ROOT / "examples/optimizers/model.py", *PLANTS, "land"]
    done = subprocess.run(command, input='{"weights":[1]}\n', capture_output=True, text=True)
    assert "chatter" in done.stderr and json.loads(done.stdout)["solution"]
