"""Simplification of one coefficient."""

from __future__ import annotations

from typing import Any

import sympy as sp

from .decide import is_zero
from .ring import normal
from .special import sinhc


def simplified(c: sp.Expr, options: dict[str, Any]) -> sp.Expr:
    """SymPy's `simplify`, which by itself misses nested zeros and cannot see into sinc."""
    if c.is_number and is_zero(c):
        return sp.S.Zero
    if c.has(sp.sinc, sinhc):
        opened = c.replace(sp.sinc, lambda x: sp.sin(x) / x).replace(
            sinhc, lambda x: sp.sinh(x) / x
        )
        opened = sp.simplify(normal(opened), **options)
        if not sp.denom(sp.together(opened)).free_symbols:  # no singularity has come in
            return opened
    return sp.simplify(c, **options)
