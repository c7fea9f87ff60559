"""The families of solutions of polynomial equations."""

from __future__ import annotations

import random
from collections.abc import Sequence

import sympy as sp
from sympy.logic.boolalg import Boolean

from ...core.access import from_terms, terms_of
from ...core.algebra import Algebra
from ...core.multivector import Multivector
from ...notation.display import Displayable
from ...notation.page import rows
from ...notation.style import Latex, Text
from ...scalars.conditions import has_sign, truth
from ...support.storage import stored
from ..families import Family
from . import real_sets
from .families import SolutionFamily, decided, rounded, satisfies
from .problem import Problem, Solution


def _equations(zeros: Sequence[sp.Expr], variables: Sequence[sp.Symbol]) -> list[sp.Eq]:
    """Each with its constant on the right, and without a common denominator."""
    sides = (zero.primitive()[1].as_independent(*variables, as_Add=True) for zero in zeros)
    return [sp.Eq(left, -constant, evaluate=False) for constant, left in sides]


@stored("_problem", "_values", "_lengths", "_angles", "_zeros", "_positive", "condition")
class QuadricFamily(SolutionFamily):
    """Solutions that form a circle, a sphere, a cone, a sheet of a hyperboloid or the like.

    Besides `expr` and `parameters` it has the `equations` and `inequalities` of its members.
    """

    def __init__(
        self,
        problem: Problem,
        values: Sequence[sp.Expr],
        lengths: Sequence[sp.Symbol],
        angles: Sequence[sp.Symbol],
        zeros: Sequence[sp.Expr],
        positive: Sequence[sp.Expr],
        condition: Boolean = sp.true,
    ) -> None:
        super().__init__(problem, values, (*lengths, *angles), zeros, condition)
        self._lengths, self._angles, self._positive = tuple(lengths), tuple(angles), list(positive)
        self.equations = _equations(zeros, problem.variables)
        self.inequalities = [sp.Gt(side, 0, evaluate=False) for side in positive]

    def sample(self, seed: int = 0) -> Solution:
        """An exact member. Its angles have rational sines and cosines."""
        generator, at = random.Random(seed), {}
        for parameter in self.parameters:
            t = sp.Rational(generator.randint(-6, 6), generator.randint(1, 4))
            if parameter in self._angles:
                at[sp.cos(parameter)] = (1 - t**2) / (1 + t**2)
                at[sp.sin(parameter)] = 2 * t / (1 + t**2)
            else:
                at[parameter] = t
        values = [sp.expand_mul(value.xreplace(at)) for value in self._values]
        return rounded(self._problem.solution(values), self._problem.precision)

    def _holds(self, candidate: object) -> bool | None:
        on = super()._holds(candidate)
        if not on:
            return on
        at = dict(zip(self._problem.variables, self._problem.values(candidate)[0]))
        sides = sp.And(*[has_sign(side.xreplace(at), 1) for side in self._positive])
        return truth(self._problem.hypotheses(self.condition).decided(sides))


@stored("_problem", "_zeros", "_witness", "_free")
class ImplicitFamily(Displayable):
    """The values of `unknown` whose real coefficients satisfy `equations`.

    It has the real dimension `dimension`, and need not be connected.
    """

    def __init__(
        self,
        problem: Problem,
        zeros: Sequence[sp.Expr],
        witness: Sequence[sp.Expr],
        free: Sequence[int],
    ) -> None:
        self._problem, self._zeros = problem, list(zeros)
        self._witness, self._free = tuple(witness), tuple(free)
        self.unknown, self.dimension, self.condition = problem.unknown, len(free), sp.true
        self.equations = _equations(zeros, problem.variables)

    def sample(self, seed: int = 0) -> Solution:
        """An exact member."""
        variety = real_sets.Variety(self._zeros, self._witness, self._free)
        values = real_sets.sample(variety, self._problem.variables, seed)
        return rounded(self._problem.solution(values), self._problem.precision)

    def _holds(self, candidate: object) -> bool | None:
        return satisfies(self._problem, candidate, self._zeros, self.condition)

    def __contains__(self, candidate: object) -> bool:
        return decided(self._holds(candidate))

    def _as_text(self, printer: Text) -> str:
        sides = [f"{printer._print(e.lhs)} = {printer._print(e.rhs)}" for e in self.equations]
        head = f"{printer._print(self.unknown)}, dimension {self.dimension}, wherever"
        return "\n    ".join([head, *sides])

    def _as_latex(self, printer: Latex) -> str:
        return rows([self._latex_row(printer)], printer.style.width)

    def _latex_row(self, printer: Latex) -> str:
        sides = r", \quad ".join(map(printer._print, self.equations))
        words = rf"\text{{dimension {self.dimension}, wherever}}"
        return rf"{printer._print(self.unknown)}, \quad {words} \quad {sides}"


