"""Build SymPy sums and products without evaluating them.

SymPy's constructors cost far more than the FLINT arithmetic before them. A polynomial in inert
atoms needs no evaluation, only SymPy's order of arguments, so it is put together directly.
The tests hold the results equal to the evaluated forms, and so does the import on an untested
version of SymPy.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from math import gcd
from operator import itemgetter
from typing import Any

from sympy import Add, Basic, Expr, Integer, Mul, Pow, Rational, S, Symbol, cos, cosh, sin, sinh
from sympy.core.function import AppliedUndef

#: A coefficient as (numerator, denominator), and the numbers of its factors.
Monomial = tuple[tuple[int, int], Sequence[int]]

_sympy_order = cmp_to_key(Basic.compare)
_SMALL = {k: Integer(k) for k in range(-1024, 1025)}
_A_PRODUCT = Symbol("a") * Symbol("b")
_new = object.__new__


def integer(p: int) -> Expr:
    """`Integer(p)`."""
    small = _SMALL.get(p)
    if small is not None:
        return small
    number: Any = _new(Integer)
    number._assumptions, number._mhash, number._args = Integer.default_assumptions, None, ()
    number.p = p
    return number


def rational(p: int, q: int) -> Expr:
    """`Rational(p, q)`, for q ≠ 0."""
    common = gcd(p, q) if q > 0 else -gcd(p, q)
    p, q = p // common, q // common
    if q == 1:
        return integer(p)
    if q == 2 and p == 1:
        return S.Half
    number: Any = _new(Rational)
    number._assumptions, number._mhash, number._args = Rational.default_assumptions, None, ()
    number.p, number.q = p, q
    return number


def node(cls: Any, args: tuple[Expr, ...]) -> Expr:
    """An `Add`, `Mul` or `Pow` of commuting arguments that are already in canonical form."""
    result = _new(cls)
    result._assumptions, result._mhash, result._args = cls.default_assumptions, None, args
    result.is_commutative = True
    return result


def is_inert(atom: Expr) -> bool:
    """Whether powers and products of this atom never evaluate to something else."""
    return isinstance(atom, (Symbol, AppliedUndef, sin, cos, sinh, cosh)) and not atom.is_zero


def sums(factors: Sequence[Expr], polynomials: Sequence[Iterable[Monomial]]) -> list[Expr]:
    """Polynomials whose monomials are distinct products of `factors`, powers of inert atoms."""
    ranked = sorted(range(len(factors)), key=lambda i: _sympy_order(factors[i]))
    rank = {i: r for r, i in enumerate(ranked)}.__getitem__
    ordered = [factors[i] for i in ranked]
    factor = ordered.__getitem__
    lone_class = [factor.compare(_A_PRODUCT) for factor in ordered]
    numbers: dict[tuple[int, int], tuple[tuple[int, ...], Expr]] = {}
    results = []
    for polynomial in polynomials:
        constant, keyed = [], []
        for coefficient, indices in polynomial:
            ranks = sorted(map(rank, indices))
            if not ranks:
                constant.append(rational(*coefficient))
            elif coefficient != (1, 1):
                if coefficient not in numbers:
                    numbers[coefficient] = _ranked_number(*coefficient)
                key, number = numbers[coefficient]
                term = node(Mul, (number, *map(factor, ranks)))
                keyed.append(((0, len(ranks) + 1, *key, *ranks), term))
            elif len(ranks) > 1:
                keyed.append(((0, len(ranks), *ranks), node(Mul, tuple(map(factor, ranks)))))
            else:
                keyed.append(((lone_class[ranks[0]], ranks[0]), ordered[ranks[0]]))
        keyed.sort(key=itemgetter(0))
        terms = (*constant, *map(itemgetter(1), keyed))
        results.append(node(Add, terms) if len(terms) > 1 else terms[0] if terms else S.Zero)
    return results


def _ranked_number(p: int, q: int) -> tuple[tuple[int, ...], Expr]:
    """SymPy sorts 1/2, then -1, then integers, then fractions, all before any symbol."""
    kind = -4 if (p, q) == (1, 2) else -3 if (p, q) == (-1, 1) else -2 if q == 1 else -1
    return (kind, p, q), rational(p, q)


def quotients(numerators: Sequence[Expr], denominator: Expr) -> list[Expr]:
    """Each numerator over the one denominator."""
    if denominator is S.One:
        return list(numerators)
    if not denominator.is_Add or denominator.is_number:
        return [numerator / denominator for numerator in numerators]
    reciprocal = node(Pow, (denominator, S.NegativeOne))
    return [
        node(Mul, (reciprocal, top)) if top.is_Add and top != denominator else top * reciprocal
        for top in numerators
    ]
