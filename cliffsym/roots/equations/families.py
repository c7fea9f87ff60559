"""`SolutionFamily`: infinitely many solutions, given by parameters."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import Protocol

import sympy as sp
from sympy.logic.boolalg import Boolean

from ...core.multivector import Multivector
from ...core.tolerance import all_vanish
from ...notation.display import Displayable
from ...notation.page import rows
from ...notation.style import Latex, Text
from ...scalars import floats
from ...scalars.ring import normal
from ...support.errors import UndecidedError
from ...support.storage import stored
from .problem import Problem, Solution


class AnyFamily(Protocol):
    """What `Solutions` asks of a family. The families of `square_roots` have it too."""

    dimension: int

    def _holds(self, candidate: object) -> bool | None: ...
    def _as_text(self, printer: Text) -> str: ...
    def _latex_row(self, printer: Latex) -> str: ...


def decided(verdict: bool | None) -> bool:
    """The answer to `X in ...`, which cannot be None."""
    if verdict is None:
        raise UndecidedError("cannot decide whether this is among the solutions")
    return verdict


def rounded(solution: Solution, precision: int | None) -> Solution:
    """An exact solution, for input of this precision."""
    if precision is None:
        return solution
    if isinstance(solution, tuple):
        return tuple(rounded(part, precision) for part in solution)
    if isinstance(solution, Multivector):
        return solution.map(lambda c: floats.rounded(c, precision))
    return floats.rounded(solution, precision)


def satisfies(
    problem: Problem, candidate: object, zeros: Sequence[sp.Expr], condition: Boolean
) -> bool | None:
    """Whether a candidate has the form of the unknown, with values that make `zeros` vanish."""
    values, misfits = problem.values(candidate)
    at = dict(zip(problem.variables, values))
    residuals = [*misfits, *(zero.xreplace(at) for zero in zeros)]
    if any(residual.has(sp.zoo, sp.nan) for residual in residuals):
        return False
    parts = [
        problem.algebra(x)
        for x in (candidate if isinstance(problem.unknown, tuple) else [candidate])
    ]
    precision = problem.precision or floats.precision(
        c for part in parts for c in part.components.values()
    )
    hypotheses = problem.hypotheses(condition)
    if hypotheses and not precision:
        return sp.core.logic.fuzzy_and(map(hypotheses.is_zero, residuals))
    return sp.core.logic.fuzzy_and(
        [all_vanish(residuals, precision, problem.algebra(sp.Add(*map(abs, values))))]
        if precision
        else [all_vanish(residuals, None, parts[0])]
    )


@stored("_problem", "_values", "parameters", "_zeros", "condition")
class SolutionFamily(Displayable):
    """Infinitely many solutions of `solve_for`.

    - `expr`: a solution in terms of the `parameters`. Their real values give every member.
    - `dimension`: the number of parameters.
    - `condition`: where it is a family of solutions. It never restricts the parameters.
    """

    def __init__(
        self,
        problem: Problem,
        values: Sequence[sp.Expr],
        parameters: Sequence[sp.Symbol],
        zeros: Sequence[sp.Expr],
        condition: Boolean = sp.true,
    ) -> None:
        """The variables have these exact `values`. Members are just those where `zeros` vanish."""
        self._problem, self._values, self._zeros = problem, list(values), list(zeros)
        self.parameters, self.condition = tuple(parameters), condition
        self.dimension = len(self.parameters)
        self.expr = rounded(problem.solution(values), problem.precision)

    def sample(self, seed: int = 0) -> Solution:
        """A member, at small rational values of the parameters."""
        generator = random.Random(seed)
        at = {
            p: sp.Rational(generator.randint(-6, 6), generator.randint(1, 4))
            for p in self.parameters
        }
        values = [normal(value.xreplace(at)) for value in self._values]
        return rounded(self._problem.solution(values), self._problem.precision)

    def _holds(self, candidate: object) -> bool | None:
        return satisfies(self._problem, candidate, self._zeros, self.condition)

    def __contains__(self, candidate: object) -> bool:
        return decided(self._holds(candidate))

    def _as_text(self, printer: Text) -> str:
        names = ", ".join(map(printer._print, self.parameters))
        return f"{printer._print(self.expr)}  for all real {names}"

    def _as_latex(self, printer: Latex) -> str:
        return rows([self._latex_row(printer)], printer.style.width)

    def _latex_row(self, printer: Latex) -> str:
        names = ", ".join(map(printer._print, self.parameters))
        return rf"{printer._print(self.expr)}, \quad {names} \in \mathbb{{R}}"
