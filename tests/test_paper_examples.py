"""Every worked example of the five papers, compared exactly. See data/README.md."""

import json
from pathlib import Path

import pytest
import sympy as sp
from oracle import same

import cliffsym as cs

EXAMPLES = json.loads((Path(__file__).parent / "data" / "examples.json").read_text())
x = sp.Symbol("x")
H = cs.QuaternionAlgebra()


def algebra_of(example):
    if "quaternion" in example and example["kind"] != "isomorphism":
        return cs.QuaternionAlgebra(example["quaternion"], example["complex"])
    return cs.Algebra(*example["signature"])


def read(algebra, text):
    """The data is linear in placeholders, so SymPy reads it without cliffsym's parser."""
    expr = sp.sympify(text)
    if isinstance(algebra, cs.QuaternionAlgebra):
        units = sp.symbols("i j k")
        return algebra(expr.subs(dict.fromkeys(units, 0)), *[expr.diff(u) for u in units])
    blades = [s for s in expr.free_symbols if s.name[0] == "e"]
    components = {tuple(map(int, s.name[1:])): expr.diff(s) for s in blades}
    return algebra({(): expr.subs(dict.fromkeys(blades, 0)), **components})


def equal(a, b):
    return all(map(same, a.as_column(), b.as_column()))


def is_quaternionic(example):
    return "i" in example.get("units", {})


def matrix(example, rows):
    entry = (lambda text: read(H, text)) if is_quaternionic(example) else sp.sympify
    return sp.Matrix([[entry(text) for text in row] for row in rows])


def assert_matrix(example, got, rows):
    expected = matrix(example, rows)
    assert got.shape == expected.shape
    for a, b in zip(got, expected):
        assert equal(H(a), H(b)) if is_quaternionic(example) else same(a, b)


def representation(example, algebra):
    if "generators" in example:
        return cs.matrix_representation(
            algebra, [matrix(example, g) for g in example["generators"]]
        )
    f = read(algebra, example["idempotent"])
    found = cs.spinor_representation(algebra, f, [read(algebra, b) for b in example["basis"]])
    assert found.units[1:] == [f * read(algebra, unit) for unit in example["units"].values()]
    return found


def check_sqrt(example, algebra, given, expected):
    roots = cs.square_roots(read(algebra, given))
    assert roots.complete and len(roots.isolated) == len(expected["isolated"])
    for root in (read(algebra, text) for text in expected["isolated"]):
        near = [r for r in roots.isolated if all(abs(c.n()) < 1e-9 for c in (r - root).as_column())]
        assert len(near) == 1 and equal(near[0], root)
    assert [family.dimension for family in roots.families] == expected["families"]
    for text in example.get("family_samples", []):
        assert sum(read(algebra, text) in family for family in roots.families) == 1


def check_product(example, algebra, given, expected):
    assert equal(read(algebra, given[0]) * read(algebra, given[1]), read(algebra, expected))


def check_mult_table(example, algebra, given, expected):
    assert list(algebra.blades) == [read(algebra, text) for text in given]
    assert algebra.multiplication_table().tolist() == [
        [read(algebra, t) for t in r] for r in expected
    ]


def check_isomorphism(example, algebra, given, expected):
    quaternions = cs.QuaternionAlgebra(example["quaternion"], example["complex"])
    for source, image in zip(given, expected):
        assert read(quaternions, source).to_clifford() == read(algebra, image)
        assert quaternions.from_clifford(read(algebra, image)) == read(quaternions, source)


def check_inverse(example, algebra, given, expected):
    assert equal(read(algebra, given).inverse(), read(algebra, expected))


def check_minpoly(example, algebra, given, expected):
    assert read(algebra, given).minpoly(x) == sp.Poly(expected, x)


