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


def root_of_unity(prime: int, order: int) -> int:
    """An element whose order is `order`, which is a prime."""
    roots = (pow(base, (prime - 1) // order, prime) for base in range(2, prime))
    return next(root for root in roots if root != 1)


def quickest(*ways: Callable[[], Any]) -> Result:
    """The first way's answer, with the time of the fastest."""
    results = [least_time(way) for way in ways]
    return results[0] | {"seconds": min(result["seconds"] for result in results)}


def weighted_grams(prime: int, rows: list[list[int]], weights: list[list[int]]) -> Result:
    """[I N] diag(w) [I N]^T for each w, where N has these rows. One product gives all triangles."""
    rank = len(rows)
    pairs = [(row, other) for row in range(rank) for other in range(row + 1)]
    table = [[a * b for a, b in zip(rows[row], rows[other], strict=True)] for row, other in pairs]
    left = flint.nmod_mat([weight[rank:] for weight in weights], prime)
    right_transposed = flint.nmod_mat(table, prime)
    left_transposed, right = left.transpose(), right_transposed.transpose()
    product = quickest(lambda: left * right, lambda: right_transposed * left_transposed)

    place = {pair: at for at, pair in enumerate(pairs)}
    places = [place[max(i, j), min(i, j)] for i in range(rank) for j in range(rank)]
    matrices = []
    for point, weight in enumerate(weights):
        triangle = [product["answer"][point, at] for at in range(len(pairs))]
        for row in range(rank):
            triangle[place[row, row]] += weight[row]
        matrices.append(flint.nmod_mat(rank, rank, [triangle[at] for at in places], prime))
    return product | {"answer": matrices}


def bare_determinants(prime: int, matrices: list[Any]) -> Result:
    """Determinants, timed as bare eliminations less the cost of calling from Python."""
    # A rank is the same elimination, without the test of the modulus that a determinant makes.
    found = quickest(
        lambda: list(map(flint.nmod_mat.det, matrices)),
        lambda: list(map(flint.nmod_mat.rank, matrices)),
    )
    empty = [flint.nmod_mat(0, 0, prime)] * len(matrices)
    calls = least_time(lambda: list(map(flint.nmod_mat.rank, empty)))
    return found | {"seconds": found["seconds"] - calls["seconds"]}


def interpolate(prime: int, roots: list[int], values: list[Any]) -> Result:
    """The polynomial with these values at the powers of a root of unity, by Bluestein's method."""
    period = len(roots)
    # An odd period lets 2jt = j^2 + t^2 - (t - j)^2 be halved, so the convolution is cyclic.
    halves = [j * j * (period + 1) // 2 % period for j in range(period)]
    twisted = [value * roots[-half] for value, half in zip(values, halves, strict=True)]
    signal = flint.nmod_poly(twisted, prime)
    chirp = flint.nmod_poly([roots[half] for half in halves], prime)
    product = least_time(lambda: signal * chirp)
    sums = (product["answer"][t] + product["answer"][t + period] for t in range(period))
    answer = [int(total * roots[-half] / period) for total, half in zip(sums, halves, strict=True)]
    return product | {"answer": answer}


def cauchy_binet(
    prime: int, period: int, columns: list[list[int]], multipliers: list[int], costs: list[int]
) -> Result:
    """det(A diag(y x^c) A^T) modulo x^period - 1, where A's first columns are a basis.

    Only FLINT's matrix and polynomial calls are timed. Work on single entries is left out, since
    Python would slow it.
    """
    rank = len(columns[0])
    root = root_of_unity(prime, period)
    roots = [pow(root, power, prime) for power in range(period)]
    weights = [
        [y * roots[point * cost % period] for y, cost in zip(multipliers, costs, strict=True)]
        for point in range(period)
    ]
    echelon = least_time(flint.nmod_mat(columns, prime).transpose().rref)
    rows = [[int(entry) for entry in row[rank:]] for row in echelon["answer"][0].tolist()]
    scale = flint.nmod_mat(columns[:rank], prime).det() ** 2

    grams = weighted_grams(prime, rows, weights)
    values = bare_determinants(prime, grams["answer"])
    polynomial = interpolate(prime, roots, [scale * value for value in values["answer"]])
    stages = [echelon, grams, values, polynomial]
    return polynomial | {"seconds": sum(stage["seconds"] for stage in stages)}


def integer_determinant(square: list[list[int]]) -> Result:
    result = least_time(flint.fmpz_mat(square).det)
    return result | {"answer": str(abs(result["answer"]))}


def perform(task: dict[str, Any]) -> Result:
    if "period" in task:
        return cauchy_binet(**task)
    if "square" in task:
        return integer_determinant(**task)
    return determinants(**task) if "prime" in task else smith(**task)


if __name__ == "__main__":
    json.dump(perform(json.load(sys.stdin)), sys.stdout)
