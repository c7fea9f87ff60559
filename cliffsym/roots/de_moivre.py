"""The k-th roots of a + v with symbols, where v² = β is a scalar.

    β < 0:  ρ^(1/k) (cos φ + v sin φ / r),  r = √−β, ρ² = a² − β, φ = (atan2(r, a) + 2πm)/k
    β > 0:  (x + y)/2 + v (x − y)/(2r),     r = √β, for real roots x of a + r and y of a − r
    β = 0:  x + v x/(k a),                  for a real root x of a ≠ 0

These are all the roots in the plane of 1 and v. For n ≤ 2 nothing else commutes with v.
"""

from __future__ import annotations

from itertools import product

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..algorithms import arithmetic as ar
from ..algorithms.space import Space
from ..algorithms.spectrum import scalar_square
from ..kernel.products import Terms
from ..scalars.conditions import has_sign
from ..scalars.surds import real_sqrt
from .low_dimensions import Solved

Pair = tuple[sp.Expr, sp.Expr]


def solve(space: Space, b: Terms, k: int) -> list[Solved]:
    """The cases with v ≠ 0 that have such roots. There are none if B has another form."""
    a, v = ar.scalar_part(b), ar.without(b, 0)
    beta = scalar_square(space, v) if v else None
    if beta is None:
        return []
    cases: list[tuple[Boolean, list[Pair]]] = []
    if (negative := has_sign(beta, -1)) != sp.false:
        cases.append((negative, _circular(a, real_sqrt(-beta), beta, k)))
    if (positive := has_sign(beta, 1)) != sp.false:
        r = real_sqrt(beta)
        exist = sp.true if k % 2 else has_sign(a, 1) & has_sign(a**2 - beta, 1)
        pairs = product(_real_roots(a + r, k), _real_roots(a - r, k))
        cases.append((positive & exist, [((x + y) / 2, (x - y) / (2 * r)) for x, y in pairs]))
    if beta == 0 and a != 0:
        exist = has_sign(a, -1, 1) if k % 2 else has_sign(a, 1)
        nonzero = sp.Or(*[has_sign(c, -1, 1) for c in v.values()])
        cases.append((exist & nonzero, [(x, x / (k * a)) for x in _real_roots(a, k)]))
    return [
        Solved(condition, "generic", [ar.combination([(x, ar.ONE), (y, v)]) for x, y in pairs], [])
        for condition, pairs in cases
        if condition != sp.false
    ]


def _circular(a: sp.Expr, r: sp.Expr, beta: sp.Expr, k: int) -> list[Pair]:
    size = (a**2 - beta) ** sp.Rational(1, 2 * k)
    angle = sp.pi / 2 if a == 0 else sp.atan2(r, a)
    angles = [angle / k + 2 * sp.pi * m / k for m in range(k if k % 2 else k // 2)]
    pairs = [(size * sp.cos(phi), size * sp.sin(phi) / r) for phi in angles]
    return [(s * x, s * y) for x, y in pairs for s in ((1,) if k % 2 else (1, -1))]


def _real_roots(x: sp.Expr, k: int) -> list[sp.Expr]:
    """For even k, x is positive."""
    if k % 2 == 0:
        return [sp.root(x, k), -sp.root(x, k)]
    if has_sign(x, 0, 1) == sp.true:
        return [sp.root(x, k)]
    return [sp.sign(x) * sp.root(abs(x), k)]
