"""f(A) in closed form from the spectral decomposition, on the principal branches.

`f` is an expression in `VARIABLE`. A real f at a real element gives a real result. Where f is
not real at a real eigenvalue, a central pseudoscalar that squares to -1 serves as i.
"""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from sympy.calculus.util import continuous_domain
from sympy.logic.boolalg import Boolean

from ..kernel.products import Terms
from ..scalars import analytic
from ..scalars.balls import values_at_roots
from ..scalars.conditions import has_sign
from ..scalars.decide import is_complex, is_zero, with_real_symbols
from ..scalars.pairs import Pair
from ..scalars.root_sums import ROOT, SpectralSum
from ..scalars.signs import signs
from ..scalars.surds import real_sqrt, tidy
from ..support.errors import NoRealValueError, UndecidedError
from . import arithmetic as ar
from .frames import central_unit
from .minpoly import View
from .space import Space
from .spectrum import Mode, RootMode, spectrum

VARIABLE = sp.Dummy("x")
_NOT_FINITE = (sp.nan, sp.zoo, sp.oo, -sp.oo, sp.AccumBounds)


def apply(
    space: Space, a: Terms, f: sp.Expr, view: View | None = None, complex_values: bool = False
) -> Terms:
    """f(A) for an exact element. With `complex_values`, the result need not be real."""
    real = not complex_values and not any(map(is_complex, [f, *a.values(), *space.gram.values()]))
    modes = spectrum(space, a, view)
    parts = [contribution(mode, f, real) for mode in modes]
    result = ar.add(*(x for x, _ in parts))
    imaginary = ar.add(*(y for _, y in parts))
    if imaginary:
        unit, square = ({}, 0) if view else central_unit(space)
        if square != -1:
            mode = next(mode for mode, (_, y) in zip(modes, parts) if y)
            where = f"the eigenvalue {mode.value.x}" if isinstance(mode, Mode) else "an eigenvalue"
            hint = "; `square_roots` looks for other roots" if f == sp.sqrt(VARIABLE) else ""
            raise NoRealValueError(f"{_named(f)} is not real at {where}{hint}")
        result = ar.add(result, ar.unexpanded_product(space, unit, imaginary))
    return ar.nonzero({key: tidy(c) for key, c in result.items()})


def _named(f: sp.Expr) -> sp.Expr:
    return f.xreplace({VARIABLE: sp.Symbol("x")})


def _derivatives(f: sp.Expr, count: int) -> list[sp.Expr]:
    found = [f]
    while len(found) < count:
        found.append(sp.powsimp(found[-1].diff(VARIABLE)))
    return found


def contribution(mode: Mode | RootMode, f: sp.Expr, real: bool = True) -> tuple[Terms, Terms]:
    """What a mode adds to f(A): a real part, and a part that is to be multiplied by i."""
    if isinstance(mode, RootMode):
        return _root_sums(mode, f, real)
    derivatives = _derivatives(f, len(mode.real))
    if mode.imag:
        values = [_at_pair(g, mode.value, real, f) for g in derivatives]
        pairs = [*zip((v.x for v in values), mode.real), *zip((v.y for v in values), mode.imag)]
        return ar.combination(pairs), {}
    if mode.value.x == 0 and f.is_Pow and f.base == VARIABLE and f.exp.free_symbols - {VARIABLE}:
        steps = (sp.factorial(j) * sp.KroneckerDelta(f.exp, j) for j in range(len(mode.real)))
        return ar.combination(zip(steps, mode.real)), {}
    values = [_at_real(g, mode.value.x, real, f) for g in derivatives]
    x, y = (ar.combination(zip(part, mode.real)) for part in zip(*values))
    return x, y


def _undefined(f: sp.Expr, where: sp.Expr) -> NoRealValueError:
    return NoRealValueError(
        f"{_named(f)} has no value at this element: it, or a derivative that is needed, "
        f"is not finite at the eigenvalue {where}"
    )


def _value(g: sp.Expr, point: sp.Expr, f: sp.Expr) -> sp.Expr:
    if not point.is_Rational and not point.free_symbols:
        point = next((sp.Integer(k) for k in (0, 1, -1) if is_zero(point - k)), point)
    value = real_sqrt(point) if g == sp.sqrt(VARIABLE) else g.subs(VARIABLE, point)
    if value.has(sp.nan) and g.is_meromorphic(VARIABLE, point):
        value = sp.limit(g, VARIABLE, point)
    if value.has(*_NOT_FINITE):
        raise _undefined(f, point)
    return value


def _at_real(g: sp.Expr, x: sp.Expr, real: bool, f: sp.Expr) -> Pair:
    value = _value(g, x, f)
    if not real or is_complex(x):
        return Pair(value)
    if value.free_symbols and signs(x) == {-1} and g.has(sp.log, sp.Pow):
        size = sp.Dummy(positive=True)  # SymPy takes the i out of log(-size) and sqrt(-size)
        turned = sp.expand_log(g.subs(VARIABLE, -size))
        value = turned.subs(size, -x) if is_complex(turned) else value
    return analytic.real_and_imaginary(value)


