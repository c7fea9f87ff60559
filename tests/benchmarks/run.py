"""The benchmark: python tests/benchmarks/run.py [--only WORD] [--cap SECONDS] [--baseline PATH]

Every measurement runs in a process of its own, on inputs that it has not seen before, and its
results are compared with ours. It prints the tables of docs/performance.md.
"""

import argparse
import json
import math
import os
import platform
import re
import statistics
import subprocess
import sys
import time
from fractions import Fraction
from importlib.metadata import version
from pathlib import Path

from workloads import WORKLOADS

ROOT = Path(__file__).resolve().parents[2]
NOT_RUN = "not run"


def environment(checkout):
    """Bytecode is kept, as it is for an installed package."""
    return os.environ | {"PYTHONPATH": str(checkout.resolve()), "PYTHONDONTWRITEBYTECODE": ""}


def measure(name, tool, cap, checkout, options):
    """The runs that one tool finishes before the cap."""
    worker = str(Path(__file__).with_name("worker.py"))
    command = [sys.executable, worker, name, tool, str(options.seed), options.clock]
    try:
        done = subprocess.run(command, capture_output=True, timeout=cap, env=environment(checkout))
        output, note = done.stdout, "failed" if done.returncode else NOT_RUN
        if done.returncode:
            last = "".join(done.stderr.decode().splitlines()[-1:])
            print(f"{name}, {tool}: {last}", file=sys.stderr)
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


def import_overhead(checkout):
    code = "import sympy; from time import time; t = time(); import cliffsym; print(time() - t)"
    command = [sys.executable, "-c", code]
    return statistics.median(
        float(subprocess.check_output(command, cwd=checkout, env=environment(checkout)))
        for _ in range(7)
    )


def version_in(checkout):
    return re.search(
        '__version__ = "(.*)"', (checkout / "cliffsym/__init__.py").read_text("utf-8")
    )[1]


def print_row(label, tool, runs, note, ratio=""):
    cells = [note, "", ""]
    if runs:
        cells = [
            seconds(runs[0]["seconds"]),
            seconds(warm(runs)) if runs[1:] else "not reached",
            "" if tool == "FORM" else f"{runs[-1]['megabytes']} MB",  # it is a child process
        ]
    print(f"| {' | '.join([label, tool, *cells, ratio])} |", flush=True)


def print_rows(name, workload, options):
    """The rows of one workload. Returns whether all is well."""
    ours, note = measure(name, "cliffsym", 600, options.checkout, options)
    print_row(name, "cliffsym", ours, note)
    if not ours:
        return note == NOT_RUN
    peers = [] if options.no_peers else list(workload.tools)[1:]
    others = {tool: (tool, options.checkout) for tool in peers}
    if options.baseline and (workload.against_baseline or options.no_peers):
        others[f"cliffsym {version_in(options.baseline)}"] = "cliffsym", options.baseline
    well = note != "failed"
    for label, (tool, checkout) in others.items():
        runs, note = measure(name, tool, options.cap, checkout, options)
        ratio = f"{float(f'{warm(runs) / warm(ours):.2g}'):,g}×" if runs else ""
        if not agree(ours, runs):
            ratio, well = "RESULTS DIFFER", False
        print_row("", label, runs, note, ratio)
    return well


def read_options():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", help="run the workloads with one of these in their name")
    add("--cap", type=float, default=10, help="seconds for a peer (default: 10)")
    add("--no-peers", action="store_true", help="measure cliffsym alone")
    add(
        "--checkout",
        type=Path,
        default=ROOT,
        help="the source to measure",
    )
    add("--baseline", type=Path, help="an older checkout; with --no-peers, beside every row")
    add("--clock", choices=["perf_counter", "process_time"], default="perf_counter")
    add("--seed", type=int, default=int(time.time()))
    options = parser.parse_args()
    for checkout in filter(None, (options.checkout, options.baseline)):
        if not (checkout / "cliffsym/__init__.py").is_file():
            parser.error(f"{checkout} is not a checkout of cliffsym")
    return options


def main():
    options = read_options()
    packages = ["sympy", "python-flint"] + ["galgebra", "kingdon", "numpy"] * (not options.no_peers)
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    print(
        f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores; "
        f"cliffsym {version_in(options.checkout)}, {versions}; seed {options.seed}\n"
    )
    print("| Work | Tool | First call | Warm | Peak memory | Ratio |\n|---|---|--:|--:|--:|--:|")
    chosen = [name for name in WORKLOADS if any(word in name for word in options.only or [""])]
    well = [print_rows(name, WORKLOADS[name], options) for name in chosen]
    overhead = seconds(import_overhead(options.checkout))
    print(f"\n`import cliffsym` adds {overhead} to `import sympy`.")
    return int(not all(well))


if __name__ == "__main__":
    sys.exit(main())
