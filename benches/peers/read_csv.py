"""Times pandas as it parses the edge list that the argument names."""

import json
import sys
import time

import pandas


def parse(path: str) -> tuple[float, int]:
    """The seconds that one parse takes, and the rows that it finds."""
    start = time.perf_counter()
    rows = len(pandas.read_csv(path, sep=" ", header=None))
    return time.perf_counter() - start, rows


if __name__ == "__main__":
    seconds, rows = min(parse(sys.argv[1]) for _ in range(5))
    print(json.dumps({"seconds": seconds, "rows": rows}))
