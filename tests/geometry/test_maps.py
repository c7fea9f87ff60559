"""Linear maps and reciprocal frames, against SymPy's matrices."""

import pickle
from itertools import combinations

import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import cliffsym as cs
from cliffsym import Algebra, LinearMap, reciprocal_frame

E2, E3 = Algebra(2), Algebra(3)
OBLIQUE = Algebra.from_metric([[2, 1, 0], [1, 0, 3], [0, 3, -1]])
REGULAR = [E3, Algebra(1, 2), OBLIQUE, Algebra.conformal(1)]
ALL = [*REGULAR, Algebra.projective(2), Algebra(1, 0, 2)]
x, t = sp.symbols("x t")
quick = settings(max_examples=8)
entry = st.sampled_from([0, 1, -1, 2, -3, sp.Rational(1, 2), x, sp.sqrt(2)])
matrices = st.lists(entry, min_size=9, max_size=9).map(lambda cs: sp.Matrix(3, 3, cs))


def same(a, b):
    return sp.expand(sp.numer(sp.together(a - b))) == 0


def element(algebra, start):
    return sum((start + k * k) * blade for k, blade in enumerate(algebra.blades))


@quick
@given(st.sampled_from(ALL), matrices, matrices)
def test_determinant_trace_and_composition(algebra, m, n):
    F, G = LinearMap(algebra, m), LinearMap(algebra, n)
    assert same(F.det(), m.det(method="berkowitz")) and same(F.trace(), m.trace())
    assert same((F * G).det(), F.det() * G.det())
    assert (F * G)(element(algebra, 1)).equals(F(G(element(algebra, 1))))
    assert all(map(same, (2 * F - G / 3 + 1).matrix, 2 * m - n / 3 + sp.eye(3)))
    assert all(map(same, (F**3).matrix, m * m * m))


def test_the_outermorphism_has_the_minors_as_coefficients():
    algebra = Algebra(2, 1, 1)
    F = LinearMap.generic(algebra, "f")
    for k in range(1, 5):
        for columns in combinations(range(4), k):
            image = F(algebra({tuple(j + 1 for j in columns): 1})).components
            for rows in combinations(range(4), k):
                minor = F.matrix.extract(rows, columns).det(method="laplace")
                assert same(image[tuple(i + 1 for i in rows)], minor)


@quick
@given(st.sampled_from(REGULAR), matrices)
def test_adjoint_and_inverse(algebra, m):
    F, A, B = LinearMap(algebra, m), element(algebra, 1), element(algebra, -7)
    assert F(A).scalar_product(B).equals(A.scalar_product(F.adjoint()(B)))
    assert F.symmetric_part().adjoint().equals(F - F.skew_part())
    assert F.skew_part().adjoint().equals(-F.skew_part())
    assume(not same(m.det(method="berkowitz"), 0))
    assert all(same(a, b) for a, b in zip(F.inverse().matrix * m, sp.eye(3)))
    assert (F**-2 * F * F).equals(1)


def test_every_way_to_give_a_map():
    e1, e2 = E2.generators
    F = LinearMap(E2, [e2, x * e1 + e2])
    for images in (
        ["e2", "x e1 + e2"],
        {e2: x * e1 + e2, "e1": e2},
        [[0, x], [1, 1]],
        sp.Matrix([[0, x], [1, 1]]),
        lambda v: (v | e1) * e2 + (v | e2) * (x * e1 + e2),
        F,
    ):
        assert LinearMap(E2, images) == F
    assert F.images == (e2, x * e1 + e2) and F.free_symbols == {x}
    assert F.subs(x, 2) == F.subs(zip([x], [2])) == LinearMap(E2, [[0, 2], [1, 1]])
    assert LinearMap(E2, lambda v: int(2 * v.coeff(e1)) * e2).matrix == sp.Matrix([[0, 0], [2, 0]])
    assert len({F, pickle.loads(pickle.dumps(F)), -F}) == 2


def test_simplify_and_equals():
    F = LinearMap(E2, sp.eye(2) * (sp.cos(t) ** 2 + sp.sin(t) ** 2))
    assert F != LinearMap.identity(E2) == F.simplify()
    assert F.equals(1) is True and F.equals(x) is False


