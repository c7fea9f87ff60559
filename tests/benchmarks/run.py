"""The benchmark: python tests/benchmarks/run.py [--only WORD] [--cap SECONDS]

Every measurement runs in a process of its own, on inputs that it has not seen before, and its
results are compared with ours. It prints the tables of docs/performance.md.
"""

import argparse
import json
import math
import os
import platform
import statistics
import subprocess
import sys
import time
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path

from workloads import WORKLOADS


def measure(name, tool, cap, seed):
    """The runs that one tool finishes before the cap."""
    command = [sys.executable, str(Path(__file__).with_name("worker.py")), name, tool, str(seed)]
    try:
        done = subprocess.run(command, capture_output=True, timeout=cap)
        output, note = done.stdout, "failed" if done.returncode else ""
        if note:
            print(f"{name}, {tool}: {done.stderr.decode().splitlines()[-1]}", file=sys.stderr)
    except subprocess.TimeoutExpired as expired:
        output, note = expired.stdout or b"", f"over {cap:g} s"
    return [json.loads(line) for line in output.decode().splitlines()], note


def seconds(value):
    for unit, scale in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if value >= scale or unit == "µs":
            return f"{float(f'{value / scale:.2g}'):g} {unit}"


def warm(runs):
    return statistics.median(run["seconds"] for run in runs[1:] or runs)


def same(x, y):
    """Exact numbers are text. A float (galgebra gives them for n = 6) need only be close."""
    if isinstance(x, str) and isinstance(y, str):
        return x == y
    return math.isclose(Fraction(x), Fraction(y), rel_tol=1e-8, abs_tol=1e-10)


def agree(ours, theirs):
    pairs = [(a["check"], b["check"]) for a, b in zip(ours, theirs) if b["check"] is not None]
    return all(len(a) == len(b) and all(map(same, a, b)) for a, b in pairs)


def import_overhead():
    code = "import sympy; from time import time; t = time(); import cliffsym; print(time() - t)"
    return statistics.median(
        float(subprocess.check_output([sys.executable, "-I", "-c", code])) for _ in range(7)
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="run the workloads with this in their name")
    parser.add_argument("--cap", type=float, default=60, help="seconds for a peer (default: 60)")
    parser.add_argument("--no-peers", action="store_true", help="measure cliffsym alone")
    parser.add_argument("--seed", type=int, default=int(time.time()))
    options = parser.parse_args()
    packages = ["sympy", "python-flint"] + ["galgebra", "kingdon"] * (not options.no_peers)
    print(
        f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores;",
        end=" ",
    )
    print(", ".join(f"{name} {version(name)}" for name in packages) + f"; seed {options.seed}\n")
    print("| Work | Tool | First call | Warm | Peak memory | Ratio |\n|---|---|--:|--:|--:|--:|")
    disagreements = 0
    for name, workload in WORKLOADS.items():
        if options.only not in name:
            continue
        for tool in list(workload.tools)[: 1 if options.no_peers else None]:
            runs, note = measure(
                name, tool, 600 if tool == "cliffsym" else options.cap, options.seed
            )
            label = name if tool == "cliffsym" else ""
            if tool == "cliffsym":
                ours = runs
            if not runs:
                print(f"| {label} | {tool} | {note} | | | |", flush=True)
                disagreements += tool == "cliffsym"
                continue
            ratio = "" if tool == "cliffsym" else f"{float(f'{warm(runs) / warm(ours):.2g}'):,g}×"
            if not agree(ours, runs):
                ratio, disagreements = "RESULTS DIFFER", disagreements + 1
            memory = f"{runs[-1]['megabytes']} MB"
            cells = [
                seconds(runs[0]["seconds"]),
                seconds(warm(runs)) if runs[1:] else "not reached",
            ]
            print(
                f"| {label} | {tool} | {' | '.join(cells)} | {memory} | {ratio} |",
                flush=True,
            )
    print(f"\n`import cliffsym` adds {seconds(import_overhead())} to `import sympy`.")
    return int(bool(disagreements))


if __name__ == "__main__":
    sys.exit(main())
