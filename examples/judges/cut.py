"""Judges cuts of a secret graph, for `--vertices N`: python3 cut.py EDGES.

EDGES has one `u v` or `u v weight` per line, with vertices numbered from 0 as in the questions.
"""

import json
import sys
from pathlib import Path
from typing import Any

LINES = Path(sys.argv[1]).read_text().splitlines()
ROWS = [[*map(int, line.split()), 1] for line in LINES if not line.startswith("#")]


def cut(side: set[int]) -> int:
    return sum(weight for u, v, weight, *_ in ROWS if (u in side) != (v in side))


def members(question: dict[str, Any], key: str) -> set[int]:
    """A set from its list, or under `--oracle-view bits` from its number."""
    bits = int(question.get(f"{key}_bits", "0"), 16)
    return {*question.get(key, []), *(v for v in range(bits.bit_length()) if bits >> v & 1)}


for line in sys.stdin:
    question = json.loads(line)
    a, b = (cut(members(question, key)) - cut(members(question, f"{key}_minus")) for key in "ab")
    print("<" if a < b else ">" if a > b else "=", flush=True)
