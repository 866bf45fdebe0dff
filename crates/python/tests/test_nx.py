"""`cmpopt.nx` against NetworkX's own algorithms."""

import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import networkx
import pytest

import cmpopt
from cmpopt import nx

SEEDS = range(12)
KINDS = [networkx.Graph, networkx.MultiGraph, networkx.DiGraph, networkx.MultiDiGraph]
NODES = [f"town {at}" if at % 2 else (at, "depot") for at in range(10)]
TOP = NODES[::2]


def made(seed, kind=networkx.Graph, bipartite=False):
    rng = random.Random(seed)
    graph = kind()
    graph.add_nodes_from(rng.sample(NODES, len(NODES)))
    ring = list(zip(NODES, NODES[1:] + NODES[:1], strict=True))
    for u, v in ring + [rng.choices(NODES, k=2) for _ in range(25)]:
        if not bipartite or (u in TOP) != (v in TOP):
            graph.add_edge(u, v, km=rng.randrange(1, 20), toll=rng.randrange(9) / 4)
    for *_, data in graph.edges(data=True):
        data["cost"] = data["km"] + 3 * data["toll"]
    return graph


def total(graph, edges, name="km"):
    return sum(graph.edges[edge][name] for edge in edges)


def judges(graph):
    return [nx.hidden_weights(graph, "km"), lambda a, b: total(graph, a) - total(graph, b)]


def least_cut(graph, weight):
    merged = networkx.Graph()
    for u, v, own in graph.edges(data=weight, default=1):
        merged.add_edge(u, v, weight=own + merged.get_edge_data(u, v, {"weight": 0})["weight"])
    return networkx.stoer_wagner(merged)[0]


def unordered(edges):
    return {frozenset(edge[:2]) for edge in edges if edge[0] != edge[1]}


@pytest.mark.parametrize("seed", SEEDS)
def test_cuts_of_a_simple_graph(seed):
    graph = made(seed)
    hidden = pickle.loads(pickle.dumps(nx.hidden_graph(graph)))

    def cut(side):
        return networkx.cut_size(graph, side)

    for judge in [hidden, lambda a, b: cut(a) - cut(b)]:
        assert cut(nx.min_cut(NODES, judge).solution) == least_cut(graph, "none")
        assert unordered(nx.reconstruct(graph, judge).solution) == unordered(graph.edges)
    assert cut(nx.weighted_min_cut(graph, hidden).solution) == least_cut(graph, "none")
    assert len(unordered(nx.sample_edges(graph, 5, hidden).solution) & unordered(graph.edges)) == 5
    assert unordered(nx.sparsify(graph, hidden).solution) == unordered(graph.edges)
    groups = {node: "top" if node in TOP else "rest" for node in NODES}
    across = unordered(networkx.edge_boundary(graph, TOP))
    assert unordered(nx.percolate(groups, 1, hidden).solution) == across
    one, other = nx.max_cut(graph, hidden).solution
    assert one | other == set(NODES)
    assert cut(one) >= networkx.approximation.one_exchange(graph, seed=0)[0]
    simple = networkx.Graph(map(tuple, unordered(graph.edges)))
    dense = simple.subgraph(nx.densest_subgraph(graph, hidden).solution)
    assert dense.size() / len(dense) >= simple.size() / len(simple)
    assert cut(nx.densest_bipartite_subgraph(graph, hidden).solution[0]) > 0


@pytest.mark.parametrize("kind", KINDS[:2])
@pytest.mark.parametrize("seed", SEEDS)
def test_weighted_cuts_and_forests(seed, kind):
    graph = made(seed, kind)
    found = [nx.weighted_min_cut(graph, nx.hidden_graph(graph, "km"))]
    found += [nx.weighted_min_cut(graph, judge, method="subsets") for judge in judges(graph)]
    for each in found:
        assert networkx.cut_size(graph, each.solution, weight="km") == least_cut(graph, "km")
    least = networkx.minimum_spanning_tree(graph, "km").size("km")
    for judge in judges(graph):
        assert total(graph, nx.spanning_forest(graph, judge).solution) == least


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", SEEDS)
def test_walks(seed, kind):
    graph = made(seed, kind)
    least = networkx.dijkstra_path_length(graph, NODES[0], NODES[5], "km")
    for judge in judges(graph):
        found = nx.shortest_walk(graph, NODES[0], NODES[5], judge)
        assert (
            total(graph, found.solution) == networkx.path_weight(graph, found.nodes, "km") == least
        )
        assert [edge[0] for edge in found.solution] + [NODES[5]] == found.nodes

    graph.add_edge(NODES[3], NODES[4], km=-999)
    cycle = nx.shortest_walk(graph, NODES[0], NODES[5], judges(graph)[0]).negative_cycle
    assert total(graph, cycle) < 0
    assert [edge[0] for edge in cycle] == [edge[1] for edge in cycle[-1:] + cycle[:-1]]


def least_matching(graph, name):
    matched = networkx.bipartite.minimum_weight_full_matching(graph, TOP, name)
    return total(graph, [(node, matched[node]) for node in TOP], name)


@pytest.mark.parametrize("seed", SEEDS)
def test_matchings(seed):
    graph = made(seed, bipartite=True)
    for judge in judges(graph):
        found = nx.matching(graph, TOP, judge, max_size=True)
        assert networkx.is_perfect_matching(graph, set(found.solution))
        assert total(graph, found.solution) == least_matching(graph, "km")
    by_size = nx.matching(graph, TOP, judges(graph)[0], each_size=True).by_size
    assert total(graph, by_size[5]) == least_matching(graph, "km")


