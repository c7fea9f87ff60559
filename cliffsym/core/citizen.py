"""How a multivector takes part in SymPy: its arguments, assumptions, printing and calculus.

The arguments are one `Blades` atom and then the coefficients. So whatever rebuilds an expression
from changed arguments, as `expand` and `xreplace` do, works on the coefficients.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy as sp
from mpmath.libmp import dps_to_prec, prec_to_dps
from sympy.core.assumptions import _assume_defined
from sympy.core.logic import fuzzy_and
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.pretty.stringpict import prettyForm

from ..kernel import bits
from ..kernel.products import Terms
from ..notation.display import Displayable
from ..notation.style import Style
from ..scalars.decide import is_zero
from ..scalars.floats import certified
from ..scalars.ring import normal
from ..scalars.special import sinhc
from ..support.errors import UnsupportedError

if TYPE_CHECKING:
    from .algebra import Algebra


class Blades(sp.Atom):
    """The algebra and the blades that a multivector's coefficients belong to."""

    __slots__ = ("algebra", "masks")

    def __new__(cls, algebra: Algebra, masks: tuple[int, ...]) -> Any:
        atom = sp.Atom.__new__(cls)
        atom.algebra, atom.masks = algebra, masks
        return atom

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.algebra, self.masks

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.algebra._key, self.masks

    def _sympystr(self, printer: Any) -> str:
        return f"Blades{tuple(self.algebra._basis.indices(mask) for mask in self.masks)}"


