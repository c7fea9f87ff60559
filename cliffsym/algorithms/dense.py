"""Dense rational elements as integer matrices, for FLINT to work on.

On a smallest faithful real module each blade acts as ±(-1)^(z·j) on basis vector j and moves it
to j ^ x. So one Walsh-Hadamard transform for each x turns coefficients into matrix entries, and
the same transform turns them back: O(n·2ⁿ) in all.
"""

from __future__ import annotations

import math
from functools import lru_cache
from operator import add, sub
from typing import Any

from flint import fmpz_mat

from ..kernel import bits
from ..kernel.metric import Metric
from ..kernel.products import Terms
from ..scalars.ring import INTEGERS
from ..support.limits import check_cost
from .fvs import span_degree
from .idempotents import commuting_blades
from .space import Lifted

MIN_GENERATORS, MAX_GENERATORS = 4, 16


def applies(lifted: Lifted, a: Terms) -> bool:
    """Whether the matrix is the faster way for this element."""
    used = bits.span(a)
    return (
        lifted.ring is INTEGERS
        and MIN_GENERATORS <= used.bit_count() <= MAX_GENERATORS
        and len(a) > 2 * used.bit_count()
        and lifted.metric.unit
        and not used & lifted.metric.null
    )


@lru_cache(maxsize=32)
def _actions(used: int, negative: int) -> tuple[int, dict[int, tuple[int, int, int]]]:
    """The size of the module, and (x, z, sign) for every blade on the used generators."""
    generators = bits.positions(used)
    metric = Metric(used.bit_length(), {(i, i): -1 if negative >> i & 1 else 1 for i in generators})
    fixed = {0: 1}  # blade·f = sign·f for the idempotent f
    for blade in commuting_blades(metric, used, faithful=True):
        fixed |= {other ^ blade: s * metric.sign(other, blade) for other, s in fixed.items()}
    pivots = bits.span(1 << blade.bit_length() >> 1 for blade in fixed)
    by_pivots = {blade & pivots: blade for blade in fixed}
    free = bits.positions(used & ~pivots)

    def act(generator: int, basis: int) -> tuple[int, int]:
        moved = generator ^ basis
        absorbed = by_pivots[moved & pivots]
        rest = moved ^ absorbed
        index = sum(1 << k for k, i in enumerate(free) if rest >> i & 1)
        return index, metric.sign(generator, basis) * metric.sign(rest, absorbed) * fixed[absorbed]

    actions = {0: (0, 0, 1)}
    for i in reversed(generators):
        x, s = act(1 << i, 0)
        z = sum(1 << k for k, j in enumerate(free) if act(1 << i, 1 << j)[1] != s)
        actions |= {
            blade | 1 << i: (x ^ x2, z ^ z2, s * s2 * (-1) ** (z & x2).bit_count())
            for blade, (x2, z2, s2) in actions.items()
        }
    return 1 << len(free), actions


def _hadamard(values: list[int], size: int) -> list[int]:
    """Transform all rows at once: values[x·size + z] goes to result[j·size + x]."""
    for _ in range(size.bit_length() - 1):
        even, odd = values[::2], values[1::2]
        values = [*map(add, even, odd), *map(sub, even, odd)]
    return values


class Dense:
    """The matrix of an element. It has the degree N of the span, or 2N over the quaternions."""

    def __init__(self, lifted: Lifted, a: Terms) -> None:
        used = bits.span(a)
        self.degree = span_degree(a)
        size, self._actions = _actions(used, used & lifted.metric.negative)
        # Each entry of the inverse is about as long as the determinant.
        height = size * (lifted.ring.bits(a.values()) + size.bit_length())
        self._inverse_bytes = size**2 * height // 8
        check_cost(
            "the matrix of this element", memory=self._inverse_bytes // size, work=height * size
        )
        table = [0] * size**2
        for blade, c in a.items():
            x, z, s = self._actions[blade]
            table[x * size + z] = s * c
        table = _hadamard(table, size)
        entries = [table[j * size + (i ^ j)] for i in range(size) for j in range(size)]
        self.matrix, self._size = fmpz_mat(size, size, entries), size

    def inverse(self) -> tuple[Terms, int]:
        """Numerator and denominator; ZeroDivisionError if there are none."""
        check_cost("this inverse", memory=self._inverse_bytes)
        top, bottom = self.matrix.inv().numer_denom()
        size, entries = self._size, list(map(int, top.entries()))
        table = [entries[(j ^ x) * size + j] for x in range(size) for j in range(size)]
        table = _hadamard(table, size)
        result = {b: s * c for b, (x, z, s) in self._actions.items() if (c := table[z * size + x])}
        return result, int(bottom) * size

    def det(self) -> int:
        """The determinant of degree N."""
        value = int(self.matrix.det())
        return value if self._size == self.degree else math.isqrt(value)

    def charpoly(self) -> list[Any]:
        """1, c₁, ..., c_N."""
        p = self.matrix.charpoly()
        return [int(c) for c in reversed((p if self._size == self.degree else p.sqrt()).coeffs())]

    def minpoly(self) -> list[Any]:
        """The minimal polynomial, leading coefficient first."""
        return [int(c) for c in reversed(self.matrix.minpoly().coeffs())]
