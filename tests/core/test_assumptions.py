"""`assume=` in simplify, equals, verify and square_roots."""

import pickle

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from cliffsym import (
    Algebra,
    InputError,
    NameClashWarning,
    ParseError,
    UndecidedError,
    square_roots,
    verify,
)
from cliffsym.core.assumptions import read_hypotheses

Cl2, Cl3, FREE = Algebra(2), Algebra(3), Algebra.free("a b v")
theta, m, x, y = sp.symbols("theta m x y")
n, u = Cl3.generic("n", 1), Cl3.generic("u", 1)
a, b, v = FREE.generators
cos, sin, pi = sp.cos(theta), sp.sin(theta), sp.pi


def test_a_unit_axis_gives_rodrigues_formula():
    rotor = (-theta * Cl3.pseudoscalar * n / 2).exp()
    turned = rotor * Cl3.e1 * ~rotor
    wanted = Cl3.e1 * cos + (n ^ Cl3.e1).dual() * sin + n * (n | Cl3.e1) * (1 - cos)
    found = turned.simplify(assume=sp.Eq(n * n, 1))
    assert sp.count_ops(found) <= sp.count_ops(wanted) + 3
    assert not found.atoms(sp.Function) - {cos, sin, sp.sin(theta / 2), sp.cos(theta / 2)}
    assert turned.equals(wanted, assume="n^2 = 1") is True
    assert turned.equals(wanted) is False
    axis = {s: sp.Rational(k, 7) for s, k in zip(n.components.values(), (2, 3, 6))}
    assert found.subs(axis).equals(wanted.subs(axis))


def test_rotation_in_a_free_algebra():
    rotor = (-theta * (a ^ b) / 2).exp()
    half = sp.cos(theta / 2) - sp.sin(theta / 2) * (a ^ b)
    assert rotor.simplify(assume=sp.Eq((a ^ b) ** 2, -1)) == half
    assert (rotor * a * ~rotor).simplify(assume="a^2 = b^2 = 1, a·b = 0") == a * cos + b * sin


@pytest.mark.parametrize("algebra", [Cl3, Algebra(4), Algebra(1, 3)])
def test_rotors(algebra):
    names = {"R": algebra.generic("r", [0, 2, 4]), "w": algebra.generic("w", 1)}
    check = {"algebra": algebra, "names": names, "assume": "R ~R = 1"}
    assert verify("(R w ~R)^2 = w^2", **check)
    assert verify("~R R = 1", **check)
    wrong = verify("R w ~R = w", **check)
    assert wrong.status == "refuted"
    rotor = names["R"].subs(wrong.counterexample)
    assert (rotor * ~rotor).equals(1)


def test_functions_of_a_rotor_with_a_range_for_its_angle():
    plane, assume = Cl3.pseudoscalar * n, "n^2 = 1, 0 < theta < pi"
    rotor = cos + sin * plane
    assert rotor.log().simplify(assume=assume) == theta * plane
    assert rotor.sqrt().simplify(assume=assume) == sp.cos(theta / 2) + sp.sin(theta / 2) * plane
    assert rotor.log().equals(theta * plane, assume="n^2 = 1, pi < theta < 4") is False


def test_a_rotor_of_five_dimensions_has_points():
    rotor = Algebra(5).generic("R", [0, 2, 4])
    assert rotor.equals(~rotor, assume="R ~R = 1") is False


def test_text_takes_only_whole_generic_elements():
    resting = Cl3(abs(sp.Symbol("m_0")))
    assert resting.simplify(assume="m > 0") == resting
    with pytest.raises(InputError, match="say what n is"):
        (n | Cl3.e1).simplify(assume="n^2 = 1")


def test_mass_shell():
    p = Algebra.spacetime().generic("p", 1)
    assert p.inverse().simplify(assume="p^2 = m^2") == p / m**2
    assert sp.simplify(p.norm(), assume=[sp.Eq(p * p, m**2), m > 0]) == m


@pytest.mark.parametrize(
    ("expr", "assume", "wanted"),
    [
        ((cos + sin * Cl2.e12).log(), "0 < theta < pi", theta * Cl2.e12),
        (sp.atan2(sin, cos), r"\pi < \theta < 2\pi", theta - 2 * pi),
        (sp.atan2(sin, cos), "-pi <= theta <= pi", sp.atan2(sin, cos)),
        (sp.acos(cos), "-π ≤ θ ≤ 0", -theta),
        (sp.acos(cos), "theta > 0", sp.acos(cos)),
        (sp.asin(sin), "pi/2 < theta < pi", pi - theta),
        (sp.sqrt(1 - cos**2), [theta > pi, theta < 2 * pi], -sin),
        (sp.sqrt(x**2 - 2 * x * y + y**2), "x < y", y - x),
        (abs(1 - x**2), "-1 < x < 1", 1 - x**2),
        (sp.sign(x * y), "x, y < 0", 1),
        (sp.sign(x), "x >= 0", sp.sign(x)),
        (abs(sp.sqrt(x)), "x < 1", abs(sp.sqrt(x))),
        (sp.Piecewise((1, sp.Eq(x, 0)), (y, True)), "x != 0", y),
        (x, "x^2 = 1 and x > 0", 1),
        (sp.exp(x**2 + y**2), "x^2 + y^2 = 1", sp.E),
        (sp.Max(x, y), sp.Q.positive(x - y), x),
    ],
)
def test_what_hypotheses_decide(expr, assume, wanted):
    assert sp.simplify(expr, assume=assume) == wanted


