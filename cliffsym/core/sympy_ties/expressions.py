"""Every change that cliffsym makes to SymPy itself.

SymPy has no extension point for these, and without them it would give wrong answers in silence:
it would merge exp(e1)·exp(e2) into exp(e1 + e2), or find no solution of x·e1 = e1. Each hook looks
for a multivector among its arguments and otherwise calls the original, so results without
multivectors do not change.
"""

from __future__ import annotations

import functools
import types
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy.core.function import DefinedFunction
from sympy.printing.latex import LatexPrinter
from sympy.printing.precedence import PRECEDENCE

from ...algorithms import arithmetic as ar
from ...scalars.analytic import ELEMENTARY
from ...scalars.special import sinhc
from ...support.errors import UnsupportedError
from ..multivector import Multivector
from ..operands import is_scalar

Hook = Callable[..., Any]


def _wrap_method(cls: type, name: str, hook: Hook) -> None:
    """Replace a method by hook(original, self, ...)."""
    original = getattr(cls, name)

    @functools.wraps(original)
    def method(*args: Any, **options: Any) -> Any:
        return hook(original, *args, **options)

    setattr(cls, name, staticmethod(method) if name == "__new__" else method)


def _wrap_function(function: Any, hook: Hook) -> None:
    """Replace the body of a function by hook(original, ...), in place.

    `from sympy import *` usually runs before cliffsym is imported, so rebinding the name in SymPy
    would come too late. The signature and the source stay visible through `__wrapped__`.
    """
    while function.__closure__:
        function = function.__wrapped__
    original = types.FunctionType(function.__code__, function.__globals__, function.__name__)
    original.__defaults__, original.__kwdefaults__ = function.__defaults__, function.__kwdefaults__

    def body(*args: Any, _cliffsym_hook: Any = None, **options: Any) -> Any:
        return _cliffsym_hook(*args, **options)

    function.__wrapped__, function.__code__, function.__defaults__ = original, body.__code__, None
    function.__kwdefaults__ = {"_cliffsym_hook": functools.partial(hook, original)}


def _holds_multivector(value: Any) -> bool:
    if isinstance(value, (list, tuple, set, sp.MatrixBase)):
        return any(map(_holds_multivector, value))
    return isinstance(value, sp.Basic) and bool(value.has(Multivector))


def _is_mixed(value: Any) -> bool:
    """Whether a multivector sits inside a larger expression."""
    return isinstance(value, sp.Expr) and not value.is_commutative and _holds_multivector(value)


# Add, Mul and Pow


def _collect_sum(expr: sp.Expr) -> sp.Expr:
    if not expr.is_Add:
        return expr
    first = next(arg for arg in expr.args if isinstance(arg, Multivector))
    parts = [(arg, first._terms_of(arg)) for arg in expr.args]
    total = first._with(ar.add(*(terms for _, terms in parts if terms is not None)))
    rest = [arg for arg, terms in parts if terms is None]
    return sp.Add._from_args([total] * bool(total) + rest) if rest else total


def _collect_product(expr: sp.Expr) -> sp.Expr:
    if not expr.is_Mul:
        return expr
    first = next(arg for arg in expr.args if isinstance(arg, Multivector))
    scalar = sp.Mul(*[arg for arg in expr.args if is_scalar(arg)])
    factors: list[sp.Expr] = []
    for arg in expr.args:
        if is_scalar(arg):
            continue
        terms = first._terms_of(arg)
        if terms is None:
            factors.append(arg)
        elif factors and isinstance(factors[-1], Multivector):
            factors[-1] *= first._with(terms)
        else:
            factors.append(first._with(terms) * scalar)
            scalar = sp.S.One
    return next((f for f in factors if not f), sp.Mul._from_args(factors))


def _collect_power(expr: sp.Expr) -> sp.Expr:
    return expr.exp.__rpow__(expr.base) if expr.is_Pow and is_scalar(expr.base) else expr


# Functions


def _apply_function(original: Hook, cls: Any, *args: Any, **options: Any) -> Any:
    """exp(A), sin(A) and their kin are evaluated at once; most others have no meaning."""
    elements = [arg for arg in args if isinstance(arg, Multivector)]
    if cls is sp.exp and not elements and any(map(_is_mixed, args)):
        raise UnsupportedError(f"the exponent {args[0]} must be multiplied out to one multivector")
    if not elements or cls is sp.Function:
        return original(cls, *args, **options)
    a = elements[0]
    if len(args) == 1 and cls in (*ELEMENTARY, sp.sinc, sinhc):
        return a.apply(cls)
    if cls is sp.log and a is args[0] and len(elements) == 1:
        return a.log() / sp.log(args[1])
    if cls is sp.conjugate:
        return a._eval_conjugate()
    if cls in (sp.re, sp.im):
        return a.as_real_imag()[cls is sp.im]
    if all(element._as_scalar is not None for element in elements):
        return a.algebra(cls(*[x.scalar if isinstance(x, Multivector) else x for x in args]))
    advice = (
        "`A.norm()`" if cls is sp.Abs else f"`A.apply({cls.__name__})` or `A.map({cls.__name__})`"
    )
    raise UnsupportedError(f"{cls.__name__} is not defined for a multivector; see {advice}")


