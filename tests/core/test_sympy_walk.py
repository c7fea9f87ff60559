"""SymPy's public functions on multivectors: right, unevaluated, or a clear error."""

import pytest
import sympy as sp
import sympy_walk as walk
from sympy.core.cache import clear_cache

from cliffsym import Algebra, UndecidedError
from cliffsym.core import sympy_ties
from cliffsym.core.sympy_ties.patching import patch
from cliffsym.core.sympy_ties.registry import TIES

x, y = sp.symbols("x y")
p = sp.Symbol("p", positive=True)
Cl2 = Algebra(2)
e1, e2 = Cl2.generators
#: With the other arguments, scalars would start long integrations.
FOR_SCALARS = ("a", "a, e", "F, x", "M, N")


def faults(calls):
    found = {(name, label): walk.fault(name, label, call) for name, label, call in calls}
    assert found
    return {case: fault for case, fault in found.items() if fault}


def test_functions():
    assert faults(walk.function_calls()) == {}


def test_matrix_methods():
    assert faults(walk.method_calls()) == {}


def test_functions_of_scalar_multivectors():
    for name, label, call in walk.function_calls():
        if label in FOR_SCALARS:
            assert walk.scalar_fault(name, call, may_refuse=True) is None, (name, label)


def test_methods_of_matrices_of_scalar_multivectors():
    for name, label, call in walk.method_calls():
        as_a_size = label.endswith("; e")
        assert walk.scalar_fault(name, call, may_refuse=as_a_size) is None, (name, label)


@pytest.mark.parametrize(
    "name",
    ["kronecker_product", "diagonal_solve", "det_bareis", "is_convex", "cholesky", "smtlib_code"],
)
def test_the_walk_notices_a_missing_patch(name):
    target, tie = next((t, tie) for tie in TIES for t in tie.targets.split() if t.endswith(name))
    calls = [case for case in (*walk.function_calls(), *walk.method_calls()) if case[0] == name]
    sympy_ties.installed.pop(target)()
    try:
        assert faults(calls)
    finally:
        sympy_ties.installed[target] = patch(target, tie)
        clear_cache()


def test_a_gram_matrix_has_a_determinant_and_an_inverse():
    vectors = a, b = Algebra.free("a b").generators
    gram = sp.Matrix(2, 2, lambda i, j: vectors[i] | vectors[j])
    for m in (gram, gram.as_immutable(), sp.SparseMatrix(gram)):
        assert sp.expand(m.det() + (a ^ b) ** 2) == 0 and sp.det(m) == m.det()
        assert sp.simplify(m * m.inv()) == sp.eye(2) and m**-1 == m.inv() and m.rank() == 2
        assert sp.expand(sum(m.eigenvals()) - m.trace()) == 0


@pytest.mark.parametrize("rest", [p, y, y - 1, sp.pi, sp.sin(y)], ids=str)
def test_every_blade_of_an_equation_has_to_vanish(rest):
    equation = (x - 1) * e1 + rest * e2
    assert sp.solve(equation, x) == sp.solve([equation], [x], dict=True) == []
    assert sp.solve(sp.Eq(x * e1, e1 - rest * e2), x, set=True)[1] == set()
    assert sp.solve(sp.Matrix([equation]), x) == []


def test_equations_with_parameters():
    assert sp.solve((x - 1) * e1 + (sp.sin(y) ** 2 + sp.cos(y) ** 2 - 1) * e2, x) == [1]
    assert sp.solve((x - y) * e1 + (x**2 - y**2) * e2, x) == [y]
    assert sp.solve((x - 1) * e1 + y * e2, [x, y]) == {x: 1, y: 0}
    assert sp.solve((x - 1) * e1 + y * e2, exclude=[y]) == []
    assert sp.solve((x - 1) * e1 + (sp.exp(x) - y) * e2, x) == []
    assert sp.solveset((x - 1) * e1 + p * e2, x) == sp.S.EmptySet
    conditional = sp.solveset((x - 1) * e1 + y * e2, x)
    assert [conditional.xreplace({y: c}) for c in (0, 1)] == [sp.FiniteSet(1), sp.S.EmptySet]
    assert abs(sp.nsolve((x - 1) * e1 + (x**2 - 1) * e2, x, 2) - 1) < 1e-12
    assert sp.stationary_points(x**2 * e1 + x**3 * e2, x) == sp.FiniteSet(0)


def test_a_solution_of_one_blade_has_to_satisfy_the_others():
    for equation in ((x - 1) * e1 + (sp.sin(x) - y) * e2, sp.sin(x) * e1 + (x - y) * e2):
        assert sp.solve(equation, x) == sp.solve([equation], x) == []
        assert sp.solve(equation, x, set=True) == ([x], set())
    equation = (x**2 - y**2) * e1 + (sp.sin(x) - sp.sin(y)) * e2
    assert sp.solve(equation, x) == [y] and sp.solve(equation, x, dict=True) == [{x: y}]
    assert sp.solve([(x - 1) * (e1 + 2 * e2)], x) == {x: 1}
    assert sp.solve((x - 1) * e1 + sp.sqrt(p) * e2, x) == []
    with pytest.raises(UndecidedError, match="only if"):
        sp.solve((x - 1) * e1 + (sp.sqrt(y**2) - y) * e2, x)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_series_of_a_product_and_product_of_series(order):
    first, second = (
        sum(((x * m) ** k / sp.factorial(k) for k in range(order)), sp.zeros(2))
        for m in (walk.E1, walk.E2)
    )
    whole = sp.series(sp.exp(x * e1) * sp.exp(x * e2), x, 0, order)
    parts = sp.series(sp.exp(x * e1), x, 0, order) * sp.series(sp.exp(x * e2), x, 0, order)
    for result in (whole, sp.expand(parts)):
        assert result.getO() == sp.O(x**order)
        error = walk.image(result.removeO()) - first * second
        assert all(sp.rem(c, x**order, x) == 0 for c in error)


def test_an_order_term_is_a_scalar():
    assert (x * e1 + sp.O(x**2)).components == {(): sp.O(x**2), (1,): x}
    assert (sp.O(x) * e1).components == (e1 * sp.O(x)).components == {(1,): sp.O(x)}


def test_ask():
    assert sp.ask(sp.Q.commutative(e1)) is False and sp.ask(sp.Q.commutative(e1 * e1))
    assert sp.ask(sp.Q.zero(x * e1 + y), sp.Q.zero(x)) is None
    assert sp.ask(sp.Q.zero(x * e1 + y), sp.Q.positive(y)) is False
    assert sp.ask(sp.Q.finite(e1)) and sp.ask(sp.Q.real(e1)) is False
