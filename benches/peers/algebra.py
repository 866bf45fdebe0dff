"""Times FLINT and PARI on one task from standard input, and prints answers and seconds.

A peer that is still running after LIMIT seconds is stopped and reported with that time.
"""

import json
import multiprocessing
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import flint

LIMIT = 20.0
Result = dict[str, Any]
GAVE_UP: Result = {"seconds": LIMIT, "answer": None}


def least_time(work: Callable[[], Any]) -> Result:
    times: list[float] = []
    while len(times) < 5 and sum(times) < 0.5:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return {"seconds": min(times), "answer": answer}


def flint_smith(job: str, rows: list[list[int]]) -> Result:
    matrix = flint.fmpz_mat(rows)
    if job == "factors":
        result = least_time(matrix.snf)
        diagonal = (result["answer"][i, i] for i in range(min(len(rows), len(rows[0]))))
        return result | {"answer": [str(factor) for factor in diagonal if factor]}
    # The Hermite transform of the transpose holds a null-space basis, and is half a decomposition.
    transposed = matrix.transpose()
    return least_time(lambda: transposed.hnf(transform=True)) | {"answer": None}


def pari_smith(job: str, rows: list[list[int]]) -> Result:
    call = {"factors": "matsnf(A)", "decomposition": "matsnf(A,1)", "kernel": "matkerint(A)"}[job]
    entries = ";".join(",".join(map(str, row)) for row in rows)
    shown = "Vecrev([x|x<-R,x])" if job == "factors" else "0"
    script = f"""A=[{entries}];n=0;t=getabstime();until(getabstime()-t>200,R={call};n++);
        print([(getabstime()-t),n,{shown}])"""
    command = ["gp", "-q", "-f", "-s", "2G", "-D", "nbthreads=1"]
    try:
        done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=LIMIT)
    except subprocess.TimeoutExpired:
        return GAVE_UP
    milliseconds, runs, factors = json.loads(done.stdout)
    answer = [str(factor) for factor in factors] if job == "factors" else None
    return {"seconds": milliseconds / 1000 / runs, "answer": answer}


def smith(job: str, rows: list[list[int]]) -> Result:
    with multiprocessing.Pool(1) as pool:
        try:
            by_flint = pool.apply_async(flint_smith, (job, rows)).get(LIMIT)
        except multiprocessing.TimeoutError:
            by_flint = GAVE_UP
    return {"FLINT": by_flint, "PARI": pari_smith(job, rows)}


def determinants(prime: int, size: int, entries: list[int]) -> Result:
    starts = range(0, len(entries), size * size)
    matrices = [flint.nmod_mat(size, size, entries[at : at + size * size], prime) for at in starts]
    result = least_time(lambda: [matrix.det() for matrix in matrices])
    return result | {"answer": [int(determinant) for determinant in result["answer"]]}


if __name__ == "__main__":
    task = json.load(sys.stdin)
    json.dump(determinants(**task) if "prime" in task else smith(**task), sys.stdout)
