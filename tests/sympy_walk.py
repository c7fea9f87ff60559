"""Call all of SymPy's public functions and matrix methods on multivectors, and judge the results.

A call is a function of `v`, which gives the value for each of the letters a to h and F. So the same
call can be made on multivectors, their matrices, their coefficients and symbols. Cl(2,0) is the
algebra of real 2×2 matrices, so the references use no product of cliffsym.
"""

import re
import warnings
from collections.abc import Iterator
from functools import partial

import sympy as sp
from sympy.matrices.exceptions import MatrixError

from cliffsym import Algebra, Multivector

#: These are never called.
NEVER = {
    "plot.*|textplot|preview": "opens a window or a viewer",
    ".*print.*|interactive_traversal|capture": "reads or writes the terminal",
    "test|doctest": "runs SymPy's tests",
    "init_.*|var|seterr|evaluate|assuming|.*_handler|public|sieve": "changes global state",
    "timed|cacheit|memoize_property|x?threaded|vectorize": "takes a function, not a value",
    "rand.*": "draws random numbers",
}

#: These are called and must not crash, but their values have no counterpart for matrices.
UNCOMPARED = {
    "atoms|has|free_symbols|is_symbolic|count_ops|default_sort_key|get_contraction_structure|"
    "check_assumptions|as_coeff_mmul|"
    ".*connected_components_decomposition": "describes the expression tree",
    "EX|to_DM|sequence|posify|polarify|Eijk|Polygon|convex_hull": "wraps its arguments",
    "Rel|Eq|Ne|Equality|Unequality|solve|solveset|solve_linear|checksol|checkpdesol|"
    "linear_eq_to_matrix|reduce_inequalities|stationary_points": "equations have their own tests",
}
#: SymPy lets these arguments pass, though they mean nothing to the function.
MEANINGLESS = {
    "Mul": "F, .x, 1, 2.",
    "interpolate|prod|ln|log": "M, N",
    "lambdify": "F, .*",
    "homogeneous_order": "a, e",
    "Xor|to_nnf|bool_map|WildFunction|ComplexRegion": ".*",
    "integrate": ".*; (N|column|e)",
    "evalf|n": ".*; (0, 1|False)",
}
#: By their documentation, the second operand is the left factor.
REVERSED = ("prod", "rmultiply", "scalar_multiply")

x, y = sp.symbols("x y")
Cl2 = Algebra(2)
ONE, E1, E2 = sp.eye(2), sp.Matrix([[1, 0], [0, -1]]), sp.Matrix([[0, 1], [1, 0]])
BLADES = {(): ONE, (1,): E1, (2,): E2, (1, 2): E1 * E2}
COEFFICIENTS = {
    "a": (2, 1, 0, 0),
    "b": (0, 0, 3, 1),
    "c": (1, 0, 1, 2),
    "d": (3, 1, 1, 0),
    "e": (0, 1, 2, 0),
    "f": (1, 0, 0, 1),
    "g": (0, 2, 0, 1),
    "h": (2, 0, 1, 0),
    "F": (x**2 + 2, x, 0, 0),
}
ELEMENTS = {name: Cl2(dict(zip(BLADES, c))) for name, c in COEFFICIENTS.items()}
SYMBOLS = {name: sp.Symbol(name, nonzero=True) for name in "abcdefgh"}
SYMBOLS["F"] = sp.Function("F")(x)
NUMBERS = dict(zip("abcdefghF", sp.sympify([6, 2, 2, 8, 4, 7, 3, 5, x**2 + x])))
CLEAR = (TypeError, ValueError, NotImplementedError, sp.BasePolynomialError, MatrixError)

