"""The four kinds of quaternions."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracle import small

import cliffsym as cs
from cliffsym import QuaternionAlgebra

KINDS = ["hamilton", "coquaternion", "conectorine", "nectorine"]
H = QuaternionAlgebra()
four = st.tuples(small, small, small, small)


@st.composite
def two_quaternions(draw):
    algebra = QuaternionAlgebra(draw(st.sampled_from(KINDS)), draw(st.booleans()))
    unit = sp.I if algebra.complex else 0
    return [algebra(*draw(four)) + unit * algebra(*draw(four)) for _ in range(2)]


@given(four, four)
def test_hamilton_agrees_with_sympy(a, b):
    p, q = sp.Quaternion(*a), sp.Quaternion(*b)
    assert (H(p) * H(q)).to_sympy() == p * q and H(p).norm() == p.norm()
    assert sp.conjugate(H(p)) == H(p).conjugate() == H(p.conjugate())
    assert not any(a) or H(p) ** -2 == H(p**-2)


@given(two_quaternions())
def test_the_isomorphisms(pair):
    p, q = pair
    assert (p * q).to_clifford() == p.to_clifford() * q.to_clifford()
    assert p.algebra.from_clifford(p.to_clifford()) == p
    assert (p * q).complex_conjugate() == p.complex_conjugate() * q.complex_conjugate()
    assert (p * q).conjugate() == q.conjugate() * p.conjugate()
    assert (p * q).norm_squared() == sp.expand(p.norm_squared() * q.norm_squared())
    assert p.algebra(str(p)) == p == p.algebra(sp.latex(p))


@given(two_quaternions())
def test_functions_and_roots(pair):
    q = pair[0]
    assert q in cs.square_roots(q * q)
    difference = q.exp().evalf(30) - q.algebra.from_clifford(q.to_clifford().exp().evalf(30))
    assert all(abs(c) < 1e-20 for c in difference.coefficients)
    assert all(abs(c) < 1e-20 for c in ((q + 12).log().evalf(30).exp() - q - 12).coefficients)


def test_printing_and_real_exp():
    assert sp.latex(H("1 - 2i + k/3")) == r"1 - 2 i + \frac{1}{3} k"
    assert sp.latex(QuaternionAlgebra(complex=True)("(1 + I)i")) == r"\left(1 + \mathrm{I}\right) i"
    assert H(r"(1 + \mathbf{i})^* \mathbf{j}") == H.j - H.k
    assert H(2).exp() == sp.exp(2) and H.generic("q").coefficients == sp.symbols("q_:4")


@pytest.mark.parametrize("kind", KINDS)
def test_columns_and_matrices_are_in_the_basis_i_j_k(kind):
    algebra = QuaternionAlgebra(kind)
    q = algebra.generic("q")
    assert tuple(q.as_column()) == q.coefficients == sp.symbols("q_:4")
    rows = [list((unit * q).coefficients) for unit in algebra.units]
    assert cs.regular_representation(algebra).to_matrix(q).tolist() == rows


def test_errors():
    for bad in (
        lambda: H("I"),
        lambda: sp.I * H.i,
        lambda: H(1, 2),
        lambda: QuaternionAlgebra("x"),
    ):
        with pytest.raises(cs.CliffsymError):
            bad()
    with pytest.raises(cs.InputError, match="Hamilton"):
        QuaternionAlgebra("nectorine").i.to_sympy()
    with pytest.raises(cs.AlgebraMismatchError):
        H.i * QuaternionAlgebra("nectorine").i
    with pytest.raises(cs.NotInvertibleError):
        QuaternionAlgebra(complex=True)("1 + Ii").inverse()


def test_names_come_second_as_in_any_algebra():
    H = QuaternionAlgebra()
    assert H("q j", {"q": H.i}) == H.k and H.k.equals("i j")
