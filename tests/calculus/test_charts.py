"""Charts against Cartesian results carried over, sympy.vector, and identities of geometry."""

import pickle
from functools import cache

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import cos, cosh, exp, sin, sinh, sqrt
from sympy.vector import CoordSys3D, curl, divergence, gradient

from cliffsym import Algebra, AlgebraMismatchError, Chart, CliffsymError, InputError

t, x, y, z, r, theta, phi, u, v, a, M, R = sp.symbols("t x y z r theta phi u v a M R")
Cl2, Cl3, SKEW = Algebra(2), Algebra(3), Algebra.from_metric([[2, 1], [1, -1]])
e1, e2, e3 = Cl3.generators
RADIAL = sin(theta) * (cos(phi) * e1 + sin(phi) * e2) + cos(theta) * e3


def plane(algebra, first, second, **options):
    return Chart(algebra, (u, v), first * algebra.e1 + second * algebra.e2, **options)


FLAT = {
    "polar": Chart.polar,
    "spherical": Chart.spherical,
    "cylindrical": Chart.cylindrical,
    "parabolic": lambda: plane(Cl2, (u**2 - v**2) / 2, u * v),
    "elliptic": lambda: plane(Cl2, cosh(u) * cos(v), sinh(u) * sin(v)),
    "log-polar": lambda: plane(Cl2, exp(u) * cos(v), exp(u) * sin(v)),
    "left-handed": lambda: plane(Cl2, v * cos(u), v * sin(u)),
    "rindler": lambda: plane(Algebra(1, 1), v * sinh(u), v * cosh(u)),
    "null": lambda: plane(Algebra(1, 1), u + v**3, u - v**3),
    "sheared": lambda: plane(SKEW, u * v, v + u**2),
}
CURVED = {
    "sphere": lambda: Chart(Cl3, (theta, phi), R * RADIAL),
    "saddle": lambda: Chart(Cl3, (u, v), u * e1 + v * e2 + u * v * e3),
    "schwarzschild": lambda: Chart.from_metric(
        [1 - 2 * M / r, -1 / (1 - 2 * M / r), -(r**2), -(r**2) * sin(theta) ** 2],
        (t, r, theta, phi),
    ),
    "ingoing": lambda: Chart.from_metric([[1 - 2 * M / r, -1], [-1, 0]], (v, r)),
    "expanding": lambda: Chart.from_metric([1, -(sp.Function("a")(t) ** 2)], (t, x)),
}


@cache
def chart_of(name):
    return (FLAT | CURVED)[name]()


def close(first, second, point):
    values = (c.xreplace(point).evalf() for c in (first - second).components.values())
    return all(abs(value) < 1e-9 for value in values)


def cartesian_grad(field, xs, right=False):
    algebra = field.algebra
    total = algebra(0)
    for row, symbol in zip(algebra.metric.inv().tolist(), xs):
        vector = sum(c * e for c, e in zip(row, algebra.generators))
        total += field.diff(symbol) * vector if right else vector * field.diff(symbol)
    return total


