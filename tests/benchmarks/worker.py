"""Time one tool on one workload, and print a line of JSON for each run."""

import gc
import json
import random
import resource
import sys
import time

from inputs import AbsentError
from workloads import WORKLOADS

#: No further run is started this many seconds after the first, once there is a warm one.
BUDGET = 2
#: A call of ours that takes longer is not repeated. A peer may have been generating code.
SLOW = 4

name, tool, seed, clock_name = sys.argv[1:]
clock = getattr(time, clock_name)
workload, start = WORKLOADS[name], clock()
for run in range(workload.runs):
    if run > 1 and clock() - start > BUDGET:
        break
    try:
        work, check = workload.tools[tool](random.Random(f"{seed} {run}"))
    except AbsentError:
        break
    gc.collect()
    before = clock()
    result = work()
    elapsed = (clock() - before) / workload.batch
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (
        2**20 if sys.platform == "darwin" else 2**10
    )
    print(json.dumps({"seconds": elapsed, "megabytes": peak, "check": check(result)}), flush=True)
    del result
    if tool == "cliffsym" and elapsed > SLOW:
        break
    if run == 0:
        start = clock()