@pytest.mark.parametrize("symmetry, sign, count", [("symmetric", 1, 6), ("skew", -1, 3)])
def test_generic_maps_with_a_symmetry(symmetry, sign, count):
    F = LinearMap.generic(OBLIQUE, "f", symmetry)
    assert F.adjoint().equals(sign * F) and len(F.free_symbols) == count


def test_printing():
    F = LinearMap(E2, [[0, x], [1, 0]])
    assert str(F) == "LinearMap(e1 -> e2, e2 -> x*e1)"
    assert r"e_{1} &\mapsto e_{2}" in sp.latex(F) and r"\mapsto" in F._repr_latex_()


def test_without_generators():
    F = LinearMap.identity(Algebra(0))
    assert (F.det(), F.trace(), F.versor(), F.inverse(), F(3)) == (1, 0, 1, F, 3)


@pytest.mark.parametrize(
    "action, message",
    [
        (lambda: LinearMap(E2, ["e1"]), "2 generators"),
        (lambda: LinearMap(E2, sp.eye(3)), "2 × 2"),
        (lambda: LinearMap(E2, ["e1", "e12"]), "image of e2 is not a vector"),
        (lambda: LinearMap(E2, {"e1": "e2"}), "all the generators"),
        (lambda: LinearMap(E2, E2.e12), "from_versor"),
        (lambda: LinearMap(E2, [[sp.oo, 0], [0, 1]]), "finite scalar"),
        (lambda: LinearMap(E2, lambda v: v * v * v), "not linear"),
        (lambda: LinearMap(E2, lambda v: v + E2.e1), "not linear"),
        (lambda: LinearMap(E2, [[1, x], [1, x]]).inverse(), "determinant is zero"),
        (lambda: LinearMap(E2, [[0.1, 0.1 * 3], [1, 3]]).inverse(), "rounding"),
        (lambda: LinearMap.identity(Algebra(1, 0, 1)).adjoint(), "degenerate"),
        (lambda: LinearMap.identity(E2) * E2.e1, r"F\(A\)"),
        (lambda: LinearMap.identity(E2) * LinearMap.identity(E3), "cannot combine"),
        (lambda: LinearMap.identity(E2) ** x, "whole powers"),
        (lambda: LinearMap.identity(E2) / 0, "division by zero"),
        (lambda: LinearMap(E2, [[1, 1], [1, 0]]) ** 10**12, "bits"),
        (lambda: reciprocal_frame([E3.e1, x * E3.e1]), "dependent"),
        (lambda: reciprocal_frame([E2.e1, E2.e2, E2("e1 + e2")]), "dependent"),
        (lambda: reciprocal_frame([E3("0.1 e1 + e2"), 0.1 * 3 * E3.e1 + 3 * E3.e2]), "rounding"),
        (lambda: reciprocal_frame([Algebra(1, 1)("e1 + e2")]), "null blade"),
        (lambda: reciprocal_frame(Algebra(1, 0, 1).generators), "null blade"),
        (lambda: reciprocal_frame([E3.e1, E3.e12]), "not a vector"),
        (lambda: reciprocal_frame(E3.e1), "list of vectors"),
    ],
)
def test_errors_name_the_cause(action, message):
    with pytest.raises(cs.CliffsymError, match=message):
        action()


@quick
@given(st.sampled_from(ALL), matrices, st.integers(1, 3))
def test_reciprocal_frames(algebra, m, count):
    vectors, part = LinearMap(algebra, m).images[:count], m[:, :count]
    if same((part.T * algebra.metric * part).det(method="berkowitz"), 0):
        with pytest.raises(cs.NotInvertibleError):
            reciprocal_frame(vectors)
        return
    span = algebra(1)
    for vector in vectors:
        span ^= vector
    for i, upper in enumerate(reciprocal_frame(vectors)):
        assert (upper ^ span).equals(0)
        assert all((upper | lower).equals(int(i == j)) for j, lower in enumerate(vectors))
