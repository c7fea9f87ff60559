"""`verify`: proved by an exact argument, refuted by a certified residual, or undecided."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy as sp

from ..core.access import space_of, terms_of
from ..core.algebra import Algebra
from ..core.multivector import Multivector
from ..core.operands import to_sympy
from ..core.own_symbols import listed
from ..core.reading import Reader
from ..core.symbols import BladeSymbol
from ..notation.display import Displayable, aligned
from ..notation.parser import Node
from ..notation.style import escape
from ..notation.tokens import without_equation_number
from ..roots.results import Roots
from ..scalars import floats
from ..scalars.decide import differing_point, find_witness, is_zero, magnitude, witness
from ..scalars.namesakes import describe, identifications, point_out, symbols_in
from ..support.errors import InputError, ParseError
from ..support.limits import deep_recursion
from ..support.storage import stored
from .commands import NO_VALUE, reader

PROVED, REFUTED, UNDECIDED = "proved", "refuted", "undecided"


@stored("status", "residual", "reason", "blades", "counterexample", "evidence", "wrong", "missing")
class Verdict(Displayable):
    """The result of `verify`. It is true only if `status` is "proved".

    - `residual`: left side minus right side, for the first equation that is not proved.
    - `blades`: the blades whose coefficients certainly differ.
    - `counterexample`: values of the symbols at which they do.
    - `evidence`: if undecided, the largest size of the residual at the points that were tried.
    - `wrong`, `missing`: for a list of roots, the entries that are none, and the roots left out.
    - `reason`: the rest, in words.
    """

    def __init__(self, status: str, residual: Multivector | None = None, reason: str = "") -> None:
        self.status, self.residual, self.reason = status, residual, reason
        self.blades: list[Multivector] = []
        self.counterexample: dict[Any, sp.Expr] = {}
        self.evidence: float | None = None
        self.wrong: list[Multivector] = []
        self.missing: list[Any] = []

    def __bool__(self) -> bool:
        return self.status == PROVED

    def _details(self, show: Any, scalar: str) -> list[tuple[str, list[str]]]:
        point = [f"{show(s)} = {show(v)}" for s, v in self.counterexample.items()]
        residual = [show(self.residual)] if self.residual and not (self or self.wrong) else []
        details = [
            ("differs on", [show(b) if b != 1 else scalar for b in self.blades]),
            ("left - right =", residual),
            ("for example at", point),
            *(("not a root:", [show(x)]) for x in self.wrong),
            *(("missing:", [show(x)]) for x in self.missing),
        ]
        return [(words, items) for words, items in details if items]

    def _heading(self) -> str:
        return self.status + f": {self.reason}" * bool(self.reason)

    def _as_text(self, printer: Any) -> str:
        lines = [
            f"  {words} {', '.join(items)}"
            for words, items in self._details(printer._print, "the scalar part")
        ]
        return "\n".join([self._heading(), *lines])

    def _as_latex(self, printer: Any) -> str:
        heading = rf"\textbf{{{self.status}}}" + rf"\text{{: {escape(self.reason)}}}" * bool(
            self.reason
        )
        rows = [
            (r"& \text{left} - \text{right} = " if "=" in words else rf"& \text{{{words} }} ")
            + r",\ ".join(items)
            for words, items in self._details(printer._print, r"\text{the scalar part}")
        ]
        return aligned([f"& {heading}", *rows]) if rows else heading


def _compare(left: Multivector, right: Multivector) -> Verdict:
    """No refutation rests on the difference between two symbols of one name."""
    groups = point_out(symbols_in([left, right]))
    if not groups:
        return _compare_coefficients(left, right)
    verdict = _compare_coefficients(left, right)
    if verdict:
        return verdict
    merged = [
        _compare_coefficients(left.xreplace(rule), right.xreplace(rule))
        for rule in identifications(groups)
    ]
    if all(each.status == REFUTED for each in merged):
        return merged[0]
    holds = "; the claim holds if they are one" if all(merged) else ""
    return Verdict(UNDECIDED, verdict.residual, describe(groups) + holds)


def _compare_coefficients(left: Multivector, right: Multivector) -> Verdict:
    algebra, residual = left.algebra, left - right
    rounded = space_of(algebra).precision_of(terms_of(left), terms_of(right)) is not None
    verdict, open_, differing = Verdict(REFUTED, residual), [], {}
    for key in {**left.components, **right.components}:
        c = residual.components.get(key, sp.S.Zero)
        if rounded:
            point = differing_point(
                *(side.components.get(key, sp.S.Zero) for side in (left, right))
            )
            point = point if key in left.components and key in right.components else _large(c, left)
        elif is_zero(c):
            continue
        else:
            point = find_witness(c) if c.free_symbols else {} if is_zero(c) is False else None
        if point is None:
            open_.append(c)
        else:
            differing[key] = point
    if differing:
        keys = list(algebra(dict.fromkeys(differing, 1)).components)
        verdict.blades = [algebra({key: 1}) for key in keys]
        verdict.counterexample = _as_values(differing[keys[0]])
        return verdict
    if not open_ and not rounded:
        return Verdict(PROVED, algebra(0))
    sizes = [magnitude(floats.exact(c)) for c in open_]
    verdict.status = UNDECIDED
    verdict.evidence = None if None in sizes else max(filter(None, sizes), default=0.0)
    cause = "floats prove nothing" if rounded else "no exact argument was found"
    seen = f"the residual is at most {verdict.evidence:.1e}" if verdict.evidence is not None else ""
    seen += " at the points tried" * bool(seen and residual.free_symbols)
    verdict.reason = f"{cause}; {seen or 'the residual could not be evaluated'}"
    return verdict


def _large(c: sp.Expr, scale: Multivector) -> dict[Any, sp.Expr] | None:
    """A point where a float term that only one side has is more than rounding could leave."""
    bits = floats.precision([c, *scale.components.values()]) or 53
    size = max([1.0, *(magnitude(x) or 0 for x in scale.components.values())])
    return witness(c) if (magnitude(c) or 0) > size * 2.0 ** (-bits / 2) else None


def _as_values(point: dict[Any, sp.Expr]) -> dict[Any, sp.Expr]:
    """The point, with undefined functions written out."""
    x = sp.Symbol("x")
    return {
        s: v if isinstance(s, sp.Expr) else sp.Lambda(x, sp.exp(v * x)) for s, v in point.items()
    }


def _compare_roots(roots: Roots, claimed: Iterable[Any]) -> Verdict:
    b, listed = (
        roots.element,
        list(
            dict.fromkeys(
                roots.element.algebra(x, symbols=sp.Tuple(roots.element)) for x in claimed
            )
        ),
    )
    checks = [_compare(x * x, b) for x in listed]
    verdict = Verdict(REFUTED)
    verdict.wrong = [x for x, check in zip(listed, checks) if check.status == REFUTED]
    verdict.residual = next((check.residual for check in checks if not check), b.algebra(0))
    doubts = [check.reason for check in checks if check.status == UNDECIDED]
    if len(roots.cases) > 1:
        doubts.append("the roots depend on the values of the symbols")
    else:
        for root in roots.isolated:
            found = {_compare(root, x).status for x in listed if x not in verdict.wrong}
            verdict.missing += [root] if found <= {REFUTED} else []
            doubts += ["a root could not be matched"] * (PROVED not in found)
        verdict.missing += roots.families
    doubts += ["the listed roots are right, but there may be others"] * (not roots.complete)
    if not (verdict.wrong or verdict.missing):
        verdict.status, verdict.reason = (UNDECIDED, doubts[0]) if doubts else (PROVED, "")
    verdict.residual = None if verdict.missing and not verdict.wrong else verdict.residual
    return verdict


def _worst(verdicts: Sequence[Verdict]) -> Verdict:
    return min(verdicts, key=lambda verdict: (REFUTED, UNDECIDED, PROVED).index(verdict.status))


_FILLER = (
    r"(?:\s|[&$]|\{\}|\\[,;:! \[\]()]|\\(?:begin|end|tag|label)\*?\{[^{}]*\}|\\q?quad|\\nonumber)*"
)


def continues(previous: str, piece: str) -> bool:
    """Whether a piece of text goes on with the statement before it."""
    start = re.sub("^" + _FILLER, "", piece)
    if start.startswith(("=", "+", "≡", r"\equiv", r"\cdot", r"\times")):
        return True
    if re.search(r"[-−+=*/(]$", previous.rstrip().removesuffix(r"\\").rstrip()):
        return True
    return "=" not in piece and start.startswith(("-", "−", "±", "∓", r"\pm", r"\mp"))


def is_blank(piece: str) -> bool:
    """Whether there is nothing but spacing and LaTeX scaffolding."""
    return re.fullmatch(_FILLER, piece.replace("\\\\", " ")) is not None


def _statements(text: str) -> list[str]:
    r"""Split where `\\`, a wide space or a new line stands between two equations."""
    found: list[str] = []
    for piece in re.split(
        r"\\\\(?:\[[\d.]+[a-z]{2}\])?|\\q?quad|\n|(?<!\\);", without_equation_number(text)
    ):
        if found and ("=" not in piece or "=" not in found[-1] or continues(found[-1], piece)):
            found[-1] += " " + piece
        else:
            found.append(piece)
    return found


def _claimed(source: Reader, side: Node) -> list[sp.Expr]:
    if side.kind == "name" and side.text == "none":
        return []
    values = []
    for item in side.args if side.kind == "list" else (side,):
        for source.sign in (1, -1):
            values.append(source.operand(item))
    return values


def _verify_statement(
    text: str, algebra: Algebra, names: Mapping[str, Any] | None, symbols: list[Any]
) -> Verdict:
    source = reader(algebra, text, names)
    source.use_symbols(symbols)
    sides = source.parser.chain()
    if len(sides) < 2:
        raise ParseError("a claim needs an '='", text, len(text))
    asks = [side.kind == "call" and side.text in ("roots", "square_roots") for side in sides]
    if any(asks):
        roots = source.value(sides.pop(asks.index(True)))
        return _worst([_compare_roots(roots, _claimed(source, side)) for side in sides])
    verdicts = []
    signs = (1, -1) if any(side.contains("±", "∓") for side in sides) else (1,)
    for source.sign in signs:
        values = [algebra(source.operand(side)) for side in sides]
        for k, pair in enumerate(zip(values, values[1:]), 1):
            verdict = _compare(*pair)
            place = [f"at equals sign {k}"] * (len(sides) > 2)
            place += [f"with the {'upper' if source.sign > 0 else 'lower'} signs"] * (
                len(signs) > 1
            )
            if not verdict:
                verdict.reason = ", ".join(filter(None, [*place, verdict.reason]))
            verdicts.append(verdict)
    return _worst(verdicts)


@deep_recursion()
def verify(
    claim: Any,
    other: Any = None,
    algebra: Algebra | None = None,
    *,
    names: Mapping[str, Any] | None = None,
    symbols: Any = None,
) -> Verdict:
    r"""Check `verify(text, algebra)`, `verify(lhs, rhs)`, or `verify(square_roots(B), [X, ...])`.

    Text may be a chain of equations, and may have ± and ∓, whose upper signs go together. `names`
    gives values to names in it. Symbols are real, and a claim is about all values at which both
    sides are defined. Text uses your own `symbols`, and those of a side that is not text.

    >>> from cliffsym import Algebra, verify
    >>> verify(r"(2 + e_1)^{-1} = \frac{2 - e_1}{3}", Algebra(3))
    proved
    >>> verify("(x + e1)^2 = x^2 + 1", Algebra(3))
    refuted
      differs on e1
      left - right = 2*x*e1
      for example at x = 2
    """
    if isinstance(other, Algebra):
        other, algebra = None, other
    if isinstance(claim, Roots):
        if not isinstance(other, (list, tuple, set, frozenset)):
            raise InputError("the claimed roots must be a list")
        return _compare_roots(claim, other)
    if isinstance(claim, sp.Eq) and other is None:
        claim, other = claim.args
    if other is None and not isinstance(claim, str):
        raise InputError("verify needs an equation as text, an Eq, or two sides")
    sides = [x if isinstance(x, str) else to_sympy(x) for x in (claim, other) if x is not None]
    known = [x for x in (*sides, *(names or {}).values()) if isinstance(x, sp.Basic)]
    found = [a.algebra for x in known for a in x.atoms(Multivector, BladeSymbol)]
    algebra = algebra or (found[0] if found else Algebra(0))
    # In a tuple, a side that is a symbol named e or I does not hide the constant.
    own = [*listed(symbols), sp.Tuple(*(x for x in sides if not isinstance(x, str)))]
    try:
        if other is None:
            return _worst(
                [_verify_statement(text, algebra, names, own) for text in _statements(claim)]
            )
        return _compare(*(algebra(side, names=names, symbols=own) for side in sides))
    except NO_VALUE as error:
        return Verdict(UNDECIDED, None, f"a side has no value that can be compared: {error}")
