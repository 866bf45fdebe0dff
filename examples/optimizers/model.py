"""Serves an LP or MPS model to `cmpopt optimize`. It needs the Python package's `highs` extra.

usage: model.py MODEL TABLE.csv CRITERIA

The table has a row for each variable. CRITERIA is the list that the command's --criteria has, in
which `objective` is the model's own objective.
"""

import json
import os
import sys
from typing import TextIO

from cmpopt.highs import Model, read_table


def take_standard_output() -> TextIO:
    """Some builds of HiGHS print even when silenced, so all but replies go to standard error."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return replies


def serve(path: str, table_path: str, criteria: list[str], replies: TextIO) -> None:
    table = read_table(table_path)
    wanted = {name: column for name, column in table.items() if name in criteria}
    model = Model(path, wanted, objective="objective" if "objective" in criteria else None)
    if sorted(model.criteria) != sorted(criteria):
        raise ValueError(f"the criteria must be among {['objective', *table]}")
    if model.higher:
        print("the model maximises, which needs --higher objective", file=sys.stderr)
    for line in sys.stdin:
        weights = json.loads(line)["weights"]
        if len(weights) != len(criteria):
            raise ValueError(f"{len(weights)} weights came for the criteria {criteria}")
        found = model([weights[criteria.index(name)] for name in model.criteria])
        if found is None:
            print('{"solution":null}', file=replies, flush=True)
            continue
        solution, totals, label = found
        # The json module would round decimals.
        digits = ",".join(f"{totals[model.criteria.index(name)]:f}" for name in criteria)
        reply = f'"solution":{solution},"totals":[{digits}],"label":{json.dumps(label)}'
        print(f"{{{reply}}}", file=replies, flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    replies = take_standard_output()
    try:
        serve(sys.argv[1], sys.argv[2], sys.argv[3].split(","), replies)
    except (OSError, ValueError) as error:
        print(json.dumps({"error": str(error)}), file=replies, flush=True)
