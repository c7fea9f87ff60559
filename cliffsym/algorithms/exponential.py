"""exp(A) in a real closed form.

A is split into commuting parts t·b. If b² = α + J with a scalar J², then

    exp(t·b) = C(b²) + S(b²)·b,   C(y) = cosh(t√y),   S(y) = sinh(t√y)/√y.

C and S are entire, and are written so that their removable singularities do no harm. Any other
part goes through its spectral decomposition.
"""

from __future__ import annotations

import sympy as sp

from ..kernel import bits
from ..kernel.products import Terms
from ..scalars.decide import decided_zero, is_complex
from ..scalars.pairs import Pair, absolute, either_root, short
from ..scalars.ring import normal
from ..scalars.signs import looks_negative, signs
from ..scalars.special import sinhc
from ..scalars.surds import real_sqrt
from . import arithmetic as ar
from .functions import VARIABLE, contribution
from .minpoly import View
from .space import Space
from .spectrum import Mode, scalar_square, spectrum


def exp(space: Space, a: Terms) -> Terms:
    """exp(A) for an exact element."""
    result = {0: sp.exp(ar.scalar_part(a))}
    for part in _commuting_parts(space, ar.without(a, 0)):
        result = ar.unexpanded_product(space, result, _exp_of_part(space, part))
    return result


def _commuting_parts(space: Space, a: Terms) -> list[Terms]:
    """The terms in groups, such that terms of different groups commute."""
    if not space.orthogonal or len(a) > 256:
        top = ar.central_blades(a)[-1]
        return [part for part in (ar.without(a, top), {top: a[top]} if top in a else {}) if part]
    groups: list[list[int]] = []
    for blade in sorted(a, key=bits.order):
        linked = [
            group
            for group in groups
            if any(not bits.commute(blade, b) and not blade & b & space.metric.null for b in group)
        ]
        groups = [group for group in groups if group not in linked] + [sum(linked, []) + [blade]]
    return [{blade: a[blade] for blade in group} for group in groups]


def _exp_of_part(space: Space, a: Terms) -> Terms:
    t, b = ar.content(a)
    square = ar.certain(ar.multiply(space, b, b))
    alpha, j = ar.scalar_part(square), ar.without(square, 0)
    if not j:
        return ar.combination(zip(_even_and_odd(t, alpha), (ar.ONE, b)))
    kappa = scalar_square(space, j) if len(j) <= 32 else None
    if kappa is None or (kappa != 0 and decided_zero(alpha**2 - kappa) and is_complex(alpha)):
        return by_modes(space, a)
    if kappa == 0:
        factors = _dual_plane(t, alpha)
    elif looks_negative(kappa):
        factors = _complex_plane(t, alpha, kappa)
    else:
        length = either_root(kappa)
        j = ar.normalised(ar.scale(j, 1 / length)) if len(j) == 1 else ar.scale(j, 1 / length)
        (c1, s1), (c2, s2) = (_even_and_odd(t, normal(alpha + s * length)) for s in (1, -1))
        factors = [(c1 + c2) / 2, (s1 + s2) / 2, (c1 - c2) / 2, (s1 - s2) / 2]
    return ar.combination(zip(factors, (ar.ONE, b, j, ar.multiply(space, j, b))))


def _never_zero(x: sp.Expr) -> bool:
    return 0 not in signs(x) if x.free_symbols else not decided_zero(x)


def _even_and_odd(t: sp.Expr, y: sp.Expr, circular: bool | None = None) -> tuple[sp.Expr, sp.Expr]:
    """C(y) and S(y). Either form is right for either sign of y."""
    if not y.free_symbols and decided_zero(y):
        return sp.S.One, t
    circular = looks_negative(y) if circular is None else circular
    even, odd, quotient = (sp.cos, sp.sin, sp.sinc) if circular else (sp.cosh, sp.sinh, sinhc)
    w = either_root(-y if circular else y)
    return even(t * w), odd(t * w) / w if _never_zero(y) else t * quotient(t * w)


