"""What is measured.

A tool takes a seeded generator, makes a fresh input, and returns the work to time and a function
that turns its result into a list to compare. cliffsym's time includes having every coefficient
as a SymPy expression. Peers are imported only in their own processes, and cliffsym is not.
"""

from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

import sympy as sp


class Workload(NamedTuple):
    tools: dict  # cliffsym comes first
    runs: int = 9
    batch: int = 1


def keys(n):
    return [key for k in range(n + 1) for key in combinations(range(1, n + 1), k)]


def fraction(generator):
    return sp.Rational(generator.choice([-1, 1]) * generator.randint(1, 9), generator.randint(1, 4))


def rational(generator, n):
    return {key: fraction(generator) for key in keys(n)}


def generic(generator, n):
    stem = f"s{generator.randrange(10**9)}"
    return {key: sp.Symbol(f"{stem}_{i}") for i, key in enumerate(keys(n))}


def sparse(generator, n, number=fraction):
    return {key: number(generator) for key in ((1,), (2, 3), (1, n))}


def floating(generator, n):
    return {key: sp.Float(generator.uniform(-1, 1)) for key in keys(n)}


def whole(generator, n):
    return sparse(generator, n, lambda g: sp.Integer(g.randint(1, 99)))


def exactly(values):
    """Symbolic results are compared at one rational point."""
    values = list(map(sp.sympify, values))
    symbols = set().union(*(value.free_symbols for value in values))
    point = {
        s: sp.Integer(sum(map(ord, s.name)) % 23 + int(s.name.split("_")[1]) ** 2) for s in symbols
    }
    numbers = [value.xreplace(point).doit() for value in values]
    return [float(x) if x.has(sp.Float) else str(x) for x in numbers]


def numerically(values):
    return [float(part) for value in values for part in sp.N(value, 20).as_real_imag()]


def load():
    """cliffsym with all its subjects, so that no import is timed."""
    import cliffsym

    for name in cliffsym.__all__:
        getattr(cliffsym, name)

    return cliffsym


@cache
def ours(signature):
    cliffsym = load()

    algebra = cliffsym.Algebra(*signature)
    return algebra, lambda a: a.as_column(), lambda a: a.inverse()


@cache
def galgebra(signature):
    from galgebra.ga import Ga

    n = sum(signature)
    ga = Ga(" ".join(f"e{i}" for i in range(1, n + 1)), g=[1] * signature[0] + [-1] * signature[1])
    blades = dict(zip(keys(n), ga.blades.flat))
    return (
        lambda components: ga.mv(sum(c * blades[key] for key, c in components.items())),
        lambda a: a.blade_coefs(),
        lambda a: a.hitzer_inverse() if n < 6 else a.shirokov_inverse(),
    )


@cache
def kingdon(signature, number=lambda c: c, **options):
    from kingdon import Algebra

    algebra = Algebra(*signature, **options)
    names = {key: "e" + "".join(map(str, key)) for key in keys(sum(signature))}
    return (
        lambda components: algebra.multivector(
            {names[key]: number(c) for key, c in components.items()}
        ),
        lambda a: [getattr(a, name) for name in names.values()],
        lambda a: a.inv(),
    )


kingdon_on_floats = partial(kingdon, number=float, simp_func=None)
PACKAGES = {
    "cliffsym": ours,
    "galgebra": galgebra,
    "kingdon, default": kingdon,
    "kingdon, simp_func=None": partial(kingdon, simp_func=None),
}


def product(package, signature, element, count, generator):
    make, column, _ = package(signature)
    pairs = [[make(element(generator, sum(signature))) for _ in range(2)] for _ in range(count)]
    return lambda: [a * b for a, b in pairs], lambda results: exactly(column(results[-1]))


def inverse(package, signature, element, generator):
    make, column, invert = package(signature)
    a = make(element(generator, sum(signature)))
    return lambda: invert(a), lambda result: exactly(column(result))


def alone(operation, signature, element, generator):
    """cliffsym without a peer; the tests check these results."""
    cliffsym = load()

    a = cliffsym.Algebra(*signature)(element(generator, sum(signature)))
    return lambda: operation(cliffsym, a), lambda result: None


def bare_matrix(signature, generator):
    """FLINT on the integer matrix of the same element."""
    from cliffsym.algorithms.dense import Dense
    from cliffsym.algorithms.space import Lifted

    a = ours(signature)[0](rational(generator, sum(signature)))
    lifted = Lifted(a.algebra._space, a._terms)
    matrix = Dense(lifted, lifted.elements[0][0]).matrix
    return lambda: (matrix.inv(), matrix.charpoly()), lambda result: None


def scattered(generator, n):
    return {
        (): 7,
        **{
            tuple(generator.sample(range(1, n + 1), k)): fraction(generator)
            for k in (1, 2, 3, 9, 20)
        },
    }


def paper_roots(signature, text, use_sympy, generator):
    cliffsym = load()

    b = cliffsym.Algebra(*signature)(text)
    x = b.algebra({key: sp.Symbol(f"x{i}", real=True) for i, key in enumerate(keys(3))})
    unknowns, equations = list(x.as_column()), list((x * x - b).as_column())
    clear_caches()

    def check(roots):
        columns = roots if use_sympy else [root.as_column() for root in roots]
        real = [
            [float(c.real) for c in row]
            for row in ([complex(c) for c in column] for column in columns)
            if all(abs(c.imag) < 1e-12 for c in row)
        ]
        return [c for row in sorted(real, key=lambda row: [round(c, 6) for c in row]) for c in row]

    if use_sympy:
        return lambda: sp.solve(equations, unknowns), check
    return lambda: cliffsym.square_roots(b).isolated, check


