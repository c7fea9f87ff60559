"""Rotors between blades and frames, and boosts and rotations, by their action and by matrices."""

import math
from functools import reduce

import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import gram_algebras, left_matrix, signatures

from cliffsym import (
    Algebra,
    AlgebraMismatchError,
    InputError,
    UndecidedError,
    UnsupportedError,
    boost_and_rotation,
    rotor_between,
)

a, b = sp.symbols("a b")
E3, E4, PGA, CGA = Algebra(3), Algebra(4), Algebra.projective(), Algebra.conformal()
STA = Algebra.spacetime()
e1, e2, e3 = E3.generators
g0, g1, g2, g3 = STA.generators
SPACES = signatures(5, least=2) | gram_algebras(3, st.integers(-1, 2))
FEWER = settings(max_examples=settings().max_examples // 2)


def vectors(algebra):
    entries = st.lists(st.sampled_from([0, 1, -1, 0, 2]), min_size=algebra.n, max_size=algebra.n)
    nonzero = entries.filter(any)
    return nonzero.map(lambda xs: sum(x * e for x, e in zip(xs, algebra.generators)))


def wedge(frame):
    return reduce(lambda x, y: x ^ y, frame)


@st.composite
def moved_frames(draw):
    """Independent vectors, and their images under an even versor with a positive norm."""
    algebra = draw(SPACES)
    frame = draw(st.lists(vectors(algebra), min_size=1, max_size=algebra.n, unique=True))
    versor = algebra(1)
    for u, v in draw(st.lists(st.tuples(*[vectors(algebra)] * 2), min_size=2, max_size=3)):
        options = [x for x in (u * v, 1 + (u ^ v)) if x.norm_squared() > 0]
        versor *= options[0] if options else 1
    while not wedge(frame):
        frame.pop()
    return frame, [versor * v * ~versor / versor.norm_squared() for v in frame]


def assert_takes(rotor, x, y):
    assert all(k % 2 == 0 for k in rotor.grades) and not rotor.has(sp.I)
    assert (rotor * ~rotor).equals(1) and (rotor * x).equals(y * rotor)
    assert rotor.is_versor


@given(moved_frames())
@FEWER
def test_frames_are_matched(frames):
    rotor = rotor_between(*frames)
    assert_takes(rotor, frames[0][0], frames[1][0])
    assert all((rotor * x).equals(y * rotor) for x, y in zip(*frames))


@given(moved_frames())
@FEWER
def test_blades_are_matched(frames):
    x, y = map(wedge, frames)
    rotor = rotor_between(x, y).evalf(40)
    image = (rotor * x * ~rotor).as_column()
    scale = image.dot(y.as_column()) / y.as_column().norm() ** 2
    assert scale > 0 and (image - scale * y.as_column()).norm() < 1e-25
    assert abs(rotor.norm_squared() - 1) < 1e-25 and rotor.is_versor


@given(moved_frames())
@FEWER
def test_floats(frames):
    before, after = ([(v / 3).evalf() for v in frame] for frame in frames)
    rotor = rotor_between(before, after)
    for x, y in zip(before, after):
        assert (rotor * x * ~rotor - y).as_column().norm() < 1e-8 * (1 + y.as_column().norm())


@pytest.mark.parametrize(
    "x, y",
    [
        (e1, -e1),
        (a * e1 + b * e2, -a * e1 - b * e2),
        (E3.e12, -E3.e12),
        (a * PGA.e01, -a * PGA.e01),
        ((a + 1) * e1 + e2, -(a + 1) * e1 - e2),
        (g0 + a * g1, g0 + a * g1),
        (E4.e12, E4.e34),
        (Algebra(6).e123, Algebra(6).e456),
        (g1, -g1),
        (g1, (3 * g0 - 5 * g1) / 4),
        (g0 + g1, 2 * g0 - 2 * g1),
        (g0 * g1, -g0 * g1),
        (PGA.e1, a * PGA.e0 - PGA.e1),
        (PGA.e12, a * PGA.e01 - PGA.e12),
        (PGA.e12, PGA.e23 + a * PGA.e02),
        (PGA.e012, -PGA.e012),
        (PGA.e01, PGA.e02),
        (CGA.eo, CGA.einf),
        (CGA.eo, CGA.eo + a * CGA.e1 + a**2 * CGA.einf / 2),
    ],
)
def test_opposite_null_and_projective_blades(x, y):
    assert_takes(rotor_between(x, y), x, y)


def test_the_shortest_rotor_in_the_form_of_a_textbook():
    turned = [sp.cos(a) * e1 + sp.sin(a) * e2, sp.cos(a) * e2 - sp.sin(a) * e1]
    rotor = sp.cos(a / 2) - sp.sin(a / 2) * E3.e12
    assert rotor_between(e1, 3 * turned[0]) == rotor_between([e1, e2], turned) == rotor
    assert rotor_between(g0, sp.cosh(a) * g0 + sp.sinh(a) * g1) == (a * g1 * g0 / 2).exp()
    assert rotor_between(PGA.e123, PGA.e123 + a * PGA.e032) == 1 - a * PGA.e01 / 2


def test_conformal_points_are_joined_by_a_translation():
    rotor = rotor_between(CGA.point(1, 2, 3), CGA.point(a, 1, 1))
    assert rotor.equals(1 - ((a - 1) * CGA.e1 - CGA.e2 - 2 * CGA.e3) * CGA.einf / 2)


def test_a_formula_is_not_real_where_there_is_no_rotor():
    rotor = rotor_between(g0, g0 + a * g1)
    assert_takes(rotor.subs(a, sp.Rational(3, 5)), g0, (5 * g0 + 3 * g1) / 4)
    assert rotor.subs(a, 2).evalf().has(sp.I)


def test_symbols_of_either_sign():
    rotor = rotor_between(a * e1 + e2 * a, b * e2 + e3)
    for point in ({a: -2, b: -1}, {a: 2, b: -1}):
        x, y = ((v.subs(point)).normalized() for v in (a * e1 + e2 * a, b * e2 + e3))
        m = left_matrix(rotor.subs(point)).evalf(30)
        assert (m * left_matrix(x) - left_matrix(y) * m).evalf(30).norm() < 1e-25


@pytest.mark.parametrize(
    "x, y, error, cause",
    [
        (e1, E3.e12, InputError, "grade 1 to one of grade 2"),
        (E4("e12 + e34"), E4.e12, InputError, "not a blade"),
        (E3(1), E3(2), InputError, "scalar"),
        (g0, g1, InputError, "opposite signs"),
        (g0, g0 + g1, InputError, "null blade"),
        (g0, -g0, InputError, "direction of time"),
        (g0 + g1, -g0 - g1, InputError, "direction of time"),
        (Algebra(2, 2).e12, Algebra(2, 2).e34, InputError, "signature"),
        (PGA.e123, -PGA.e123, InputError, "orientation"),
        (PGA.e0, -PGA.e0, InputError, "ideal plane"),
        (a * PGA.e01, PGA.e02, UndecidedError, "sign of a"),
        (e1, a * e1, UndecidedError, "sign of a"),
        ([e1, e2, e3], [e2, e1, e3], InputError, "orientation"),
        ([e1, e2], [e1, e1 + e2], InputError, "not orthogonal"),
        ([e1, e1], [e2, e2], InputError, "dependent"),
        ([e1], [e1, e2], InputError, "equally many"),
        ([E3.e12], [E3.e12], InputError, "vectors"),
        (e1, [e2], UnsupportedError, "two blades"),
        ([1], [2], UnsupportedError, "multivector"),
        (e1, g1, AlgebraMismatchError, "combine"),
    ],
)
def test_where_there_is_no_rotor(x, y, error, cause):
    with pytest.raises(error, match=cause):
        rotor_between(x, y)


def lorentz_matrix(rotor):
    columns = [(rotor * e * ~rotor).as_column()[1:5] for e in rotor.algebra.generators]
    return sp.Matrix(columns).T


@given(st.sampled_from(["+---", "-+++"]), st.data())
@FEWER
def test_boost_and_rotation_are_the_polar_decomposition(signature, data):
    algebra = Algebra.spacetime(signature)
    versor = math.prod(data.draw(vectors(algebra)) + 3 * algebra.gamma3 for _ in range(4))
    assume(versor.norm_squared() > 0)
    rotor = versor.normalized()
    boost, rotation = boost_and_rotation(rotor)
    assert (boost * rotation).equals(rotor) and boost.scalar >= 1
    left, right = lorentz_matrix(boost), lorentz_matrix(rotation)
    assert left == left.T and right * right.T == sp.eye(4) and right[0, 0] == 1


def test_the_wigner_rotation():
    _, rotation = boost_and_rotation((a * g1 * g0 / 2).exp() * (b * g2 * g0 / 2).exp())
    tangent = rotation.coeff(g2 * g1) / rotation.scalar
    assert tangent.equals(sp.tanh(a / 2) * sp.tanh(b / 2))


def test_another_observer():
    observer, rotor = 2 * g0 + g1, (a * g1 * g2).exp()
    boost, rotation = boost_and_rotation(rotor, observer)
    assert (boost * rotation).equals(rotor) and rotation.commutator(observer).equals(0)
    assert (boost * observer).equals(observer * ~boost)


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([E3(1)], "spacetime"),
        ([STA(1), g1], "timelike"),
        ([STA(1), g0 + g1], "timelike"),
        ([STA(2)], "not a unit rotor"),
        ([g0], "odd grade"),
    ],
)
def test_what_has_no_boost(arguments, cause):
    with pytest.raises(InputError, match=cause):
        boost_and_rotation(*arguments)
