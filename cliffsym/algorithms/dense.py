"""Inverse, determinant and polynomials of a dense rational element, from its integer matrix.

On a module of m·N rows the characteristic polynomial is the m-th power of the one of degree N.
For m > 2 it is faster to run the FVS recurrence on the few columns that determine an element.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

from flint import fmpz_mat, fmpz_poly

from ..kernel import bits
from ..kernel.products import Terms, scale
from ..scalars.ring import INTEGERS
from ..support.limits import check_cost
from ..support.progress import progress
from . import fvs
from .diagonal import rewritten
from .representation import Representation, representation
from .space import Lifted

MIN_GENERATORS, MAX_GENERATORS = 4, 16
#: The most rows of a matrix, in all and for each term of the element.
MAX_ROWS, ROWS_PER_TERM = 1024, 16


def is_dense(a: Terms) -> bool:
    """Whether the element has enough generators and terms for a matrix to be considered."""
    generators = bits.span(a).bit_count()
    return MIN_GENERATORS <= generators <= MAX_GENERATORS and len(a) > 2 * generators


def applies(lifted: Lifted, a: Terms) -> bool:
    """Whether the matrix is the faster way for this element."""
    return (
        lifted.ring is INTEGERS
        and is_dense(a)
        and representation(lifted.metric, bits.span(a)).size
        <= min(MAX_ROWS, ROWS_PER_TERM * len(a))
    )


def _recurrence(
    module: Representation, matrix: fmpz_mat, degree: int
) -> tuple[list[int], fmpz_mat]:
    """1, c₁, ..., c_N and the columns of M_(N-1), by the FVS recurrence."""
    polynomial, last, current = [1], module.identity, module.identity
    for k in progress(range(1, degree + 1), "FVS step"):
        product = matrix * current
        polynomial.append(-degree * module.scalar(product) // k)
        last, current = current, product + module.identity * polynomial[-1]
    return polynomial, last


class Dense:
    """An element with integer coefficients, and the degree N of its span."""

    def __init__(self, lifted: Lifted, a: Terms) -> None:
        self.degree = fvs.span_degree(a)
        self._module = module = representation(lifted.metric, bits.span(a))
        self._framed, self._denominator = rewritten(a, module.steps)
        weight = math.prod(g for g in module.squares.values() if g)
        entry = INTEGERS.bits(self._framed.values()) + (abs(weight) * module.size).bit_length()
        # Each entry of the inverse is about as long as the determinant.
        height = min(module.size, 2 * self.degree) * entry
        self._inverse_bytes = module.size * min(module.size, 2 * self.degree) * height // 8
        memory = module.size**2 * entry // 8
        check_cost("the matrix of this element", memory=memory, work=height * module.size)

    @cached_property
    def matrix(self) -> fmpz_mat:
        """The matrix of the element, cleared of the denominator that the change of basis brings."""
        return self._module.frame.matrix(self._framed)[0]

    def _body(self) -> tuple[Representation, fmpz_mat, int]:
        """Module, matrix and degree without the null generators, which no determinant sees."""
        null = self._module.null
        if not null:
            return self._module, self.matrix, self.degree
        body = self._module.body
        matrix, _ = body.matrix({b: c for b, c in self._framed.items() if not b & null})
        return body, matrix, fvs.degree(len(body.squares))

    def _unscaled(self, p: fmpz_poly) -> list[Any]:
        """The element's polynomial, leading coefficient first, from that of `matrix`."""
        return [int(c) // self._denominator**k for k, c in enumerate(reversed(p.coeffs()))]

    def inverse(self) -> tuple[Terms, int]:
        """Numerator and denominator; ZeroDivisionError if there are none."""
        check_cost("this inverse", memory=self._inverse_bytes)
        module = self._module
        square = module.size == module.width
        solution = self.matrix.inv() if square else self.matrix.solve(module.identity)
        columns, bottom = solution.numer_denom()
        top, divisor = module.element(columns)
        if self._denominator != 1:
            top = scale(top, self._denominator)
        return top, int(bottom) * divisor

    def adjugate(self) -> tuple[Terms, int, int]:
        """Numerator and denominator of the adjugate of degree N, and the determinant."""
        if value := self.det():
            top, bottom = self.inverse()
            return scale(top, value), bottom, value
        check_cost("this adjugate", memory=self._inverse_bytes)
        top, bottom = self._module.element(_recurrence(self._module, self.matrix, self.degree)[1])
        return top, -bottom * self._denominator ** (self.degree - 1), 0

    def det(self) -> int:
        """The determinant of degree N."""
        module, matrix, degree = self._body()
        if module.size == degree:
            value = int(matrix.det())
        elif module.unit:  # over the quaternions, where no determinant is negative
            value = math.isqrt(int(matrix.det()))
        else:
            value = (-1) ** degree * _recurrence(module, matrix, degree)[0][-1]
        return int(value ** (self.degree // degree) // self._denominator**self.degree)

    def _charpoly(self) -> fmpz_poly:
        module, matrix, degree = self._body()
        if module.size > 2 * degree:
            p = fmpz_poly(_recurrence(module, matrix, degree)[0][::-1])
        else:
            p = matrix.charpoly() if module.size == degree else matrix.charpoly().sqrt()
        return p ** (self.degree // degree)

    def charpoly(self) -> list[Any]:
        """1, c₁, ..., c_N."""
        return self._unscaled(self._charpoly())

    def minpoly(self) -> list[Any]:
        """The minimal polynomial, leading coefficient first."""
        module, matrix = self._module, self.matrix
        if module.size <= 2 * self.degree:
            return self._unscaled(matrix.minpoly())
        # Each factor of the characteristic polynomial, as often as it takes to annihilate.
        _, factors = self._charpoly().factor()
        p = math.prod((f**k for f, k in factors), start=fmpz_poly([1]))
        for f, k in factors:
            for _ in range(k - 1):
                if not self._annihilates(p // f):
                    break
                p //= f
        return self._unscaled(p)

    def _annihilates(self, p: fmpz_poly) -> bool:
        one = self._module.identity
        value = one * 0
        for c in reversed(p.coeffs()):
            value = self.matrix * value + one * c
        return not any(value.entries())
