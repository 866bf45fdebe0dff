"""Judges any solution by a sum of secret weights: python3 sum.py TARGET WEIGHT..."""

import json
import sys

TARGET, *WEIGHTS = map(int, sys.argv[1:])

for line in sys.stdin:
    question = json.loads(line)
    sides = question["a"], question["b"]
    a, b = (TARGET if side == "target" else sum(WEIGHTS[e] for e in side) for side in sides)
    print("<" if a < b else ">" if a > b else "=", flush=True)
