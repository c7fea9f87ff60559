"""Basis blades as integers: bit i is set if generator i is a factor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations


@lru_cache(maxsize=1 << 16)
def positions(mask: int) -> tuple[int, ...]:
    """The generators of a blade, ascending.

    >>> positions(0b1101)
    (0, 2, 3)
    """
    return tuple(i for i in range(mask.bit_length()) if mask >> i & 1)


@lru_cache(maxsize=1 << 16)
def order(mask: int) -> tuple[int, tuple[int, ...]]:
    """Sort key: by grade, then by index."""
    return mask.bit_count(), positions(mask)


def blades(n: int, grades: Iterable[int] | None = None) -> Iterator[int]:
    """The blades of the given grades on n generators, by grade and then by index."""
    for k in range(n + 1) if grades is None else sorted(set(grades)):
        for chosen in combinations(range(n), k):
            yield sum(1 << i for i in chosen)


@lru_cache(maxsize=1 << 16)
def crossings(mask: int) -> int:
    """The generators that pass an odd number of this blade's factors when sorted in from the right.

    So sorting the factors of a·b gives the sign (-1)^|b & crossings(a)|.
    """
    result = 0
    for i in positions(mask):
        result ^= (1 << i) - 1
    return result


def reorder_sign(a: int, b: int) -> int:
    """The sign of the permutation that sorts the factors of a followed by those of b."""
    return -1 if (b & crossings(a)).bit_count() & 1 else 1


def from_positions(factors: Iterable[int]) -> tuple[int, int]:
    """Sign and mask of a wedge of generators in any order. The sign is 0 if one repeats.

    >>> from_positions([2, 0])
    (-1, 5)
    """
    sign, mask = 1, 0
    for i in factors:
        sign *= 0 if mask >> i & 1 else reorder_sign(mask, 1 << i)
        mask |= 1 << i
    return sign, mask


def commute(a: int, b: int) -> bool:
    """Whether two blades of orthogonal generators commute. Otherwise they anticommute."""
    return not (a.bit_count() * b.bit_count() - (a & b).bit_count()) & 1


def span(masks: Iterable[int]) -> int:
    """The mask of all generators that occur."""
    result = 0
    for mask in masks:
        result |= mask
    return result
