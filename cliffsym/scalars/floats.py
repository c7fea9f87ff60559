"""Floats go in as the rationals they stand for, and come out rounded once.

So every algorithm runs exactly, and none loses digits near a repeated root.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import sympy as sp
from mpmath.libmp import from_man_exp, prec_to_dps, to_str

from .balls import ball


def precision(exprs: Iterable[sp.Expr]) -> int | None:
    """The least precision in bits of the floats that occur, or None for exact input."""
    compound = (e for e in exprs if not (e.is_Rational or e.is_Symbol))
    return min((f._prec for e in compound for f in e.atoms(sp.Float)), default=None)


def _shortest_decimal(number: sp.Float) -> sp.Expr:
    digits = prec_to_dps(number._prec)
    for extra in range(3):
        candidate = sp.Rational(to_str(number._mpf_, digits + extra))
        if sp.Float(candidate, precision=number._prec)._mpf_ == number._mpf_:
            return candidate
    return sp.Rational(number)


def exact(expr: sp.Expr) -> sp.Expr:
    """Replace each float by the decimal that rounds to it.

    >>> exact(sp.Float(0.1))
    1/10
    """
    return expr.xreplace({f: _shortest_decimal(f) for f in expr.atoms(sp.Float)})


def certified(expr: sp.Expr, bits: int) -> sp.Expr | None:
    """A number as a float with all its bits right, or None if it has no enclosure.

    A part that stays indistinguishable from zero at thousands of bits is returned as zero.
    """
    for working in (2 * bits + 64, 4 * bits + 512, 8 * bits + 4096):
        value = ball(expr, working)
        if value is None:
            continue
        parts = [value.real, value.imag]
        last = working > 4096 + 8 * bits - 1
        negligible = [p.is_zero() or (last and p.contains(0) and p.rad() < 1e-300) for p in parts]
        if all(small or p.rel_accuracy_bits() > bits + 4 for p, small in zip(parts, negligible)):
            x, y = (sp.S.Zero if small else _middle(p, bits) for p, small in zip(parts, negligible))
            return x + sp.I * y
    return None


def _middle(part: Any, bits: int) -> sp.Expr:
    mantissa, exponent = part.mid().man_exp()
    return sp.Float._new(from_man_exp(int(mantissa), int(exponent), bits, "n"), bits)


def rounded(expr: sp.Expr, bits: int | None) -> sp.Expr:
    """The exact result `expr` for input that had this precision."""
    if bits is None or expr is sp.S.Zero:
        return expr
    if expr.is_Rational:
        return sp.Float(expr, precision=bits)
    value = None if expr.free_symbols else certified(expr, bits)
    return sp.nfloat(expr, prec_to_dps(bits)) if value is None else value
