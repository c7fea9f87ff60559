"""Answers to `ask` about a multivector, through SymPy's dispatch of predicates."""

from __future__ import annotations

import sympy as sp
from sympy.core.logic import fuzzy_and
from sympy.logic.boolalg import Boolean

from ..multivector import Multivector


def register() -> None:
    """Without these, whatever has commuting coefficients would be said to commute."""

    @sp.Q.commutative.register(Multivector)
    def _commutes(a: Multivector, assumptions: Boolean) -> bool:
        return a._as_scalar is not None

    for predicate in (sp.Q.zero, sp.Q.finite):

        def of_all(
            a: Multivector, assumptions: Boolean, q: sp.Predicate = predicate
        ) -> bool | None:
            return fuzzy_and(sp.ask(q(c), assumptions) for c in a.components.values())

        predicate.register(Multivector)(of_all)
