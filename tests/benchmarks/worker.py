"""Time one tool on one workload, and print a line of JSON for each run."""

import gc
import json
import random
import resource
import sys
import time

from workloads import WORKLOADS

#: No further run is started after this many seconds, once there is a warm one.
BUDGET = 8

name, tool, seed = sys.argv[1:]
workload, start = WORKLOADS[name], time.perf_counter()
for run in range(workload.runs):
    if run > 1 and time.perf_counter() - start > BUDGET:
        break
    work, check = workload.tools[tool](random.Random(f"{seed} {run}"))
    gc.collect()
    before = time.perf_counter()
    result = work()
    elapsed = (time.perf_counter() - before) / workload.batch
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (
        2**20 if sys.platform == "darwin" else 2**10
    )
    print(json.dumps({"seconds": elapsed, "megabytes": peak, "check": check(result)}), flush=True)
    del result
