"""Serves an LP or MPS model to `cmpopt optimize`. It needs the Python package's `highs` extra.

usage: model.py MODEL TABLE.csv CRITERIA

The table has a row for each variable. CRITERIA is the list that the command's --criteria has, in
which `objective` is the model's own objective.
"""

import json
import sys

from cmpopt.highs import Model, read_table


def serve(path: str, table_path: str, criteria: list[str]) -> None:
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
            print('{"solution":null}', flush=True)
            continue
        solution, totals, label = found
        # The json module would round decimals.
        digits = ",".join(f"{totals[model.criteria.index(name)]:f}" for name in criteria)
        reply = f'"solution":{solution},"totals":[{digits}],"label":{json.dumps(label)}'
        print(f"{{{reply}}}", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    try:
        serve(sys.argv[1], sys.argv[2], sys.argv[3].split(","))
    except (OSError, ValueError) as error:
        print(json.dumps({"error": str(error)}))
