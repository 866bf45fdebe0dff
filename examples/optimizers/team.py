"""An optimiser for `cmpopt optimize --criteria cost,weeks,risk`: the best four of ten bids."""

import json
import sys

BIDS = [
    (90, 3, 2), (40, 9, 6), (65, 5, 5), (30, 12, 3), (75, 7, 1),
    (55, 4, 9), (45, 8, 4), (85, 2, 7), (35, 6, 8), (60, 11, 1),
]  # fmt: skip

for line in sys.stdin:
    weights = json.loads(line)["weights"]
    costs = [sum(w * amount for w, amount in zip(weights, bid, strict=True)) for bid in BIDS]
    chosen = sorted(sorted(range(len(BIDS)), key=costs.__getitem__)[:4])
    totals = [sum(BIDS[bid][criterion] for bid in chosen) for criterion in range(3)]
    print(json.dumps({"solution": chosen, "totals": totals}), flush=True)
