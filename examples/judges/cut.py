"""Judges cuts of a secret graph: python3 cut.py EDGES, with one `u v` per line."""

import json
import sys
from pathlib import Path

EDGES = [tuple(map(int, line.split())) for line in Path(sys.argv[1]).read_text().splitlines()]

for line in sys.stdin:
    question = json.loads(line)
    sides = set(question["a"]), set(question["b"])
    a, b = (sum((u in side) != (v in side) for u, v in EDGES) for side in sides)
    print("<" if a < b else ">" if a > b else "=", flush=True)
