"""Which elements are known to be functions of another: a bounded memory, keyed by value.

An entry says that some coefficients are those of f(B). That is a fact about the value, so it holds
however the value is met again. B has no scalar part and no common factor, so that A, -A, t·A and
1 + A share one B.
"""

from __future__ import annotations

import math
from collections import OrderedDict
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

import sympy as sp

from ..kernel.products import Terms
from ..scalars.ring import INEXACT
from . import arithmetic as ar
from .functions import VARIABLE, all_real
from .space import Space

#: How many elements are remembered. The one that was used longest ago goes first.
CAPACITY = 128
#: A closed form with more nodes than this is too long to multiply out.
LONG = 200


class Origin(NamedTuple):
    """The element `function`(`base`), with the function as an expression in `VARIABLE`."""

    base: Terms
    function: sp.Expr
    is_long: bool = False


_known: OrderedDict[tuple[Space, frozenset[tuple[int, sp.Expr]]], Origin] = OrderedDict()


def forget() -> None:
    """Empty the memory."""
    _known.clear()


def _is_plain(a: Terms) -> bool:
    return all(c.is_Rational or c.is_Symbol for c in a.values())


def _is_long(a: Terms) -> bool:
    nodes = [*islice((node for c in a.values() for node in sp.preorder_traversal(c)), LONG + 1)]
    return len(nodes) > LONG or any(isinstance(node, sp.RootSum) for node in nodes)


def remember(space: Space, a: Terms, base: Terms, function: sp.Expr) -> Terms:
    """Note that a is function(base), and return a."""
    if a.keys() - {0} and not _is_plain(a):
        _known[space, frozenset(a.items())] = Origin(base, function, _is_long(a))
        if len(_known) > CAPACITY:
            with suppress(KeyError):  # another thread may have emptied it
                _known.popitem(last=False)
    return a


def recall(space: Space, a: Terms) -> Origin | None:
    """What the element is remembered to be."""
    if not _known or _is_plain(a):
        return None
    key = space, frozenset(a.items())
    found = _known.pop(key, None)
    if found:
        _known[key] = found
    return found


def is_exact_and_real(space: Space, a: Terms, f: sp.Expr = VARIABLE) -> bool:
    """Floats round, and i is not the pseudoscalar that stands for it in a real function's value."""
    inexact = space.precision or any(c.has(sp.Float, *INEXACT) for c in (f, *a.values()))
    return not inexact and all_real(space, a, f)


def as_linear(space: Space, a: Terms) -> Origin | None:
    """The element as s + t·B. A scalar has the empty B."""
    if not is_exact_and_real(space, a):
        return None
    shift, rest = ar.scalar_part(a), ar.without(a, 0)
    t, b = ar.content(rest)
    if not b:
        return Origin({}, shift)
    numbers = [term.as_coeff_Mul()[0] for c in b.values() for term in sp.Add.make_args(c)]
    unit = sp.Rational(math.gcd(*[x.p for x in numbers]), math.lcm(*[x.q for x in numbers]))
    if b[min(b)].could_extract_minus_sign():
        unit = -unit
    return Origin(ar.scale(b, 1 / unit), shift + t * unit * VARIABLE)


def _may_be_linear(a: Terms, known: Origin) -> bool:
    """A reversed rotor is linear in its bivector too, but cancels only when multiplied out."""
    if a.keys() - {0} != known.base.keys():
        return False
    given = sp.Tuple(known.function, *known.base.values()).atoms(sp.Function)
    return all(c.atoms(sp.Function) <= given for c in a.values())


def over_one_base(space: Space, a: Terms, b: Terms) -> tuple[Origin, Origin] | None:
    """Both as functions of one element, if at least one of them is remembered."""
    first, second = recall(space, a), recall(space, b)
    known = first or second
    if known is None:
        return None

    def over_the_base(x: Terms, origin: Origin | None) -> Origin | None:
        if origin is None and (x.keys() <= {0} or _may_be_linear(x, known)):
            origin = as_linear(space, x)
        if origin is None or origin.base not in ({}, known.base):
            return None
        return origin._replace(base=known.base)

    first, second = over_the_base(a, first), over_the_base(b, second)
    return (first, second) if first and second else None
