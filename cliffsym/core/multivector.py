"""`Multivector`: the ring operations of `Element`, with inverses, polynomials and functions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..algorithms import arithmetic as ar
from ..algorithms import exponential, functions, fvs, inverse, minpoly, series, spectrum
from ..algorithms.functions import VARIABLE
from ..algorithms.space import Space, exact, rounded
from ..kernel.products import Terms
from ..scalars import floats
from ..support.errors import InputError, TooLargeError, UnsupportedError
from .citizen import install_assumptions
from .element import Element, _operator, is_scalar, to_sympy, whole_number

MAX_ORDER = 10_000


class SpectralPart(NamedTuple):
    """A acts on `idempotent` as Re(eigenvalue) + Im(eigenvalue)·`unit` + `nilpotent`.

    A non-real eigenvalue stands for itself and its conjugate; then unit² = -idempotent.
    """

    eigenvalue: sp.Expr
    idempotent: Multivector
    nilpotent: Multivector
    unit: Multivector


def function_body(f: Any) -> sp.Expr:
    """f(VARIABLE), for a SymPy function, a `Lambda`, or a Python function of SymPy expressions."""
    if not callable(f) or isinstance(f, sp.Symbol):
        raise UnsupportedError(f"expected a SymPy function or Lambda, but got {f!r}")
    body = to_sympy(f(VARIABLE))
    if not is_scalar(body):
        raise UnsupportedError("the function must take scalars to scalars")
    return body


def polynomial(coefficients: list[sp.Expr], x: Any) -> sp.Poly:
    """The `Poly` in x with these coefficients, leading one first."""
    x = sp.Symbol(x) if isinstance(x, str) else x
    if not isinstance(x, sp.Symbol) or not x.is_commutative:
        raise InputError(f"the variable must be a commuting Symbol, not {x!r}")
    if any(x in c.free_symbols for c in coefficients):
        raise InputError(f"{x} occurs in the coefficients; pass another symbol as the variable")
    if all(c.is_Rational for c in coefficients):
        domain = sp.ZZ if all(c.is_Integer for c in coefficients) else sp.QQ
        return sp.Poly.from_list(coefficients, x, domain=domain)
    if sum(len(c.args) for c in coefficients) > 20_000:  # finding a domain would take minutes
        return sp.Poly.from_list(coefficients, x, domain=sp.EXRAW)
    return sp.Poly.from_list(coefficients, x)


class Multivector(Element):
    """An immutable element of a Clifford algebra, and a `sympy.Expr`.

    Make one from an `Algebra`: `alg.e12`, `alg("1 + 2e12")` or `alg.generic("a")`.

    >>> from cliffsym import Algebra
    >>> A = Algebra(4)("e12 + 2e34")
    >>> A**-1
    (e12 - 2*e34)/3
    >>> A.minpoly().as_expr()
    x**4 + 10*x**2 + 9
    """

    __slots__ = ()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        install_assumptions(cls)

    @_operator
    def __pow__(self, k: sp.Expr) -> Any:
        if isinstance(k, Multivector):
            self._terms_of(k)
            if k._as_scalar is None:
                return self._plain("a power with a multivector exponent (`^` is the wedge)") ** k
            k = k.scalar
        if k.is_Integer:
            base = self if k >= 0 else self.inverse()
            return self._with(ar.power(self.algebra._space, base._terms, abs(int(k))))
        if k.is_Float and k == sp.Float(int(k), precision=k._prec):
            return (self ** int(k)) * sp.Float(1, precision=k._prec)
        return self._function(VARIABLE**k) if is_scalar(k) else sp.Pow(self, k, evaluate=False)

    @_operator
    def __rpow__(self, base: sp.Expr) -> Any:
        if not is_scalar(base):
            raise UnsupportedError("only a scalar can be raised to a multivector")
        return self.exp() if base is sp.E else self._function(base**VARIABLE)

    def _eval_power(self, k: sp.Expr) -> Any:
        return self**k

    def inverse(self) -> Multivector:
        """A⁻¹, as a numerator over one denominator; `NotInvertibleError` if there is none."""
        return self._with(inverse.inverse(self.algebra._space, self._terms))

    def det(self) -> sp.Expr:
        """The determinant of degree 2^⌈n/2⌉. It is multiplicative."""
        return inverse.det(self.algebra._space, self._terms)

    def adjugate(self) -> Multivector:
        """The element with A·adjugate = det A."""
        return self._with(inverse.adjugate(self.algebra._space, self._terms))

    def charpoly(self, x: Any = "x") -> sp.Poly:
        """The characteristic polynomial of degree 2^⌈n/2⌉."""
        size = fvs.degree(self.algebra.n)
        return polynomial(inverse.charpoly(self.algebra._space, self._terms, size), x)

    def minpoly(self, x: Any = "x") -> sp.Poly:
        """The minimal polynomial over the scalars; with symbols, the one for generic values."""
        return polynomial(minpoly.minpoly(self.algebra._space, self._terms), x)

    def _exactly(self, algorithm: Callable[[Space, Terms], Terms], *also: sp.Expr) -> Multivector:
        """Run an exact algorithm, and round once if the input has floats."""
        space = self.algebra._space
        precision = space.precision_of(self._terms, dict(enumerate(also)))
        terms = exact(self._terms) if precision else self._terms
        return self._with(rounded(algorithm(space.exact(), terms), precision))

    def _function(self, body: sp.Expr) -> Multivector:
        if body == sp.exp(VARIABLE):
            return self.exp()
        f, complex_values = floats.exact(body), self.algebra._complex
        return self._exactly(
            lambda space, a: functions.apply(space, a, f, None, complex_values), body
        )

    def apply(self, f: Any) -> Multivector:
        """f(A) in closed form, for a SymPy function or `Lambda`, on its principal branch."""
        return self._function(function_body(f))

    def exp(self) -> Multivector:
        """The exponential, in a real closed form."""
        return self._exactly(exponential.exp)

    def log(self) -> Multivector:
        """The principal logarithm."""
        return self.apply(sp.log)

    def sqrt(self) -> Multivector:
        """The principal square root. `square_roots` gives all of them."""
        return self.apply(sp.sqrt)

    def condition(self, f: Any = sp.exp) -> Boolean:
        """A condition on the symbols under which the formula `A.apply(f)` holds and is real."""
        space, body = self.algebra._space.exact(), floats.exact(function_body(f))
        terms = exact(self._terms)
        result = space, terms, body
        value = exponential.exp(space, terms) if f is sp.exp else functions.apply(*result)
        finite = functions.denominators_nonzero(list(value.values()))
        if f is sp.exp or self.algebra._complex:
            return finite
        return finite & functions.eigenvalues_in_domain(*result)

    def spectral_decomposition(self) -> list[SpectralPart]:
        """The eigenvalues with their idempotent and nilpotent parts, all of them real elements."""
        space = self.algebra._space
        precision, parts = space.precision_of(self._terms), []
        for mode in spectrum.explicit_spectrum(space.exact(), exact(self._terms)):
            terms = (mode.real[0], (mode.real + [{}])[1], (mode.imag + [{}])[0])
            value = floats.rounded(mode.value.x + sp.I * mode.value.y, precision)
            parts.append(SpectralPart(value, *(self._with(rounded(t, precision)) for t in terms)))
        return parts

    def exp_series(self, order: int) -> Multivector:
        """Σ Aᵏ/k! for k = 0..order, computed modulo the minimal polynomial."""
        order = _order(order)
        return self._exactly(lambda space, a: series.exp_series(space, a, order))

    def exp_series_error(self, order: int) -> sp.Expr:
        """A proved bound on every coefficient of exp(A) - A.exp_series(order)."""
        return series.error_bound(self.algebra._space.exact(), exact(self._terms), _order(order))


def _order(order: Any) -> int:
    if whole_number(order, "the order") > MAX_ORDER:
        raise TooLargeError(f"the order of a series is limited to {MAX_ORDER:,}")
    return int(order)


install_assumptions(Multivector)
