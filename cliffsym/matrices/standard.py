"""The Pauli matrices, and the Dirac matrices in three bases.

For the signature +---, in blocks of 2 × 2:

    basis      γ⁰                 γᵏ                   γ₅ = iγ⁰γ¹γ²γ³
    dirac      [[1, 0], [0, -1]]  [[0, σₖ], [-σₖ, 0]]  [[0, 1], [1, 0]]
    weyl       [[0, 1], [1, 0]]   [[0, σₖ], [-σₖ, 0]]  [[-1, 0], [0, 1]]

In the Majorana basis, γ⁰ to γ³ are σ₁ ⊗ σ₂, i ⊗ σ₃, -iσ₂ ⊗ σ₂ and -i ⊗ σ₁, all imaginary.
For -+++, each γ^μ is -i times that. The generators of an algebra have lower indices.
"""

from __future__ import annotations

import sympy as sp

from ..core.access import facts_of
from ..core.algebra import Algebra
from ..support.errors import InputError
from ..support.storage import stored
from .representations import Representation, checked_matrices

_PAULI = [
    sp.ImmutableMatrix([[0, 1], [1, 0]]),
    sp.ImmutableMatrix([[0, -sp.I], [sp.I, 0]]),
    sp.ImmutableMatrix([[1, 0], [0, -1]]),
]
BASES = ("dirac", "weyl", "majorana")


@stored()
class DiracRepresentation(Representation):
    """Dirac matrices. `from_matrix` takes every 4 × 4 matrix, and gives complex coefficients."""

    _allows_complex = True


def _upper_gammas(basis: str) -> list[sp.Matrix]:
    """γ⁰ to γ³ for the signature +---."""
    one, (x, y, z) = sp.eye(2), _PAULI
    if basis == "majorana":
        blocks = [(x, y), (sp.I * one, z), (-sp.I * y, y), (-sp.I * one, x)]
    else:
        blocks = [(z if basis == "dirac" else x, one), *((sp.I * y, sigma) for sigma in _PAULI)]
    return [sp.Matrix(sp.kronecker_product(outer, inner)) for outer, inner in blocks]


def _squares(algebra: Algebra) -> list[sp.Expr] | None:
    """The squares of the generators, if those are orthogonal."""
    if not isinstance(algebra, Algebra):
        raise InputError(f"expected an Algebra, but got {algebra!r}")
    metric = facts_of(algebra).metric
    return [metric[i, i] for i in range(metric.rows)] if metric.is_diagonal() else None


def pauli_representation(algebra: Algebra | None = None) -> Representation:
    """σ₁, σ₂ and σ₃ for the generators of Cl(3,0). Every complex 2 × 2 matrix has a real element.

    >>> from sympy import I
    >>> from cliffsym import pauli_representation
    >>> pauli_representation().from_matrix([[I, 2], [0, I]])
    e1 - e13 + e123
    """
    algebra = Algebra(3) if algebra is None else algebra
    if _squares(algebra) != [1, 1, 1]:
        raise InputError(
            f"the Pauli matrices need three orthogonal generators with square 1, not {algebra}"
        )
    return Representation(algebra, *checked_matrices(algebra, _PAULI))


def dirac_representation(algebra: Algebra | None = None, basis: str = "dirac") -> Representation:
    """The γ matrices in the `"dirac"`, `"weyl"` (chiral) or `"majorana"` basis.

    The algebra is `Algebra.spacetime()` unless given. Its generators are the γ with lower indices,
    so the matrix of a vector p is p-slash. Every complex 4 × 4 matrix has an element.

    >>> from sympy import diag
    >>> from cliffsym import dirac_representation
    >>> dirac_representation(basis="weyl").from_matrix(diag(0, 0, 1, 1))
    (1 - sqrt(-1)*gamma0123)/2
    """
    algebra = Algebra.spacetime() if algebra is None else algebra
    if isinstance(algebra, str):
        raise InputError(f"the first argument is the algebra; write basis={algebra!r}")
    squares = _squares(algebra) or []
    if sorted(squares, key=str) not in ([-1, -1, -1, 1], [-1, 1, 1, 1]):
        raise InputError(
            "the Dirac matrices need four orthonormal generators, one of time and three of "
            f"space, not {algebra}"
        )
    if not isinstance(basis, str) or basis.lower() not in BASES:
        raise InputError(f"the basis must be 'dirac', 'weyl' or 'majorana', not {basis!r}")
    time = next(i for i, square in enumerate(squares) if squares.count(square) == 1)
    first, *spatial = _upper_gammas(basis.lower())
    lower = [-gamma for gamma in spatial]
    lower.insert(time, first)
    factor = 1 if squares[time] == 1 else sp.I
    found, _ = checked_matrices(algebra, [factor * gamma for gamma in lower])
    return DiracRepresentation(algebra, found, "C")
