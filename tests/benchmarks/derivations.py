"""Workloads that are whole derivations, each written as a user of that tool would write it."""

import math
import re
import shutil
import subprocess
import tempfile
from functools import cache
from itertools import combinations
from pathlib import Path

import sympy as sp
from inputs import AbsentError, clear_caches, load

POINTS = 10**6
EVEN = ("", "01", "02", "03", "12", "13", "23", "0123")
TRIVECTORS = ("012", "013", "023", "123")


def fresh_symbols(generator, names):
    stem = generator.randrange(10**9)
    return [sp.Symbol(f"{name}{stem}", real=True) for name in names.split()]


def at_a_point(values, symbols):
    point = {s: sp.Rational(3 + 2 * i, 7) for i, s in enumerate(symbols)}
    return [float(value.xreplace(point)) for value in values]


def rotation(generators, column, generator):
    """R v R̃ for the rotor of three Euler angles, with the products and the simplification."""
    e1, e2, e3 = generators
    phi, theta, psi, x, y, z = symbols = fresh_symbols(generator, "phi theta psi x y z")

    def turn(angle, plane):
        return sp.cos(angle / 2) - sp.sin(angle / 2) * plane

    def work():
        rotor = turn(phi, e1 * e2) * turn(theta, e2 * e3) * turn(psi, e1 * e2)
        return (rotor * (x * e1 + y * e2 + z * e3) * ~rotor).simplify()

    clear_caches()
    return work, lambda result: at_a_point(column(result), symbols)


def our_rotation(generator):
    return rotation(load().Algebra(3).generators, lambda a: a.as_column(), generator)


def galgebra_rotation(generator):
    from galgebra.ga import Ga

    return rotation(Ga("e1 e2 e3", g=[1, 1, 1]).mv(), lambda a: a.blade_coefs(), generator)


def laplacian(derive, column, generator):
    """The chart is made within the time. Results are compared on one particular field."""
    r, theta, phi = coordinates = fresh_symbols(generator, "r theta phi")
    field = [sp.Function(f"A{i}")(*coordinates) for i in range(3)]
    particular = {f: r ** (i + 2) * theta**3 * phi ** (4 - i) for i, f in enumerate(field)}

    def check(result):
        return at_a_point([c.xreplace(particular).doit() for c in column(result)], coordinates)

    clear_caches()
    return lambda: derive(coordinates, field), check


def our_laplacian(generator):
    cliffsym = load("Chart")

    def derive(coordinates, field):
        chart = cliffsym.Chart.spherical(coordinates)
        return chart.laplacian(sum(f * e for f, e in zip(field, chart.algebra.generators)))

    return laplacian(derive, lambda a: a.as_column(), generator)


def galgebra_laplacian(generator):
    from galgebra.ga import Ga

    def derive(coordinates, field):
        r, theta, _ = coordinates
        squares = [1, r**2, r**2 * sp.sin(theta) ** 2]
        ga = Ga("e_r e_theta e_phi", g=squares, coords=coordinates, norm=True)
        return ga.grad * (ga.grad * ga.mv(field, "vector"))

    return laplacian(derive, lambda a: a.blade_coefs(), generator)


def dot_products(count, generator):
    """Whole numbers at which the traces are compared."""
    return {pair: generator.randint(1, 99) for pair in combinations(range(count), 2)}


def our_trace(count, generator):
    cliffsym, dots = load("scalar_part"), dot_products(count, generator)
    stem = generator.randrange(10**9)
    vectors = cliffsym.Algebra.free(" ".join(f"p{stem}v{i}" for i in range(count))).generators

    def check(result):
        values = {vectors[0].algebra.metric[pair]: value for pair, value in dots.items()}
        values[sp.S.NegativeOne] = -1
        return [str(sum(math.prod(values[x] for x in term.args) for term in result.args))]

    clear_caches()
    return lambda: cliffsym.scalar_part(*vectors), check


def form_trace(count, generator):
    """The time is that of the whole program, which keeps the result and does not print it."""
    if not shutil.which("form"):
        raise AbsentError
    dots, vectors = dot_products(count, generator), ",".join(f"p{i}" for i in range(count))
    trace = f"Vectors {vectors};\nUnitTrace 1;\nLocal F = g_(1,{vectors});\ntracen 1;\n"

    def run(program):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "trace.frm").write_text(program + ".end\n")
            return subprocess.check_output(["form", "-q", "trace.frm"], cwd=folder, text=True)

    def check(result):
        values = "".join(f"id p{i}.p{j} = {value};\n" for (i, j), value in dots.items())
        printed = "".join(run(f"{trace}.sort\n{values}Print;\n").split())
        return re.findall(r"F=(-?\d+);", printed)

    return lambda: run(trace), check


def motor_and_points(generator):
    """The coefficients of a unit motor, which is a translation times a rotation, and x, y, z."""
    import numpy as np

    random = np.random.default_rng(generator.randrange(10**9))
    rotor, (x, y, z) = random.normal(size=4), random.normal(size=3)
    s, a, b, c = rotor / np.linalg.norm(rotor)
    ideal = [s * x - a * y - b * z, s * y + a * x - c * z, s * z + b * x + c * y]
    motor = [s, *ideal, a, b, c, c * x - b * y + a * z]
    return list(map(float, motor)), list(random.normal(size=(3, POINTS)))


def sampled(arrays):
    import numpy as np

    return [float(x) for array in arrays for x in np.broadcast_to(array, POINTS)[:: POINTS // 50]]


@cache
def compiled_motor():
    cliffsym = load()
    algebra = cliffsym.Algebra.projective(3)
    symbols = sp.symbols("m:8 x y z", real=True)
    motor = sum(m * algebra(f"e{name}" if name else 1) for m, name in zip(symbols, EVEN))
    point = sum(c * algebra(f"e{name}") for c, name in zip([*symbols[8:], 1], TRIVECTORS))
    formula = cliffsym.formula(motor * point * ~motor)
    function, order = formula.function(), [symbols.index(s) for s in formula.arguments]
    return lambda values: function(*[values[i] for i in order])


def our_motor(generator):
    """The first call derives the formula and compiles it, as kingdon's does."""
    load("formula")
    motor, points = motor_and_points(generator)
    return lambda: compiled_motor()(motor + points), lambda result: sampled(result[11:15])


@cache
def kingdon_projective():
    from kingdon import Algebra

    return Algebra(3, 0, 1)


def kingdon_motor(generator):
    make, (coefficients, points) = kingdon_projective().multivector, motor_and_points(generator)
    motor = make({f"e{name}": c for name, c in zip(EVEN, coefficients)})
    point = make({f"e{name}": c for name, c in zip(TRIVECTORS, [*points, 1.0])})

    def check(result):
        return sampled(getattr(result, f"e{name}") for name in TRIVECTORS)

    return lambda: motor >> point, check