@pytest.mark.parametrize("name", FLAT)
def test_the_cartesian_result_carried_over(name):
    chart = chart_of(name)
    xs = (x, y, z)[: len(chart.coordinates)]
    blades = enumerate(chart.ambient.blades)
    field = sum(xs[k % len(xs)] ** 2 * xs[k // 3 % len(xs)] * blade for k, blade in blades)
    moved = chart.from_ambient(field, xs)
    point = dict(zip(chart.coordinates, map(sp.Rational, ("0.7", "1.3", "0.4"))))
    components = chart.position.components.values()
    point |= {symbol: c.xreplace(point) for symbol, c in zip(xs, components)}
    once = cartesian_grad(field, xs)
    for ours, theirs in [
        (moved, field),
        (chart.grad(moved), once),
        (chart.grad(moved, right=True), cartesian_grad(field, xs, right=True)),
        (chart.laplacian(moved), cartesian_grad(once, xs)),
    ]:
        assert close(chart.to_ambient(ours), theirs, point)


@pytest.mark.parametrize("name", ["spherical", "cylindrical"])
def test_against_sympy_vector(name):
    chart, system = chart_of(name), CoordSys3D("S", transformation=name)
    p, q, s = scalars = system.base_scalars()
    ours = dict(zip(scalars, chart.coordinates))
    point = dict(zip(chart.coordinates, (0.7, 1.3, 0.4)))

    def element(vector):
        pairs = zip(vector.to_matrix(system), chart.algebra.generators)
        return sum(c.xreplace(ours) * e for c, e in pairs)

    field = p * q * s * system.i + p**2 * sin(s) * system.j + q * exp(p) * system.k
    assert close(chart.div(element(field)), divergence(field).xreplace(ours), point)
    cross = -chart.algebra.pseudoscalar * chart.curl(element(field))
    assert close(cross, element(curl(field)), point)
    assert close(chart.grad((p * q * s).xreplace(ours)), element(gradient(p * q * s)), point)


@pytest.mark.parametrize("name", ["spherical", "elliptic", *CURVED])
def test_identities_of_general_fields(name):
    chart = chart_of(name)
    field = chart.field("F", (0, 1) if name == "schwarzschild" else None)
    outer, inner = chart.curl(field), chart.div(field)
    assert chart.curl(outer) == 0 and chart.div(inner) == 0
    assert chart.curl(~field, right=True) == ~outer and chart.div(~field, right=True) == ~inner
    assert chart.grad(chart.algebra.pseudoscalar / volume(chart)) == 0


def volume(chart):
    determinant = chart.algebra.metric.det()
    return sqrt(sp.expand(determinant))


@settings(max_examples=8)
@given(st.lists(st.integers(-2, 2), min_size=8, max_size=8), st.sampled_from(["saddle", "null"]))
def test_the_product_rule(powers, name):
    chart = chart_of(name)
    blades = chart.algebra.blades
    first = sum(u**k * v * blade for k, blade in zip(powers, blades))
    second = sum(v**k * u * blade for k, blade in zip(powers[4:], blades))
    expected = chart.diff(first, u) * second + first * chart.diff(second, u)
    assert close(chart.diff(first * second, u), expected, {u: 0.7, v: 1.3})


def test_the_textbook_laplacian():
    chart = chart_of("spherical")
    f = chart.field("f", 0).scalar
    radial = (r**2 * f.diff(r)).diff(r) / r**2
    polar = (sin(theta) * f.diff(theta)).diff(theta) / (r**2 * sin(theta))
    expected = radial + polar + f.diff(phi, 2) / (r * sin(theta)) ** 2
    assert chart.laplacian(f).scalar == sp.expand(expected)
    assert chart.laplacian(r**2 * sin(2 * theta) * cos(phi)) == 0
    assert chart.laplacian(sp.log(sp.tan(theta / 2))).equals(0)
    assert chart.grad(f.diff(r, theta) - sp.Derivative(f, theta, r)) == 0


def test_the_two_laplacians_differ_by_the_ricci_curvature():
    sphere = chart_of("sphere")
    field = sphere.field("A", 1)
    assert (sphere.laplacian(field, rough=True) - sphere.laplacian(field)).equals(field / R**2)
    vacuum = chart_of("schwarzschild")
    field = vacuum.algebra("r theta e_t + t r e_r + r^2 e_phi")
    assert vacuum.laplacian(field, rough=True).equals(vacuum.laplacian(field))


def test_ambient_fields_on_a_surface():
    sphere = chart_of("sphere")
    assert sphere.grad(sphere.position) == 2 and sphere.div(RADIAL) == 2 / R
    assert sphere.laplacian(sphere.position).equals(-2 * RADIAL / R)
    assert sphere.from_ambient(e3, project=True) == -sin(theta) * sphere.algebra.e_theta
    with pytest.raises(InputError, match="not tangent"):
        sphere.from_ambient(e3)


def test_signs_of_scale_factors():
    outside = chart_of("schwarzschild")
    assert list(outside.algebra.metric.diagonal()) == [1, -1, -1, -1]
    assert set(outside.domain) == {r > 0, 1 - 2 * M / r > 0, sin(theta) > 0}
    inside = Chart.from_metric([1 - 2 * M / r, -r / (r - 2 * M)], (t, r), at={r: 1, M: 1})
    assert (
        list(inside.algebra.metric.diagonal()) == [-1, 1] and (2 * M / r - 1 > 0) in inside.domain
    )
    assert outside.scale_factors[0] == sqrt(1 - 2 * M / r)
    de_sitter = Chart.from_metric([1 - r**2 / a**2, -1 / (1 - r**2 / a**2)], (t, r))
    assert list(de_sitter.algebra.metric.diagonal()) == [1, -1]
    assert plane(Cl2, u * cos(v), u * sin(v), at={u: -1}).scale_factors == (1, -u)
    spheroidal = plane(Cl2, sqrt(u**2 - 1) * sqrt(1 - v**2), u * v)
    assert all(h.subs({u: 2, v: 0.5}) > 0 for h in spheroidal.scale_factors)
    coulomb = (x * e1 + y * e2 + z * e3) / sqrt(x**2 + y**2 + z**2) ** 3
    spherical = chart_of("spherical")
    assert spherical.from_ambient(coulomb, "x y z") == spherical.algebra.e_r / r**2


def test_a_metric_that_depends_on_the_variable():
    algebra = Algebra.from_metric([1, r**2])
    for field in (algebra.e2, r * algebra.e2):
        for call in (field.diff, lambda s, field=field: sp.diff(field, (s, 2))):
            with pytest.raises(CliffsymError, match=r"Chart\.diff"):
                call(r)
    assert algebra(r**2).diff(r) == 2 * r and (t * algebra.e2).diff(t) == algebra.e2
    chart = Chart(algebra, (r, theta))
    assert chart.diff(algebra.e2, r) == algebra.e2 / r
    assert chart.diff(algebra.e2, theta) == -r * algebra.e1


def test_floats_and_absolute_values():
    polar = chart_of("polar")
    assert polar.laplacian(0.5 * r**2).scalar == sp.Float(2)
    assert polar.grad(abs(r - 1)) == sp.sign(r - 1) * polar.algebra.e_r


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Chart(Cl3, (x, y)), "3 coordinates"),
        (lambda: Chart(Cl2, (x, x)), "different names"),
        (lambda: Chart(Cl2, (x, 2 * y)), "symbol"),
        (lambda: Chart(Algebra(1, 0, 1), (x, y)), "degenerate"),
        (lambda: plane(Cl2, u + v, u + v), "degenerate"),
        (lambda: plane(Cl2, u, 1), "degenerate"),
        (lambda: Chart(Cl2, (u, v), u + v * Cl2.e1), "must be a vector"),
        (lambda: Chart.polar().grad(sp.Symbol("r", positive=True)), "not the coordinate"),
        (lambda: Chart.polar().directional("e_r e_theta", r), "must be a vector"),
        (lambda: chart_of("sphere").diff(theta, R), "neither"),
        (lambda: chart_of("ingoing").to_ambient(r), "no ambient"),
        (lambda: Chart.from_metric([1, r**2], (r, theta), at={r: 0}), "singular"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(CliffsymError, match=message):
        call()


def test_text_is_read_in_the_algebra_that_it_names():
    chart = chart_of("spherical")
    assert chart.div("r e_r") == 3 and chart.div("r e3") == chart.div(r * e3) == cos(theta)
    assert chart.div("r e_{3}") == chart.div("r e₃") == cos(theta)
    with pytest.raises(InputError, match="mixes"):
        chart.div(r"e_\theta + e1")


def test_a_field_of_another_algebra():
    with pytest.raises(AlgebraMismatchError):
        chart_of("polar").grad(e1)


@pytest.mark.parametrize("name", ["spherical", "saddle", "schwarzschild"])
def test_pickles_and_printing(name):
    chart = chart_of(name)
    copy, field = pickle.loads(pickle.dumps(chart)), chart.field("f", 0)
    assert copy == chart and copy.grad(field) == chart.grad(field)
    assert copy.latex() == chart.latex() and "frame" in str(copy)
