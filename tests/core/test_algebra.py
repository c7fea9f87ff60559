"""Algebras, parts, products, involutions and duals."""

import oracle
import pytest
import sympy as sp
from hypothesis import given
from oracle import algebras, any_element, gram_algebras, pairs, symbolic, x, y

import cliffsym as cs
from cliffsym import Algebra

Cl3 = Algebra(3)
e1, e2, e3 = Cl3.generators


@given(pairs(algebras(4)))
def test_product_agrees_with_matrices(pair):
    assert pair[0] * pair[1] == oracle.product(*pair)


@given(pairs(algebras(3) | gram_algebras(2, symbolic), symbolic, 3))
def test_symbolic_product_agrees_with_matrices(pair):
    point = {x: sp.Rational(3, 7), y: sp.Rational(5, 2), oracle.t: 2}
    expected = oracle.numeric(oracle.product(*pair).as_column().subs(point))
    oracle.assert_close((pair[0] * pair[1]).subs(point), expected, 13)


@given(pairs(algebras(4), most=4))
def test_named_products_are_grade_parts(pair):
    a, b = pair
    rules = {
        "wedge": lambda r, s: r + s,
        "inner": lambda r, s: abs(r - s) if r and s else -1,
        "left_contraction": lambda r, s: s - r,
        "right_contraction": lambda r, s: r - s,
        "scalar_product": lambda r, s: 0,
    }
    for name, rule in rules.items():
        grades = [(r, s, rule(r, s)) for r in a.grades for s in b.grades if rule(r, s) >= 0]
        parts = [oracle.product(a.grade(r), b.grade(s)).grade(k) for r, s, k in grades]
        assert getattr(a, name)(b) == sum(parts, a.algebra(0))
    assert (a ^ b, a | b) == (a.wedge(b), a.inner(b))
    assert 2 * a.commutator(b) == oracle.product(a, b) - oracle.product(b, a)


@given(pairs(algebras(4)))
def test_involutions(pair):
    a, b = pair
    assert ~(a * b) == ~b * ~a
    assert (a * b).involute() == a.involute() * b.involute()
    assert a.clifford_conjugate() == (~a).involute()
    assert ~a.grade(1) == a.grade(1) == -a.grade(1).involute()


@given(pairs(algebras(4)))
def test_duals_and_the_regressive_product(pair):
    a, b = pair
    algebra = a.algebra
    assert all(blade ^ blade.complement() == algebra.pseudoscalar for blade in algebra.blades)
    assert a.regressive(b).complement() == a.complement() ^ b.complement()
    if algebra.metric.det() == 0:
        with pytest.raises(cs.NotInvertibleError, match="complement"):
            a.dual()
    else:
        assert oracle.product(a.dual(), algebra.pseudoscalar) == a == a.dual().undual()


@given(any_element(algebras(3)))
def test_powers(a):
    assert (a**0, a**1, a**5) == (1, a, a * a * a * a * a)


def test_norms():
    v = Algebra(1, 1)("e1 + 2e2")
    assert (v.norm_squared(), v.norm(), v.normalized() ** 2) == (-3, sp.sqrt(3), -1)
    assert (x * e1).norm() == abs(x) and (x * e1 + y * e2).norm() == sp.sqrt(x**2 + y**2)
    with pytest.raises(cs.NotInvertibleError):
        Algebra(1, 1)("e1 + e2").normalized()


def test_simplify_finds_nested_zeros_and_keeps_the_algebra():
    zero = (sp.cbrt(7 + 5 * sp.sqrt(2)) - 1 - sp.sqrt(2)) * e1
    assert sp.simplify(zero).components == sp.simplify(Cl3(0)).components == {}


def test_parts():
    a = Cl3({(): 1, (3, 1): x, (2,): 0, (1,): 2})
    assert list(a.components.items()) == [((), 1), ((1,), 2), ((1, 3), -x)]
    assert (a.grades, a.scalar, a.coeff(Cl3.e31), a.coeff(e2)) == ((0, 1, 2), 1, x, 0)
    assert a.grade(0, 2) == 1 + x * Cl3.e31 and a.map(lambda c: c**2) == 1 + 4 * e1 + x**2 * Cl3.e13
    assert list(a.as_column()) == [1, 2, 0, 0, 0, -x, 0, 0] and Cl3(a.as_expr()) == a


def test_scalar_results_stay_multivectors_and_equal_their_scalar():
    for value in (1, sp.Integer(0), sp.Rational(1, 3), x, sp.pi, x + 1, sp.Float(2.5)):
        a = value * e1 * e1
        assert isinstance(a, cs.Multivector) and a == value and value == a
        assert hash(a) == hash(value) and not (value != a)  # noqa: SIM202
    assert e1 != 1 and sp.Integer(1) != e1 and Algebra(2)(1) != Cl3(1)