def clear_caches():
    """A fixed input must not be answered from memory."""
    import sys

    sp.core.cache.clear_cache()
    for name, module in list(sys.modules.items()):
        if name.startswith("cliffsym.scalars"):
            for function in vars(module).values():
                if hasattr(function, "cache_clear"):
                    function.cache_clear()


def exponential(signature, element, use_sympy, generator):
    cliffsym = load()

    a = cliffsym.Algebra(*signature)(element(generator, sum(signature)))
    matrix = cliffsym.regular_representation(a.algebra).to_matrix(a)
    clear_caches()
    if use_sympy:
        return matrix.exp, lambda result: numerically(result[0, :])
    return a.exp, lambda result: numerically(result.as_column())


def matrix_exponential(rows, use_sympy, generator):
    cliffsym = load()

    clear_caches()
    return sp.Matrix(rows).exp if use_sympy else lambda: cliffsym.expm(rows), numerically


def plain_sympy(hooked, generator):
    """Work without multivectors, to show what the hooks cost."""
    if hooked:
        load()
    x, y, k = *sp.symbols("x y"), generator.randint(2, 99)
    expr = (sp.sin(x) + k * sp.cos(y) + x) ** 4 - (x + k) ** 3
    sp.core.cache.clear_cache()
    return lambda: sp.simplify(expr.expand()), lambda result: [str(result)]


def bivector(generator, n):
    return {key: sp.Integer(generator.randint(1, 5)) for key in keys(n) if len(key) == 2}


def with_peers(kind, *args, **options):
    return Workload(
        {name: partial(kind, package, *args) for name, package in PACKAGES.items()}, **options
    )


def with_sympy(name, kind, *args):
    return Workload(
        {"cliffsym": partial(kind, *args, False), name: partial(kind, *args, True)}, runs=5
    )


def solo(operation, signature, element=rational, runs=5, **more):
    return Workload({"cliffsym": partial(alone, operation, signature, element), **more}, runs)


def every_case(cs, b):
    return [(case.condition, case.isolated, case.families) for case in cs.square_roots(b).cases]


def named(cs, a):
    table = cs.fvs(a, named=True)
    return table.inverse, table.charpoly()


def split(n):
    return (n + 1) // 2, n // 2


WORKLOADS = {
    "generic product, Cl(4,1)": with_peers(product, (4, 1), generic, 1),
    "generic inverse, Cl(3,1)": with_peers(inverse, (3, 1), generic),
    **{
        f"rational inverse, Cl({p},{q})": with_peers(inverse, (p, q), rational)
        for p, q in [(3, 1), (4, 1), (3, 3)]
    },
    "sparse product, fractions": with_peers(product, (4, 1), sparse, 200, batch=200),
    "sparse product, integers": with_peers(product, (4, 1), whole, 200, batch=200),
    "float product, dense Cl(4,1)": Workload(
        {
            "cliffsym": partial(product, ours, (4, 1), floating, 20),
            "kingdon, Python floats": partial(product, kingdon_on_floats, (4, 1), floating, 20),
        },
        batch=20,
    ),
    "rational inverse, Cl(9,0,1)": solo(lambda cs, a: a.inverse(), (9, 0, 1), runs=2),
    "simplify without multivectors": Workload(
        {"cliffsym": partial(plain_sympy, True), "SymPy alone": partial(plain_sympy, False)}
    ),
    "sparse inverse, 6 terms, n = 40": solo(lambda cs, a: a.inverse(), (20, 20), scattered),
    **{
        f"inverse and charpoly, Cl({p},{q})": solo(
            lambda cs, a: (a.inverse(), a.charpoly()),
            (p, q),
            **{"FLINT, matrix alone": partial(bare_matrix, (p, q))},
        )
        for p, q in [(4, 4), (5, 5), (6, 6), (12, 0)]
    },
    **{f"named generic FVS, n = {n}": solo(named, split(n), generic, 2) for n in (6, 8)},
    "roots, Example 1": with_sympy("sympy.solve", paper_roots, (3, 0), "e1 - 2e23"),
    "roots, Example 8": with_sympy("sympy.solve", paper_roots, (2, 1), "2 + e1 + e13"),
    **{
        f"roots, dense Cl({p},{q})": solo(
            every_case, (p, q), lambda g, n: rational(g, n) | {(): 25}, 9
        )
        for p, q in [(3, 0), (2, 1)]
    },
    **{
        f"root cases, generic Cl({p},{q})": solo(every_case, (p, q), generic, 3)
        for p, q in [(3, 0), (2, 1)]
    },
    **{f"exp, dense, n = {n}": solo(lambda cs, a: a.exp(), split(n)) for n in (3, 4, 5, 6)},
    "exp, spacetime bivector": with_sympy("Matrix.exp", exponential, (1, 3), bivector),
    "exp, the paper's Cl(3,0) example": with_sympy(
        "Matrix.exp", exponential, (3, 0), lambda g, n: "1/2 + e1/2 + e2 + e3 + 2e13 + 2e23"
    ),
    "expm, the paper's real matrix": with_sympy(
        "Matrix.exp",
        matrix_exponential,
        [[0, 1, 0, 0], [-1, 2, 0, 0], [-1, 1, 1, 0], [-1, 1, 0, 1]],
    ),
    "expm, the paper's complex matrix": with_sympy(
        "Matrix.exp", matrix_exponential, [[1 + 2 * sp.I, 1 - 3 * sp.I], [1 - sp.I, -2 * sp.I]]
    ),
}
WORKLOADS["sparse product, integers"].tools["kingdon, Python ints"] = partial(
    product, partial(kingdon, number=int, simp_func=None), (4, 1), whole, 200
)
