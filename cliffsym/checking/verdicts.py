"""`verify`: proved by an exact argument, refuted by a certified residual, or undecided."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy as sp

from ..core.algebra import Algebra
from ..core.assumptions import algebras_in, names_for, read_hypotheses
from ..core.operands import to_sympy
from ..core.own_symbols import listed
from ..core.reading import Reader
from ..notation.parser import Node
from ..notation.tokens import without_equation_number
from ..roots.results import Roots, square_roots
from ..scalars.hypotheses import NO_POINT, Hypotheses
from ..support.errors import InputError, ParseError
from ..support.limits import deep_recursion
from .commands import NO_VALUE, reader
from .comparison import NO_VALUE_HERE, compare
from .results import PROVED, REFUTED, UNDECIDED, Verdict


def _compare_roots(roots: Roots, claimed: Iterable[Any], hypotheses: Hypotheses) -> Verdict:
    if hypotheses:
        roots = square_roots(roots.element, [roots._assume, hypotheses])
    hypotheses = roots._hypotheses()
    if not hypotheses.consistent:
        return Verdict(UNDECIDED, None, NO_POINT)
    b, listed = (
        roots.element,
        list(
            dict.fromkeys(
                roots.element.algebra(x, symbols=sp.Tuple(roots.element)) for x in claimed
            )
        ),
    )
    checks = [compare(x * x, b, hypotheses) for x in listed]
    verdict = Verdict(REFUTED)
    verdict.wrong = [x for x, check in zip(listed, checks) if check.status == REFUTED]
    verdict.residual = next((check.residual for check in checks if not check), b.algebra(0))
    doubts = [check.reason for check in checks if check.status == UNDECIDED]
    if len(roots.cases) > 1:
        doubts.append("the roots depend on the values of the symbols")
    else:
        for root in roots.isolated:
            found = {compare(root, x, hypotheses).status for x in listed if x not in verdict.wrong}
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


def _can_divide(source: Reader, node: Node, hypotheses: Hypotheses) -> bool:
    """Whether each inverse in a text exists under the hypotheses, even one that cancels later."""
    value = sp.S.One
    if node.kind == "reciprocal":
        value = source.operand(node.args[0]) ** -1
    elif (node.kind == "power" and node.args[1].contains("-")) or (
        node.kind == "call" and node.text in ("inv", "inverse", "normalized")
    ):
        value = source.operand(node)
    return hypotheses.is_defined(value) and all(
        _can_divide(source, part, hypotheses) for part in node.args
    )


def _verify_statement(
    text: str,
    algebra: Algebra,
    names: Mapping[str, Any] | None,
    symbols: list[Any],
    hypotheses: Hypotheses,
) -> Verdict:
    source = reader(algebra, text, names)
    source.use_symbols(symbols)
    sides = source.parser.chain()
    if len(sides) < 2:
        raise ParseError("a claim needs an '='", text, len(text))
    asks = [side.kind == "call" and side.text in ("roots", "square_roots") for side in sides]
    if any(asks):
        roots = source.value(sides.pop(asks.index(True)))
        return _worst([_compare_roots(roots, _claimed(source, side), hypotheses) for side in sides])
    verdicts = []
    signs = (1, -1) if any(side.contains("±", "∓") for side in sides) else (1,)
    for source.sign in signs:
        values = [algebra(source.operand(side)) for side in sides]
        if hypotheses and not all(_can_divide(source, side, hypotheses) for side in sides):
            return Verdict(UNDECIDED, None, NO_VALUE_HERE)
        for k, pair in enumerate(zip(values, values[1:]), 1):
            verdict = compare(pair[0], pair[1], hypotheses)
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
    assume: Any = None,
) -> Verdict:
    r"""Check `verify(text, algebra)`, `verify(lhs, rhs)`, or `verify(square_roots(B), [X, ...])`.

    Text may be a chain of equations, and may have ± and ∓, whose upper signs go together. `names`
    gives values to names in it. Symbols are real, and a claim is about all values at which both
    sides are defined. Text uses your own `symbols`, and those of a side that is not text.
    With hypotheses in `assume`, the claim is about the real values that satisfy them.

    >>> from cliffsym import Algebra, verify
    >>> verify(r"(2 + e_1)^{-1} = \frac{2 - e_1}{3}", Algebra(3))
    proved
    >>> verify("(x + e1)^2 = x^2 + 1", Algebra(3))
    refuted
      differs on e1
      left - right = 2*x*e1
      for example at x = 2
    >>> verify("a b a = -b", Algebra.free("a b"), assume="a^2 = 1, a|b = 0")
    proved
    """
    if isinstance(other, Algebra):
        other, algebra = None, other
    if isinstance(claim, Roots):
        if not isinstance(other, (list, tuple, set, frozenset)):
            raise InputError("the claimed roots must be a list")
        element = claim.element
        nearby = [*listed(symbols), sp.Tuple(element)]
        return _compare_roots(claim, other, read_hypotheses(element.algebra, assume, names, nearby))
    if isinstance(claim, sp.Eq) and other is None:
        claim, other = claim.args
    if other is None and not isinstance(claim, str):
        raise InputError("verify needs an equation as text, an Eq, or two sides")
    sides = [x if isinstance(x, str) else to_sympy(x) for x in (claim, other) if x is not None]
    known = [x for x in (*sides, *(names or {}).values()) if isinstance(x, sp.Basic)]
    found = algebras_in([known, assume])
    algebra = algebra or (found[0] if found else Algebra(0))
    # In a tuple, a side that is a symbol named e or I does not hide the constant.
    own = [*listed(symbols), sp.Tuple(*(x for x in sides if not isinstance(x, str)))]
    if assume is not None:
        names = names_for(algebra, assume, names, own)
    hypotheses = read_hypotheses(algebra, assume, names, own)
    own.append(sp.Tuple(*hypotheses.symbols))
    try:
        if other is None:
            return _worst(
                [
                    _verify_statement(text, algebra, names, own, hypotheses)
                    for text in _statements(claim)
                ]
            )
        left, right = (algebra(side, names=names, symbols=own) for side in sides)
        return compare(left, right, hypotheses)
    except NO_VALUE as error:
        return Verdict(UNDECIDED, None, f"a side has no value that can be compared: {error}")