@pytest.mark.parametrize(
    "assume",
    [
        [sp.Eq(n * n, 1), sp.Eq(n * n, 2)],
        sp.Eq(n * n, -1),
        sp.Eq(Cl3.e1, 1),
        "x > 0, x < 0",
        "x^2 = -1",
        "4 < x < pi",
        "x = 1, x != 1",
        "x^2 + y^2 = 1, x > 2",
        "x^2 + y^2 = 0, x > 0",
        "sin(x) = 2",
        "e1 = e2",
        "x > 1, x^3 < 1",
    ],
)
def test_contradictions_are_errors(assume):
    for call in (
        lambda: n.simplify(assume=assume),
        lambda: n.equals(0, assume=assume),
        lambda: verify(n, n, assume=assume),
        lambda: square_roots(Cl3(2), assume=assume),
    ):
        with pytest.raises(InputError, match="never hold"):
            call()


def test_a_hidden_contradiction_proves_nothing():
    assume = "exp(x) = x"
    assert verify("exp(x) = x", assume=assume).status == "undecided"
    assert Cl2(sp.exp(x)).equals(x, assume=assume) is None
    with pytest.raises(UndecidedError, match="may be contradictory"):
        Cl2(x).simplify(assume=assume)


def test_vanishing_denominators_prove_nothing():
    assert verify("(x - 1)/(x^2 - 1) = 0", assume="x = 1").status == "undecided"
    assert verify("a a^{-1} = 1", FREE, assume="a^2 = 0").status == "undecided"
    assert verify("a a^{-1} = 1", FREE, assume="a^2 = 2")
    with pytest.raises(InputError, match="no value"):
        a.inverse().simplify(assume="a^2 = 0")


def test_a_hypothesis_is_not_differentiated_and_then_refutes_nothing():
    f = sp.Function("f")(x)
    assert verify(f**3, f, assume=sp.Eq(f**2, 1))
    assert verify(f.diff(x), 0, assume=sp.Eq(f**2, 1)).status == "undecided"


def test_floats_and_namesakes_refute_nothing_falsely():
    assert verify(0.1 * n * n, 0.1, assume=sp.Eq(n * n, 1)).status == "undecided"
    assert verify(0.1 * n * n, 0.2, assume=sp.Eq(n * n, 1)).status == "refuted"
    real = sp.Symbol("x", real=True)
    assert Cl2(abs(real)).simplify(assume="x > 0") == real
    with pytest.warns(NameClashWarning):
        assert verify(abs(real), real, assume=x > 0).status == "undecided"


def test_sympy_simplify_never_drops_hypotheses():
    unit = sp.Eq(n * n, 1)
    assert sp.simplify(n * n * n, assume=unit) == n
    assert (n * n).scalar.simplify(assume=unit) == 1
    assert sp.simplify(sp.Matrix([n * n * n, n.norm()]), assume=unit) == sp.Matrix([n, 1])
    assert sp.simplify(sp.Eq(n * n * n, n), assume=unit) is sp.true
    with pytest.raises(InputError, match="which algebra"):
        sp.simplify((a * a).scalar, assume="a^2 = 1")


@pytest.mark.parametrize(
    ("assume", "error", "words"),
    [
        ("x + 1", ParseError, "needs one of"),
        ("x >", ParseError, "expected"),
        ("e1 > 0", InputError, "ordered"),
        ("R ~R = 1", InputError, "say what R is"),
        (x, InputError, "must be a condition"),
        (n * n == 1, InputError, "in place of Eq"),
    ],
)
def test_bad_hypotheses(assume, error, words):
    with pytest.raises(error, match=words):
        n.simplify(assume=assume)


def test_square_roots():
    assert len(square_roots(Cl2(x) + Cl2.e1, assume="x > 1").isolated) == 4
    w = Cl2.generic("w", 1)
    assert len(square_roots(2 + w, assume=sp.Eq(w * w, 1)).isolated) == 4
    roots = square_roots(Algebra(1)("x^2 + 1 + 2x e1"), assume=x > 1)
    assert verify(roots, ["x + e1", "-x - e1", "1 + x e1", "-1 - x e1"])


def test_hypotheses_are_kept_and_can_be_pickled():
    given = read_hypotheses(FREE, "a^2 = 1, 0 < x")
    assert read_hypotheses(FREE, "a^2 = 1, 0 < x") is given
    assert pickle.loads(pickle.dumps(given)).conditions == given.conditions


@pytest.mark.parametrize(
    "text",
    ["n^2 = u^2 = 1, n|u = 0", "n∧u = 0, n^2 = 4", "100 < x < y < 101", "cos(x) = 1/3, x > 4"],
)
def test_points_satisfy_the_hypotheses(text):
    given = read_hypotheses(Cl3, text, {"n": n, "u": u})
    points = list(given.points(count=3))
    assert len(points) == 3
    for point in points:
        for c in given.conditions:
            value = complex((c.lhs - c.rhs).subs(point).evalf(30))
            assert value.imag == 0
            assert abs(value) < 1e-20 if isinstance(c, sp.Eq) else c.func(value.real, 0)


@settings(max_examples=15)
@given(st.lists(st.integers(-3, 3), min_size=6, max_size=6))
def test_values_on_a_circle_are_kept(k):
    expr = k[0] * x**3 + k[1] * x * y**2 + k[2] * abs(x * y) + k[3] * sp.sqrt(1 - x**2)
    expr += k[4] * sp.sin(x**2 + y**2) + k[5] / (3 - x**2 - y**2)
    found = sp.simplify(expr, assume="x^2 + y^2 = 1, y < 0")
    for angle in (3.5, 5.1):
        point = {x: sp.cos(angle), y: sp.sin(angle)}
        assert abs((found - expr).subs(point).evalf()) < 1e-12
    assert sp.count_ops(found) <= sp.count_ops(Cl2(expr).simplify().scalar)
