"""Opens the pickles of version 0.1.0, which name internal modules and hold private attributes.

Each old name leads to today's class or function, or to a stand-in that only carries data. The old
attributes of an object become the fields of format 2, and `storage.load` does the rest. So this
file describes formats 1 and 2, and neither changes when the code does.
"""

from __future__ import annotations

import sys
from collections import namedtuple
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from .storage import PACKAGE, Fields, load

State = dict[str, Any]

#: What a pickle of 0.1.0 can name.
_NAMES = {
    "algorithms.idempotents": "radon_hurwitz",
    "algorithms.matrices": "Matrices",
    "algorithms.small_roots": "Continuum Reason Solved",
    "algorithms.space": "Space",
    "core.algebra": "Algebra _restore",
    "core.citizen": "Blades Citizen",
    "core.element": "Element",
    "core.multivector": "Multivector SpectralPart",
    "core.structure": "Structure",
    "core.symbols": "BladeSymbol",
    "kernel.metric": "Metric",
    "notation.style": "Style",
    "scalars.abbreviations": "Abbreviations",
    "scalars.special": "SpectralSum sinhc",
    "support.limits": "size_limit",
    "workbench": "",
    "workbench.derivation": "Derivation DerivationStep Rule derive",
    "workbench.families": "Family",
    "workbench.fvs": "FVS Step fvs",
    "workbench.involutions": "InverseFormula inverse_formula",
    "workbench.matrix_functions": "expm matrix_function",
    "workbench.plots": "plot_root_regions plot_roots plot_signs",
    "workbench.quaternions": "QuaternionAlgebra QuaternionElement",
    "workbench.representations": "RegularRepresentation Representation SpinorRepresentation "
    "complex_representation matrix_representation regular_representation spinor_representation",
    "workbench.roots": "Case Roots square_roots",
    "workbench.verdicts": "Verdict verify",
}
_MODULES = {f"{PACKAGE}.{module}": names.split() for module, names in _NAMES.items()}
_RENAMED = {"Citizen": "Multivector", "Element": "Multivector"}


# From old attributes to the fields of format 2


def _indices(algebra: Any, mask: int) -> tuple[int, ...]:
    return tuple(i + algebra._basis.first_index for i in range(algebra._basis.n) if mask >> i & 1)


def _same(names: str) -> Callable[[State], Fields]:
    """For attributes that became fields of the same name, less a leading underscore."""
    return lambda state: {name.lstrip("_"): state[name] for name in names.split()}


def _case(state: State) -> Fields:
    algebra, names = state["_unknown"].algebra, vars(state["_names"])
    algebra = algebra.clifford if getattr(algebra, "complex", False) else algebra

    def element(terms: dict[int, Any]) -> Any:
        return algebra({_indices(algebra, mask): c for mask, c in terms.items()})

    solved = state["_solved"]
    return _same("condition label _unknown _precision")(state) | {
        "isolated": [element(terms) for terms in solved.isolated],
        "families": [f._asdict() | {"point": element(f.point)} for f in solved.families],
        "definitions": names["definitions"],
        "short_conditions": names["_shown"],
    }


def _family(state: State) -> Fields:
    parameters, angles = state["parameters"], state["_angles"]
    return _same("_angles unknown _positive condition label _precision")(state) | {
        "expr": state["_exact"],
        "lengths": parameters[: len(parameters) - len(angles)],
        "equations": state["_sides"],
    }


def _roots(state: State) -> Fields:
    words, value = state["_reason"]
    return _same("element cases complete _assume")(state) | {"reason": words, "reason_value": value}


def _representation(state: State) -> Fields:
    return _same("algebra ring size")(state) | {"generators": state["_matrices"].generators}


def _spinor_representation(state: State) -> Fields:
    return _representation(state) | _same("idempotent units basis ideal")(state)


_FIELDS: dict[str, Callable[[State], Fields]] = {
    "Case": _case,
    "Derivation": _same("start steps result _labels"),
    "FVS": _same("element steps definitions"),
    "Family": _family,
    "InverseFormula": _same("n"),
    "RegularRepresentation": _representation,
    "Representation": _representation,
    "Roots": _roots,
    "Rule": _same("old new name"),
    "SpinorRepresentation": _spinor_representation,
    "Structure": _same("ring size blocks null"),
    "Style": _same("blades bold letter pseudoscalar orient width factor"),
    "Verdict": _same("status residual reason blades counterexample evidence wrong missing"),
}


def _accept_old_state(cls: Any, kind: str) -> None:
    """An old pickle makes an empty instance and hands it its attributes. A new one never does."""

    def set_state(self: Any, state: State) -> None:
        if type(self) is cls:  # a user's subclass keeps its attributes as they are
            state = vars(load(2, kind, _FIELDS[kind](state)))
        vars(self).update(state)

    cls.__setstate__ = set_state


# What stands in for internals


class _Attributes:
    """Holds the attributes of an old internal object, until its owner has been converted."""


class _Blades:
    def __new__(cls, algebra: Any, masks: tuple[int, ...]) -> Any:
        indices = [_indices(algebra, mask) for mask in masks]
        return load(2, "Blades", {"algebra": algebra, "indices": indices})


def _algebra(metric: list[Any], names: list[str] | None, first_index: int) -> Any:
    return load(2, "Algebra", {"metric": metric, "names": names, "first_index": first_index})


_Continuum = namedtuple("_Continuum", "point lengths angles equations positive label")
_Reason = namedtuple("_Reason", "words value")
_Solved = namedtuple("_Solved", "condition label isolated families")
_STAND_INS = {
    **dict.fromkeys(("Abbreviations", "Matrices", "Metric", "Space"), _Attributes),
    "Blades": _Blades,
    "Continuum": _Continuum,
    "Reason": _Reason,
    "Solved": _Solved,
    "_restore": _algebra,
}


# The old names


def _resolve(module: str, name: str) -> Any:
    if name not in _MODULES[module]:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    if name in _STAND_INS:
        return _STAND_INS[name]
    found = getattr(sys.modules[PACKAGE], _RENAMED.get(name, name))
    if name in _FIELDS:
        _accept_old_state(found, name)
    return found


class _OldModules:
    """The last of the import finders. It makes an old module when a pickle asks for one."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _MODULES:
            return None
        return ModuleSpec(name, self, is_package=not _MODULES[name])  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_resolve, module.__name__)


def _exists(module: str) -> bool:
    try:
        return find_spec(module) is not None
    except ModuleNotFoundError:
        return False


def install() -> None:
    """Answer to the old names. A module that still exists answers for those that have left it."""
    if any(isinstance(finder, _OldModules) for finder in sys.meta_path):
        return
    for module in filter(_exists, _MODULES):
        present = vars(import_module(module))
        for name in _FIELDS.keys() & _MODULES[module] & present.keys():
            _accept_old_state(present[name], name)
        if not present.keys() >= set(_MODULES[module]):
            present["__getattr__"] = partial(_resolve, module)
    sys.meta_path.append(_OldModules())