def check_charpoly(example, algebra, given, expected):
    a = read(algebra, given)
    assert same(cs.fvs(a, example["degree"]).charpoly(x).as_expr(), sp.sympify(expected))
    if example["degree"] == 2 ** -(-algebra.n // 2):
        assert same(a.charpoly(x).as_expr(), sp.sympify(expected))


def check_det(example, algebra, given, expected):
    a = read(algebra, given)
    assert same(cs.fvs(a, example["degree"]).coefficients[-1], sp.sympify(expected))
    assert same(a.det(), sp.sympify(expected) ** (2 ** -(-algebra.n // 2) // example["degree"]))


def check_fvs_steps(example, algebra, given, expected):
    steps = cs.fvs(read(algebra, given), example["steps"]).steps
    assert [step.c for step in steps] == [sp.sympify(c) for c in expected["c"]]
    assert [step.K for step in steps] == [read(algebra, k) for k in expected["K"]]
    assert [step.M for step in steps] == [read(algebra, m) for m in expected["M"]]


def check_regular_rep(example, algebra, given, expected):
    assert_matrix(
        example, cs.regular_representation(algebra).to_matrix(read(algebra, given)), expected
    )


def check_regular_rep_inverse(example, algebra, given, expected):
    inverse = read(algebra, given).inverse()
    assert_matrix(example, cs.regular_representation(algebra).to_matrix(inverse), expected)


def check_complex_rep(example, algebra, given, expected):
    assert_matrix(
        example, cs.complex_representation(algebra).to_matrix(read(algebra, given)), expected
    )


def check_quaternion_matrix(example, algebra, given, expected):
    found = cs.matrix_representation(algebra, [[[sp.I, 0], [0, -sp.I]], [[0, 1], [-1, 0]]])
    assert_matrix(example, found.to_matrix(read(algebra, given)), expected)
    assert equal(found.from_matrix(matrix(example, expected)), read(algebra, given))


def check_matrix_rep(example, algebra, given, expected):
    for text, rows in zip(given, expected):
        assert_matrix(
            example, representation(example, algebra).to_matrix(read(algebra, text)), rows
        )


def check_spinor_basis(example, algebra, given, expected):
    found = representation(example, algebra)
    assert len(found.ideal) == len(expected)
    for blade, text in zip(given, expected):
        spinor = read(algebra, text)
        assert read(algebra, blade) * found.idempotent == spinor
        assert spinor in found.ideal or -spinor in found.ideal


def check_from_matrix(example, algebra, given, expected):
    found = representation(example, algebra).from_matrix(matrix(example, given))
    assert found.equals(read(algebra, expected)) is True


def check_matrix_minpoly(example, algebra, given, expected):
    """A complex matrix is an element of Cl(k,k) with complex coefficients."""
    m = matrix(example, given)
    k = m.rows.bit_length() - 1
    element = cs.spinor_representation(cs.Algebra(k, k)).from_matrix(m)
    assert same(element.minpoly(x).as_expr(), sp.sympify(expected))


def check_exp_series(example, algebra, given, expected):
    assert read(algebra, given).exp_series(example["order"]) == read(algebra, expected)


def check_exp_series_scalars(example, algebra, given, expected):
    found = [read(algebra, given).exp_series(k + 1).scalar for k in range(example["order"])]
    assert found == [sp.sympify(text) for text in expected]


def check_exp_series_matrix(example, algebra, given, expected):
    found = representation(example, algebra)
    series = found.from_matrix(matrix(example, given)).exp_series(example["order"])
    assert_matrix(example, found.to_matrix(series), expected)


def check_expm(example, algebra, given, expected):
    m, found = matrix(example, given), representation(example, algebra)
    direct, by_hand = cs.expm(m), found.to_matrix(found.from_matrix(m).exp())
    assert not direct.atoms(sp.Float)
    tolerance = sp.sympify(example.get("tolerance", "10**-45"))
    for a, b, wanted in zip(direct, by_hand, matrix(example, expected)):
        if "tolerance" not in example:
            assert cs.verify(a, wanted)
        for got in (a, b):
            errors = (got - wanted).coefficients if is_quaternionic(example) else [got - wanted]
            assert all(abs(error.evalf(60)) < tolerance for error in errors)


check_quaternion_sqrt = check_sqrt
check_quaternion_product = check_product
check_quaternion_table = check_mult_table
check_spinor_rep = check_matrix_rep


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["id"])
def test_example(example):
    check = globals()["check_" + example["kind"]]
    check(example, algebra_of(example), example["input"], example["expected"])


def test_all_136_examples_are_covered():
    assert len({example["id"] for example in EXAMPLES}) == 136
    checks = {name.removeprefix("check_") for name in globals() if name.startswith("check_")}
    assert {example["kind"] for example in EXAMPLES} == checks
