"""FVS tables, their code, and the basis-free inverses."""

import ctypes
import shutil
import subprocess

import oracle
import pytest
import sympy as sp
from hypothesis import given
from oracle import algebras, any_element, dense, symbolic

import cliffsym as cs
from cliffsym import Algebra, fvs

z = sp.Symbol("z")
Cl3 = Algebra(3)
e1, e2, e3 = Cl3.generators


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
