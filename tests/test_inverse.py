"""Inverses, determinants, polynomials and the FVS tables."""

import ctypes
import io
import shutil
import subprocess

import oracle
import pytest
import sympy as sp
from hypothesis import given
from oracle import algebras, any_element, dense, left_matrix, pairs, signatures, small, symbolic, t

import cliffsym as cs
from cliffsym import Algebra, fvs
from cliffsym.support import progress

z = sp.Symbol("z")
Cl3 = Algebra(3)
e1, e2, e3 = Cl3.generators


@given(any_element(algebras(4), small) | any_element(signatures(5, least=5), small, 4))
def test_against_the_regular_matrix(a):
    matrix, n = left_matrix(a), a.algebra.n
    charpoly = a.charpoly(z)
    assert (charpoly ** (2 ** (n // 2))).all_coeffs() == matrix.charpoly(z).all_coeffs()
    assert a.det() == (-1) ** charpoly.degree() * charpoly.eval(0)
    assert oracle.product(a, a.adjugate()) == a.det()
    if a.det():
        assert oracle.product(a, a.inverse()) == 1 and a**-2 * a * a == 1 and (a / a) == 1
    else:
        with pytest.raises(cs.NotInvertibleError):
            a.inverse()
        proof = fvs(a).annihilator
        assert proof != 0 and oracle.product(a, proof) == 0


@given(any_element(algebras(4), small))
def test_minimal_polynomial(a):
    p = a.minpoly(z)
    assert p.LC() == 1 and p.as_expr().subs(z, a) == 0
    assert sp.Matrix.hstack(*[(a**k).as_column() for k in range(p.degree())]).rank() == p.degree()


@given(any_element(algebras(3) | oracle.gram_algebras(2, symbolic), symbolic, 3))
def test_symbolic_coefficients(a):
    assert a.minpoly(z).as_expr().subs(z, a).equals(0)
    if a.det() == 0:
        with pytest.raises(cs.NotInvertibleError):
            a.inverse()
    else:
        point = {oracle.x: sp.Rational(3, 7), oracle.y: sp.Rational(5, 2), t: 2}
        expected = oracle.numeric(left_matrix(a).subs(point)) ** -1
        oracle.assert_close(a.inverse().subs(point), expected[:, 0], 9)


@given(pairs(algebras(4)))
def test_the_determinant_is_multiplicative(pair):
    assert (pair[0] * pair[1]).det() == pair[0].det() * pair[1].det()


@pytest.mark.parametrize(
    "p, q", [(p, n - p) for n in (4, 5, 6, 7) for p in range(n + 1)] + [(8, 0), (3, 5)]
)
def test_the_matrix_path_agrees_with_plain_fvs(p, q):
    algebra = Algebra.from_metric([-1] * q + [1] * p)
    a = dense(algebra, p)
    table = fvs(a)
    assert a.charpoly(z) == table.charpoly(z) and a.det() == table.coefficients[-1]
    assert a.inverse() == -table.steps[-2].M / a.det() and a.adjugate() == -table.steps[-2].M
    assert table.charpoly(z).rem(a.minpoly(z)) == 0


def test_dense_elements_on_some_generators_and_singular_ones():
    big = Algebra(5, 4)
    a = big({tuple(i + 2 for i in key): c for key, c in dense(Algebra(6)).components.items()})
    assert a * a.inverse() == 1
    singular = a * (1 + big.e3)
    assert singular.det() == 0 and singular * singular.adjugate() == 0
    with pytest.raises(cs.NotInvertibleError):
        singular.inverse()


def test_known_values():
    assert Algebra(4)("e12 + 2e34") ** -1 == Algebra(4)("(e12 - 2e34)/3")
    pga = Algebra(3, 0, 1)
    assert (2 + pga.e4) ** -1 == (2 - pga.e4) / 4
    with pytest.raises(cs.NotInvertibleError):
        pga.pseudoscalar.inverse()
    assert len(Algebra(4).generic("a").det().args) == 196
    assert (sp.I + e1).inverse() == (e1 - sp.I) / 2


def test_common_factors_are_cancelled():
    v = Algebra(6).generic("v", 1)
    assert sp.fraction(v.inverse()) == (v, (v * v).scalar)


@pytest.mark.parametrize(
    "a",
    [
        sp.sqrt(2) + e1 + e2,
        1 + sp.sin(t) * e1 + sp.cos(t) * e2,
        sp.sqrt(3 + 2 * sp.sqrt(2)) + (1 + sp.sqrt(2)) * e1,
        sp.sin(2 * t) + 2 * sp.sin(t) * sp.cos(t) * e1,
        sp.exp(t) + sp.exp(t / 2) ** 2 * e3,
        sp.I + e1 * e2,
        1 + 0.6 * e1 + 0.8 * e2,
        sp.sqrt(t**2) + t * e1,
    ],
    ids=str,
)
def test_a_hidden_zero_is_no_determinant(a):
    assert a.det() == 0
    with pytest.raises(cs.NotInvertibleError):
        a.inverse()


def test_a_hidden_zero_is_no_pivot():
    zero = sp.sin(2 * t) - 2 * sp.sin(t) * sp.cos(t)
    assert (2 + zero * e1).minpoly(z).all_coeffs() == [1, -2]


@pytest.mark.parametrize(
    "c",
    [
        sp.besselj(0, t),
        sp.Function("g", positive=True)(t).diff(t),
        sp.MatrixSymbol("m", 2, 2)[0, 1],
        sp.IndexedBase("q")[1],
        sp.legendre(sp.Symbol("n", integer=True), t),
        sp.polylog(2, t),
    ],
    ids=str,
)
def test_coefficients_of_other_kinds(c):
    assert (c + e1).inverse() == (c - e1) / (c**2 - 1)


def test_an_undecided_determinant_says_so():
    with pytest.raises(cs.UndecidedError):
        (sp.Integral(sp.exp(sp.sin(t)), (t, 0, 1)) + e1).inverse()


def test_few_terms_in_forty_dimensions():
    algebra = Algebra(25, 15)
    a = 3 + algebra({tuple(range(1, 21)): 1, tuple(range(15, 41)): 2, (1, 40): 1, (7,): 5})
    assert a * a.inverse() == 1
    with pytest.raises(cs.TooLargeError, match="minpoly"):
        a.charpoly()


def test_the_variable_must_be_new():
    with pytest.raises(cs.InputError, match="another symbol"):
        (oracle.x * e1).charpoly()


def test_sizes():
    a = Algebra(5)("1 + e1 + 3e12")
    assert [fvs(a, size).size for size in ("span", "algebra", "regular", 6)] == [2, 8, 32, 6]
    assert fvs(a, 6).charpoly(z) == a.minpoly(z) ** 3
    with pytest.raises(cs.InputError, match="multiple of 8"):
        fvs(Algebra(5)("e1 + 2e23 + 4e45"), 4)


def unnamed(table, expr):
    values = {}
    for symbol, value in table.definitions:
        assert not value.args or value == value.func(*value.args)
        values[symbol] = sp.expand(value.xreplace(values))
    return expr.xreplace(values)


@given(any_element(algebras(3) | oracle.gram_algebras(2, symbolic), symbolic, 4))
def test_named_values_give_the_same_polynomial(a):
    table, plain = fvs(a, named=True), fvs(a)
    for named, expanded in zip(table.coefficients, plain.coefficients):
        assert cs.verify(unnamed(table, named), expanded)


def test_named_inverse_as_a_python_function():
    algebra = Algebra(4, 2)
    table, a = fvs(algebra.generic("c"), named=True), dense(algebra)
    assert table.function(modules="sympy")(*a.as_column()) == list(a.inverse().as_column())
    assert table.function("charpoly", "sympy")(*a.as_column()) == a.charpoly().all_coeffs()[1:]
    assert "FVS steps with" in repr(table)


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_named_inverse_as_c_code(tmp_path):
    algebra = Algebra(3, 1)
    (tmp_path / "f.c").write_text(fvs(algebra.generic("a"), named=True).ccode())
    subprocess.run(["cc", "-shared", "-fPIC", "f.c", "-o", "f.so", "-lm"], cwd=tmp_path, check=True)
    a, array = dense(algebra), ctypes.c_double * 16
    out = array()
    ctypes.CDLL(str(tmp_path / "f.so")).inverse(array(*map(float, a.as_column())), out)
    assert list(out) == pytest.approx(list(map(float, a.inverse().as_column())))


def test_a_singular_named_table_has_no_inverse():
    table = fvs(oracle.x * (1 + e1), named=True)
    with pytest.raises(cs.NotInvertibleError):
        _ = table.inverse
    assert "no inverse" in str(table) and "A B &= 0" in sp.latex(table)


@pytest.mark.parametrize("n", range(5))
def test_involution_formulas_hold_for_every_element_and_metric(n):
    a = Algebra.from_metric(sp.symbols(f"g:{n}") if n else []).generic("a")
    scalar = a * cs.inverse_formula(n).numerator(a)
    assert scalar.grades == (0,) and scalar.scalar == a.det()


def test_involution_formula_in_five_dimensions():
    """Expanded, A·N has 698,340 terms, so the proof goes in three generic steps.

    Complex coefficients make all non-degenerate signatures one; the others follow by continuity.
    """
    algebra, steps = Algebra(5), dict(cs.inverse_formula(5).steps)
    assert algebra(steps["B"], {"A": algebra.generic("a")}).grades == (0, 1, 4, 5)
    b = algebra.generic("b", (0, 1, 4, 5))
    assert algebra(steps["C"], {"B": b}).grades == (0, 5)
    c = algebra.generic("c", (0, 5))
    assert (c * (2 * c.grade(0) - c)).grades == (0,)
    for p in range(6):
        a = dense(Algebra(p, 5 - p), p)
        assert a * cs.inverse_formula(5).numerator(a) == a.det()


def test_the_size_limit_names_the_way_out_and_can_be_lifted():
    with pytest.raises(cs.TooLargeError, match="named=True.*size_limit"):
        Algebra(8).generic("a").inverse()
    a = Cl3.generic("a")
    with cs.size_limit(10):
        with pytest.raises(cs.TooLargeError):
            a.inverse()
        with cs.size_limit(None):
            assert a * a.inverse() == 1


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream, shown", [(Terminal(), True), (io.StringIO(), False)])
def test_progress_goes_to_terminals_only(monkeypatch, stream, shown):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr("sys.stderr", stream)
    fvs(dense(Cl3))
    assert ("FVS step 2 of 4" in stream.getvalue()) == shown
