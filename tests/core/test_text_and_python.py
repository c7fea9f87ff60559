"""Text has the user's own symbols, and the values that the same formula has in Python."""

import operator
import warnings

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import cliffsym as cs
from cliffsym import Algebra, NameClashWarning, verify

Cl2 = Algebra(2)
e1, e2 = Cl2.generators
x, plain = sp.Symbol("x", positive=True), sp.Symbol("x")


def test_text_takes_the_users_symbols():
    theta, f = sp.Symbol("θ", real=True), sp.Function("f", real=True)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert Cl2("x e1", symbols=[x]) == Cl2("x e1", names={"x": x}) == x * e1
        assert Cl2("x A", names={"A": x * e1}) == x**2 * e1
        assert Cl2("θ f(x)", symbols=[theta, f, x]) == theta * f(x)
        assert Algebra.from_metric([x])("e1 e1 - x") == 0
        assert (x * e1).equals("sqrt(x^2) e1") and verify("sqrt(x^2) e1", x * e1)
        assert verify("sqrt(x^2) = x", Cl2, symbols=[x])
    with pytest.raises(cs.InputError, match="symbols must"):
        Cl2("x", symbols="x")


@pytest.mark.parametrize(
    "call",
    [lambda: x * e1 - Cl2("x e1"), lambda: str(x + plain * e1), lambda: (x * e1).subs(plain, 1)],
)
def test_namesakes_are_pointed_out(call):
    with pytest.warns(NameClashWarning, match="positive=True") as caught:
        call()
    assert caught[0].filename == __file__


def test_no_refutation_rests_on_namesakes():
    with pytest.warns(NameClashWarning):
        assert verify(x * e1, plain * e1).status == "undecided"
        assert (x * e1).equals(plain * e1) is None
        assert verify(x * e1, 2 * plain * e1).status == "refuted"
        assert (x * e1).equals(2 * plain * e1) is False


LEAVES = {"e1": e1, "e12": Cl2.e12, "e12^2": Cl2(-1), "e1^2": Cl2(1), "x": x}
LEAVES |= {"2": sp.Integer(2), "-3": sp.Integer(-3), "-4 e2 e2": Cl2(-4)}
UNARY = {f.__name__ + "({})": f for f in (sp.sqrt, sp.log, sp.exp, sp.acos, sp.cbrt)}
UNARY |= {"({})^2": lambda a: a**2, "({})^(3/2)": lambda a: a ** sp.Rational(3, 2)}
UNARY |= {"scalar({})": lambda a: Cl2(a).scalar, "(-2)^(({})/2)": lambda a: (-2) ** (a / 2)}
UNARY |= {"abs({})": lambda a: a.norm() if Cl2(a).grades > (0,) else abs(a)}
BINARY = {"({}) + ({})": operator.add, "({}) * ({})": operator.mul}


def outcome(calculate):
    try:
        return Cl2(calculate())
    except cs.CliffsymError as error:
        return str(error).partition(" (column")[0]


def agree(text, calculate):
    read, expected = outcome(lambda: Cl2(text, symbols=x)), outcome(calculate)
    if isinstance(read, str) or isinstance(expected, str):
        return read == expected
    return read == expected or read.equals(expected)


@pytest.mark.parametrize("form", UNARY)
def test_functions_agree(form):
    for text, value in LEAVES.items():
        assert agree(form.format(text), lambda value=value: UNARY[form](value)), text


@settings(max_examples=100)
@given(*map(st.sampled_from, map(list, (UNARY, BINARY, LEAVES, LEAVES))))
def test_functions_of_sums_and_products_agree(outer, inner, left, right):
    value = BINARY[inner](LEAVES[left], LEAVES[right])
    assert agree(outer.format(inner.format(left, right)), lambda: UNARY[outer](value))
