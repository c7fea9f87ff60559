"""The multivector derivative against the identities of Hestenes and Sobczyk."""

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from cliffsym import Algebra, InputError, NotInvertibleError, derivative

OBLIQUE = Algebra.from_metric([[1, 2, 0], [2, -1, 1], [0, 1, 3]])
ALGEBRAS = [Algebra(3), Algebra(1, 3), OBLIQUE, Algebra.free("u v")]


@pytest.mark.parametrize("algebra", ALGEBRAS, ids=str)
def test_by_a_vector(algebra):
    n, a, plane = len(algebra.generators), algebra.generic("a", 1), algebra.generic("b", 2)
    assert derivative(a, a).equals(n)
    assert derivative(a * a, a).equals(2 * a)
    assert derivative(a.inner(plane), a).equals(2 * plane)
    assert derivative(a.wedge(plane), a).equals((n - 2) * plane)
    assert derivative(plane * a, a).equals((n - 4) * plane)


@settings(max_examples=12)
@given(st.sampled_from(ALGEBRAS), st.sets(st.integers(0, 2), min_size=1).map(sorted))
def test_by_any_grades(algebra, grades):
    x, a = algebra.generic("x", grades), algebra.generic("a")
    assert derivative((x * a).scalar, x).equals(a.grade(*grades))
    assert derivative((x * ~x).scalar, x).equals(2 * ~x)
    assert derivative(x, x).equals(len(x.components))


def test_within_a_subspace():
    x = OBLIQUE("p e1 + q e2")
    assert derivative(x, x) == 2
    assert derivative(x * x, x).equals(2 * x)


@pytest.mark.parametrize("text", ["x e1 + x e2", "2 x e1", "e1", "0"])
def test_the_coefficients_are_distinct_symbols(text):
    with pytest.raises(InputError, match="distinct symbols"):
        derivative(1, Algebra(2)(text))


def test_what_has_no_derivative():
    with pytest.raises(NotInvertibleError, match="degenerate"):
        derivative(1, Algebra(2, 0, 1).generic("x", 1))
    with pytest.raises(InputError, match="Chart"):
        derivative(1, Algebra.from_metric([1, sp.Symbol("r") ** 2])("r e1 + s e2"))
