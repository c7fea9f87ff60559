"""Every change that cliffsym makes to SymPy itself.

`registry` lists the patches, `patching` puts them in, and `detection` keeps plain SymPy out of
them. `operators` and `predicates` use extension points, as do the `_eval_*` methods of
`Multivector`.
"""

from __future__ import annotations

import sympy as sp

from ..multivector import Multivector
from . import predicates
from .operators import POSTPROCESSORS
from .patching import Undo, patch
from .registry import TIES

#: The versions of SymPy on which the whole test suite has passed.
TESTED = ("1.14.0",)

#: Each target that is patched now, with what restores it.
installed: dict[str, Undo] = {}


def _tie() -> None:
    sp.Basic._constructor_postprocessor_mapping[Multivector] = POSTPROCESSORS
    predicates.register()
    for tie in TIES:
        for target in tie.targets.split():
            if target not in installed and (undo := patch(target, tie)):
                installed[target] = undo


def install() -> None:
    """Put the ties in place. If an untested SymPy fails the self-check, restore it and stop."""
    if sp.__version__ in TESTED:
        _tie()
        return
    from .selfcheck import failures

    try:
        _tie()
        failed = failures()
    except Exception as error:
        failed = [f"multivectors can be tied to SymPy ({type(error).__name__}: {error})"]
    if failed:
        while installed:
            installed.popitem()[1]()
        raise ImportError(
            f"cliffsym would give wrong results with SymPy {sp.__version__}. These checks fail:\n"
            + "".join(f"  - {statement}\n" for statement in failed)
            + f"Upgrade cliffsym, or run: pip install sympy=={TESTED[-1]}"
        )
