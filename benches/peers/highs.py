"""Times HiGHS on cone membership: one model, re-solved from its last basis for each point.

Reads {"dimension", "generators", "points"} and prints the verdicts and the seconds. With "batch",
the cone starts empty, and gains a generator before each batch of so many points.
"""

import json
import sys
import time

import highspy
import numpy as np

task = json.load(sys.stdin)
d = task["dimension"]
generators = np.reshape(task["generators"], (-1, d))
rows = np.arange(d, dtype=np.int32)

solver = highspy.Highs()
for option, value in [("output_flag", False), ("presolve", "off"), ("threads", 1)]:
    solver.setOptionValue(option, value)
for _ in rows:
    solver.addRow(0, 0, 0, [], [])
batch = task.get("batch")
for generator in [] if batch else generators:
    solver.addCol(0, 0, highspy.kHighsInf, d, rows, generator)

inside, seconds = [], 0.0
for at, point in enumerate(np.reshape(task["points"], (-1, d))):
    if batch and at % batch == 0:
        solver.addCol(0, 0, highspy.kHighsInf, d, rows, generators[at // batch])
    for row, bound in enumerate(point):
        solver.changeRowBounds(row, bound, bound)
    # Only the solve is timed, so Python's share does not count against HiGHS.
    start = time.perf_counter()
    solver.run()
    seconds += time.perf_counter() - start
    inside.append(solver.getModelStatus() == highspy.HighsModelStatus.kOptimal)
json.dump({"inside": inside, "seconds": seconds}, sys.stdout)
