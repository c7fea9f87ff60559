"""`solve_for`: read the problem, and give it to the first route that takes it."""

from __future__ import annotations

from collections.abc import Callable

from ...core.assumptions import Names
from ...support.errors import UndecidedError
from .problem import Problem, read
from .results import Answer, Solutions

#: In the order of trial. A route returns None for a problem that is not of its kind.
ROUTES: tuple[Callable[[Problem], Answer | None], ...] = ()


def solve(problem: Problem) -> Solutions:
    """The answer of the first route that takes the problem."""
    for route in ROUTES:
        if (answer := route(problem)) is not None:
            return Solutions(problem, answer)
    raise UndecidedError("no method is known for equations of this kind")


def solve_for(
    equations: object, unknown: object, assume: object = True, *, names: Names = None
) -> Solutions:
    """The real solutions of equations in a multivector or quaternion."""
    return solve(read(equations, unknown, assume, names))
