"""A sum over the roots of a polynomial."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import sympy as sp

from ..support.storage import stored
from .floats import certified

#: The summation variable. It is one fixed object, so that equal sums compare equal.
ROOT = sp.Dummy("z", dummy_index=1)
pure_poly = lru_cache(maxsize=256, typed=True)(sp.PurePoly)


@stored()
class SpectralSum(sp.RootSum):
    """A `sympy.RootSum` over eigenvalues, whose numeric value is certified to every digit.

    SymPy's own class evaluates at a fixed precision, and loses the digits that cancel.

    >>> from cliffsym import Algebra
    >>> Algebra(4)("e1 + e12 + 2e23 + e234 + e4").exp().scalar.evalf(25)
    -1.699965524372449801262734
    """

    __slots__ = ()

    def __new__(cls, polynomial: Any, function: Any, x: Any = None) -> Any:
        (variable,) = function.variables
        if variable is not ROOT:
            polynomial = polynomial.xreplace({variable if x is None else x: ROOT})
            function = sp.Lambda(ROOT, function(ROOT))
        poly = pure_poly(polynomial, ROOT)
        if not function.expr.is_rational_function(*function.variables):
            return cls._new(poly, function, False)
        # The sum of g(z)/p'(z) over the roots of a monic p is the top coefficient of g mod p.
        z, p = poly.gen, poly.as_expr()
        top, bottom = sp.together(function(z)).as_numer_denom()
        rest = sp.rem(sp.expand(top * p.diff(z) * sp.invert(bottom, p, z)), p, z)
        return sp.cancel(sp.expand(rest).coeff(z, poly.degree() - 1) / poly.LC())

    @classmethod
    def new(cls, poly: Any, func: Any, auto: bool = True) -> Any:
        return cls(poly.as_expr(), func, poly.gen)

    def doit(self, **hints: Any) -> sp.Expr:
        """Write the sum out in radicals only when asked with `roots=True`."""
        return super().doit(**hints) if hints.get("roots") else self

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        if self.free_symbols:
            return None
        exact = self.xreplace({f: sp.Rational(f) for f in self.atoms(sp.Float)})
        value = certified(exact, prec)
        return super()._eval_evalf(prec) if value is None else value

    def _latex(self, printer: Any) -> str:
        polynomial, body = printer._print(self.expr), printer._print(self.fun.expr)
        return rf"\left(\sum_{{{polynomial} = 0}} {body}\right)"

    def _sympyrepr(self, printer: Any) -> str:
        z = sp.Symbol("z")  # `sympify` does not read a Dummy back as itself
        while z in self.free_symbols:
            z = sp.Symbol(z.name + "z")
        parts = self.poly.as_expr(z), sp.Lambda(z, self.fun(z))
        return f"SpectralSum({', '.join(map(printer._print, parts))})"