@pytest.mark.parametrize("seed", SEEDS)
def test_criteria_are_attributes(seed):
    roads, pairs = made(seed, networkx.MultiGraph), made(seed, bipartite=True)
    ends = NODES[0], NODES[5]
    names = ["km", "toll"]
    for graph, family, least in [
        (roads, nx.paths(roads, *ends), networkx.dijkstra_path_length(roads, *ends, "cost")),
        (roads, nx.forests(roads), networkx.minimum_spanning_tree(roads, "cost").size("cost")),
        (pairs, nx.matchings(pairs, TOP, max_size=True), least_matching(pairs, "cost")),
    ]:

        def judge(a, b, graph=graph):
            assert a.totals == [total(graph, a, name) for name in names]
            return total(graph, a, "cost") - total(graph, b, "cost")

        found = nx.optimize(family, judge, names, method="guided")
        assert total(graph, found.solution, "cost") == least
        assert nx.verify_search(found.certificate, family, names) == (found.solution, 0)
    side = nx.optimize(nx.cuts(roads), cmpopt.hidden_criteria([1, 3]), names).solution
    assert networkx.cut_size(roads, side, weight="cost") == least_cut(roads, "cost")


def test_a_family_outlasts_changes_to_its_graph():
    graph = networkx.Graph([(0, 1, {"km": 1}), (1, 2, {"km": 1}), (0, 2, {"km": 9})])
    routes = nx.paths(graph, 0, 2)
    graph.remove_edge(0, 1)
    assert nx.optimize(routes, cmpopt.hidden_criteria([1]), ["km"]).solution == [(0, 1), (1, 2)]


def test_wrappers_speak_of_names_too(tmp_path):
    graph = made(0)
    hidden, plain = judges(graph)
    least = total(graph, nx.spanning_forest(graph, hidden).solution)
    with ThreadPoolExecutor(2) as pool:
        found = nx.spanning_forest(graph, cmpopt.batches.on_executor(plain, pool, 4))
    assert total(graph, found.solution) == least
    with pytest.raises(cmpopt.Stopped) as stopped:
        nx.spanning_forest(graph, cmpopt.Judge(plain, budget=3))
    assert networkx.is_tree(graph.edge_subgraph(stopped.value.best))

    judge = cmpopt.Judge(lambda a, b: len(a) - len(b), transcript=tmp_path / "answers.jsonl")
    nx.min_cut("abc", judge)
    with pytest.raises(OSError, match="another instance"):
        nx.min_cut("cba", judge)


def test_mistakes_are_named():
    graph, arcs, doubled = made(0), made(0, networkx.DiGraph), made(0, networkx.MultiGraph)
    for cause, call in {
        "no finite 'weight'": lambda: nx.hidden_weights(graph),
        "undirected": lambda: nx.spanning_forest(arcs, max),
        "'x' is not among": lambda: nx.shortest_walk(graph, "x", NODES[0], max),
        "exactly one end": lambda: nx.matching(graph, TOP, max),
        "unequal weight": lambda: nx.max_cut(doubled, nx.hidden_graph(doubled)),
        "nx.hidden_graph": lambda: nx.min_cut(graph, nx.hidden_weights(graph, "km")),
        "listed twice": lambda: nx.min_cut("aa", max),
    }.items():
        with pytest.raises(ValueError, match=cause):
            call()


def test_a_transcript_knows_frozensets_in_any_order(tmp_path):
    # These collide in a small table, so a set lists them as they were put in.
    graphs = [
        networkx.relabel_nodes(networkx.barbell_graph(3, 0), {0: ("pair", frozenset(members))})
        for members in ([0, 8], [8, 0])
    ]
    assert repr(list(graphs[0])) != repr(list(graphs[1]))
    path = tmp_path / "answers.jsonl"
    first, again = (
        nx.min_cut(graph, cmpopt.Judge(nx.hidden_graph(graph), budget, path))
        for graph, budget in zip(graphs, [None, 0], strict=True)
    )
    assert first.solution == again.solution


def test_a_transcript_with_a_frozensets_plain_repr_still_opens(tmp_path):
    nodes = [frozenset([8, 0]), 1, 2, 3]

    def by_size(a, b):
        return len(a) * (4 - len(a)) - len(b) * (4 - len(b))

    path = tmp_path / "answers.jsonl"
    stored = cmpopt.min_cut(4, cmpopt.Judge(by_size, transcript=path, name=repr(nodes)))
    resumed = nx.min_cut(nodes, cmpopt.Judge(by_size, budget=0, transcript=path))
    assert resumed.solution == {nodes[at] for at in stored.solution}


def test_errors_name_edges_as_the_graph_does():
    graph = networkx.Graph([("a", "b", {"fee": 2}), ("b", "c", {"fee": -1})])
    judge = cmpopt.hidden_criteria([1])
    for call in [
        lambda: nx.optimize(nx.cuts(graph), judge, ["fee"]),
        lambda: nx.optimize(nx.paths(graph, "a", "c"), judge, ["fee"]),
        lambda: nx.weighted_min_cut(graph, nx.hidden_graph(graph, "fee")),
    ]:
        with pytest.raises(ValueError, match=r"edges? \('b', 'c'\)"):
            call()

    def failing(a, b):
        raise ValueError("edge 1 is mine")

    with pytest.raises(ValueError, match="edge 1 is mine"):
        nx.spanning_forest(networkx.cycle_graph("abc"), failing)
