"""Python and C for a list of scalar assignments. FVS tables and formulas share it."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import sympy as sp

from ..core.access import facts_of
from ..core.multivector import Multivector
from ..support.errors import InputError, UnsupportedError

#: The passage between real and complex numbers. `as_real` is nan at a number that is not real.
AS_COMPLEX, AS_REAL, REAL_PART, IMAGINARY_PART, MODULUS = sp.symbols(
    "as_complex as_real real_part imaginary_part modulus", cls=sp.Function
)
ROUNDING = 1e-9
_IN_C = {
    "as_complex": "(({0}) + ({1})*I)",
    "as_real": f"(fabs(cimag({{0}})) <= {ROUNDING}*(1 + fabs({{0}})) ? creal({{0}}) : NAN)",
    "real_part": "creal({0})",
    "imaginary_part": "cimag({0})",
    "modulus": "fabs({0})",
}


class Program(NamedTuple):
    """Assignments in order, and the results in terms of them."""

    arguments: list[sp.Symbol]
    steps: list[tuple[sp.Symbol, sp.Expr]]
    outputs: list[sp.Expr]
    #: The steps whose values are complex numbers.
    complex_steps: frozenset[sp.Symbol] = frozenset()


def arguments_of(element: Multivector, *others: sp.Basic) -> list[sp.Symbol]:
    """The symbols of the element in the order of its blades, then of the metric, then of others."""
    parts = [*element.components.values(), *facts_of(element.algebra).metric, *others]
    return list(dict.fromkeys(s for part in parts for s in sorted(part.free_symbols, key=str)))


def python_function(program: Program, modules: Any) -> Callable[..., list[Any]]:
    """The program through `lambdify`."""
    steps = [(symbol, _dividing_last(value)) for symbol, value in program.steps]
    return sp.lambdify(
        program.arguments, program.outputs, modules, cse=lambda e: (steps, e), docstring_limit=0
    )


def _dividing_last(value: sp.Expr) -> sp.Expr:
    """8*K/3 for 8/3*K, so that the generated code keeps exact numbers exact."""
    number, rest = value.as_coeff_Mul()
    if not number.is_Rational or number.is_Integer:
        return value
    return sp.Mul(number.p * rest, sp.Pow(number.q, -1, evaluate=False), evaluate=False)


def c_function(program: Program, name: str) -> str:
    """The program as `void name(const double *in, double *out)`, in C99."""
    from sympy.printing.c import C99CodePrinter  # slow to import

    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise InputError(f"{name!r} is not a name for a C function")
    names = {s: f"in[{i}]" for i, s in enumerate(program.arguments)}
    calls = {f: [(lambda *_: True, text.format)] for f, text in _IN_C.items()}
    printer = C99CodePrinter({"order": "none", "user_functions": calls, "math_macros": {}})
    printer._print_Symbol = lambda s: names.get(s, s.name)
    if program.complex_steps:  # there is no complex cube root
        printer._print_Pow = _without_cube_root(printer)
    try:
        lines = [
            f"const double {'complex ' if s in program.complex_steps else ''}{s} = "
            f"{printer.doprint(value)};"
            for s, value in program.steps
        ]
        lines += [f"out[{i}] = {printer.doprint(x)};" for i, x in enumerate(program.outputs)]
    except NotImplementedError as error:
        raise UnsupportedError(f"there is no C for this: {str(error).splitlines()[0]}") from None
    body = "".join(f"    {' '.join(line.split())}\n" for line in lines)
    header = "tgmath" if program.complex_steps else "math"
    return f"#include <{header}.h>\n\nvoid {name}(const double *in, double *out)\n{{\n{body}}}\n"


def _without_cube_root(printer: Any) -> Callable[[sp.Expr], str]:
    usual = printer._print_Pow

    def power(x: sp.Expr) -> str:
        is_cube_root = x.exp == sp.Rational(1, 3)
        return f"pow({printer._print(x.base)}, 1.0/3.0)" if is_cube_root else usual(x)

    return power
