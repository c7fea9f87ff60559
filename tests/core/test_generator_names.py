"""A generator's name wins over the attributes of its algebra, and nothing else notices."""

import pickle

import pytest
import sympy as sp

import cliffsym as cs
from cliffsym import Algebra

ATTRIBUTES = sorted(set(dir(Algebra(2))) - {"generator_count"})
ATTRIBUTES = [name for name in ATTRIBUTES if not name.startswith("_")]


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_the_generator_wins(name):
    made = Algebra.free([name, "v"])
    for algebra in (made, pickle.loads(pickle.dumps(made))):
        assert getattr(algebra, name).components == {(1,): 1}
        assert getattr(algebra, name) == algebra(name)
        assert algebra.generator_count == 2


def test_the_count_cannot_be_hidden():
    with pytest.raises(cs.InputError, match="generator_count"):
        Algebra.free("generator_count v")


def results(algebra, u, v, numeric):
    A = 3 + u + (u ^ v)
    found = [u * v * u, A.inverse(), A.dual(), A.undual(), A.complement(), A.regressive(v)]
    found += [sp.exp(u ^ v), cs.fvs(A).inverse, cs.inverse_formula(2)(A), algebra("I")]
    found += [pickle.loads(pickle.dumps(A)), algebra(A.as_expr()), algebra(str(A))]
    plain = [A.det(), A.charpoly().as_expr(), cs.regular_representation(algebra).to_matrix(A)]
    plain += [cs.verify(f"{v} {u} + {u} {v} = 2 {u}|{v}", algebra).status]
    plain += [str(cs.derive(f"{v} {u} {v}", algebra)).count("\n"), bool(sp.latex(algebra))]
    if numeric:
        found += cs.square_roots(5 + 4 * u).isolated
        plain += [cs.spinor_representation(algebra).generators]
    return [x.components for x in found] + plain


def test_the_package_works_with_a_generator_named_n():
    hiding, plain = Algebra.free("n v"), Algebra.free("m v")
    got, expected = (
        results(hiding, hiding.n, hiding.v, False),
        results(plain, plain.m, plain.v, False),
    )
    assert str(got) == str(expected).replace("m|", "n|").replace("|m", "|n")


@pytest.mark.parametrize("names", list(zip(ATTRIBUTES[::2], [*ATTRIBUTES[1::2], "v"])))
def test_the_package_works_whatever_is_hidden(names):
    hiding, plain = (Algebra.from_metric([1, 1], names=x) for x in (names, "u v"))
    assert results(hiding, *map(hiding, names), True) == results(plain, plain.u, plain.v, True)
