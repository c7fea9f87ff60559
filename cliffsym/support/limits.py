"""The limit on the size of expanded results, and the way to lift it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import InputError, TooLargeError

_max_terms: ContextVar[float] = ContextVar("max_terms", default=1_000_000)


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
            f"{what} would pass the limit of {max_terms():,} terms. {advice}"
            "To lift the limit, work inside `with cliffsym.size_limit(None):`."
        )
