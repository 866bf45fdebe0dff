"""cmpopt's front ends as engines of a minimum cut. Usage: fronts.py FRONT TASK RUNS."""

import csv
import json
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).parents[2]
BUILT = ROOT / "target/release"
PROFILE = """version = 1
title = "One cell"
seeds = [0]
[[series]]
problem = "mincut"
files = ["input.graph"]
"""

# Each run's seconds, comparisons and cut.
Runs = Iterator[tuple[float, int, int]]


def cmpopt_command(*arguments: str) -> str:
    return subprocess.run(
        [BUILT / "cmpopt", *arguments], check=True, capture_output=True, text=True
    ).stdout


def command() -> Runs:
    while True:
        found = json.loads(cmpopt_command("mincut", "input.graph", "--json"))
        yield found["seconds"], found["comparisons"], found["value"]


def study() -> Runs:
    Path("cell.toml").write_text(PROFILE)
    while True:
        shutil.rmtree("cell", ignore_errors=True)
        cmpopt_command("study", "cell.toml", "--out", "cell")
        (row,) = csv.DictReader(Path("cell/results.csv").read_text().splitlines())
        seconds = float(row["solver_seconds"]) + float(row["oracle_seconds"])
        yield seconds, int(row["comparisons"]), int(row["value"])


def python() -> Runs:
    shutil.copytree(ROOT / "crates/python/python/cmpopt", "cmpopt", dirs_exist_ok=True)
    shutil.copy(BUILT / "libcmpopt_native.so", "cmpopt/_native.abi3.so")
    sys.path.insert(0, ".")
    import cmpopt

    numbers: NDArray[np.int64] = np.array(sys.stdin.read().split(), np.int64)
    vertices, edges = int(numbers[0]), numbers[2:].reshape(-1, 3)[:, :2]
    judge = cmpopt.hidden_graph(vertices, edges)
    while True:
        start = perf_counter()
        found = cmpopt.min_cut(vertices, judge)
        seconds = perf_counter() - start
        ends = np.isin(edges, np.array(found.solution))
        yield seconds, found.comparisons, int((ends[:, 0] != ends[:, 1]).sum())


def main(front: str, task: str, runs: str) -> None:
    if task == "version":
        print(cmpopt_command("--version").split()[-1])
        return
    results = {"command": command, "study": study, "python": python}[front]()
    for _ in range(int(runs)):
        seconds, comparisons, cut = next(results)
        print(f"time={seconds} answer={cut} comparisons={comparisons}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