def _decline(original: Hook, self: Any, other: Any) -> Any:
    """`x ^ A` and `x | A` are products, not logic."""
    return NotImplemented if isinstance(other, Multivector) else original(self, other)


def _symmetric_equality(cls: Any) -> None:
    """Let a scalar multivector answer `2 == A` as it answers `A == 2`. This path is hot."""
    original = cls.__eq__

    def __eq__(self: Any, other: Any) -> Any:
        return NotImplemented if isinstance(other, Multivector) else original(self, other)

    cls.__eq__ = __eq__


def _coefficientwise(original: Hook, *args: Any, **options: Any) -> Any:
    if args and isinstance(args[0], Multivector):
        return args[0].map(lambda c: original(c, *args[1:], **options))
    return original(*args, **options)


def _simplify(original: Hook, expr: Any, *args: Any, **options: Any) -> Any:
    """Left alone, `simplify` would return a zero multivector as the plain number."""
    if isinstance(expr, Multivector) and not args:
        return expr._eval_simplify(**options)
    return original(expr, *args, **options)


def _sum_of_terms(original: Hook, cls: Any, function: Any, *limits: Any, **options: Any) -> Any:
    """A sum goes into the coefficients, as an integral does."""
    if isinstance(function, Multivector):
        return function.map(lambda c: cls(c, *limits, **options))
    return original(cls, function, *limits, **options)


def _linear_doit(original: Hook, self: Any, **hints: Any) -> Any:
    """Work on the coefficients; a product with other non-commuting things stays as it is."""
    body, *rest = self.args
    if isinstance(body, Multivector):
        return body.map(lambda c: self.func(c, *rest).doit(**hints))
    return self if _is_mixed(body) else original(self, **hints)


def _fraction(original: Hook, expr: Any, *args: Any, **options: Any) -> Any:
    return (
        expr.as_numer_denom() if isinstance(expr, Multivector) else original(expr, *args, **options)
    )


def _count_ops(original: Hook, expr: Any, *args: Any, **options: Any) -> Any:
    return original(expr.as_expr() if isinstance(expr, Multivector) else expr, *args, **options)


def _ordered_product(original: Hook, self: Any, **hints: Any) -> Any:
    """A product of multivectors is multiplied out in order, or stays as it is."""
    if not _holds_multivector(self.function):
        return original(self, **hints)
    result = self.function
    for k, low, high in self.limits:
        if not ((high - low).is_Integer and high - low >= -1):
            return self
        result = sp.Mul(*[result.subs(k, low + i) for i in range(high - low + 1)])
    return result


def _refuse(advice: str) -> Hook:
    def hook(original: Hook, *args: Any, **options: Any) -> Any:
        if _holds_multivector(args):
            name = args[0].__name__ if isinstance(args[0], type) else original.__name__
            raise UnsupportedError(f"{name} cannot work on multivectors; {advice}")
        return original(*args, **options)

    return hook


# Equations


def _scalar_equations(system: Any) -> list[Any]:
    """One equation for each blade."""
    if isinstance(system, (list, tuple, set, sp.Tuple, sp.FiniteSet, sp.MatrixBase)):
        return [equation for part in system for equation in _scalar_equations(part)]
    if not _holds_multivector(system):
        return [system]
    if isinstance(system, sp.Eq):
        return _scalar_equations(system.lhs - system.rhs)
    if isinstance(system, Multivector):
        return list(system.components.values())
    raise UnsupportedError(
        f"cannot solve {system}: the unknowns must be scalars in the coefficients. "
        "For an unknown multivector, use `alg.generic`."
    )


def _solve_system(original: Hook, *args: Any, **options: Any) -> Any:
    if args and _holds_multivector(args[0]):
        return original(_scalar_equations(args[0]), *args[1:], **options)
    return original(*args, **options)


def _solve(original: Hook, f: Any, *symbols: Any, **flags: Any) -> Any:
    if _holds_multivector(symbols):
        raise UnsupportedError("the unknowns must be scalars: pass the symbols of the coefficients")
    if isinstance(f, sp.Basic) and not f.is_Matrix and _holds_multivector(f):
        unknowns = sp.flatten(symbols) or list(f.free_symbols)
        if len(unknowns) == 1 and not (flags.get("dict") or flags.get("set")):
            found = original(_scalar_equations(f), unknowns, **flags | {"dict": True})
            return [solution[unknowns[0]] for solution in found]
    return _solve_system(original, f, *symbols, **flags)


