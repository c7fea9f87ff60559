"""The rewriting rules, held against the fast kernel."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracle import algebras, gram_algebras, symbolic, x

import cliffsym as cs
from cliffsym import Algebra, derive

Cl3 = Algebra(3)
c, s = sp.symbols("c s")


@st.composite
def expressions(draw):
    free = st.sampled_from([Algebra.free("a b c"), cs.QuaternionAlgebra("coquaternion")])
    algebra = draw((algebras(4) | gram_algebras(2, symbolic) | free).filter(lambda a: a.n))
    leaves = st.sampled_from(
        [*algebra.symbols, *(b.as_expr() for b in algebra.blades), x, sp.S(-2)]
    )
    branches = lambda parts: st.builds(  # noqa: E731
        lambda cls, args: cls(*args),
        st.sampled_from([sp.Add, sp.Mul]),
        st.lists(parts, min_size=2, max_size=3),
    )
    return algebra, draw(st.recursive(leaves, branches, max_leaves=7))


@given(expressions())
def test_every_step_agrees_with_the_kernel(case):
    algebra, expr = case
    derivation = derive(expr, algebra)
    for step in derivation.steps:
        assert algebra(step.expr).equals(algebra(expr))
    final = derivation.steps[-1].expr if derivation.steps else expr
    for term in sp.Add.make_args(final):  # canonical: the kernel has nothing left to multiply
        word = term.args_cnc()[1]
        assert not word or (len(word) == 1 and word[0].is_Symbol)
    assert derivation.result.equals(algebra(expr))


def test_steps_have_names_and_print_aligned():
    derivation = derive("e2 e1 (e2 + 1)", Cl3)
    assert [step.rule for step in derivation.steps] == ["swap", "distribute", "contract", "fold"]
    assert derivation.result == Cl3("-e1 - e12")
    assert r"&= - e_{1} - e_{12} && \text{fold}" in sp.latex(derivation)


def test_inverses_and_functions():
    for text in ("e1 (2 + e1)^-1 e2", "exp(t e1 e2) e1", "~(e1 e2) (e1 ∧ e3)", "e1/e2"):
        assert derive(text, Cl3).result.equals(Cl3(text))


@pytest.mark.parametrize(
    "rule",
    [
        "c^2 + s^2 -> 1",
        (c**2 + s**2, 1),
        sp.Eq(c**2 + s**2, 1),
        cs.Rule("s^2", "1 - c^2", "circle"),
        lambda e: sp.expand(e.subs(s**2, 1 - c**2)),
    ],
)
def test_user_rules(rule):
    assert derive("x (c + s e12)(c - s e12) e3", Cl3, [rule]).result.expand() == x * Cl3.e3


@pytest.mark.parametrize(
    "rules", [["x -> x + 1"], ["x -> y", "y -> x"], ["x -> sin(x) + cos(x)"], ["e1 -> e1 e2 + 1"]]
)
def test_rules_that_never_settle(rules):
    with pytest.raises(cs.RuleError, match="do not settle"):
        derive("x e1", Cl3, rules)


def test_rule_names_stay_text():
    assert r"\input" not in sp.latex(derive("x", Cl3, [cs.Rule("x", "1", r"\input{a} 100%")]))


def test_foreign_symbols_are_refused():
    with pytest.raises(cs.AlgebraMismatchError):
        derive(Algebra(2).symbols[0], Cl3)
    with pytest.raises(cs.UnsupportedError):
        derive(sp.Symbol("X", commutative=False) * Cl3.symbols[0], Cl3)
