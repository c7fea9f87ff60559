"""Long arrays are evaluated in blocks, with what no array enters taken out."""

from functools import cache

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from cliffsym import Algebra, formula
from cliffsym.formulas.arrays import BLOCK

COPIES = BLOCK // 3 + 2


@cache
def function_of(name):
    if name == "product":
        rotor, vector = Algebra(3)("a + b e12 + e23/3"), Algebra(3)("c e1 + e2")
        return formula(rotor * vector * ~rotor + 2).function()
    a = Algebra(2)("a + b e1 + c e12")
    return formula({"exp": sp.exp, "log": sp.log, "inverse": "inverse"}[name], a).function()


triples = st.lists(st.integers(-8, 8).map(lambda k: k / 4), min_size=3, max_size=3)


@pytest.mark.parametrize("name", ["product", "exp", "log", "inverse"])
@settings(max_examples=4)
@given(st.tuples(triples, triples, triples), st.sampled_from([{0}, {2}, {1, 2}, {0, 1, 2}]))
def test_blocks_give_what_short_arrays_give(name, values, arrays):
    def at(copies):
        given = [np.tile(x, (copies, 1)) if i in arrays else x[0] for i, x in enumerate(values)]
        return np.array(function_of(name)(*given))

    np.testing.assert_allclose(at(COPIES), np.tile(at(1), (COPIES, 1)), rtol=1e-12, atol=1e-13)


def test_long_arrays_keep_their_digits_at_a_removable_singularity():
    b = np.concatenate([[0], np.logspace(-300, -6, BLOCK + 1)])
    exp = formula(sp.exp, Algebra(2)("b e1 + c e2")).function()
    np.testing.assert_allclose(exp(b, 0)[1], np.sinh(b), rtol=1e-15)


def test_long_arrays_may_be_complex_or_of_different_shapes():
    square = formula(Algebra(1)("a + b e1") ** 2).function()
    a, b = np.arange(BLOCK + 1.0), np.array([[1.0], [2.0]])
    np.testing.assert_array_equal(square(a, 1j), [a * a - 1, 2j * a])
    np.testing.assert_array_equal(square(a, b), [a * a + b * b, 2 * a * b])
