"""Derivatives along a variable of the metric, which SymPy would take to be zero."""

from __future__ import annotations

from typing import Any

import sympy as sp

from ..multivector import Multivector
from .detection import holds_multivector
from .patching import Original


def is_evaluated(args: tuple[Any, ...], options: dict[str, Any]) -> bool:
    """A derivative of something that holds a multivector is to be carried out."""
    return bool(options.get("evaluate")) and holds_multivector(args[1:2])


def in_constant_frame(
    original: Original, cls: Any, expr: Any, *variables: Any, **options: Any
) -> Any:
    elements = [expr] if isinstance(expr, Multivector) else sp.sympify(expr).atoms(Multivector)
    movable = [element for element in elements if not element.algebra._space.integral]
    if variables and movable:
        counts = getattr(original(sp.Derivative, sp.Dummy(), *variables), "variable_count", ())
        for element in movable:
            for x, n in counts:
                element._require_constant_frame(x, n)
    return original(cls, expr, *variables, **options)