def _guarded(value: sp.Expr, taylor: sp.Expr, *zeros: sp.Expr) -> sp.Expr:
    """`value`, or where the `zeros` all vanish, the first terms of its Taylor series there."""
    if any(map(_never_zero, zeros)):
        return value
    where = sp.And(*[sp.Eq(zero, 0, evaluate=False) for zero in zeros if zero != 0])
    return sp.Piecewise((taylor, where), (value, True), evaluate=False)


def _dual_plane(t: sp.Expr, alpha: sp.Expr) -> list[sp.Expr]:
    """J² = 0, as for a screw motion: C(α + J) = C(α) + C'(α)·J, and likewise S."""
    c, s = _even_and_odd(t, alpha)
    taylor = t**3 / 6 + alpha * t**5 / 60
    slope = taylor if alpha == 0 else _guarded((t * c - s) / (2 * alpha), taylor, alpha)
    return [c, s, t * s / 2, slope]


def _complex_plane(t: sp.Expr, alpha: sp.Expr, kappa: sp.Expr) -> list[sp.Expr]:
    """J² = κ < 0: √(α + J) = u + iv with u² - v² = α and u² + v² = ρ. No sign of v is needed."""
    k = either_root(-kappa)
    rho = real_sqrt(short(alpha**2 + k**2))
    if signs(kappa) == {-1}:  # then u, v > 0 and 2uv = |k|
        u, v = (real_sqrt((rho + s * alpha) / 2) for s in (1, -1))
        ch, sh, co, si, k = (
            sp.cosh(t * u),
            sp.sinh(t * u),
            sp.cos(t * v),
            sp.sin(t * v),
            absolute(k),
        )
        real, imag = u * sh * co + v * ch * si, u * ch * si - v * sh * co
        return [ch * co, real / rho, sh * si / k, imag / (rho * k)]
    uu, vv = (rho + alpha) / 2, (rho - alpha) / 2
    (ch, sh), (co, si) = _even_and_odd(t, uu, False), _even_and_odd(t, -vv, True)
    real = _guarded((uu * sh * co + vv * ch * si) / rho, t + alpha * t**3 / 6, alpha, kappa)
    imag = _guarded((ch * si - sh * co) / (2 * rho), t**3 / 6 + alpha * t**5 / 60, alpha, kappa)
    return [ch * co, real, sh * si / 2, imag]


def by_modes(space: Space, a: Terms, view: View | None = None) -> Terms:
    """exp(A) from the spectrum, with mirrored eigenvalues paired into cosh and sinh."""
    modes, parts = spectrum(space, a, view), []
    while modes:
        mode = modes.pop(0)
        if not isinstance(mode, Mode):
            parts.append(contribution(mode, sp.exp(VARIABLE))[0])
            continue
        x, own = mode.value.x, _oscillation(mode)
        mirror = next((m for m in modes if isinstance(m, Mode) and _mirrored(mode, m, view)), None)
        if mirror is None:
            parts.append(ar.scale(own, sp.exp(x)))
            continue
        modes.remove(mirror)
        centre = normal((x + mirror.value.x) / 2)
        width, other = sp.factor_terms(x - centre), _oscillation(mirror)
        for function, s in ((sp.cosh, 1), (sp.sinh, -1)):
            both = ar.normalised(ar.add(own, ar.scale(other, s)))
            parts.append(ar.scale(both, sp.exp(centre) * function(width)))
    return ar.add(*parts)


def _mirrored(a: Mode, b: Mode, view: View | None) -> bool:
    related = a.factor == b.factor or (not view and a.value.x + b.value.x == 0)
    return related and a.value.y == b.value.y and a.value.x != b.value.x


def _oscillation(mode: Mode) -> Terms:
    """What the mode adds to exp(A), without the factor exp(Re λ)."""
    turn = Pair(sp.cos(mode.value.y), sp.sin(mode.value.y))
    return ar.add(ar.scale(ar.add(*mode.real), turn.x), ar.scale(ar.add(*mode.imag), turn.y))
