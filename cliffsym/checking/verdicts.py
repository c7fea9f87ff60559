"""`verify`: proved by an exact argument, refuted by a certified residual, or undecided."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from ..core.algebra import Algebra
from ..core.assumptions import algebras_in, names_for, read_hypotheses
from ..core.operands import to_sympy
from ..core.own_symbols import listed
from ..core.reading import Reader
from ..notation.tree import Node, unparse
from ..roots.on_demand import MAX_LISTED
from ..roots.results import Roots
from ..scalars.hypotheses import NO_POINT, Hypotheses
from ..support.errors import InputError, ParseError, UndecidedError
from ..support.limits import deep_recursion
from .commands import NO_VALUE, reader
from .documents.inference import names_in
from .documents.typed import TypedClaim, typed_claims
from .judging.comparison import compare
from .judging.guessing import in_claims, is_plain
from .judging.readings import Policy, judge
from .judging.trials import Link
from .meaning.context import Context
from .meaning.evaluation import evaluate, letters
from .meaning.expansion import is_frame_letter
from .results import PROVED, REFUTED, UNDECIDED, Verdict


def _compare_roots(roots: Roots, claimed: Iterable[Any], hypotheses: Hypotheses) -> Verdict:
    if hypotheses:
        roots = roots._under(hypotheses)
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
    checks = [compare(roots._left_side(x), b, hypotheses) for x in listed]
    verdict = Verdict(REFUTED)
    verdict.wrong = [x for x, check in zip(listed, checks) if check.status == REFUTED]
    verdict.residual = next((check.residual for check in checks if not check), b.algebra(0))
    doubts = [check.reason for check in checks if check.status == UNDECIDED]
    if len(roots.cases) > 1 or roots.condition != roots._assume:
        doubts.append("the roots depend on the values of the symbols")
    else:
        for root in roots.isolated:
            found = {compare(root, x, hypotheses).status for x in listed if x not in verdict.wrong}
            verdict.missing += [root] if found <= {REFUTED} else []
            doubts += ["a root could not be matched"] * (PROVED not in found)
            if len(verdict.missing) == MAX_LISTED:
                break
        verdict.missing += roots.families[:MAX_LISTED]
        if len(verdict.missing) >= MAX_LISTED:
            verdict.reason = "more may be missing than are named here"
    doubts += ["the listed roots are right, but there may be others"] * (not roots.complete)
    if not (verdict.wrong or verdict.missing):
        verdict.status, verdict.reason = (UNDECIDED, doubts[0]) if doubts else (PROVED, "")
    verdict.residual = None if verdict.missing and not verdict.wrong else verdict.residual
    return verdict


def _worst(verdicts: Sequence[Verdict]) -> Verdict:
    return min(verdicts, key=lambda verdict: (REFUTED, UNDECIDED, PROVED).index(verdict.status))


def _claimed(source: Reader, side: Node) -> list[sp.Expr]:
    if side.kind == "name" and side.text == "none":
        return []
    values = []
    for item in side.args if side.kind == "list" else (side,):
        for source.sign in (1, -1):
            values.append(source.operand(item))
    return values


def _asks_for_roots(side: Node) -> bool:
    return side.kind == "call" and side.text in ("roots", "square_roots")


def _verify_roots(text: str, context: Context) -> Verdict:
    algebra = context.algebra or Algebra(0)
    names = {}
    for name in {name for side in context.parse(text) for name in names_in(side)}:
        if name in context.values:
            names[name] = context.values[name]
        elif name in context.definitions or context.kind_of(name) not in (None, "scalar"):
            found = evaluate([Node("name", 0, name)] * 2, context)
            if found.notes.doubts or found.hypotheses:
                raise UndecidedError(f"roots needs a plain value for {name}")
            names[name] = found.values[0]
    hypotheses = read_hypotheses(algebra, [*context.given, *context.assumptions], names)
    source = reader(algebra, text, names)
    source.use_symbols(context.symbols)
    sides = source.parser.chain()
    reading = " = ".join(map(unparse, sides))
    roots = source.value(sides.pop([_asks_for_roots(side) for side in sides].index(True)))
    verdict = _worst([_compare_roots(roots, _claimed(source, side), hypotheses) for side in sides])
    verdict.reading = reading
    return verdict


def _links(claim: TypedClaim, context: Context) -> list[Link]:
    count = len(context.parse(claim.text))
    if count < 2:
        raise ParseError("a claim needs an '='", claim.text, len(claim.text))
    return [Link(claim.text, k, claim.conditions) for k in range(count - 1)]


def _verify_statement(claim: TypedClaim, context: Context) -> Verdict:
    if claim.skipped:
        return Verdict(UNDECIDED, None, claim.skipped)
    text, links = claim.text, _links(claim, context)
    if context.algebra is None and not (context.is_any or context.kinds):
        roles = letters(context.parse(links[0].text), context)
        if all(role != "element" or is_frame_letter(name) for name, role in roles.items()):
            context = replace(context, algebra=Algebra(0))
    if "roots" in text and any(map(_asks_for_roots, context.parse(links[0].text))):
        return _verify_roots(text, context)
    verdicts = []
    for link in links:
        found = judge(link, context, Policy(in_claims, is_plain))
        if found.trial.error and not isinstance(found.trial.error, NO_VALUE):
            raise found.trial.error
        if claim.doubt and found.verdict.status == REFUTED:
            found = found.weakened(f"it fails as it was read, but {claim.doubt}")
        verdict = found.verdict
        verdict._suggestions = found.suggestions
        if links[1:] and not verdict and not found.trial.error:
            verdict.reason = ", ".join(
                filter(None, [f"at equals sign {link.first + 1}", verdict.reason])
            )
        verdicts.append(verdict)
    return _together(verdicts)


def _together(verdicts: Sequence[Verdict]) -> Verdict:
    """The worst verdict. A proof names every guess and reading that it rests on."""
    worst = _worst(verdicts)
    if worst:
        worst.reason = "; ".join(dict.fromkeys(v.reason for v in verdicts if v.reason))
        worst.reading = "; ".join(verdict.reading for verdict in verdicts)
    return worst


def verify_in(context: Context, claim: str) -> Verdict:
    """The verdict on a text of one or more chains, under the declarations of a context."""
    try:
        return _together(
            [_verify_statement(t, context) for t in typed_claims(claim, context.is_declared)]
        )
    except NO_VALUE as error:
        return Verdict(UNDECIDED, None, f"a side has no value that can be compared: {error}")


@deep_recursion()
def verify(
    claim: Any,
    other: Any = None,
    algebra: Algebra | None = None,
    *,
    names: Mapping[str, Any] | None = None,
    symbols: Any = None,
    assume: Any = None,
    declare: str | None = None,
) -> Verdict:
    r"""Check `verify(text, algebra)`, `verify(lhs, rhs)`, or `verify(square_roots(B), [X, ...])`.

    Text may be a chain of equations, and may have ± and ∓, whose upper signs go together. `names`
    gives values to names in it. Symbols are real, and a claim is about all values at which both
    sides are defined. Text uses your own `symbols`, and those of a side that is not text.
    With hypotheses in `assume`, the claim is about the real values that satisfy them.
    `declare` has declarations for the text, such as "vectors a b; unit n".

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
    >>> verify("a b + b a = 2 a·b", declare="algebra any; vectors a b")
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
    context = Context(algebra or (found[0] if found else None))
    # In a tuple, a side that is a symbol named e or I does not hide the constant.
    own = [*listed(symbols), sp.Tuple(*(x for x in sides if not isinstance(x, str)))]
    context.values = {str(name): to_sympy(value) for name, value in (names or {}).items()}
    context.symbols = own
    if declare is not None:
        if not isinstance(declare, str):
            raise InputError('`declare` takes text, such as "vectors a b; unit n"')
        context.declare(declare)
        if context.skip:
            return Verdict(UNDECIDED, None, "it is not checked, because of `skip`")
        if isinstance(assume, str) and all(isinstance(side, str) for side in sides):
            context.declare("assume " + assume.replace("\n", ", "))
            assume = None
    algebra = context.algebra or Algebra(0)
    if assume is not None:
        names = names_for(algebra, assume, names, own)
        context.values |= {name: to_sympy(value) for name, value in names.items()}
    hypotheses = read_hypotheses(algebra, assume, names, own)
    own.append(sp.Tuple(*hypotheses.symbols))
    own.append(sp.Tuple(*(x for x in context.values.values() if isinstance(x, sp.Basic))))
    context.given = tuple(hypotheses.conditions)
    if any(isinstance(side, str) for side in sides):
        texts = [_as_text(side, k, algebra, context) for k, side in enumerate(sides)]
        if other is not None:
            for text in texts:
                _check_one_side(text, context)
        return verify_in(context, " = ".join(texts))
    try:
        left, right = (algebra(side, names=names, symbols=own) for side in sides)
        return compare(left, right, hypotheses)
    except NO_VALUE as error:
        return Verdict(UNDECIDED, None, f"a side has no value that can be compared: {error}")


def _as_text(side: Any, k: int, algebra: Algebra, context: Context) -> str:
    """A side that is a value goes by a name."""
    if isinstance(side, str):
        return side
    name = ("LeftSide", "RightSide")[k]
    context.values[name] = algebra(side)
    return name


def _check_one_side(text: str, context: Context) -> None:
    if more := context.parse(text)[1:]:
        reason = "expected one expression, but this follows an '='"
        raise ParseError(reason, text, more[0].position)
