"""`Solutions`, which `solve_for` returns, and the `Answer` that each of its routes gives."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import sympy as sp
from sympy.logic.boolalg import Boolean

from ...notation.display import Displayable
from ...notation.page import rows
from ...notation.style import Latex, Text
from ...support.storage import Fields, stored
from .families import AnyFamily, decided, rounded, satisfies
from .problem import Problem, Solution


class Answer(NamedTuple):
    """What a route found. It is right, and complete if it says so, wherever `condition` holds."""

    #: Exact, as from `Problem.solution`.
    isolated: Sequence[Solution] = ()
    families: Sequence[AnyFamily] = ()
    complete: bool = True
    #: On the other symbols, beyond `Problem.assume`.
    condition: Boolean = sp.true
    #: Why there is no solution, or why there may be more.
    reason: str = ""


@stored()
class Solutions(Displayable):
    """The real solutions of equations."""

    def __init__(self, problem: Problem, answer: Answer) -> None:
        self._problem, self._answer = problem, answer
        self.families, self.complete, self.reason = answer.families, answer.complete, answer.reason
        self.condition = sp.And(problem.assume, answer.condition)

    def _to_stored(self) -> Fields:
        return {"problem": self._problem, **self._answer._asdict()}

    @classmethod
    def _from_stored(
        cls,
        *,
        problem: Problem,
        isolated: Sequence[Solution],
        families: Sequence[AnyFamily],
        complete: bool,
        condition: Boolean,
        reason: str,
    ) -> Solutions:
        return cls(problem, Answer(isolated, families, complete, condition, reason))

    @cached_property
    def isolated(self) -> list[Solution]:
        """The solutions that belong to no family."""
        return [rounded(x, self._problem.precision) for x in self._answer.isolated]

    def __contains__(self, candidate: object) -> bool:
        return decided(satisfies(self._problem, candidate, self._problem.scalars(), self.condition))

    def _as_text(self, printer: Text) -> str:
        return "\n".join(map(printer._print, [*self.isolated, *self.families])) or "no solution"

    def _as_latex(self, printer: Latex) -> str:
        return rows(map(printer._print, [*self.isolated, *self.families]))
