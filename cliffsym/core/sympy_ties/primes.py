"""Primality of huge integers, which SymPy tests whenever it builds a root of one."""

from __future__ import annotations

from typing import Any

from flint import fmpz

from .patching import Original

#: From here on SymPy's test, in Python's own integers, takes a noticeable time.
HUGE_BITS = 2000


def is_huge(args: tuple[Any, ...], options: dict[str, Any]) -> bool:
    """Whether the one argument is a huge positive integer."""
    return len(args) == 1 and type(args[0]) is int and args[0] >> HUGE_BITS > 0


def isprime(original: Original, n: int) -> bool:
    """The same Baillie-PSW test, in FLINT."""
    return bool(fmpz(n).is_probable_prime())
