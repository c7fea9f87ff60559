"""Symbolic results, their derivatives and their series at special points, against the matrix.

`python tests/special_values.py 100000` runs that many cases; a second number is the first seed.
A case is one point put into one result. The reference is mpmath's value of f on the spectrum of
the regular matrix, with a block matrix for the derivatives.
"""

import random
import sys
from collections import Counter
from functools import cache
from itertools import count, product

import mpmath
import sympy as sp
from flint import ctx, fmpq, fmpq_mat
from oracle import blade_matrices, keys, x, y

from cliffsym import Algebra, CliffsymError

ORDER = 2
VALUES = [sp.Rational(v) for v in ("0", "1", "-1", "2", "-2", "1/2", "-3/4")]
COEFFICIENTS = [x, x, x, y, y, -y, x * y, x + 1, x - y, 2 * x, 1, 1, -1, 2]
#: For each function, whether a point is on a cut or is singular.
FUNCTIONS = {
    sp.exp: None,
    sp.cos: None,
    sp.sinh: None,
    sp.log: lambda z: z.imag == 0 and z.real <= 0,
    sp.sqrt: lambda z: z.imag == 0 and z.real <= 0,
    sp.cbrt: lambda z: z.imag == 0 and z.real <= 0,
    sp.atan: lambda z: z.real == 0 and abs(z.imag) >= 1,
    sp.atanh: lambda z: z.imag == 0 and abs(z.real) >= 1,
}
FAULTS = ("wrong", "not finite")


def draw(seed):
    """A function and an element in x and y: any element for n ≤ 3, or a bivector for n = 4."""
    generator = random.Random(seed)
    n = generator.choice([1, 2, 2, 3, 3, 3, 4])
    algebra = Algebra.from_metric([generator.choice([1, 1, 1, -1, -1, 0]) for _ in range(n)])
    blades = [key for key in keys(algebra) if n < 4 or len(key) == 2]
    first, *rest = generator.sample(blades, generator.randint(2, min(4, len(blades))))
    element = algebra({first: x} | {key: generator.choice(COEFFICIENTS) for key in rest})
    return generator.choice([sp.exp] * 5 + [sp.log, sp.sqrt, *FUNCTIONS]), element


@cache
def _taylor(f, k):
    return sp.lambdify(x, f(x).diff(x, k) / sp.factorial(k), "mpmath")


@cache
def _entries(algebra):
    return {key: m.todok() for key, m in blade_matrices(algebra).items()}


def _block_matrix(algebra, jets):
    """The matrix of Σ jets[k]·εᵏ, where εᵏ = 0 past the last one."""
    size = 2**algebra.n
    matrix = fmpq_mat(size * len(jets), size * len(jets))
    for k, jet in enumerate(jets):
        for key, c in jet.items():
            for (i, j), sign in _entries(algebra)[key].items():
                for block in range(len(jets) - k):
                    matrix[(block + k) * size + i, block * size + j] += fmpq(c.p * sign.p, c.q)
    return matrix


def _number(part):
    mantissa, exponent = part.mid().man_exp()
    return mpmath.mpf(0) if part.contains(0) else mpmath.ldexp(int(mantissa), int(exponent))


def taylor_coefficients(f, algebra, jets):
    """For each k, the components at εᵏ of f(Σ jets[k]·εᵏ); and whether f is smooth there."""
    matrix = _block_matrix(algebra, jets)
    with ctx.workprec(200):
        roots = matrix.minpoly().complex_roots()
        nodes = [mpmath.mpc(_number(z.real), _number(z.imag)) for z, m in roots for _ in range(m)]
    row, newton = [_taylor(f, 0)(z) for z in nodes], []
    for k in range(1, len(nodes) + 1):
        newton.append(row[0])
        row = [
            _taylor(f, k)(a) if a == b else (v - u) / (b - a)
            for a, b, u, v in zip(nodes, nodes[k:], row, row[1:])
        ]
    polynomial = []
    for z, c in zip(reversed(nodes), reversed(newton)):
        polynomial = [p - z * q for p, q in zip([c, *polynomial], [*polynomial, 0])]
    vector = fmpq_mat(matrix.nrows(), 1, [1] + [0] * (matrix.nrows() - 1))
    total = [0] * matrix.nrows()
    for c in polynomial:
        for i, v in enumerate(vector.entries()):
            if v:
                total[i] += c * int(v.p) / int(v.q)
        vector = matrix * vector
    size = 2**algebra.n
    smooth = not (FUNCTIONS[f] and any(map(FUNCTIONS[f], nodes)))
    return [total[k * size : (k + 1) * size] for k in range(len(jets))], smooth


