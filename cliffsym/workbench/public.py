"""The public names of the workbench. `import cliffsym` loads this module on first use."""

# ruff: noqa: F401
from ..checking.verdicts import Verdict, verify
from ..core.quaternions import QuaternionAlgebra, QuaternionElement
from ..formulas.fvs_table import FVS, fvs
from ..formulas.involutions import inverse_formula
from ..matrices.functions import expm, matrix_function
from ..matrices.representations import (
    Representation,
    complex_representation,
    matrix_representation,
    regular_representation,
    spinor_representation,
)
from ..plots import plot_root_regions, plot_roots, plot_signs
from ..rewriting.derivation import Derivation, Rule, derive
from ..roots.families import Family
from ..roots.results import Case, Roots, square_roots
