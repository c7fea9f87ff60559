"""The parts and products that are made of simpler ones."""

import pytest
import sympy as sp

from cliffsym import Algebra, InputError


def test_even_and_odd_parts_are_those_that_the_involute_keeps_and_negates():
    A = Algebra(2, 1, 1).generic("a")
    assert A.even() + A.odd() == A and A.even() - A.odd() == A.involute()


def test_the_commutator_and_anticommutator_add_up_to_the_product():
    A, B = (Algebra(1, 1).generic(name) for name in "ab")
    assert (A.commutator(B) + A.anticommutator(B)).equals(A * B)
    assert A.anticommutator(B) == B.anticommutator(A)


def test_the_ampersand_is_the_regressive_product():
    alg = Algebra(3)
    assert alg.e12 & alg.e23 == alg.e2
    assert 2 & alg.e123 == 2 == alg.e123 & 2


def test_the_cross_product_does_not_depend_on_the_frame():
    frame = sp.Matrix([[1, 1, 0], [0, 2, 1], [0, 0, 3]])
    alg = Algebra.from_metric(frame.T * frame)
    a, b = alg.generic("a", 1), alg.generic("b", 1)
    x, y, z = (frame * v.as_column()[1:4, :] for v in (a, b, a.cross(b)))
    assert (x.cross(y) - z).expand().is_zero_matrix


@pytest.mark.parametrize("n, a", [(4, "e1"), (3, "e12")])
def test_the_cross_product_needs_vectors_in_three_dimensions(n, a):
    with pytest.raises(InputError, match="vectors in three dimensions"):
        Algebra(n)(a).cross(Algebra(n).e2)
