import asyncio
import itertools
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import cmpopt
from cmpopt import batches

EDGES = list(itertools.combinations(range(25), 2))
WEIGHTS = np.random.default_rng(0).permutation(len(EDGES)) - 40
BEST = cmpopt.spanning_forest(25, EDGES, cmpopt.hidden_weights(WEIGHTS))


def plain(a, b):
    return WEIGHTS[a].sum() - WEIGHTS[b].sum()


def forest(oracle):
    return cmpopt.spanning_forest(25, EDGES, oracle)


def test_every_form_of_batch_asks_the_same_in_few_rounds():
    under_way = [0, 0]

    async def slow(a, b):
        under_way[0] += 1
        under_way[1] = max(under_way)
        await asyncio.sleep(0.001 * (sum(a) % 3))
        under_way[0] -= 1
        return plain(a, b)

    simulated = forest(cmpopt.Judge(cmpopt.hidden_weights(WEIGHTS), batch=32))
    assert simulated.solution == BEST.solution and 8 * simulated.rounds < BEST.rounds
    with ThreadPoolExecutor(4) as executor:
        for oracle in [
            batches.by_masks(lambda a, b: a @ WEIGHTS - b @ WEIGHTS, 32),
            batches.by_differences(lambda differences: differences.weigh(WEIGHTS), 32),
            batches.on_executor(plain, executor, 32),
            cmpopt.Judge(batches.from_async(slow, 5), batch=32),
        ]:
            found = forest(oracle)
            assert (found, found.rounds) == (simulated, simulated.rounds)
    assert under_way == [0, 5]


def test_masks_judge_cuts_and_misleading_forms_are_refused():
    u, v = np.array([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)]).T

    def cuts(a, b):
        return (a[:, u] != a[:, v]).sum(1) - (b[:, u] != b[:, v]).sum(1)

    assert cmpopt.min_cut(6, batches.by_masks(cuts)).solution in ([0, 1, 2], [3, 4, 5])
    with pytest.raises(ValueError, match="about a cut"):
        cmpopt.min_cut(6, batches.by_differences(len))
    with pytest.raises(ValueError, match="about a walk"):
        cmpopt.shortest_walk(2, [(0, 1)], 0, 1, batches.by_masks(cuts))
    for wrong in [lambda a, b: [], lambda a, b: a[:, 0], lambda a, b: np.full(len(a), np.nan)]:
        with pytest.raises(TypeError, match="signed numbers"):
            cmpopt.min_cut(6, batches.by_masks(wrong))


def test_a_failure_loses_no_answer_of_its_batch(tmp_path):
    calls = itertools.count()
    given = []

    def failing(a, b):
        if next(calls) == 2:
            raise OSError("down")
        time.sleep(0.01)
        given.append(None)
        return plain(a, b)

    with ThreadPoolExecutor(8) as executor, pytest.raises(OSError, match="down"):
        forest(cmpopt.Judge(batches.on_executor(failing, executor, 8), transcript=tmp_path / "t"))
    assert len((tmp_path / "t").read_text().splitlines()) - 1 == len(given) == 7


def test_a_dialogue_stores_answers_in_any_order(tmp_path):
    def start():
        return batches.Dialogue(lambda o: forest(cmpopt.Judge(o, transcript=tmp_path / "t")), 16)

    dialogue = start()
    last = dialogue.ask()[-1]
    dialogue.tell(last.id, plain(*last.arguments))
    with pytest.raises(ValueError, match="not open"):
        dialogue.tell(last.id, 0)
    with pytest.raises(InterruptedError):
        dialogue.finish()

    dialogue = start()
    while prompts := dialogue.ask():
        assert last.arguments not in [prompt.arguments for prompt in prompts]
        dialogue.tell(prompts[-1].id, plain(*prompts[-1].arguments))
    assert dialogue.finish().solution == BEST.solution
