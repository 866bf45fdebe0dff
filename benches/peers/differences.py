"""A plain judge of differences, for the pipe. Its argument is a file with a weight on each line."""

import json
import sys
from pathlib import Path

weights = [int(line) for line in Path(sys.argv[1]).read_text().split()]
for line in sys.stdin:
    question = json.loads(line)
    a, b = (sum(weights[element] for element in question[key]) for key in ("only_a", "only_b"))
    print("<" if a < b else ">" if a > b else "=", flush=True)
