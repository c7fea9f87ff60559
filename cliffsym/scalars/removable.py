"""Expressions in sinc, sinhc and the Stumpff functions: opening and shortening them."""

from __future__ import annotations

import sympy as sp

from . import stumpff_forms as forms
from .ring import normal
from .special import sinhc
from .stumpff import Entire, stumpff

#: The functions whose closed forms have a removable singularity.
REMOVABLE = (sp.sinc, sinhc, Entire)


def as_stumpff(expr: sp.Expr) -> sp.Expr:
    """The expression with c₁ for sinc and sinhc."""
    expr = expr.replace(sp.sinc, lambda x: stumpff(1, x**2))
    return expr.replace(sinhc, lambda x: stumpff(1, -(x**2)))


def singular_where(f: Entire) -> list[sp.Expr]:
    """The closed form of f holds unless one of these vanishes."""
    if isinstance(f, stumpff):
        return [f.args[1]]
    a, q = f.point
    return [q, a**2 - q]


def opened(expr: sp.Expr) -> sp.Expr:
    """The expression in cos and sin, with the radicals that it has already where they will do."""
    expr = as_stumpff(expr)
    halves = (p for p in expr.atoms(sp.Pow) if p.exp.is_Rational and p.exp.q == 2)
    radicands = list(sp.ordered({p.base for p in halves if p.base.free_symbols}))

    def root(z: sp.Expr) -> sp.Expr:
        for radicand in radicands:
            outside, inside = forms.square_and_rest(z / radicand)
            if inside.is_number:
                return outside * forms.number_root(inside) * sp.sqrt(radicand)
        return forms.even_root(z)

    return expr.replace(lambda e: isinstance(e, Entire), lambda f: f._opened(root))


def _denominators(expr: sp.Expr) -> set[sp.Expr]:
    return {p.base for p in expr.atoms(sp.Pow) if p.exp.is_negative and p.base.free_symbols}


def lowered(expr: sp.Expr) -> sp.Expr:
    """Use z·cₖ₊₂(z) = 1/k! - cₖ(z) and w·c₁(w²) = sin w wherever z or w cancels."""
    for f in sorted(expr.atoms(stumpff), key=lambda f: (-f.args[0], sp.default_sort_key(f))):
        k, z = f.args
        root = forms.visible_root(sp.factor(z)) if k == 1 else None
        if k < 2 and root is None:
            continue
        lower = (1 / sp.factorial(k - 2) - stumpff(k - 2, z)) / z if k > 1 else sp.sin(root) / root
        candidate = normal(expr.xreplace({f: lower}))
        if _denominators(candidate) <= _denominators(expr):
            return lowered(candidate)
    return expr


def derivative(expr: sp.Expr, variable: sp.Expr | tuple[sp.Expr, sp.Expr]) -> sp.Expr:
    """SymPy's derivative, or its lowered form if that is shorter: (t·c₁(y t²))′ is c₀(y t²)."""
    result = expr.diff(variable)
    if not result.has(stumpff) or result.has(sp.Float, sp.Order):
        return result
    return min(result, sp.factor_terms(lowered(result)), key=sp.count_ops)
