"""A one-line progress report for long work, in a terminal or a notebook."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

QUIET_SECONDS = 1.0


def _watched() -> bool:
    stream = sys.stderr
    return stream is not None and (
        stream.isatty() or type(stream).__module__.startswith("ipykernel")
    )


def progress(items: Sequence[T], label: str) -> Iterator[T]:
    """Yield the items. Once that has taken a second, count them on standard error."""
    due = time.monotonic() + QUIET_SECONDS
    line = ""
    try:
        for done, item in enumerate(items):
            if time.monotonic() >= due and _watched():
                line = f"{label} {done + 1} of {len(items)}"
                print(f"\r{line}\r", end="", file=sys.stderr, flush=True)
                due = time.monotonic() + QUIET_SECONDS / 10
            yield item
    finally:
        if line:
            print("\r" + " " * len(line) + "\r", end="", file=sys.stderr, flush=True)
