import random
import sys
import threading

import numpy as np
import pytest

import cmpopt


def by_sum(a, b):
    return sum(cell * cell % 11 for cell in a) - sum(cell * cell % 11 for cell in b)


def test_exceptions_come_back_unchanged():
    error = KeyError("mine")

    def fail(*_):
        raise error

    for run in [
        lambda: cmpopt.min_cut(9, fail),
        lambda: cmpopt.min_basis(cmpopt.matroids.from_test(3, fail), by_sum),
    ]:
        with pytest.raises(KeyError) as raised:
            run()
        assert raised.value is error


@pytest.mark.parametrize("reply", [True, None, "less", float("nan")])
def test_a_reply_that_is_no_answer_is_a_type_error(reply):
    with pytest.raises(TypeError):
        cmpopt.assign(3, lambda a, b: reply)


@pytest.mark.parametrize(
    "run",
    [
        lambda: cmpopt.min_cut(5, cmpopt.hidden_graph(4, [(0, 1)])),
        lambda: cmpopt.hidden_graph(4, [(0, 4)]),
        lambda: cmpopt.hidden_graph(4, [(0, -1)]),
        lambda: cmpopt.hidden_graph(4, [(0.5, 1)]),
        lambda: cmpopt.hidden_weights([1.0, float("nan")]),
        lambda: cmpopt.assign(2, by_sum, method="guess"),
        lambda: cmpopt.choose([[float("nan")]], by_sum),
    ],
)
def test_bad_arguments_are_value_errors(run):
    with pytest.raises(ValueError):
        run()


def test_a_budget_stops_and_a_transcript_goes_on(tmp_path):
    judge = cmpopt.Judge(by_sum, budget=20, transcript=tmp_path / "answers.jsonl")
    with pytest.raises(cmpopt.Stopped) as stopped:
        cmpopt.assign(5, judge)
    assert (stopped.value.cause, len(stopped.value.best)) == ("budget", 5)
    asked = []
    rest = cmpopt.Judge(lambda a, b: asked.append(a) or by_sum(a, b), transcript=judge.transcript)
    whole = cmpopt.assign(5, by_sum)
    found = cmpopt.assign(5, rest)
    assert found == whole and len(asked) - found.checks <= whole.comparisons - 20
    with pytest.raises(OSError, match="another instance"):
        cmpopt.assign(6, rest)


def test_a_transcript_serves_one_problem_and_one_hidden_instance(tmp_path):
    def judge(weights=(1, 2, 4), target=3):
        return cmpopt.Judge(cmpopt.hidden_weights(weights, target), transcript=path)

    runs = [
        lambda: cmpopt.subset_sum(3, judge()),
        lambda: cmpopt.subset_sum(3, judge(weights=(4, 2, 1))),
        lambda: cmpopt.subset_sum(3, judge(target=5)),
        lambda: cmpopt.k_sum(3, 1, judge()),
        lambda: cmpopt.k_sum(3, 2, judge()),
        lambda: cmpopt.sort_sets(3, [[0], [1]], judge()),
        lambda: cmpopt.sort_sets(3, [[0], [2]], judge()),
    ]
    for nth, own in enumerate(runs):
        path = tmp_path / str(nth)
        assert own() == own()
        for other in runs[:nth]:
            with pytest.raises(OSError, match="another instance"):
                other()


def test_a_stored_transcript_opens_and_a_torn_line_is_dropped(tmp_path):
    path = tmp_path / "answers.jsonl"
    instance = "4fa6d92d793c10ff52f88d6b8a5a1633191e3ca5d64cf7738f72784c7cfbda3d"
    path.write_text(
        f'{{"format":"cmpopt-transcript","version":1,"instance":"{instance}"}}\n'
        '{"kind":"comparison","a":[0,3],"b":[1,2],"answer":">"}\n{"kind":"comp'
    )
    with pytest.warns(UserWarning, match="partly written"):
        found = cmpopt.assign(np.int64(2), cmpopt.Judge(by_sum, budget=0, transcript=path))
    assert found.solution == [1, 2]


def test_voting_overrules_noise():
    rng = random.Random(1)
    noisy = cmpopt.Judge(lambda a, b: 1 if rng.random() < 0.1 else by_sum(a, b), error_rate=0.1)
    assert cmpopt.assign(6, noisy).solution == cmpopt.assign(6, by_sum).solution


def test_a_simulated_oracle_lets_other_threads_run():
    # With switching all but off, the other thread runs only if the solver lets go of the lock.
    hidden = cmpopt.hidden_weights(np.random.default_rng(0).integers(0, 1000, 150 * 150))
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: ran.append(go.wait()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        cmpopt.assign(150, hidden)
        assert ran == [True]
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_robust_allows_for_wrong_answers_and_results_say_what_they_assume():
    rng = np.random.default_rng(0)
    rows = rng.integers(0, 1000, (60, 3))
    rows[:, 2] += (2000 - rows[:, 0] - rows[:, 1]) ** 2 // 500
    costs = rows @ [3, 5, 2]
    asked = []

    def judge(a, b):
        asked.append((a[0], b[0]))
        return int(costs[a[0]] - costs[b[0]]) * (-1 if len(asked) == 1 else 1)

    choice = cmpopt.choose(rows, judge, method="robust", lower=[0, 1, 2], confidence=0.99)
    assert choice.solution == costs.argmin() and choice.probability >= 0.99
    assert {*choice.doubted[0][:2]} == {*asked[0]} and choice.certificate is None
    assert choice.assumes == ["steady", "known signs"]

    asked.clear()
    best = cmpopt.optimize(cmpopt.families.rows(rows), judge, list("abc"), method="robust")
    assert best.solution == [costs.argmin()] and best.gap is None
    better, worse, _ = best.doubted[0]
    assert {*better, *worse} == {*asked[0]} and better.totals == list(rows[better[0]])
    assert cmpopt.choose(rows, cmpopt.hidden_weights(costs)).assumes == []


def test_a_simulated_judge_can_be_called_and_counts():
    path = cmpopt.hidden_graph(4, [[0, 1], [1, 2], [2, 3]])
    assert [path([0], [1]), path({1, 0}, (3, 3)), path(np.array([0, 2]), [1])] == [-1, 0, 1]
    found = cmpopt.min_cut(4, path)
    assert path.comparisons == 3 + found.comparisons
    assert cmpopt.hidden_graph(3, [[0, 1], [1, 2]], [1e-30, 1e30])([0], [2]) == -1
    assert cmpopt.hidden_weights([2, 4, 7])([0, 0], [1]) == 0
    for stray in [-1, 4]:
        with pytest.raises(ValueError, match="elements"):
            path([stray], [0])
    with pytest.raises(ValueError, match="infinite"):
        cmpopt.hidden_weights([1, np.inf])([0], [1])