class Citizen(sp.Expr):
    """The SymPy side of `Multivector`."""

    __slots__ = ("algebra", "_terms", "_arguments")
    algebra: Algebra
    _terms: Terms
    _arguments: tuple[sp.Basic, ...] | None
    _mhash: int | None
    _op_priority = 11.0  # above that of matrices, so that both orders of M*A are ours

    if TYPE_CHECKING:

        def map(self, function: Callable[[sp.Expr], Any]) -> Any: ...

    @property
    def _args(self) -> tuple[sp.Basic, ...]:
        if self._arguments is None:
            masks = tuple(sorted(self._terms, key=bits.order))
            self._arguments = (Blades(self.algebra, masks), *[self._terms[m] for m in masks])
        return self._arguments

    @property
    def _as_scalar(self) -> sp.Expr | None:
        return self._terms.get(0, sp.S.Zero) if self._terms.keys() <= {0} else None

    def _plain(self, purpose: str) -> sp.Expr:
        if self._as_scalar is None:
            raise UnsupportedError(
                f"{purpose} needs a scalar, but this multivector has other grades"
            )
        return self._as_scalar

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Citizen):
            return self.algebra == other.algebra and self._terms == other._terms
        return self._as_scalar is not None and bool(self._as_scalar == other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        if self._mhash is None:
            content = self._args if self._as_scalar is None else self._as_scalar
            self._mhash = hash(content)  # type: ignore[misc]
        return self._mhash

    def __bool__(self) -> bool:
        return bool(self._terms)

    def __int__(self) -> int:
        return int(self._plain("int"))

    def __float__(self) -> float:
        return float(self._plain("float"))

    def __complex__(self) -> complex:
        return complex(self._plain("complex"))

    def __reduce_ex__(self, protocol: Any) -> Any:
        return type(self), (self.algebra, self._components())

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        """A scalar multivector equals its scalar, but stays a multivector when that is replaced."""
        if self._as_scalar is None or any(isinstance(key, Citizen) for key in rule):
            return super()._xreplace(rule)
        value, changed = self._as_scalar._xreplace(rule) if self._terms else (None, False)
        return (self.map(lambda _: value) if changed else self), changed

    def _components(self) -> dict[tuple[int, ...], sp.Expr]:
        layout, *coefficients = self._args
        return dict(zip(map(self.algebra._basis.indices, layout.masks), coefficients))

    # Assumptions

    def _fact(self, name: str) -> bool | None:
        if name == "commutative":
            return False
        if self._as_scalar is not None:
            return getattr(self._as_scalar, "is_" + name)
        if name in ("finite", "zero"):
            return fuzzy_and(getattr(c, "is_" + name) for c in self._terms.values())
        beyond = any(c.is_zero is False for blade, c in self._terms.items() if blade)
        return False if beyond and name not in ("infinite", "hermitian", "antihermitian") else None

    def _eval_Eq(self, other: sp.Basic) -> Any:
        difference = self - other if isinstance(other, sp.Expr) else None
        if not isinstance(difference, Citizen):
            return None
        verdicts = [
            is_zero(c) if c.is_number and not c.has(sp.Float) else c.is_zero
            for c in difference._terms.values()
        ]
        return fuzzy_and(verdicts)

    # Methods that SymPy's functions look for. Each works on the coefficients.

    def _eval_simplify(self, **options: Any) -> Any:
        return self.map(lambda c: _simplified(c, options))

    def _eval_derivative(self, x: sp.Expr) -> Any:
        return self.map(lambda c: c.diff(x))

    def _eval_derivative_n_times(self, x: sp.Expr, n: sp.Expr) -> Any:
        return self.map(lambda c: c.diff((x, n)))

    def _eval_Integral(self, *limits: Any, **options: Any) -> Any:
        return self.map(lambda c: sp.Integral(c, *limits, **options))

    def doit(self, **hints: Any) -> Any:
        """Carry out the sums, integrals and derivatives in the coefficients."""
        return self.map(lambda c: c.doit(**hints))

    def _eval_is_polynomial(self, symbols: Any) -> bool | None:
        return fuzzy_and(c._eval_is_polynomial(symbols) for c in self._terms.values())

    def _eval_is_rational_function(self, symbols: Any) -> bool | None:
        return fuzzy_and(c._eval_is_rational_function(symbols) for c in self._terms.values())

    def _eval_conjugate(self) -> Any:
        return self.map(sp.conjugate)

    def _eval_evalf(self, prec: int) -> Any:
        return self.evalf(prec_to_dps(prec))

    def evalf(self, n: int = 15, *args: Any, **options: Any) -> Any:
        """Every coefficient as a float with n digits, all of them certified where possible."""
        plain = not (args or options.get("subs") or options.get("chop"))

        def value(c: sp.Expr) -> sp.Expr:
            compound = plain and c.args and c.is_number and not c.has(sp.Float)
            found = certified(c, dps_to_prec(n or 15)) if compound else None
            return c.evalf(n, *args, **options) if found is None else found

        return self.map(value)

    n = evalf

    def round(self, n: int | None = None) -> Any:
        """Every coefficient rounded to n decimal places."""
        return self.map(lambda c: c.round(n))

    __round__ = round

    def as_real_imag(self, deep: bool = True, **hints: Any) -> tuple[Any, Any]:
        """The real and imaginary parts of the coefficients."""
        return self.map(sp.re), self.map(sp.im)

    def as_numer_denom(self) -> tuple[Any, sp.Expr]:
        """A multivector without fractions, and a scalar denominator."""
        fractions = {c: c.as_numer_denom() for c in self._terms.values()}
        powers: dict[sp.Expr, sp.Expr] = {}
        whole = sp.S.One
        for _, bottom in fractions.values():
            number, factors = bottom.as_coeff_mul()
            whole = sp.ilcm(whole, number)
            for base, k in (f.args if f.is_Pow and f.exp.is_Rational else (f, 1) for f in factors):
                powers[base] = max(k, powers.get(base, 0))
        common = sp.Mul(whole, *[base**k for base, k in powers.items()])
        return self.map(lambda c: fractions[c][0] * (common / fractions[c][1])), common

    def series(self, x: Any = None, *args: Any, **options: Any) -> Any:
        """The series of every coefficient, each with its own order term."""
        if x is None and len(self.free_symbols) > 1:
            raise ValueError("x must be given for multivariate functions.")
        x = next(iter(self.free_symbols), None) if x is None else x
        return self.map(lambda c: c.series(x, *args, **options))

    def _eval_nseries(self, x: sp.Expr, n: int, logx: Any, cdir: int = 0) -> Any:
        return self.map(lambda c: c.nseries(x, n=n, logx=logx, cdir=cdir))

    def _eval_as_leading_term(self, x: sp.Expr, logx: Any, cdir: int) -> Any:
        raise UnsupportedError("a multivector has no leading term; use `series` or `map`")

    def removeO(self) -> Any:
        """The multivector without its order terms."""
        return self.map(lambda c: c.removeO())

    def getO(self) -> Any:
        """The order term of the coefficients, or None."""
        orders = [c.getO() for c in self._terms.values() if c.getO() is not None]
        return sp.Add(*orders) if orders else None

    def is_constant(self, *symbols: sp.Expr, **flags: Any) -> bool | None:
        """Whether every coefficient is constant."""
        return fuzzy_and(c.is_constant(*symbols, **flags) for c in self._terms.values())

    # Printing

    def _sympystr(self, printer: Any) -> str:
        return self.algebra._writer(printer).element(self._terms)

    _latex = _sympystr
    text, latex = Displayable.text, Displayable.latex

    def _pretty(self, printer: Any) -> Any:
        return prettyForm(Style().text(self), binding=prettyForm.ADD)

    def _sympyrepr(self, printer: Any) -> str:
        entries = ", ".join(f"{key}: {printer._print(c)}" for key, c in self._components().items())
        return f"{type(self).__name__}({self.algebra._key}, {{{entries}}})"

    @property
    def precedence(self) -> int:
        """How tightly the printed form binds."""
        lone = len(self._terms) == 1 and self.algebra._basis.letter is not None
        bare = lone and 0 not in self._terms and sp.S.One in self._terms.values()
        return PRECEDENCE["Atom" if bare else "Add"]

    def _no_code(self, printer: Any) -> str:
        raise UnsupportedError("code is generated from the coefficients: pass `A.as_column()`")

    _pythoncode = _lambdacode = _mpmathcode = _numpycode = _ccode = _cxxcode = _fcode = _no_code
    _octave = _julia = _javascript = _rust_code = _rcode = _mcode = _maple = _glsl = _no_code
    _mathml_content = _mathml_presentation = _no_code


def _simplified(c: sp.Expr, options: dict[str, Any]) -> sp.Expr:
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


def install_assumptions(cls: type) -> None:
    """Answer `is_zero`, `is_real` and the rest directly.

    SymPy's inference would conclude that what does not commute is never zero, real or positive.
    """
    for name in _assume_defined:
        setattr(cls, "is_" + name, property(partial(Citizen._fact, name=name)))