def test_equal_arguments_give_equal_algebras():
    assert (
        Algebra(2, 1) == Algebra.from_metric([1, 1, -1]) == Algebra.from_metric(sp.diag(1, 1, -1))
    )
    assert len({Algebra(3), Algebra(3, 0, 0), Algebra(3, first_index=0), Algebra(2, 1)}) == 3
    assert Algebra(3).e1 * Algebra(3).e2 == Cl3.e12


def test_sixty_four_generators_stay_sparse():
    algebra = Algebra(40, 24)
    first, *_, last = algebra.generators
    assert (first * last).components == {(1, 64): 1} and (first + 2 * last) ** 2 == -3
    assert algebra.pseudoscalar**2 == 1 and first.dual().grades == (63,)
    with pytest.raises(cs.TooLargeError):
        algebra.generic("a")
    assert len(algebra.generic("a", 1).components) == 64


def test_ready_made_algebras():
    sta, pga, cga = Algebra.spacetime(), Algebra.projective(), Algebra.conformal()
    assert [g**2 for g in sta.generators] == [1, -1, -1, -1] and sta.gamma01.components == {
        (0, 1): 1
    }
    assert Algebra.spacetime("-+++").gamma0 ** 2 == -1
    assert (pga.e0**2, pga.e1**2, pga.signature) == (0, 1, (3, 0, 1))
    assert len(pga.generic("a").free_symbols) == 16

    def point(v):
        return cga.eo + v + v**2 * cga.einf / 2

    assert point(x * cga.e1) | point(y * cga.e2) == -(x**2) / 2 - y**2 / 2
    assert cga.signature == (4, 1, 0) and str(cga.structure) == "C(4)"


def test_free_algebra():
    a, b = Algebra.free("a b").generators
    assert a * b * a == 2 * (a | b) * a - a**2 * b
    assert (a * b * a**-1) ** 2 == b**2


def test_structure_has_the_right_dimension():
    for p in range(9):
        for q in range(9):
            s = Algebra(p, q).structure
            assert s.blocks * s.size**2 * {"R": 1, "C": 2, "H": 4}[s.ring] == 2 ** (p + q)
    found = [str(Algebra(*s).structure) for s in [(3, 1), (1, 3), (2, 1), (0, 3)]]
    assert found == ["R(4)", "H(2)", "R(2) + R(2)", "H(1) + H(1)"]


def test_floats_keep_their_precision():
    a = sp.Float("0.1", 40) * e1 + sp.Float(2, 40) * e2
    assert (a * a).scalar == sp.Float("4.01", 40) and a.inverse().coeff(e2)._prec == (
        a * a
    ).scalar._prec
    assert (Algebra.from_metric([0.5]).e1 ** 2).scalar == sp.Float(0.5)


@pytest.mark.parametrize(
    "bad, error, cause",
    [
        (lambda: Algebra(-1), cs.InputError, "whole number"),
        (lambda: Algebra(2.5), cs.InputError, "whole number"),
        (lambda: Algebra(10**9), cs.TooLargeError, "at most"),
        (lambda: Algebra.from_metric([[1, 2], [3, 4]]), cs.InputError, "symmetric"),
        (lambda: Algebra.from_metric([[1, 2, 3], [2, 1, 0]]), cs.InputError, "square"),
        (lambda: Algebra.from_metric(["1"]), cs.UnsupportedError, "str"),
        (lambda: Algebra.from_metric([1, 1], names="a a"), cs.InputError, "different"),
        (lambda: Algebra.free(r"a \input{b}"), cs.InputError, "no name"),
        (lambda: Cl3({(4,): 1}), cs.InputError, "blade"),
        (lambda: Cl3({(1, 1): 1}), cs.InputError, "blade"),
        (lambda: Cl3({(1,): "x"}), cs.UnsupportedError, "str"),
        (lambda: Cl3.e4, AttributeError, "indices are 1, 2, 3"),
        (lambda: e1.coeff(e1 + e2), cs.InputError, "basis blade"),
        (lambda: e1 / 0, cs.NotInvertibleError, "zero"),
        (lambda: (2 + e1) ** 10**9, cs.TooLargeError, "bits"),
    ],
)
def test_bad_input_names_its_cause(bad, error, cause):
    with pytest.raises(error, match=cause):
        bad()


@pytest.mark.parametrize(
    "mix",
    [
        lambda a, b: a + b,
        lambda a, b: a * b,
        lambda a, b: a ^ b,
        lambda a, b: a / b,
        sp.Add,
        sp.Mul,
        sp.Eq,
        cs.verify,
        lambda a, b: a.algebra(b),
        lambda a, b: a * b.as_expr(),
        lambda a, b: a.equals(b),
    ],
)
def test_algebras_do_not_mix(mix):
    with pytest.raises(cs.AlgebraMismatchError):
        mix(e1, Algebra(2).e1)


def test_the_derivative_of_a_constant_is_a_multivector():
    assert sp.diff(Algebra(2).e1, x).grades == ()
