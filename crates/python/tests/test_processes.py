"""Forks, pickles, signals and progress."""

import multiprocessing
import pickle
import signal
import subprocess
import sys

import joblib
import numpy as np
import pytest

import cmpopt
from cmpopt import kernels, matroids


def on_all_cores(seed):
    points = np.random.default_rng(seed).integers(0, 99, (3000, 4))
    best = cmpopt.choose(points, cmpopt.hidden_weights(points @ [3, -1, 4, 1])).solution
    return best, int(kernels.cone_contains(points[:6], points).sum())


def in_a_child(results, depth):
    results.put(on_all_cores(0))
    if depth > 0:
        child = multiprocessing.get_context("fork").Process(target=in_a_child, args=[results, 0])
        child.start()
        child.join()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_children_and_grandchildren_of_a_fork_work():
    expected = on_all_cores(0)
    context = multiprocessing.get_context("fork")
    results = context.Queue()
    child = context.Process(target=in_a_child, args=[results, 1])
    child.start()
    try:
        assert [results.get(timeout=60), results.get(timeout=60)] == [expected] * 2
    finally:
        child.kill()


def at_most_two(elements):
    return len(elements) <= 2


def test_judges_matroids_and_results_pickle():
    edges = [(0, 1), (1, 2), (2, 3), (3, 0)]
    weights = cmpopt.hidden_weights([0.4, 0.1, 0.3, 0.2])
    calls = [
        (cmpopt.min_cut, 4, cmpopt.hidden_graph(4, edges)),
        (cmpopt.weighted_min_cut, 4, cmpopt.Judge(cmpopt.hidden_graph(4, edges, [4, 1, 3, 2]))),
        (cmpopt.min_basis, matroids.graphic(4, edges), weights),
        (cmpopt.min_basis, matroids.linear([[1, 1, 0, 0], [0, 0, 1, 1]]), weights),
        (cmpopt.min_basis, matroids.partition([0, 0, 1, 1], [1, 1]), weights),
        (cmpopt.min_basis, matroids.uniform(4, 3), weights),
        (cmpopt.optimize, cmpopt.families.rows([[1.5], [0.5]]), cmpopt.hidden_criteria([1]), ["a"]),
    ]
    remote = joblib.Parallel(2)(joblib.delayed(solver)(*rest) for solver, *rest in calls)
    assert remote == [solver(*rest) for solver, *rest in calls]
    tested = pickle.loads(pickle.dumps(matroids.from_test(4, at_most_two)))
    assert cmpopt.min_basis(tested, weights).solution == [1, 3]
    with pytest.raises(cmpopt.Stopped) as stopped:
        cmpopt.min_basis(tested, cmpopt.Judge(weights, budget=1))
    assert pickle.loads(pickle.dumps(stopped.value)).best == stopped.value.best


# Each would run for minutes.
LONG_CALLS = {
    "cone": 'weighted_min_cut(18, hidden_graph(18, g.edges, g.weights), method="cone")',
    "smith": "kernels.smith_decomposition(rng.integers(-(2**60), 2**60, (400, 400)))",
    "distances": "kernels.cone_distances(rng.random((900, 300)), rng.random((20000, 300)))",
}


@pytest.mark.parametrize("call", LONG_CALLS.values(), ids=LONG_CALLS)
def test_ctrl_c_stops_a_long_call_and_the_package_still_works(call):
    script = f"""
import os, signal, threading
import numpy as np
from cmpopt import *
rng = np.random.default_rng(0)
g = generate.graph("gnp:n=18,p=0.8,weights=1e6")
threading.Timer(1.5, os.kill, [os.getpid(), {signal.SIGINT:d}]).start()
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    {call}
except KeyboardInterrupt:
    print(kernels.invariant_factors([[2, 0], [0, 3]]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (done.stdout, done.stderr) == (b"[1, 6]\n", b"")


def test_progress_is_shown_and_can_stop_a_run(capsys):
    hidden = cmpopt.hidden_weights(cmpopt.generate.values("values:n=100,bound=99"))
    found = cmpopt.assign(10, cmpopt.Judge(hidden, progress=True))
    assert f"\r{found.comparisons} comparisons in " in capsys.readouterr().err

    counts = []

    def stop(comparisons, seconds):
        counts.append(comparisons)
        raise TimeoutError

    graph = cmpopt.generate.graph("gnp:n=18,p=0.8,weights=1e6")
    judge = cmpopt.Judge(cmpopt.hidden_graph(18, graph.edges, graph.weights), progress=stop)
    with pytest.raises(TimeoutError):
        cmpopt.weighted_min_cut(18, judge, method="cone")
    assert len(counts) == 1