def _reference(f, algebra, jets):
    """As many Taylor coefficients as exist: all, the value alone, or none."""
    for length in (len(jets), 1):
        try:
            found, smooth = taylor_coefficients(f, algebra, jets[:length])
        except ZeroDivisionError:
            continue
        if all(mpmath.isfinite(c) for c in found[0]):
            return found if smooth else found[:1]
    return []


def _as_real(algebra, values):
    """The components with the pseudoscalar for i, where that is central and squares to -1."""
    top = blade_matrices(algebra)[keys(algebra)[-1]]
    if algebra.n % 2 == 0 or top[0, -1] != -1:
        return values
    result = [mpmath.re(v) for v in values]
    for (i, j), sign in _entries(algebra)[keys(algebra)[-1]].items():
        result[i] += int(sign) * mpmath.im(values[j])
    return result


def _compare(got, expected):
    if got.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        return "not finite"
    components = got.evalf(20).components
    for key, value in zip(keys(got.algebra), _as_real(got.algebra, expected)):
        c = complex(components.get(key, 0))
        if not abs(c - complex(value).real) + abs(complex(value).imag) <= 1e-11 * (1 + abs(value)):
            return "wrong"
    return "right"


def _outcome(result, k, point, reference, must_be_finite):
    if k >= len(reference):
        return "no derivative" if reference else "wrong"
    try:
        outcome = _compare(result.subs(point), reference[k])
    except CliffsymError:
        outcome = "not finite"
    return "left undefined" if outcome == "not finite" and not must_be_finite else outcome


def cases(seed, points=None):
    """Yield (kind, outcome, description) for each case of one random formula."""
    f, element = draw(seed)
    algebra, where = element.algebra, f"seed {seed}: {f.__name__}({element}) in {element.algebra}"
    try:
        value, condition = element.apply(f), element.condition(f)
    except CliffsymError:
        yield "formula", "refused", where
        return
    results = [value.diff(x, k) / sp.factorial(k) for k in range(ORDER + 1)]
    jets = [(element.diff(x, k) / sp.factorial(k)).components for k in range(ORDER + 1)]
    grid = list(product(VALUES, VALUES if element.has(y) else VALUES[:1]))
    for a, b in grid if points is None else [grid[0], *random.Random(seed).sample(grid, points)]:
        point, at = {x: a, y: b}, f"{where} at x = {a}, y = {b}"
        if condition.subs(point) != sp.true:
            yield "value", "outside the condition", at
            continue
        numbers = [{key: sp.S(c.xreplace(point)) for key, c in jet.items()} for jet in jets]
        with mpmath.workdps(50):
            reference = _reference(f, algebra, numbers)
        for k, result in enumerate(results):
            outcome = _outcome(result, k, point, reference, k == 0 or f is sp.exp)
            yield "derivative" if k else "value", outcome, f"{at}, order {k}"
        if a == 0 and b in VALUES[:2] and len(reference) > ORDER:
            try:
                series = value.subs(y, b).series(x, 0, ORDER + 1).removeO().expand()
            except CliffsymError:
                yield "series", "not finite" if f is sp.exp else "refused", at
                continue
            for k in range(ORDER + 1):
                outcome = _outcome(series.coeff(x, k), k, {}, reference, f is sp.exp)
                yield "series", outcome, f"{at}, term {k}"


def main(wanted, first_seed=0):
    counts, compared = Counter(), 0
    for seed in count(first_seed):
        for kind, outcome, description in cases(seed):
            counts[kind, outcome] += 1
            compared += outcome in ("right", "left undefined", *FAULTS)
            if outcome in FAULTS:
                print(f"{outcome} {kind}: {description}", flush=True)
        if compared >= wanted:
            break
    print(f"{seed - first_seed + 1} formulas, {compared} cases")
    for (kind, outcome), number in sorted(counts.items()):
        print(f"{number:8} {kind}: {outcome}")
    return int(any(outcome in FAULTS for _, outcome in counts))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
