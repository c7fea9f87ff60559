"""The metric, and the product of two basis blades.

Entries may come from any commutative ring whose elements compare with 0, 1 and -1.
Basis blades are wedge products, also where the generators are not orthogonal.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ..support.limits import check_cost, check_size
from .bits import crossings, positions, reorder_sign, span

#: The smaller products on the way to one may have this many times the terms of the size limit.
INTERMEDIATE = 8
#: A coefficient takes about the memory of this many terms, apart from its own.
_OVERHEAD = 10
#: Remembered products are dropped once they have this many terms.
_KEPT = 4_000_000


def length(coefficient: Any) -> int:
    """The number of terms of a polynomial; 1 for anything else."""
    return len(coefficient) if hasattr(coefficient, "__len__") else 1


class Metric:
    """A symmetric bilinear form, given by its non-zero entries `{(i, j): g_ij}`."""

    def __init__(self, n: int, entries: Mapping[tuple[int, int], Any]) -> None:
        self.entries = entries
        self.orthogonal = all(i == j for i, j in entries)
        squares = [entries.get((i, i), 0) for i in range(n)]
        self.null = span(1 << i for i, g in enumerate(squares) if g == 0)
        self.negative = span(1 << i for i, g in enumerate(squares) if g == -1)
        self.scaled = span(1 << i for i, g in enumerate(squares) if g not in (0, 1, -1))
        #: Whether the product of two blades is always 0 or plus or minus a blade.
        self.unit = self.orthogonal and not self.scaled
        #: Whether some entries are polynomials, which lengthen the coefficients of a product.
        self.polynomial = any(hasattr(g, "__len__") for g in entries.values())
        self._products: dict[tuple[int, int], dict[int, Any]] = {}
        self._stored = 0  # the terms in `_products`

    def flips(self, a: int) -> int:
        """For orthogonal generators, a·b has the sign (-1)^|b & flips(a)|."""
        return crossings(a) ^ (a & self.negative)

    def sign(self, a: int, b: int) -> int:
        """In a unit metric, a·b is this number times the blade a ^ b."""
        if a & b & self.null:
            return 0
        return -1 if (b & self.flips(a)).bit_count() & 1 else 1

    def blade_product(self, a: int, b: int) -> dict[int, Any]:
        """The geometric product of two blades. The caller must not change the result."""
        if self.orthogonal:
            weight = self.sign(a, b)
            if not weight:
                return {}
            for i in positions(a & b & self.scaled):
                weight = weight * self.entries[i, i]
            return {a ^ b: weight}
        if self._stored > _KEPT:
            self._products, self._stored = {}, 0
        return self._remembered(a, b, self._stored)

    def _remembered(self, a: int, b: int, start: int) -> dict[int, Any]:
        found = self._products.get((a, b))
        if found is None:
            found = self._products[a, b] = self._chevalley(a, b, start)
            self._stored += sum(length(x) + _OVERHEAD for x in found.values())
        return found

    def _check_growth(self, start: int, source: dict[int, Any], copies: int) -> None:
        """Refuse if copies of a product, and what was stored since `start`, are too much."""
        terms = self._stored - start + copies * sum(map(length, source.values()))
        if terms > 1000:
            polynomials = (x for x in source.values() if hasattr(x, "context"))
            variables = next((x.context().nvars() for x in polynomials), 0)
            check_size(terms // INTERMEDIATE, "this product of blades")
            check_cost("this product of blades", memory=terms * (16 + variables))

    def _contract(self, i: int, blade: int) -> Iterator[tuple[int, Any]]:
        """The terms of e_i ⌋ blade."""
        for k, j in enumerate(positions(blade)):
            if (i, j) in self.entries:
                yield blade ^ 1 << j, (-1) ** k * self.entries[i, j]

    def _chevalley(self, a: int, b: int, start: int) -> dict[int, Any]:
        """(e ∧ R) b = e ∧ (R b) + e ⌋ (R b) - (e ⌋ R) b, with e the first factor of a."""
        if not a:
            return {b: 1}
        first = a & -a
        i, rest = first.bit_length() - 1, a ^ first
        out: dict[int, Any] = {}
        shorter = self._remembered(rest, b, start)
        longest = max((length(g) for _, g in self._contract(i, a | b)), default=1)
        self._check_growth(start, shorter, longest * (1 + b.bit_count() // 2))
        for blade, x in shorter.items():
            if not blade & first:
                out[blade | first] = out.get(blade | first, 0) + reorder_sign(first, blade) * x
            for lower, g in self._contract(i, blade):
                out[lower] = out.get(lower, 0) + g * x
        for lower, g in self._contract(i, rest):
            for blade, x in self._remembered(lower, b, start).items():
                out[blade] = out.get(blade, 0) - g * x
        return {blade: x for blade, x in out.items() if x != 0}
