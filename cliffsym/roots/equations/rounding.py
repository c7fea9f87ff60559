"""What rounding in the input can do to a linear system.

A float counts as the decimal that it shows. But a system that is singular, or solvable, before its
numbers are rounded is seldom so afterwards, and the exact answer for the decimals would mislead.
"""

from __future__ import annotations

from flint import arb_mat

from ...scalars.balls import ball, working_precision
from ...support.errors import UndecidedError
from .system import System

#: So many of the last bits of a coefficient may be wrong.
LOST_BITS = 6


def check_rank(system: System, columns: list[int], precision: int) -> None:
    """Refuse if changes in the last digits could make these independent columns dependent.

    With the pseudoinverse P, relative changes ε in S change det(SᵀS) by at most 2ε Σ|SᵢⱼPⱼᵢ| of it.
    """
    ring, bits = system.ring, 8 * precision
    entries = [ring.lower([row.get(j, 0 * ring.one) for j in columns]) for row in system.rows]
    if not columns or not all(c.is_number for row in entries for c in row):
        return
    with working_precision(bits):
        balls = [[ball(c, bits) for c in row] for row in entries]
        if any(x is None for row in balls for x in row):
            return
        matrix = arb_mat([[x.real for x in row] for row in balls])
        square = matrix.nrows() == matrix.ncols()
        try:
            if square:
                inverse = matrix.inv()
            else:
                inverse = (matrix.transpose() * matrix).solve(matrix.transpose())
        except ZeroDivisionError:  # only exact numbers of very different sizes do this
            return
        pairs = zip(matrix.entries(), inverse.transpose().entries())
        doubtful = sum(abs(x * y) for x, y in pairs) > len(columns) << max(precision - LOST_BITS, 2)
    if doubtful:
        raise UndecidedError(
            "within the rounding of its floats this linear system may be singular, so the number "
            "of its solutions is not determined: give exact coefficients"
        )
