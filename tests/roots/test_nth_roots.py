"""k-th roots, against powers and against the roots of complex numbers."""

import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import any_element, signatures, small

import cliffsym as cs
from cliffsym import Algebra, QuaternionAlgebra, nth_roots
from cliffsym.roots.results import polynomial_roots

H = QuaternionAlgebra()
KINDS = ["hamilton", "coquaternion", "conectorine", "nectorine"]


def is_close(x, y):
    return all(abs(c) < 1e-20 for c in (x - y).evalf(30).components.values())


def assert_listed(x, roots):
    listed = [is_close(x, root) for root in roots.isolated] + [x in f for f in roots.families]
    assert roots.complete and x in roots and sum(listed) == 1


def test_the_cube_roots_of_a_quaternion():
    roots = nth_roots(H("-2 + 2i"), 3)
    assert H("1 + i") in roots.isolated and not roots.families
    assert [root**3 for root in roots] == [H("-2 + 2i")] * 3
    assert str(roots).startswith("3 cube roots of -2 + 2*i:")


@pytest.mark.parametrize("k", [3, 4, 5, 7])
def test_roots_of_a_quaternion_are_those_of_its_complex_number(k):
    roots = nth_roots(H("1 + 3j + 4k"), k)
    found = [complex(r.scalar, 5 * r.coeff(H.j) / 3) for r in roots]
    expected = [complex(mpmath.root(1 + 5j, k, m)) for m in range(k)]
    assert len(found) == k and all(min(abs(z - w) for w in found) < 1e-12 for z in expected)


def test_the_roots_of_a_real_quaternion_lie_on_spheres():
    assert nth_roots(H(8), 3).dimensions == {0: 1, 2: 1}
    assert nth_roots(H(-1), 4).dimensions == {2: 2}
    assert H("-1 + i + j + k") in nth_roots(H(8), 3).families[0]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("text", ["1 + 2i - j + k", "i + j", "2 + I i + j"])
def test_every_kind_of_quaternion(kind, text):
    x = QuaternionAlgebra(kind, complex="I" in text)(text)
    assert_listed(x, nth_roots(x**3, 3))


@settings(max_examples=15)
@given(any_element(signatures(4, False), small, 2), st.integers(1, 4))
def test_an_element_is_a_root_of_its_power(x, k):
    assert_listed(x, nth_roots(x**k, k))


def test_first_and_second_roots():
    element = Algebra(2, 1, 1).generic("a")
    assert nth_roots(element, 1).isolated == [element] and nth_roots(element, 1).complete
    assert str(nth_roots(H(-1), 2)) == str(cs.square_roots(H(-1)))


@pytest.mark.parametrize("k", [0, -2, 2.0, sp.Rational(1, 2), "3", True, None, sp.Symbol("k")])
def test_k_is_a_positive_whole_number(k):
    with pytest.raises(cs.InputError, match="whole number"):
        nth_roots(H(1), k)


def test_limits_and_reasons():
    with pytest.raises(cs.TooLargeError, match="1000"):
        nth_roots(H(1), 10**9)
    roots = nth_roots(Algebra(2)("e1 + e12"), 3)
    assert not roots and roots.reason and "has no cube root" in str(roots)


@pytest.mark.parametrize("k", [3, 4])
@pytest.mark.parametrize(
    "kind, values", [("hamilton", (-1, 2, 3, 1)), ("conectorine", (7, 2, 3, 1))]
)
def test_de_moivre(kind, values, k):
    q = QuaternionAlgebra(kind).generic("a")
    roots, point = nth_roots(q, k), dict(zip(q.coefficients, map(sp.Integer, values)))
    (case,) = [case for case in roots.cases if case.condition.xreplace(point)]
    direct = roots.subs(point).isolated
    assert len(case.isolated) == len(direct)
    assert all(any(is_close(x.xreplace(point), y) for x in case.isolated) for y in direct)
    assert not roots.complete and not roots.condition.subs(dict.fromkeys(point, 0))


def test_a_hypothesis_makes_de_moivre_complete():
    q = H.generic("a")
    assert nth_roots(q, 3, assume=q.coefficients[1] > 0).complete


def test_a_polynomial():
    roots = polynomial_roots(H(0), [2, 2, 1])
    assert roots.dimensions == {2: 1} and H("-1 + j") in roots
    assert "solutions of X**2 + 2*X + 2 = 0" in str(roots)
