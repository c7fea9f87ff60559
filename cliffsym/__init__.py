"""Exact symbolic Clifford (geometric) algebra on SymPy.

The public interface is `__all__` and the command line. The submodules are internal.

>>> from cliffsym import Algebra, square_roots
>>> square_roots(Algebra(2)("5 + 4e1")).isolated
[2 + e1, -2 - e1, 1 + 2*e1, -1 - 2*e1]
"""

# ruff: noqa: F405
__version__ = "0.1.0"

from typing import TYPE_CHECKING, Any

from .algorithms.idempotents import radon_hurwitz
from .core import hooks as _hooks
from .core.algebra import Algebra
from .core.multivector import Multivector
from .core.symbols import BladeSymbol
from .notation.style import Style
from .scalars.special import SpectralSum, sinhc
from .support.errors import (
    AlgebraMismatchError,
    CliffsymError,
    InputError,
    NoRealValueError,
    NotInvertibleError,
    ParseError,
    RuleError,
    TooLargeError,
    UndecidedError,
    UnsupportedError,
)
from .support.limits import size_limit

if TYPE_CHECKING:
    from .workbench.public import *  # noqa: F403

__all__ = [
    "Algebra", "Multivector", "BladeSymbol", "Style", "QuaternionAlgebra", "QuaternionElement",
    "square_roots", "Roots", "Case", "Family",
    "fvs", "FVS", "inverse_formula", "size_limit",
    "derive", "Derivation", "Rule",
    "regular_representation", "complex_representation", "spinor_representation",
    "matrix_representation", "Representation", "radon_hurwitz", "expm", "matrix_function",
    "verify", "Verdict",
    "plot_roots", "plot_root_regions", "plot_signs",
    "sinhc", "SpectralSum",
    "CliffsymError", "AlgebraMismatchError", "InputError", "NoRealValueError",
    "NotInvertibleError", "ParseError", "RuleError", "TooLargeError", "UndecidedError",
    "UnsupportedError",
]  # fmt: skip

_hooks.install()


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'cliffsym' has no attribute {name!r}")
    from .workbench import public

    return getattr(public, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
