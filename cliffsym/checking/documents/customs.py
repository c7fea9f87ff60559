"""Customs of the field that nobody declares: names such as n_∞, and vectors of plain space."""

from __future__ import annotations

from collections.abc import Iterable

from ...core.access import basis_of
from ...notation.names import parts_of
from ..judging.readings import shown
from ..judging.trials import Reading
from ..meaning.context import Context

_NULL_VECTORS = {"n_0": "e_o", "n_o": "e_o", "e_0": "e_o", "n_inf": r"e_\infty"}
#: Authors differ on the signs here.
_UNIT_VECTORS = {"e_plus": r"e_\infty/2 - e_o", "e_minus": r"e_\infty/2 + e_o"}
_PSEUDOSCALARS = {"I": "I", "I_2": "e_1 e_2", "I_3": "e_1 e_2 e_3"}


def _labels(context: Context) -> list[str]:
    return basis_of(context.algebra).labels if context.algebra else []


def usual_values(names: Iterable[str], context: Context) -> dict[str, str]:
    """The values of those undeclared names that have one by custom, in plain or bold type."""
    labels = _labels(context)
    table = _PSEUDOSCALARS if {"1", "2", "3"} <= set(labels) else {}
    if "inf" in labels:
        table = table | _NULL_VECTORS | _UNIT_VECTORS
    found = {}
    for name in sorted(set(names) - {"I"}):
        parts = parts_of(name)
        plain = str(parts._replace(font="")) if parts.is_bold else name
        if plain in table and name not in context.kinds and name not in context.definitions:
            found[name] = table[plain]
    return found


def is_settled(value: str) -> bool:
    """Whether all authors agree on such a value, so that it may refute."""
    return value in _NULL_VECTORS.values()


def in_plain_space(names: Iterable[str], reading: Reading) -> tuple[str, ...]:
    """Hypotheses that keep the vectors out of the extra dimensions of a model of space."""
    context, labels = reading.context, _labels(reading.context)
    space = [label for label in labels if label in ("1", "2", "3")]
    is_model = "inf" in labels or "0" in labels or len(labels) == 5
    if not (is_model and space) or basis_of(context.algebra).letter != "e":
        return ()
    volume = r" \wedge ".join(f"e_{label}" for label in space)
    return tuple(
        rf"assume {shown(context, name)} \wedge {volume} = 0"
        for name in sorted(names)
        if (context.kind_of(name) or reading.kinds.get(name)) in ("vector", "unit")
        if not parts_of(name).stem.isupper()
    )
