"""A heuristic for minimum cut: from a random half, move vertices across while that helps."""

import json
import random


def is_lighter(a: set[int], b: set[int]) -> bool:
    print(json.dumps({"a": list(a), "b": list(b)}), flush=True)
    return input() == "<"


task = json.loads(input())
n, rng = task["vertices"], random.Random(task["seed"])
for _ in range(20):
    side, before = set(rng.sample(range(n), n // 2)), set[int]()
    while side != before:
        before = side
        for vertex in rng.sample(range(n), n):
            if 0 < len(moved := side ^ {vertex}) < n and is_lighter(moved, side):
                side = moved
    # If the search has shrunk to one vertex, it starts again.
    if 1 < len(side) < n - 1:
        break
print(json.dumps({"solution": list(side)}))
