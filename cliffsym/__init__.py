"""Exact symbolic Clifford (geometric) algebra on SymPy.

The public interface is `__all__` and the command line. The submodules are internal.

>>> from cliffsym import Algebra, square_roots
>>> square_roots(Algebra(2)("5 + 4e1")).isolated
[2 + e1, -2 - e1, 1 + 2*e1, -1 - 2*e1]
"""

__version__ = "0.1.0"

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
from .workbench.derivation import Derivation, Rule, derive
from .workbench.families import Family
from .workbench.fvs import FVS, fvs
from .workbench.involutions import inverse_formula
from .workbench.matrix_functions import expm, matrix_function
from .workbench.plots import plot_root_regions, plot_roots, plot_signs
from .workbench.quaternions import QuaternionAlgebra, QuaternionElement
from .workbench.representations import (
    Representation,
    complex_representation,
    matrix_representation,
    regular_representation,
    spinor_representation,
)
from .workbench.roots import Case, Roots, square_roots
from .workbench.verdicts import Verdict, verify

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
