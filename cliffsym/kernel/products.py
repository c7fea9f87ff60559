"""Sums, products and involutions of `{mask: coefficient}` over any commutative ring.

Coefficients need `+`, `-`, `*` and comparison with 0. Zeros are never stored.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..support.limits import check_size
from .bits import crossings, reorder_sign
from .metric import INTERMEDIATE, Metric, length

Terms = dict[int, Any]
#: Given the grades of two factors, the grade to keep of their product.
Selection = Callable[[int, int], int]

#: The metric's entries make a product grow in ways that its factors do not show, so it is
#: measured again whenever this many terms were added.
_RECOUNT = 500_000

SELECTIONS: dict[str, Selection] = {
    "wedge": lambda r, s: r + s,
    "inner": lambda r, s: abs(r - s) if r and s else -1,
    "left_contraction": lambda r, s: s - r,
    "right_contraction": lambda r, s: r - s,
    "scalar_product": lambda r, s: 0,
}


def product(metric: Metric, a: Terms, b: Terms, select: Selection | None = None) -> Terms:
    """The geometric product, or the part of it that `select` keeps."""
    out: Terms = {}
    right = b.items()
    if metric.unit and select is None:  # the same loop as below, with the signs inlined
        for left, x in a.items():
            flips, null, minus_x = crossings(left) ^ left & metric.negative, left & metric.null, -x
            for blade, y in right:
                if blade & null:
                    continue
                term = (minus_x if (blade & flips).bit_count() & 1 else x) * y
                blade ^= left
                if blade in out:
                    out[blade] += term
                else:
                    out[blade] = term
    else:
        added = 0  # terms since the size of the result was last counted
        for left, x in a.items():
            for blade, y in right:
                grade = select(left.bit_count(), blade.bit_count()) if select else None
                for result, weight in metric.blade_product(left, blade).items():
                    if grade is None or result.bit_count() == grade:
                        term = x * y
                        if metric.polynomial:
                            added += (size := length(term) * length(weight))
                            if added > _RECOUNT:
                                added, total = 0, sum(map(length, out.values()))
                                check_size((total + size) // INTERMEDIATE, "this product")
                        out[result] = out.get(result, 0) + term * weight
    return {blade: x for blade, x in out.items() if x != 0} if 0 in out.values() else out


def commuting_product(metric: Metric, a: Terms, b: Terms) -> Terms:
    """a·b for elements that commute: the pairs of blades that anticommute would only cancel."""
    if not metric.unit:
        return product(metric, a, b)
    out: Terms = {}
    for left, x in a.items():
        flips, null, minus_x = metric.flips(left), left & metric.null, -x
        passed = ~left if left.bit_count() & 1 else left  # the generators that anticommute with it
        for blade, y in b.items():
            if not (blade & null or (blade & passed).bit_count() & 1):
                term = (minus_x if (blade & flips).bit_count() & 1 else x) * y
                blade ^= left
                out[blade] = out[blade] + term if blade in out else term
    return {blade: x for blade, x in out.items() if x != 0}


def partial_product(metric: Metric, a: Terms, b: Terms, wanted: tuple[int, ...]) -> Terms:
    """The terms of a·b on the wanted blades; in linear time for orthogonal generators."""
    if not metric.orthogonal:
        return {blade: x for blade, x in product(metric, a, b).items() if blade in wanted}
    out: Terms = {}
    for blade in wanted:
        for left, x in a.items():
            if left ^ blade in b:
                for weight in metric.blade_product(left, left ^ blade).values():
                    out[blade] = out.get(blade, 0) + x * b[left ^ blade] * weight
    return {blade: x for blade, x in out.items() if x != 0}


def add(a: Terms, b: Terms) -> Terms:
    """a + b."""
    out = dict(a)
    for blade, y in b.items():
        out[blade] = out[blade] + y if blade in out else y
    return {blade: x for blade, x in out.items() if x != 0}


def scale(a: Terms, factor: Any) -> Terms:
    """factor·a."""
    return {blade: y for blade, x in a.items() if (y := x * factor) != 0}


def negate_grades(a: Terms, residues: tuple[int, ...]) -> Terms:
    """Change the sign of the grades that have one of these residues modulo 4."""
    return {blade: -x if blade.bit_count() % 4 in residues else x for blade, x in a.items()}


REVERSE, INVOLUTE, CONJUGATE = (2, 3), (1, 3), (1, 2)


def complement(a: Terms, n: int) -> Terms:
    """The right complement: blade ∧ complement(blade) is the pseudoscalar."""
    full = (1 << n) - 1
    return {full ^ blade: x * reorder_sign(blade, full ^ blade) for blade, x in a.items()}


def uncomplement(a: Terms, n: int) -> Terms:
    """The inverse of `complement`."""
    full = (1 << n) - 1
    return {full ^ blade: x * reorder_sign(full ^ blade, blade) for blade, x in a.items()}
