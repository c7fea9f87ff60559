"""Functions of real, complex and quaternion matrices, by way of a Clifford algebra.

The matrix is padded with zeros to the size 2ᵏ and read as an element of Cl(k,k), with complex
coefficients if need be, or of Cl(k,k+2) over the quaternions. The minimal polynomial is taken of
the original block alone, so the padding adds no eigenvalue.
"""

from __future__ import annotations

from typing import Any

import sympy as sp

from ..algorithms import exponential, functions
from ..algorithms.space import exact, rounded
from ..core.access import space_of
from ..core.algebra import Algebra
from ..core.operands import function_body
from ..scalars import floats
from ..support.errors import InputError, TooLargeError
from .representations import from_sparse, read_matrix, ring_of, spinor_representation, to_sparse

MAX_SIZE = 16


def matrix_function(matrix: Any, f: Any) -> sp.Matrix:
    """f(M) in closed form, for a SymPy function or `Lambda`, on its principal branch.

    >>> from sympy import sqrt
    >>> from cliffsym import matrix_function
    >>> matrix_function([[5, 4], [4, 5]], sqrt).tolist()
    [[2, 1], [1, 2]]
    """
    matrix, body = read_matrix(matrix), function_body(f)
    if not matrix.is_square:
        raise InputError(f"the matrix must be square, but it is {matrix.rows} × {matrix.cols}")
    size, ring = matrix.rows, ring_of(matrix)
    if size > MAX_SIZE:
        raise TooLargeError(f"matrix functions are limited to {MAX_SIZE} × {MAX_SIZE}")
    if not size:
        return matrix
    k = (size - 1).bit_length()
    algebra = Algebra(k, k + 2 * (ring == "H"))
    representation = spinor_representation(algebra)._matrices
    entries = to_sparse(matrix, "H" if ring == "H" else "R")
    precision = floats.precision([*entries.values(), body])
    element = representation.from_matrix(exact(entries))
    view = representation.corner(size)
    if body == sp.exp(functions.VARIABLE):
        result = exponential.by_modes(space_of(algebra), element, view)
    else:
        result = functions.apply(space_of(algebra), element, floats.exact(body), view, ring == "C")
    return from_sparse(rounded(result, precision), size, ring)


def expm(matrix: Any) -> sp.Matrix:
    """The exponential of a real, complex or quaternion matrix, in closed form.

    >>> from sympy import Symbol
    >>> from cliffsym import expm
    >>> t = Symbol("t")
    >>> expm([[0, -t], [t, 0]]).tolist()
    [[cos(t), -sin(t)], [sin(t), cos(t)]]
    """
    return matrix_function(matrix, sp.exp)
