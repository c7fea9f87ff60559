"""A multivector of grade 0 counts as its scalar wherever SymPy needs things that commute."""

from __future__ import annotations

from typing import Any

import sympy as sp

from ...support.errors import UnsupportedError
from ..multivector import Multivector
from .detection import holds_multivector
from .patching import Handler, Original


def lowered(value: Any) -> Any:
    """An expression, matrix or collection with each scalar multivector replaced by its scalar."""
    if isinstance(value, Multivector):
        return value if value._as_scalar is None else value._as_scalar
    if not holds_multivector(value):
        return value
    if isinstance(value, sp.MatrixBase):
        return type(value)(value.rows, value.cols, [lowered(entry) for entry in value.flat()])
    if isinstance(value, (list, tuple, set)):
        return type(value)(map(lowered, value))
    return value.func(*map(lowered, value.args))


def on_scalars(original: Original, *args: Any, **options: Any) -> Any:
    """SymPy's own code, which gets the scalar multivectors as scalars and the rest as it is."""
    return original(*lowered(args), **{name: lowered(value) for name, value in options.items()})


def scalars_only(advice: str) -> Handler:
    """A handler that takes scalar multivectors, and refuses others with this advice."""

    def handler(original: Original, *args: Any, **options: Any) -> Any:
        if holds_multivector(lowered((*args, *options.values()))):
            raise UnsupportedError(f"{original.__name__} cannot work on multivectors; {advice}")
        return on_scalars(original, *args, **options)

    return handler
