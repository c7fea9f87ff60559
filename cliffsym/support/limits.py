"""The limit on the size of expanded results, and the way to lift it."""

from __future__ import annotations

import math
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import InputError, TooLargeError

DEFAULT_TERMS = 1_000_000
#: For each term of the limit: the bytes of one result, and the word operations of one FLINT call.
BYTES_PER_TERM, WORK_PER_TERM = 500, 2000
#: Enough frames to read, evaluate and print the deepest text that the parser takes.
EXTRA_FRAMES = 4000
_LIFT = "To lift the limit, work inside `with cliffsym.size_limit(None):`."
_max_terms: ContextVar[float] = ContextVar("max_terms", default=DEFAULT_TERMS)
_recursion_lock = threading.Lock()
_earlier_limits: list[int] = []


@contextmanager
def size_limit(terms: int | None) -> Iterator[None]:
    """Allow expanded results of up to `terms` terms inside a `with` block; None is no limit.

    >>> from cliffsym import Algebra, size_limit
    >>> with size_limit(20):
    ...     Algebra(4).generic("a").inverse()
    Traceback (most recent call last):
    cliffsym.TooLargeError: ...
    """
    if terms is not None and (not isinstance(terms, int) or terms < 1):
        raise InputError(f"the size limit must be a positive integer or None, not {terms!r}")
    token = _max_terms.set(math.inf if terms is None else terms)
    try:
        yield
    finally:
        _max_terms.reset(token)


def max_terms() -> float:
    """The limit in force."""
    return _max_terms.get()


def check_size(terms: int, what: str, advice: str = "") -> None:
    """Refuse a result that is expected to have `terms` terms, if that is past the limit."""
    if terms > max_terms():
        raise TooLargeError(
            f"{what} would pass the limit of {max_terms():,} terms. {advice}{_LIFT}"
        )


def check_cost(what: str, memory: int = 0, work: int = 0) -> None:
    """Refuse a step that is expected to take too many bytes, or too many operations on words."""
    terms = max(max_terms(), DEFAULT_TERMS)
    if memory > BYTES_PER_TERM * terms:
        megabytes = BYTES_PER_TERM * terms // 10**6
        raise TooLargeError(f"{what} would pass the limit of {megabytes:,} MB. {_LIFT}")
    if work > WORK_PER_TERM * terms:
        raise TooLargeError(f"{what} would need a long step that cannot be interrupted. {_LIFT}")


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Raise Python's recursion limit until the last such block, in any thread, has ended."""
    with _recursion_lock:
        _earlier_limits.append(sys.getrecursionlimit())
        sys.setrecursionlimit(_earlier_limits[0] + EXTRA_FRAMES)
    try:
        yield
    finally:
        with _recursion_lock:
            sys.setrecursionlimit(_earlier_limits.pop())
