"""The projective and conformal models, against coordinate geometry."""

import pickle

import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import Matrix, Rational, pi

import cliffsym as cs
from cliffsym import Algebra, Model

PGA, CGA = Model(Algebra.projective(3)), Model(Algebra.conformal(3))
CONFORMAL = [CGA, Model(Algebra(4, 1))]
SPACES = [PGA, Model(Algebra(3, 0, 1)), *CONFORMAL]
O, X, Y, Z = (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)  # noqa: E741
x, y, z, h, theta = sp.symbols("x y z h theta")
r = sp.Symbol("r", positive=True)
places = st.tuples(*[st.integers(-4, 4)] * 3).map(Matrix)
weights = st.sampled_from([1, -1, 3, Rational(-2, 5)])
few = settings(max_examples=max(1, settings.default.max_examples // 4))


def models_of(d):
    algebras = Algebra.projective(d), Algebra(d, 0, 1), Algebra.conformal(d), Algebra(d + 1, 1)
    return [Model(algebra) for algebra in algebras]


def same(a, b):
    return (Matrix(a) - Matrix(b)).expand().is_zero_matrix


def moved(model, motor, place):
    return model.position(motor * model.point(place) * ~motor)


def rodrigues(axis, angle, v):
    return (
        v * sp.cos(angle) + axis.cross(v) * sp.sin(angle) + axis * axis.dot(v) * (1 - sp.cos(angle))
    )


def test_points_have_their_usual_form():
    assert PGA.algebra.point(x, y, z) == PGA.algebra("e123 + x e032 + y e013 + z e021")
    assert Algebra.projective(2).point(x, y) == Algebra.projective(2)("e12 + x e20 + y e01")
    assert CGA.algebra.point(1, 2, 3) == CGA.algebra("eo + e1 + 2e2 + 3e3 + 7einf")
    assert Algebra(4, 1).point(1, 2, 2) == Algebra(4, 1)("e1 + 2e2 + 2e3 + 4e4 + 5e5")


@pytest.mark.parametrize("d", [1, 2, 3, 5])
def test_position_undoes_point_and_translators_add(d):
    p, t = sp.symbols(f"p:{d}"), tuple(range(1, d + 1))
    for model in models_of(d):
        algebra, vector = model.algebra, sum(c * e for c, e in zip(p, model.euclidean.generators))
        point = algebra.point(*p)
        assert algebra.position(-h * point) == p
        assert all(algebra.point(v) == point for v in (p, Matrix(p), vector, model.embed(vector)))
        assert same(moved(model, model.translator(t), p), Matrix(p) + Matrix(t))


@pytest.mark.parametrize("model", SPACES, ids=lambda m: str(m.algebra))
@few
@given(places, places, places, places, weights)
def test_flats(model, a, b, c, p, weight):
    u, v = b - a, p - c
    n = u.cross(c - a)
    assume(any(n) and any(v))
    line, plane = model.line(a, b), model.plane(a, b, c)
    assert same(model.direction(line), u.normalized()) and same(model.normal(plane), n.normalized())
    assert plane == model.plane(a, normal=n) and line == model.line(b, direction=u)
    foot = a + u * u.dot(p - a) / u.dot(u)
    assert same(model.nearest(weight * line, p), foot)
    assert model.distance(p, weight * line) == (p - foot).norm()
    assert model.distance(weight * plane, model.point(p)) == abs(n.dot(p - a)) / n.norm()
    w = u.cross(v)
    apart = abs(w.dot(c - a)) / w.norm() if any(w) else n.norm() / u.norm()
    assert model.distance(line, model.line(c, p)) == apart
    assert model.distance(plane, model.line(p, direction=u)) == model.distance(plane, p)
    if n.dot(v):
        other = model.line(p, c)
        assert same(model.position(plane & other if model in CONFORMAL else plane ^ other), c)


@pytest.mark.parametrize("model", CONFORMAL, ids=lambda m: str(m.algebra))
@few
@given(places, places, places, places, weights)
def test_rounds(model, a, b, c, p, weight):
    edges = Matrix.hstack(b - a, c - a, p - a).T
    assume(edges.det())
    center = edges.solve(Matrix([q.dot(q) - a.dot(a) for q in (b, c, p)]) / 2)
    sphere = weight * model.sphere(a, b, c, p)
    for form in (sphere, sphere.dual()):
        assert same(model.center(form), center) and model.radius(form) == (a - center).norm()
    n = (b - a).cross(c - a)
    middle = center - n * n.dot(center - a) / n.dot(n)
    circle = model.circle(a, b, c)
    assert same(model.center(weight * circle), middle) and same(
        model.normal(circle), n.normalized()
    )
    assert model.radius(weight * circle) == (a - middle).norm()
    again = model.circle(middle, radius=(a - middle).norm(), normal=n)
    assert again == circle
    assert model.endpoints(model.point_pair(a, b)) == (tuple(a), tuple(b))
    assert set(model.endpoints(sphere & model.line(a, p))) == {tuple(a), tuple(p)}


@pytest.mark.parametrize("d", [1, 2, 3, 4])
def test_symbolic_and_imaginary_spheres(d):
    model, c = Model(Algebra.conformal(d)), sp.symbols(f"c:{d}")
    for radius in (r, sp.I * r):
        sphere = h * model.sphere(c, radius=radius)
        assert (model.center(sphere), model.radius(sphere)) == (c, radius)
    assert model.radius(model.sphere(c, radius=h)) == abs(h)
    assert (model.center(model.point(c)), model.radius(model.point(c))) == (c, 0)


def test_meets_of_rounds():
    ball = CGA.sphere(O, radius=1)
    cut = ball & CGA.plane((0, 0, h), normal=Z)
    assert CGA.center(cut) == (0, 0, h) and same([CGA.radius_squared(cut)], [1 - h**2])
    assert CGA.radius(ball & CGA.sphere((4, 0, 0), radius=1)) == sp.sqrt(3) * sp.I
    touching = ball & CGA.line(Z, direction=X)
    assert CGA.endpoints(touching) == (Z, Z)
    flat = Model(Algebra.conformal(2))
    circle = sp.Circle((0, 0), (x, 0), (1, y))
    ours = flat.circle((0, 0), (x, 0), (1, y))
    assert sp.simplify(Matrix(flat.center(ours)) - Matrix(circle.center)).is_zero_matrix


@pytest.mark.parametrize("model", SPACES, ids=lambda m: str(m.algebra))
@few
@given(
    places,
    st.sampled_from([X, (1, 2, 2), (0, -3, 4)]),
    st.integers(-5, 5),
    st.integers(-2, 2),
    weights,
)
def test_motors(model, a, u, turns, shift, weight):
    assume(turns)
    angle, unit, p = turns * pi / 2, Matrix(u).normalized(), Matrix([1, 2, 3])
    assume(turns % 4 or shift)
    motor = model.motor(model.line(a, direction=u), angle, shift)
    image = a + rodrigues(unit, angle, p - a) + shift * unit
    assert same(moved(model, motor, p), image)
    parts = model.screw(weight * motor)
    assert 0 <= parts[1] <= pi and model.motor(*parts) in (motor, -motor)


@pytest.mark.parametrize("model", [PGA, CGA], ids=str)
def test_a_screw_comes_back_as_it_was_written(model):
    axis = model.line((x, y, 0), direction=Z)
    for angle in (theta, 2 * theta, 1, 2 * pi / 5, pi / 7):
        assert model.screw(model.motor(axis, angle, h)) == (axis, angle, h)
    assert model.screw(model.motor(axis, 5, h)) == (-axis, 2 * pi - 5, -h)
    assert model.screw(model.translator(0, 0, 2)) == (model.line(O, Z), 0, 2)


def test_two_half_turns_make_twice_the_screw_between_their_axes():
    second = PGA.line((0, 0, h), direction=(sp.cos(theta), sp.sin(theta), 0))
    motor = PGA.rotator(second, pi) * PGA.rotator(PGA.line(O, X), pi)
    assert PGA.screw(motor) == (PGA.line(O, Z), 2 * theta, 2 * h)


def test_a_distance_stays_a_sum_of_squares():
    assert CGA.distance((x, y, 1), (h, 2, z)) == sp.sqrt((x - h) ** 2 + (y - 2) ** 2 + (1 - z) ** 2)
    assert PGA.distance(Z, PGA.line(O, (x, y, z))).subs({x: 0, y: 3, z: 4}) == Rational(3, 5)


def test_rotations_in_other_dimensions():
    for model in models_of(2):
        rotator = model.rotator(-model.point(1, 2), -pi / 2)
        assert moved(model, rotator, (2, 2)) == (1, 1)
        assert model.screw(rotator) == (model.point(1, 2), -pi / 2, 0)
    for model in models_of(4)[::2]:
        axis = model.plane((1, 0, 0, 0), (1, 0, 1, 0), (1, 0, 0, 1))
        motor = model.motor(axis, pi / 2, (0, 0, 1, 2))
        assert moved(model, motor, (2, 0, 0, 0)) == (1, 1, 1, 2)
        assert model.screw(motor) == (axis, pi / 2, (0, 0, 1, 2))


@pytest.mark.parametrize("model", CONFORMAL, ids=lambda m: str(m.algebra))
def test_dilators(model):
    dilator = model.dilator(r, X)
    assert same(moved(model, dilator, (x, y, z)), (1 + r * (x - 1), r * y, r * z))
    assert (dilator * ~dilator).equals(1)


@pytest.mark.parametrize("model", SPACES, ids=lambda m: str(m.algebra))
def test_embedding_keeps_products_and_rotations(model):
    a, b, rotor = (Algebra(3)(text) for text in ("1 + x e1 + e23", "e2 - e123", "2 + e12 - e13"))
    assert model.extract(model.embed(a) * model.embed(b)) == a * b
    vector = Algebra(3)("e1 + 2e3")
    assert model.point(moved(model, model.embed(rotor), vector)) == model.point(
        rotor * vector / rotor
    )


def test_a_distance_that_jumps_says_where():
    apart = PGA.distance(PGA.line(O, X), PGA.line((0, 1, 1), direction=(1, h, 0)))
    assert apart.subs(h, 2) == 1 and apart.subs(h, 0) is sp.nan
    assert PGA.distance(PGA.line(O, X), PGA.line((0, 0, h), direction=Y)) == abs(h)
    assert PGA.direction(PGA.line(O, Y) ^ PGA.plane(X, normal=X)) in (Y, (0, -1, 0))


@pytest.mark.parametrize("model", SPACES, ids=lambda m: str(m.algebra))
def test_rounding_is_allowed_for(model):
    a, u, p = Matrix([0.1, 0.7, -0.3]), Matrix([0.3, 0.4, 1.2]), Matrix([1.1, 2.3, 0.9])
    motor = model.motor(model.line(a, direction=u), 0.7, 0.25)
    image = a + rodrigues(u / 1.3, 0.7, p - a) + 0.25 * u / 1.3
    assert (Matrix(moved(model, motor, p)) - image).norm() < 1e-12
    axis, angle, shift = model.screw(motor)
    assert abs(angle - 0.7) + abs(shift - 0.25) + model.distance(a, motor * axis * ~motor) < 1e-12
    with pytest.raises(cs.InputError, match="collinear"):
        model.plane(a, a + u / 3, a + 0.7 * u)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Algebra(3).point(1, 2, 3), "Algebra.projective"),
        (lambda: Model(Algebra.spacetime("-+++")), "no model"),
        (lambda: PGA.point(1, 2), "needs 3 coordinates"),
        (lambda: PGA.point(1, 2, sp.oo), "finite"),
        (lambda: PGA.point("123"), "got str"),
        (lambda: PGA.point(Algebra(3).e12), "not a Euclidean vector"),
        (lambda: PGA.point(Algebra(2, 1).e1), "belongs to"),
        (lambda: PGA.position(PGA.algebra.e012), "infinity"),
        (lambda: CGA.position(CGA.algebra.einf), "infinity"),
        (lambda: CGA.position(CGA.algebra(0)), "0 is not"),
        (lambda: CGA.position(CGA.algebra("eo + einf")), "square is not 0"),
        (lambda: CGA.position(CGA.point_pair(O, X)), "endpoints"),
        (lambda: PGA.position(PGA.line(O, X)), "grade 2"),
        (lambda: PGA.line(X, X), "coincide"),
        (lambda: PGA.line(X, direction=O), "not be zero"),
        (lambda: CGA.circle(O, X, (x, 0, 0)), "collinear"),
        (lambda: CGA.sphere(O, X, Y, (1, 1, 0)), "coplanar"),
        (lambda: CGA.circle(O, radius=1), "normal="),
        (lambda: CGA.sphere(O, radius=1 + sp.I), "real or imaginary"),
        (lambda: PGA.circle(O, X, Y), "Algebra.conformal"),
        (lambda: CGA.center(CGA.line(O, X)), "a line is not a round"),
        (lambda: CGA.center(CGA.algebra("e12 + e3 eo")), "not a blade"),
        (lambda: PGA.direction(PGA.algebra("e12 + e03")), "not a blade"),
        (lambda: PGA.direction(PGA.algebra.e01), "infinity"),
        (
            lambda: CGA.endpoints(CGA.sphere(O, radius=1) & CGA.line((2, 0, 0), direction=Y)),
            "imagin",
        ),
        (lambda: CGA.distance(O, CGA.sphere(O, radius=1)), "center"),
        (lambda: PGA.rotator(O, 1), "is a line, not a point"),
        (lambda: PGA.motor(PGA.line(O, X), 1, Y), "not along"),
        (lambda: PGA.screw(PGA.algebra(1)), "moves nothing"),
        (lambda: PGA.screw(PGA.algebra("1 + e12 + e03")), "not a motor"),
        (lambda: CGA.screw(CGA.dilator(2)), "not a motor"),
        (lambda: CGA.direction(CGA.line(O, X).dual()), "undual"),
        (lambda: CGA.distance(O, CGA.sphere((1e7, 0.1, 0), radius=1e3)), "far round"),
        (lambda: CGA.dilator(-1), "positive"),
        (lambda: CGA.extract(CGA.point(X)), "has the part"),
    ],
)
def test_errors_name_the_cause(call, message):
    with pytest.raises(cs.CliffsymError, match=message):
        call()


def test_a_model_prints_and_pickles():
    assert str(CGA) == "conformal model of R^3" and r"\mathbb{R}^{3}" in sp.latex(PGA)
    assert pickle.loads(pickle.dumps(PGA)) == PGA != CGA
