"""The route for polynomial equations: as a polynomial in the unknown, or else by elimination."""

from __future__ import annotations

import sympy as sp

from ...core.multivector import Multivector
from ...scalars.conditions import has_sign
from ...support.errors import TooLargeError, UndecidedError, UnsupportedError
from . import one_sided
from .coefficients import Work
from .curved_families import ImplicitFamily, QuadricFamily
from .real_sets import eliminate
from .families import AnyFamily
from .problem import Problem, parts_of
from .results import Answer


def _by_elimination(problem: Problem) -> Answer:
    hypotheses = problem.hypotheses()

    def sign_of(expr: sp.Expr) -> int | None:
        possible = hypotheses.signs(expr) - {0}
        return min(possible) if len(possible) == 1 else None

    work = Work(sign_of)
    unknowns = [x for x in parts_of(problem.unknown) if isinstance(x, Multivector)]
    norms = [(x * x.reverse()).scalar for x in unknowns if len(problem.variables) <= 16]
    hints = [h for h in norms if h.free_symbols <= set(problem.variables) and not h.has(sp.I)]
    zeros = [hypotheses.reduce(zero) if hypotheses else zero for zero in problem.scalars()]
    found = eliminate(zeros, problem.variables, hints, problem.names_in_use(), work)
    condition = sp.And(*[hypotheses.decided(has_sign(d, -1, 1)) for d in work.divisors])
    if condition is sp.false or any(hypotheses.is_zero(d) for d in work.divisors):
        raise UndecidedError(
            "cannot solve these polynomial equations under an assumed equation between their "
            "symbols: substitute for one of them"
        )
    families: list[AnyFamily] = [QuadricFamily(problem, *p, condition) for p in found.patches]
    families += [ImplicitFamily(problem, *variety) for variety in found.varieties]
    return Answer([problem.solution(point) for point in found.points], families, True, condition)


def solve(problem: Problem) -> Answer | None:
    """The solutions of equations that are polynomials in the variables."""
    if not all(zero.is_polynomial(*problem.variables) for zero in problem.scalars()):
        return None
    partial = None
    if p := one_sided.recognised(problem):
        try:
            partial = one_sided.by_roots(problem, p)
        except (UndecidedError, UnsupportedError, TooLargeError):
            partial = None
        if partial and partial.complete:
            return partial
        if answer := one_sided.by_niven(problem, p):
            return answer
    try:
        return _by_elimination(problem)
    except UndecidedError:
        if partial is None:
            raise
        return partial
