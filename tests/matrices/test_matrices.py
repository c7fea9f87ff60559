"""Representations, and functions of matrices."""

import mpmath
import oracle
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from oracle import algebras, assert_close, dense, pairs, small, t
from sympy.physics.matrices import mgamma, msigma

import cliffsym as cs
from cliffsym import Algebra

H = cs.QuaternionAlgebra()


def assert_homomorphism(representation, a, b):
    m, n = representation.to_matrix(a), representation.to_matrix(b)
    assert (m * n - representation.to_matrix(a * b)).expand().is_zero_matrix
    assert representation.from_matrix(m).equals(a)


@pytest.mark.parametrize("p, q", [(p, n - p) for n in range(9) for p in range(n + 1)])
def test_products_are_preserved_in_every_signature(p, q):
    algebra = Algebra(p, q)
    a, b = (
        algebra(dict([*dense(algebra, s).components.items()][s :: 1 + 2**algebra.n // 12]))
        for s in (0, 1)
    )
    a += algebra.pseudoscalar
    spinors, structure = cs.spinor_representation(algebra), algebra.structure
    assert (spinors.ring, spinors.size) == (structure.ring, structure.size * structure.blocks)
    assert_homomorphism(spinors, a, b)
    assert_homomorphism(cs.regular_representation(algebra), a, b)
    if structure.ring == "C":
        assert_homomorphism(cs.complex_representation(algebra), a, b)
    else:
        with pytest.raises(cs.InputError, match="pseudoscalar"):
            cs.complex_representation(algebra)


@given(pairs(algebras(3)))
def test_any_metric(pair):
    algebra = pair[0].algebra
    assert_homomorphism(cs.regular_representation(algebra), *pair)
    if algebra.metric.det():
        assert_homomorphism(cs.spinor_representation(algebra), *pair)
    else:
        with pytest.raises(cs.InputError, match="degenerate"):
            cs.spinor_representation(algebra)


@pytest.mark.parametrize("signature", [(3, 0), (1, 3), (2, 1), (0, 3)])
def test_symbolic_elements(signature):
    algebra = Algebra(*signature)
    assert_homomorphism(
        cs.spinor_representation(algebra), algebra.generic("a"), algebra.generic("b")
    )


def test_the_parts_of_the_regular_representation():
    regular = cs.regular_representation(Algebra(1, 2))
    assert sp.diag(*[(b * b).scalar for b in regular.algebra.blades]) == regular.G
    assert all(regular.E(b) == regular.G * regular.A(b) for b in regular.algebra.blades)


@pytest.mark.parametrize(
    "signature, idempotent",
    [
        ((3, 1), None),
        ((3, 2), None),
        ((0, 7), None),
        ((3, 1), "(1 + e1)(1 + e34)/4"),
        ((3,), "(5 + 3e1 + 4e2)/10"),
        ((1, 3), "(1 + e1 + e2 + e12)/2"),
        ((2, 1), "(1 - e2)(1 + e123)/4"),
    ],
)
def test_complete_sets_of_primitive_idempotents(signature, idempotent):
    spinors = cs.spinor_representation(Algebra(*signature), idempotent)
    found = spinors.idempotents
    assert len(found) == 2**spinors.k and sum(found) == 1 and found[0] == spinors.idempotent
    assert all(f * g == (f if f is g else 0) for f in found for g in found)
    assert_homomorphism(spinors, *spinors.algebra.generators[:2])


def test_pauli_and_dirac_matrices():
    Cl3, sta = Algebra(3), Algebra.spacetime()
    assert_homomorphism(
        cs.matrix_representation(Cl3, map(msigma, (1, 2, 3))), dense(Cl3), dense(Cl3, 1)
    )
    dirac = cs.matrix_representation(sta, [mgamma(k) for k in range(4)])
    assert_homomorphism(dirac, dense(sta), sta.generic("a", 1))
    assert_close(
        dirac.from_matrix(dirac.to_matrix(dense(sta)).evalf()),
        oracle.numeric(dense(sta).as_column()),
        14,
    )
    with pytest.raises(cs.InputError, match="not in the image"):
        dirac.from_matrix(sp.I * sp.eye(4))
    with pytest.raises(cs.InputError, match="4 × 4"):
        dirac.from_matrix(sp.eye(3))
    with pytest.raises(cs.InputError, match="relation"):
        cs.matrix_representation(Algebra(3, 1), [mgamma(k) for k in range(4)])
    with pytest.raises(cs.InputError, match="not faithful"):
        cs.matrix_representation(Algebra(1), [[[1]]]).from_matrix([[2]])


@pytest.mark.parametrize(
    "idempotent, basis, cause",
    [
        ("e1", None, "square"),
        ("1", None, "primitive"),
        (None, ["1", "e1"], "independent"),
        (None, ["1"], "2"),
    ],
)
def test_bad_spinor_data(idempotent, basis, cause):
    with pytest.raises(cs.InputError, match=cause):
        cs.spinor_representation(Algebra(3), idempotent, basis)


def square_matrices(entries, most):
    def of_size(n):
        return st.lists(entries, min_size=n * n, max_size=n * n).map(lambda e: sp.Matrix(n, n, e))

    return st.integers(1, most).flatmap(of_size)


def complexified(matrix):
    def block(entry):
        w, x, y, z = H(entry).coefficients
        return sp.Matrix([[w + sp.I * x, y + sp.I * z], [-y + sp.I * z, w - sp.I * x]])

    return sp.Matrix(sp.BlockMatrix([[block(entry) for entry in row] for row in matrix.tolist()]))


def expm(matrix):
    with mpmath.workdps(70):
        return mpmath.expm(oracle.numeric(matrix, 70))


sparse = st.sampled_from([0, 0, 0, 1, -1, 2])


@given(
    square_matrices(sparse, 5)
    | square_matrices(st.builds(lambda x, y: x + sp.I * y, sparse, sparse), 3)
)
def test_expm(matrix):
    result = cs.expm(matrix)
    assert matrix.has(sp.I) or not result.has(sp.I)
    assert_close(result, expm(matrix))


@given(square_matrices(st.builds(H, sparse, sparse, sparse, small), 3))
def test_quaternion_expm(matrix):
    assert_close(complexified(cs.expm(matrix).evalf(60)), expm(complexified(matrix)))


def test_eight_by_eight():
    real = sp.randMatrix(8, 8, -2, 2, seed=1)
    for matrix in (real, real + sp.I * real.T**2 / 8):
        assert_close(cs.expm(matrix)[:1, :], expm(matrix)[0, :])
    matrix = real.applyfunc(lambda x: H(x, x**2 // 2, 0, 1)) + real.T * H.j
    assert_close(
        complexified(cs.expm(matrix)[:1, :2].evalf(60)), expm(complexified(matrix))[:2, :4]
    )


def test_symbolic_and_float_matrices():
    a, b, c = sp.symbols("a b c")
    assert cs.expm(sp.diag(a, b, c)) == sp.diag(sp.exp(a), sp.exp(b), sp.exp(c))
    for matrix in (
        [[a, b], [c, t]],
        [[0, -a, b], [a, 0, -c], [-b, c, 0]],
        [[sp.I * a, b], [-b, 0]],
    ):
        point = {a: 1, b: -2, c: 3, t: sp.S.Half}
        assert_close(cs.expm(matrix).subs(point), expm(sp.Matrix(matrix).subs(point)))
    floats = sp.Matrix([[0.5, 1, 0], [0, 0.5, 1e-9], [2, 0, -1]])
    assert_close(cs.expm(floats), expm(floats), 14)
    assert cs.expm([[sp.Quaternion(0, t, 0, 0)]])[0] == sp.cos(t) + sp.sin(t) * H.i


def test_padding_adds_no_eigenvalue():
    matrix = sp.Matrix([[2, 1, 0], [0, 2, 1], [0, 0, 3]])
    with mpmath.workdps(70):
        assert_close(cs.matrix_function(matrix, sp.log), mpmath.logm(oracle.numeric(matrix)))
    with pytest.raises(cs.NoRealValueError):
        cs.matrix_function(-matrix, sp.log)
    assert cs.matrix_function([[-1, sp.I], [0, 4]], sp.sqrt)[0, 0] == sp.I


@pytest.mark.parametrize(
    "bad", [[[1, 2]], [[1], [2, 3]], [["1"]], [[Algebra(2).e1]], sp.eye(17), 5]
)
def test_bad_matrices(bad):
    with pytest.raises(cs.CliffsymError):
        cs.expm(bad)