def _at_pair(g: sp.Expr, z: Pair, real: bool, f: sp.Expr) -> Pair:
    above, below = (_value(g, z.x + s * sp.I * z.y, f) for s in (1, -1))
    if real or g == sp.exp(VARIABLE):
        try:
            return Pair(*map(tidy, analytic.parts(g, VARIABLE, z)))
        except analytic.OnBranchCut:
            raise NoRealValueError(
                f"the eigenvalue {z.x + sp.I * z.y} lies on a branch cut of {_named(f)}"
            ) from None
        except analytic.NoFormula:
            if real and with_real_symbols(sp.conjugate, above) == below:
                return Pair(sp.re(above, evaluate=False), sp.im(above, evaluate=False))
    return Pair((above + below) / 2, (above - below) / (2 * sp.I))


def _root_sums(mode: RootMode, f: sp.Expr, real: bool) -> tuple[Terms, Terms]:
    values = [g.subs(VARIABLE, mode.value) for g in _derivatives(f, len(mode.weights))]
    bodies = ar.scale(ar.combination(zip(values, mode.weights)), 1 / mode.denominator)
    polynomial = sp.Add(*[c * ROOT**k for k, c in enumerate(mode.polynomial)])

    def sums(part: type | None) -> Terms:
        return {
            key: SpectralSum(
                polynomial, sp.Lambda(ROOT, part(body, evaluate=False) if part else body)
            )
            for key, body in bodies.items()
        }

    numeric = (polynomial.free_symbols | values[0].free_symbols) <= {ROOT}
    if real and numeric and f != sp.exp(VARIABLE) and _leaves_the_reals(mode, values[0], f):
        return sums(sp.re), sums(sp.im)
    return sums(None), {}


def _leaves_the_reals(mode: RootMode, value: sp.Expr, f: sp.Expr) -> bool:
    """Whether f is non-real at a real root."""
    found = values_at_roots(mode.polynomial[::-1], ROOT, value) or []
    if any(not y.is_finite() or y.rel_one_accuracy_bits() < 32 for _, y in found):
        raise UndecidedError(f"an eigenvalue is on or very near a branch cut of {_named(f)}")
    return any(root.imag.is_zero() and not y.imag.contains(0) for root, y in found)


def denominators_nonzero(exprs: Sequence[sp.Expr]) -> Boolean:
    """The condition that no denominator in the expressions vanishes, guarded ones apart."""
    found: set[sp.Expr] = set()

    def visit(expr: sp.Basic) -> None:
        if isinstance(expr, sp.RootSum):
            for bottom in {p.base for p in expr.fun.expr.atoms(sp.Pow) if p.exp.is_negative}:
                if bottom.is_polynomial(ROOT):
                    found.add(sp.resultant(expr.expr, bottom, ROOT))
        elif not (
            isinstance(expr, sp.Piecewise) and isinstance(expr.args[0].cond, (sp.Eq, sp.And))
        ):
            if expr.is_Pow and expr.exp.is_negative:
                found.add(expr.base)
            for arg in expr.args:
                visit(arg)

    for expr in exprs:
        visit(expr)
    return sp.And(*[has_sign(bottom, -1, 1) for bottom in found if bottom.free_symbols])


def eigenvalues_in_domain(space: Space, a: Terms, f: sp.Expr) -> Boolean:
    """The condition that f is real and finite at each eigenvalue that has symbols."""
    x = sp.Dummy(real=True)
    try:
        domain = continuous_domain(f.xreplace({VARIABLE: x}), x, sp.S.Reals)
    except NotImplementedError:
        raise UndecidedError(f"cannot find where {_named(f)} is real") from None
    conditions = []
    for mode in spectrum(space, a) if domain != sp.S.Reals else ():
        if isinstance(mode, RootMode):
            if any(c.free_symbols - {ROOT} for c in [mode.value, *mode.polynomial]):
                raise UndecidedError("the eigenvalues have no closed form to put a condition on")
        elif any(part.free_symbols for part in mode.value):
            value = mode.value.x + sp.I * mode.value.y
            parts = with_real_symbols(lambda e: sp.Tuple(sp.re(e), sp.im(e)), value)
            if any(part.has(sp.atan2, sp.arg) for part in parts):
                parts = (sp.re(value, evaluate=False), sp.im(value, evaluate=False))
            inside = domain.as_relational(x).xreplace({x: parts[0]})
            inside = inside.replace(
                lambda e: e.is_Relational and e.has(sp.oo, -sp.oo), lambda _: True
            )
            off_axis = sp.Ne(parts[1], 0) if parts[1].has(sp.im) else has_sign(parts[1], -1, 1)
            conditions.append(sp.Or(inside, off_axis))
    return sp.And(*conditions)