def _solveset(original: Hook, f: Any, symbol: Any = None, domain: Any = sp.S.Complexes) -> Any:
    if not _holds_multivector(f):
        return original(f, symbol, domain)
    if symbol is None and len(f.free_symbols) != 1:
        raise UnsupportedError("name the symbol to solve for")
    symbol = next(iter(f.free_symbols)) if symbol is None else symbol
    sets = [
        original(equation, symbol, domain)
        if equation.has(symbol)
        else sp.ConditionSet(symbol, sp.Eq(equation, 0), domain)
        for equation in _scalar_equations(f)
    ]
    return sp.Intersection(domain, *sets)


# Printing


def _brackets(original: Hook, self: Any, expr: Any, *args: Any, **options: Any) -> bool:
    if isinstance(expr, Multivector):
        return bool(expr.precedence < PRECEDENCE["Atom"])
    return bool(original(self, expr, *args, **options))


def _brackets_in_sum(original: Hook, self: Any, expr: Any) -> bool:
    leading_minus = isinstance(expr, Multivector) and self._print(expr).startswith("-")
    return bool(leading_minus or original(self, expr))


def _brackets_after_operator(original: Hook, self: Any, expr: Any) -> str:
    text = original(self, expr)
    if isinstance(expr.args[0], Multivector) and self._needs_brackets(expr.args[0]):
        body = self._print(expr.args[0])
        return rf"{text.removesuffix(body)}\left({body}\right)"
    return text


_COEFFICIENTWISE = (
    sp.nsimplify, sp.factor, sp.cancel, sp.together, sp.apart, sp.collect, sp.radsimp,
    sp.trigsimp, sp.ratsimp, sp.gammasimp, sp.combsimp, sp.horner, sp.sqf, sp.fu, sp.residue,
    sp.powsimp,
)  # fmt: skip
_REFUSED = (
    sp.dsolve, sp.roots, sp.fps, sp.fourier_series, sp.laplace_transform, sp.fourier_transform,
    sp.inverse_laplace_transform, sp.inverse_fourier_transform,
)  # fmt: skip
_NEED_COMMUTING_ENTRIES = (
    "det inv adjugate cofactor charpoly eigenvals eigenvects diagonalize jordan_form exp log rank "
    "rref echelon_form nullspace columnspace rowspace solve LUsolve LUdecomposition "
    "QRdecomposition "
    "QRsolve gauss_jordan_solve cholesky LDLdecomposition pinv per singular_values inverse_GE "
    "inverse_LU inverse_ADJ cramer_solve analytic_func _eval_determinant"
)


def _matrix_power(original: Hook, self: Any, exp: Any, method: Any = None) -> Any:
    if not _holds_multivector(self):
        return original(self, exp, method)
    if not (sp.sympify(exp).is_Integer and exp >= 0):
        raise UnsupportedError("a matrix of multivectors has only whole, non-negative powers")
    return original(self, exp, "multiply")


def install() -> None:
    """Put the hooks in place, once."""
    if Multivector in sp.Basic._constructor_postprocessor_mapping:
        return
    sp.Basic._constructor_postprocessor_mapping[Multivector] = {
        "Add": [_collect_sum],
        "Mul": [_collect_product],
        "Pow": [_collect_power],
    }
    for cls in (sp.Function, DefinedFunction):
        _wrap_method(cls, "__new__", _apply_function)
    for cls in (sp.Basic, sp.Rational, sp.NumberSymbol):
        _symmetric_equality(cls)
    for name in ("__xor__", "__or__"):
        _wrap_method(sp.Symbol, name, _decline)
    for cls in (sp.Limit, sp.Sum, sp.Integral):
        _wrap_method(cls, "doit", _linear_doit)
    _wrap_method(sp.Sum, "__new__", _sum_of_terms)
    _wrap_function(sp.simplify, _simplify)
    _wrap_function(sp.fraction, _fraction)
    _wrap_function(sp.count_ops, _count_ops)
    _wrap_method(sp.Product, "doit", _ordered_product)
    for name in ("_needs_brackets", "_needs_mul_brackets"):
        _wrap_method(LatexPrinter, name, _brackets)
    _wrap_method(LatexPrinter, "_needs_add_brackets", _brackets_in_sum)
    for name in ("_print_Limit", "_print_Product"):
        _wrap_method(LatexPrinter, name, _brackets_after_operator)
    no_order = _refuse("their products depend on the order. For quaternions see `matrix_function`.")
    for name in _NEED_COMMUTING_ENTRIES.split():
        _wrap_method(sp.MatrixBase, name, no_order)
    _wrap_method(sp.matrices.repmatrix.RepMatrix, "pow", _matrix_power)
    for function in _COEFFICIENTWISE:
        _wrap_function(function, _coefficientwise)
    for function in (sp.linsolve, sp.nonlinsolve, sp.nsolve, sp.linear_eq_to_matrix):
        _wrap_function(function, _solve_system)
    _wrap_function(sp.solve, _solve)
    _wrap_function(sp.solveset, _solveset)
    for function in _REFUSED:
        _wrap_function(function, _refuse("use `A.map` or `A.components`"))
