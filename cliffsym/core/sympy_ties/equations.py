"""Handlers for SymPy's solvers: an equation between multivectors is one for each blade."""

from __future__ import annotations

from typing import Any

import sympy as sp

from ...support.errors import UnsupportedError
from ..multivector import Multivector
from .detection import holds_multivector
from .patching import Original


def scalar_equations(system: Any) -> list[Any]:
    """One equation for each blade."""
    if isinstance(system, (list, tuple, set, sp.Tuple, sp.FiniteSet, sp.MatrixBase)):
        return [equation for part in system for equation in scalar_equations(part)]
    if not holds_multivector(system):
        return [system]
    if isinstance(system, sp.Eq):
        return scalar_equations(system.lhs - system.rhs)
    if isinstance(system, Multivector):
        return list(system.components.values())
    raise UnsupportedError(
        f"cannot solve {system}: the unknowns must be scalars in the coefficients. "
        "For an unknown multivector, use `alg.generic`."
    )


def solve_system(original: Original, *args: Any, **options: Any) -> Any:
    if args and holds_multivector(args[0]):
        return original(scalar_equations(args[0]), *args[1:], **options)
    return original(*args, **options)


def solve(original: Original, f: Any, *symbols: Any, **flags: Any) -> Any:
    if holds_multivector(symbols):
        raise UnsupportedError("the unknowns must be scalars: pass the symbols of the coefficients")
    if isinstance(f, sp.Basic) and not f.is_Matrix and holds_multivector(f):
        unknowns = sp.flatten(symbols) or list(f.free_symbols)
        if len(unknowns) == 1 and not (flags.get("dict") or flags.get("set")):
            found = original(scalar_equations(f), unknowns, **flags | {"dict": True})
            return [solution[unknowns[0]] for solution in found]
    return solve_system(original, f, *symbols, **flags)


def solveset(original: Original, f: Any, symbol: Any = None, domain: Any = sp.S.Complexes) -> Any:
    if not holds_multivector(f):
        return original(f, symbol, domain)
    if symbol is None and len(f.free_symbols) != 1:
        raise UnsupportedError("name the symbol to solve for")
    symbol = next(iter(f.free_symbols)) if symbol is None else symbol
    sets = [
        original(equation, symbol, domain)
        if equation.has(symbol)
        else sp.ConditionSet(symbol, sp.Eq(equation, 0), domain)
        for equation in scalar_equations(f)
    ]
    return sp.Intersection(domain, *sets)
