"""Orthogonal bases of subspaces, in any metric."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import sympy as sp

from ..kernel import bits
from ..kernel.products import SELECTIONS, Terms
from . import arithmetic as ar
from .frames import dot
from .linear import Echelon
from .rotors import difference, noise, significant
from .space import Space


def wedge(space: Space, factors: Sequence[Terms]) -> Terms:
    """The outer product of all factors."""
    return reduce(lambda a, b: ar.multiply(space, a, b, SELECTIONS["wedge"]), factors, ar.ONE)


def are_orthogonal(space: Space, u: Terms, v: Terms, precision: int | None = None) -> bool:
    """Whether u·v = 0, for floats to within their rounding."""
    return not significant({0: dot(space, u, v)}, noise(precision, u, v))


def simplest_blade(a: Terms, precision: int | None = None) -> int:
    """The basis blade whose coefficient is best to divide by."""
    if precision:
        return max(a, key=lambda mask: noise(precision, {0: a[mask]}))
    return min(a, key=lambda mask: (not a[mask].is_number, sp.count_ops(a[mask]), mask))


def spanning_vectors(a: Terms, precision: int | None = None) -> list[Terms]:
    """Vectors whose wedge is a multiple of A, if A is a blade."""
    pivot = simplest_blade(a, precision)
    rests = (pivot ^ 1 << i for i in bits.positions(pivot))
    return [
        ar.normalised(
            {
                mask ^ rest: bits.reorder_sign(mask ^ rest, rest) * c / a[pivot]
                for mask, c in a.items()
                if mask & rest == rest and (mask ^ rest).bit_count() == 1
            }
        )
        for rest in rests
    ]


def not_null(space: Space, vectors: Sequence[Terms], precision: int | None = None) -> Terms | None:
    """One of the vectors or a sum of two that is not null; None if their whole span is null."""
    candidates = [*vectors, *(ar.add(u, v) for u, v in combinations(vectors, 2))]
    return next((v for v in candidates if not are_orthogonal(space, v, v, precision)), None)


def orthogonal_to(
    space: Space, vectors: Sequence[Terms], normals: Sequence[Terms], precision: int | None = None
) -> list[Terms]:
    """A basis of the part of the span of independent vectors that is orthogonal to the normals."""
    rest = list(vectors)
    for normal in normals:
        slopes = {
            i: dot(space, v, normal)
            for i, v in enumerate(rest)
            if not are_orthogonal(space, v, normal, precision)
        }
        if slopes:
            pivot = simplest_blade(slopes, precision)
            step = ar.scale(rest[pivot], 1 / slopes[pivot])
            rest = [
                ar.certain(difference(v, ar.scale(step, slopes.get(i, 0))))
                for i, v in enumerate(rest)
                if i != pivot
            ]
    return rest


def orthogonalised(
    space: Space, vectors: Sequence[Terms], precision: int | None = None
) -> tuple[list[Terms], list[Terms]]:
    """An orthogonal basis of the span of independent vectors: those not null, and the null ones."""
    found, rest = [], list(vectors)
    while (v := not_null(space, rest, precision)) is not None:
        found.append(v)
        rest = orthogonal_to(space, rest, [v], precision)
    return found, rest


def independent(vectors: Sequence[Terms]) -> list[Terms]:
    """The vectors without those that depend on earlier ones."""
    span = Echelon()
    return [v for v in vectors if span.add(v) is None]


def basis_vectors(space: Space) -> list[Terms]:
    """The generators."""
    return [{1 << i: sp.S.One} for i in range(space.n)]