ARGUMENTS = {
    "a": lambda v: (v["a"],),
    "a, e": lambda v: (v["a"], v["e"]),
    "F, x": lambda v: (v["F"], x),
    "F, x, 1": lambda v: (v["F"], x, 1),
    "F, (x, 1, 2)": lambda v: (v["F"], (x, 1, 2)),
    "[a, b], [e, f]": lambda v: ([v["a"], v["b"]], [v["e"], v["f"]]),
    "M, N": lambda v: (sp.Matrix([[v["a"], v["b"]]]), sp.Matrix([[v["e"], v["f"]]])),
}
MATRICES = {
    "symmetric": lambda v: [[v["a"], v["b"]], [v["b"], v["d"]]],
    "diagonal": lambda v: [[v["a"], 0 * v["a"]], [0 * v["a"], v["d"]]],
    "column": lambda v: [v["a"], v["b"], v["c"]],
}
OPERANDS = {
    "": lambda v: (),
    "N": lambda v: (sp.Matrix([[v["e"], v["f"]], [v["g"], v["h"]]]),),
    "column": lambda v: (sp.Matrix([v["e"], v["f"], v["g"]]),),
    "e": lambda v: (v["e"],),
    "False": lambda v: (False,),
    "2": lambda v: (2,),
    "0, 1": lambda v: (0, 1),
}


def allowed(name):
    return not name.startswith("_") and not re.fullmatch("|".join(NEVER), name)


def meaningful(name, label):
    return not any(re.fullmatch(n, name) and re.fullmatch(p, label) for n, p in MEANINGLESS.items())


def function_calls():
    for name in filter(allowed, sp.__all__):
        function = getattr(sp, name)
        if callable(function):
            for label, arguments in ARGUMENTS.items():
                if meaningful(name, label):
                    yield name, label, lambda v, f=function, p=arguments: f(*p(v))


def method_calls():
    """Every public attribute of `Matrix`, and those that the other classes define anew."""
    for kind in (sp.Matrix, sp.ImmutableMatrix, sp.SparseMatrix):
        for name in filter(allowed, dir(kind)):
            member = getattr(kind, name)
            if kind is not sp.Matrix and member in (
                getattr(sp.Matrix, name, None),
                getattr(sp.Expr, name, None),
            ):
                continue
            for shape, rows in MATRICES.items():
                for label in OPERANDS if callable(member) else [""]:

                    def call(v, kind=kind, name=name, rows=rows, operands=OPERANDS[label]):
                        matrix = kind(rows(v))
                        found = getattr(matrix, name)
                        result = found(*operands(v)) if callable(found) else found
                        return matrix if result is None and callable(found) else result

                    if meaningful(name, case := f"{shape} {kind.__name__}; {label}"):
                        yield name, case, call


def outcome(call, values):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return call(values)
        except Exception as error:
            return error


def image(value):
    """The matrix of a multivector or scalar; a block matrix for a matrix of them."""
    if isinstance(value, sp.MatrixBase):
        return sp.Matrix([[image(entry) for entry in row] for row in value.tolist()])
    if isinstance(value, Multivector):
        return sum((c * BLADES[key] for key, c in value.components.items()), sp.zeros(2))
    return value * ONE


IMAGES = {name: image(a) for name, a in ELEMENTS.items()}


def agree(got, expected, leaf):
    """Compare two results part by part."""
    if isinstance(got, (sp.MatrixBase, sp.NDimArray)) and hasattr(expected, "tolist"):
        return agree(got.tolist(), expected.tolist(), leaf)
    if isinstance(got, dict) and isinstance(expected, dict):
        return agree(list(got.items()), list(expected.items()), leaf)
    if isinstance(got, (list, tuple, sp.Tuple)) and isinstance(expected, (list, tuple, sp.Tuple)):
        return len(got) == len(expected) and all(agree(*p, leaf) for p in zip(got, expected))
    if isinstance(got, sp.Expr) and isinstance(expected, sp.Expr) and not got.is_Matrix:
        return outcome(lambda _: leaf(got, expected), None) is True
    return outcome(lambda _: bool(got == expected), None) is True


def close(a, b):
    if a == b:
        return True
    difference = (a - b).doit().subs(x, sp.Rational(7, 10))
    return all(abs(complex(entry.evalf())) < 1e-10 for entry in difference)


def in_order(got, formula, step=1):
    """A formula with at most one factor from each operand holds with the left one first."""
    if not formula.has(*SYMBOLS.values()):
        return bool(got == formula)
    total = sp.zeros(2)
    for powers, c in sp.Poly(formula, *SYMBOLS.values()).terms():
        if sum(powers[:4]) > 1 or sum(powers[4:]) > 1 or c.has(*SYMBOLS.values()):
            return False
        total += c * sp.prod([m for m, k in zip(IMAGES.values(), powers) if k][::step], ONE)
    return close(image(got), total)