def embedded(y: Multivector, shift: Multivector, images: Sequence[Multivector]) -> Multivector:
    """shift + y, with each blade of y replaced by its image. Without images, y is as it is."""
    if not images:
        return shift + y
    return sum((c * images[blade] for blade, c in terms_of(y).items()), shift)


@stored("_problem", "_family", "_algebra", "_shift", "_images")
class MappedFamily(Displayable):
    """A family of roots, moved by a scalar or carried into a subalgebra.

    It has `expr` and `parameters`, or a `representative`, as that family has.
    """

    def __init__(
        self,
        problem: Problem,
        family: Family,
        algebra: Algebra,
        shift: Multivector,
        images: Sequence[Multivector],
    ) -> None:
        self._problem, self._family, self._algebra = problem, family, algebra
        self._shift, self._images = shift, list(images)
        self.dimension, self.condition = family.dimension, family.condition
        self._is_class = not isinstance(family, Family)
        if self._is_class:
            self.representative = self._mapped(family.representative)
        else:
            self.expr, self.parameters = self._mapped(family.expr), family.parameters

    def _mapped(self, y: Multivector) -> Solution:
        return rounded(embedded(y, self._shift, self._images), self._problem.precision)

    def sample(self, seed: int = 0) -> Solution:
        """An exact member."""
        return self._mapped(self._family.sample(seed))

    def _holds(self, candidate: object) -> bool | None:
        on = satisfies(self._problem, candidate, self._problem.scalars(), self.condition)
        if not on:
            return on
        x = self._problem.algebra(candidate) - self._shift
        return self._family._holds(pulled_back(x, self._algebra, self._images))

    def __contains__(self, candidate: object) -> bool:
        return decided(self._holds(candidate))

    def _range(self) -> str:
        where = " of the unknown's form" * bool(self._images)
        return f"{where} that leaves the equation as it is, dimension {self.dimension}"

    def _as_text(self, printer: Text) -> str:
        if self._is_class:
            member = printer._print(self.representative)
            return f"U ({member}) U⁻¹ for every invertible U{self._range()}"
        names = ", ".join(map(printer._print, self.parameters))
        return f"{printer._print(self.expr)}  for all real {names}"

    def _as_latex(self, printer: Latex) -> str:
        return rows([self._latex_row(printer)], printer.style.width)

    def _latex_row(self, printer: Latex) -> str:
        if self._is_class:
            member = rf"U \left({printer._print(self.representative)}\right) U^{{-1}}"
            return rf"{member} \quad \text{{for every invertible $U${self._range()}}}"
        names = ", ".join(map(printer._print, self.parameters))
        return rf"{printer._print(self.expr)}, \quad {names} \in \mathbb{{R}}"


def pulled_back(x: Multivector, algebra: Algebra, images: Sequence[Multivector]) -> Multivector:
    """The element of the algebra that `embedded` takes to x, which must be in its range."""
    if not images:
        return x
    places = [next(iter(terms_of(image).items())) for image in images]
    terms = terms_of(x)
    return from_terms(algebra, {k: terms[m] / c for k, (m, c) in enumerate(places) if m in terms})
