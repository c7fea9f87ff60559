"""Macdonald's construction as rewriting rules on SymPy expressions in inert blade symbols.

A rule takes an expression and its algebra, and returns the expression after one round. Scalars
commute by SymPy's own rules. Only `invert` and `evaluate` use the fast kernel, so the rest is an
independent definition of the product.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import product

import sympy as sp

from ..core.access import facts_of, space_of
from ..core.algebra import Algebra
from ..core.symbols import BladeSymbol
from ..support.errors import TooLargeError

Word = list[sp.Expr]
#: A power is written out as a product only up to this exponent.
MAX_POWER = 200


def _split(term: sp.Expr) -> tuple[sp.Expr, Word]:
    """The scalar factor, and the other factors in order with their powers written out."""
    scalars, others = term.args_cnc()
    word: Word = []
    for factor in others:
        base, k = (
            factor.args
            if factor.is_Pow and factor.exp.is_Integer and factor.exp > 0
            else (factor, 1)
        )
        if k > MAX_POWER:
            raise TooLargeError(f"the rules write out powers up to {MAX_POWER}; use `alg(expr)`")
        word += [base] * int(k)
    return sp.Mul(*scalars), word


def _on_words(expr: sp.Expr, rewrite: Callable[[Word], list[Word] | None]) -> sp.Expr:
    """Rewrite each term's word into a sum of words; None leaves the term as it is."""
    terms = []
    for term in sp.Add.make_args(expr):
        scalar, word = _split(term)
        found = rewrite(word)
        terms += [term] if found is None else [sp.Mul(scalar, *part) for part in found]
    return sp.Add(*terms)


def _grade(factor: sp.Expr) -> int:
    return len(factor.indices) if isinstance(factor, BladeSymbol) else 0


def _dot(algebra: Algebra, i: int, j: int) -> sp.Expr:
    return facts_of(algebra).metric[
        i - facts_of(algebra).first_index, j - facts_of(algebra).first_index
    ]


def _blade(algebra: Algebra, indices: tuple[int, ...]) -> sp.Expr:
    return algebra({indices: 1}).as_expr()


def _contraction(algebra: Algebra, i: int, rest: tuple[int, ...]) -> list[Word]:
    """eᵢ ⌋ (the blade of `rest`)."""
    return [
        [(-1) ** k * _dot(algebra, i, j), _blade(algebra, rest[:k] + rest[k + 1 :])]
        for k, j in enumerate(rest)
        if _dot(algebra, i, j) != 0
    ]


def invert(expr: sp.Expr, algebra: Algebra) -> sp.Expr:
    """X⁻ᵏ → the k-th power of the inverse of X."""
    return expr.replace(
        lambda e: e.is_Pow and not e.is_commutative and e.exp.is_Integer and e.exp < 0,
        lambda e: algebra(e.base).inverse().as_expr() ** -e.exp,
    )


def evaluate(expr: sp.Expr, algebra: Algebra) -> sp.Expr:
    """f(X) → its closed form."""

    def is_function(e: sp.Basic) -> bool:
        plain = e.is_Add or e.is_Mul or e.is_Atom or (e.is_Pow and e.exp.is_Integer)
        return not plain and isinstance(e, sp.Expr) and e.has(BladeSymbol)

    return expr.replace(is_function, lambda e: algebra(e).as_expr())


def unfold(expr: sp.Expr, algebra: Algebra) -> sp.Expr:
    """Inside a product, eᵢ ∧ R → eᵢR - eᵢ ⌋ R; for orthogonal generators, e₁₂₃ → e₁e₂e₃."""

    def rewrite(word: Word) -> list[Word] | None:
        k = next((k for k, factor in enumerate(word) if _grade(factor) > 1), None)
        if k is None or len(word) == 1:
            return None
        if space_of(algebra).orthogonal:
            return [[part for factor in word for part in vectors(factor)]]
        i, rest = word[k].indices[0], word[k].indices[1:]
        parts = [[_blade(algebra, (i,)), _blade(algebra, rest)]]
        parts += [[-c, blade] for c, blade in _contraction(algebra, i, rest)]
        return [[*word[:k], *part, *word[k + 1 :]] for part in parts]

    def vectors(factor: sp.Expr) -> Word:
        if not _grade(factor):
            return [factor]
        return [
            algebra(factor).components[factor.indices],
            *(_blade(algebra, (i,)) for i in factor.indices),
        ]

    return _on_words(expr, rewrite)


def contract(expr: sp.Expr, algebra: Algebra) -> sp.Expr:
    """eᵢeᵢ → gᵢᵢ."""

    def rewrite(word: Word) -> list[Word] | None:
        kept: Word = []
        squares = []
        for factor in word:
            if kept and kept[-1] == factor and _grade(factor) == 1:
                squares.append(_dot(algebra, *kept.pop().indices * 2))
            else:
                kept.append(factor)
        return [squares + kept] if squares else None

    return _on_words(expr, rewrite)


def swap(expr: sp.Expr, algebra: Algebra) -> sp.Expr:
    """eⱼeᵢ → 2gᵢⱼ - eᵢeⱼ for j > i, at the first such place in each term."""

    def rewrite(word: Word) -> list[Word] | None:
        for k, (a, b) in enumerate(zip(word, word[1:])):
            if _grade(a) == _grade(b) == 1 and a.indices > b.indices:
                before, after = word[:k], word[k + 2 :]
                twice = 2 * _dot(algebra, *a.indices, *b.indices)
                return [[twice, *before, *after], [sp.S.NegativeOne, *before, b, a, *after]]
        return None

    return _on_words(expr, rewrite)


def distribute(expr: sp.Expr, algebra: Algebra) -> sp.Expr:
    """A(B + C) → AB + AC, for the first two brackets of each term."""

    def rewrite(word: Word) -> list[Word] | None:
        places = [k for k, factor in enumerate(word) if factor.is_Add or factor.is_Mul][:2]
        options = [
            sp.Add.make_args(factor) if k in places else (factor,) for k, factor in enumerate(word)
        ]
        return [list(choice) for choice in product(*options)] if places else None

    return _on_words(expr, rewrite)


def collect(expr: sp.Expr, algebra: Algebra) -> sp.Expr:
    """xA + yA → (x + y)A."""
    groups: dict[sp.Expr, list[sp.Expr]] = {}
    for term in sp.Add.make_args(expr):
        scalar, word = _split(term)
        groups.setdefault(sp.Mul(*word), []).append(scalar)
    return sp.Add(
        *[sp.expand_mul(sp.Add(*cs)) * w if cs[1:] else cs[0] * w for w, cs in groups.items()]
    )


def fold(expr: sp.Expr, algebra: Algebra) -> sp.Expr:
    """Ending a sorted word, eᵢR → eᵢ ∧ R + eᵢ ⌋ R; for orthogonal generators, e₁e₂e₃ → e₁₂₃."""

    def rewrite(word: Word) -> list[Word] | None:
        if len(word) < 2:
            return None
        if space_of(algebra).orthogonal:
            return [[_blade(algebra, sum((factor.indices for factor in word), ()))]]
        *before, vector, blade = word
        parts = [[_blade(algebra, vector.indices + blade.indices)]]
        return [
            before + part
            for part in parts + _contraction(algebra, vector.indices[0], blade.indices)
        ]

    return _on_words(expr, rewrite)