def on_matrices(call):
    """The call with each multivector as its matrix, so that matrices become block matrices."""
    return outcome(call, IMAGES)


def on_coefficients(call):
    parts = [{n: sp.S(c[i]) for n, c in COEFFICIENTS.items()} for i in range(4)]
    return sum((call(part) * blade for part, blade in zip(parts, BLADES.values())), sp.zeros(2))


def on_eigenvalues(call):
    """The matrices of a and F are diagonal, so a function of them acts on each eigenvalue."""
    first, second = (call({name: IMAGES[name][i, i] for name in "aF"}) for i in range(2))
    if isinstance(first, sp.MatrixBase):
        rows = zip(first.tolist(), second.tolist())
        return sp.Matrix([[sp.diag(p, q) for p, q in zip(*pair)] for pair in rows])
    return sp.diag(first, second)


def obeys_its_definition(name, label, got):
    """Results that are defined by an equation, which is checked on block matrices."""
    shape, operand = label.split(" ")[0], label.partition("; ")[2]
    if name.endswith("_solve"):
        matrix, (rhs,) = sp.Matrix(MATRICES[shape](IMAGES)), OPERANDS[operand](IMAGES)
        return matrix * image(got) == rhs
    if name == "convolution":
        a, b, e, f = (IMAGES[letter] for letter in "abef")
        return list(map(image, got)) == [a * e, a * f + b * e, b * f]
    if name == "LUdecomposition_Simple":
        packed, swaps = got
        lower = packed.lower_triangular(-1) + sp.eye(*packed.shape)
        got = lower, packed.upper_triangular()[: packed.cols, :], swaps
    elif name != "LUdecomposition":
        return False
    lower, upper, swaps = got
    return not swaps and image(lower) * image(upper) == sp.Matrix(MATRICES[shape](IMAGES))


def is_inert(name, got):
    """An unevaluated object, text, or something that holds no value yet."""
    kind = getattr(sp, name, None)
    if isinstance(kind, type) and isinstance(got, kind) or type(got).__name__.lower() == name:
        return True
    return isinstance(got, (str, Iterator)) or type(got).__eq__ is object.__eq__ and got is not None


def fault(name, label, call):
    """What is wrong with a call on multivectors; None if it is right, unevaluated or refused."""
    got = outcome(call, ELEMENTS)
    if isinstance(got, CLEAR):
        return None
    if not isinstance(got, Exception) and is_inert(name, got):
        return None
    general = outcome(call, SYMBOLS)
    if isinstance(general, Exception) and isinstance(outcome(call, NUMBERS), Exception):
        return None  # SymPy takes no such arguments
    if isinstance(got, Exception):
        return None if isinstance(general, type(got)) else repr(got)
    if re.fullmatch("|".join(UNCOMPARED), name):
        return None
    if agree(got, general, partial(in_order, step=-1 if name in REVERSED else 1)):
        return None
    if outcome(lambda _: obeys_its_definition(name, label, got), None) is True:
        return None
    for reference in (on_coefficients, on_eigenvalues, on_matrices):
        if outcome(lambda _, r=reference: close(image(got), r(call)), None) is True:
            return None
    return f"gives {got}"


def scalar_fault(name, call, may_refuse):
    """What is wrong with a call on scalar multivectors, held against the one on scalars."""
    got = outcome(call, {letter: Cl2(c) for letter, c in NUMBERS.items()})
    if may_refuse and isinstance(got, CLEAR):
        return None
    if not isinstance(got, Exception) and is_inert(name, got):
        return None
    expected = outcome(call, NUMBERS)
    if not isinstance(got, Exception) and re.fullmatch("|".join(UNCOMPARED), name):
        return None
    if str(got) == str(expected):  # equal up to the identity of dummies
        return None
    if isinstance(expected, Exception) or agree(
        got, expected, lambda a, b: a == b or close(image(a), image(b))
    ):
        return None
    return f"gives {got!r} for scalars, not {expected}"
