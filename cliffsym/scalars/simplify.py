"""Simplification of one coefficient."""

from __future__ import annotations

from typing import Any

import sympy as sp

from .decide import is_zero
from .removable import REMOVABLE, lowered, opened
from .ring import normal
from .stumpff import stumpff2


def simplified(c: sp.Expr, options: dict[str, Any]) -> sp.Expr:
    """SymPy's `simplify`, which by itself misses nested zeros and cannot see into sinc or cₖ."""
    if (c.is_number or c.has(sp.RootSum)) and is_zero(c):
        return sp.S.Zero
    if c.has(stumpff2):
        origin = c.xreplace(dict.fromkeys(c.free_symbols, sp.S.Zero))
        return origin if origin.is_Rational and is_zero(c - origin) else sp.simplify(c, **options)
    if c.has(*REMOVABLE):
        c = lowered(c)
        plain = sp.simplify(normal(opened(c)), **options)
        if _singular_parts(plain) <= _singular_parts(c) and is_zero(plain - c):
            return plain
    return sp.simplify(c, **options)


def _singular_parts(expr: sp.Expr) -> set[sp.Expr]:
    """The denominators and radicands that may vanish: there a value or a derivative is lost."""
    powers = (p for p in expr.atoms(sp.Pow) if not (p.exp.is_Integer and p.exp > 0))
    return {p.base for p in powers if p.base.is_zero is not False}
