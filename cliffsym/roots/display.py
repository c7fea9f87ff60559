"""How roots are printed: opposite ones once with ±, and long parts under short names."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import sympy as sp

from ..core.access import terms_of, writer_for
from ..core.multivector import Multivector
from ..notation.display import MAX_SHOWN_TERMS, aligned
from ..notation.style import Latex
from ..scalars.abbreviations import fresh
from ..scalars.decide import sign

if TYPE_CHECKING:
    from .results import Case, Roots

Definitions = list[tuple[sp.Symbol, sp.Expr]]
#: Numeric roots with more operations than this get names for their repeated nested radicals.
LONG = 90
_INCOMPLETE = "These are polynomials in the element over the centre. There may be other roots."


def _nested(expr: sp.Basic) -> bool:
    radical = expr.is_Pow and expr.exp.is_Rational and not expr.exp.is_Integer
    return bool(expr.is_number and ((radical and expr.base.is_Add) or isinstance(expr, sp.CRootOf)))


def _named_radicals(roots: list[Multivector], taken: set[str]) -> tuple[list[Any], Definitions]:
    if all(sp.count_ops(list(root.components.values())) <= LONG for root in roots):
        return roots, []
    names: dict[sp.Expr, sp.Symbol] = {}
    definitions: Definitions = []

    def visit(expr: sp.Expr) -> sp.Expr:
        if not _nested(expr):
            return (
                expr.func(*map(visit, expr.args))
                if expr.is_Add or expr.is_Mul or expr.is_Pow
                else expr
            )
        base, k = expr.as_base_exp()
        radical = sp.Pow(base, sp.Rational(1, k.q))
        if radical not in names:
            value = sp.Pow(visit(base), sp.Rational(1, k.q)) if k.q > 1 else radical
            names[radical] = fresh(f"c_{len(names) + 1}", taken)
            definitions.append((names[radical], value))
        return names[radical] ** k.p

    return [root.map(visit) for root in roots], definitions


def _leads_with_minus(root: Multivector) -> bool:
    first = next(iter(root.components.values()))
    return (
        sign(first) == -1 if first.is_number and sign(first) else first.could_extract_minus_sign()
    )


def _paired(roots: list[Multivector]) -> list[tuple[bool, Multivector]]:
    """Each root with whether its opposite is a root too; that one is then left out."""
    rest, found = list(roots), []
    while rest:
        root = rest.pop(0)
        paired = -root in rest
        if paired:
            rest.remove(-root)
        found.append((paired, -root if paired and _leads_with_minus(root) else root))
    return found


def _lines(case: Case, printer: Any, alone: bool) -> tuple[list[str], Definitions]:
    """The roots of a case, one to a line, and the names that they use."""
    pairs, families = _paired(case._isolated(False)), case._families(False)
    roots = [root for _, root in pairs]
    definitions: Definitions = []
    used = {s for x in [*roots, *(f.expr for f in families)] for s in x.free_symbols}
    if alone:
        roots, definitions = _named_radicals(roots, set(map(str, used)))
    writer = writer_for(case._unknown.algebra, printer)
    lines = [writer.element(terms_of(root), paired) for (paired, _), root in zip(pairs, roots)]
    used |= case._names.shown(case.condition).free_symbols
    for symbol, value in reversed(case._names.definitions):
        used |= value.free_symbols if symbol in used else set()
    definitions += [(symbol, value) for symbol, value in case._names.definitions if symbol in used]
    return lines + [printer._print(family) for family in families], definitions


def _condition(case: Case, printer: Any) -> str:
    return _in_words(case._names.shown(case.condition), printer)


def _in_words(condition: sp.Basic, printer: Any, nested: bool = False) -> str:
    """With "and" and "or": their signs are those of two products here."""
    latex = isinstance(printer, Latex)
    if isinstance(condition, (sp.And, sp.Or)):
        word = " and " if isinstance(condition, sp.And) else " or "
        parts = [_in_words(part, printer, True) for part in sp.ordered(condition.args)]
        text = (rf"\text{{{word}}}" if latex else word).join(parts)
        return f"({text})" if nested else text
    if condition.is_Relational and not latex:
        relation = "=" if condition.rel_op == "==" else condition.rel_op
        return f"{printer._print(condition.lhs)} {relation} {printer._print(condition.rhs)}"
    return str(printer._print(condition))


def _gathered(cases: list[Case], printer: Any) -> tuple[list[list[str]], Definitions]:
    found = [_lines(case, printer, len(cases) == 1) for case in cases]
    order = {symbol: i for i, (symbol, _) in enumerate(cases[0]._names.definitions)}
    definitions = {symbol: value for _, pairs in found for symbol, value in pairs}
    return [lines for lines, _ in found], sorted(
        definitions.items(), key=lambda d: order.get(d[0], -1)
    )


def _where_text(definitions: Definitions, printer: Any) -> list[str]:
    lines = [
        f"  {printer._print(symbol)} = {printer._print(value)}" for symbol, value in definitions
    ]
    return ["where", *lines] if lines else []


def _where_latex(definitions: Definitions, printer: Any) -> list[str]:
    return [
        (r"& \text{where } " if i == 0 else r"& \phantom{\text{where }} ")
        + f"{printer._print(symbol)} = {printer._print(value)}"
        for i, (symbol, value) in enumerate(definitions)
    ]


def cases_text(cases: list[Case], printer: Any) -> str:
    """Each condition, with its roots below it."""
    blocks, definitions = _gathered(cases, printer)
    lines = []
    for case, block in zip(cases, blocks):
        lines.append(f"if {_condition(case, printer)}:" + f"  [{case.label}]" * bool(block))
        lines += [f"  {line}" for line in block or ["no root"]]
    return "\n".join(lines + _where_text(definitions, printer))


def cases_latex(cases: list[Case], printer: Any) -> str:
    """A `cases` block. Where a row would be too wide, the condition stands above its roots."""
    blocks, definitions = _gathered(cases, printer)
    conditions = [rf"\text{{if }} {_condition(case, printer)}" for case in cases]
    blocks = [block or [r"\text{no root}"] for block in blocks]
    rows = []
    narrow = max(map(len, conditions)) + max(len(line) for block in blocks for line in block) < 330
    for condition, block in zip(conditions, blocks):
        if narrow:
            lines = [*(f"{line}," for line in block[:-1]), f"{block[-1]} & {condition}"]
        else:
            lines = [rf"{condition}\colon", *(rf"\qquad {line}" for line in block)]
        rows.append(" \\\\\n".join(lines))
    block_ = aligned([" \\\\[2ex]\n".join(rows)], "cases")
    return aligned([f"& {block_}", *_where_latex(definitions, printer)]) if definitions else block_


def _count(number: int, one: str, many: str) -> str:
    return f"{number} {one if number == 1 else many}"


def summary(roots: Roots) -> str | None:
    """A line in place of roots that would fill many pages."""
    if len(roots.cases) > 1:
        return None
    values = [c for root in roots.isolated for c in root.components.values()]
    parts = (
        part for c in values for term in sp.Add.make_args(c) for part in sp.Mul.make_args(term)
    )
    if sum(len(sp.Add.make_args(part)) for part in parts) <= MAX_SHOWN_TERMS:
        return None
    line = (
        f"{len(roots.isolated)} square roots, too long to show; see .isolated, .text() or .latex()"
    )
    return line + f"\n{_INCOMPLETE}" * (not roots.complete)


def roots_text(roots: Roots, printer: Any) -> str:
    """A heading, and the roots."""
    element = printer._print(roots.element)
    if len(roots.cases) > 1:
        return f"Square roots of {element}:\n" + cases_text(roots.cases, printer)
    (case,) = roots.cases
    given = "" if case.condition == sp.true else f", if {_condition(case, printer)}"
    lines, definitions = _lines(case, printer, True)
    if not lines:
        return f"{element} has {_none(roots)}{given}: {roots.reason}" + _caveat(roots)
    isolated, families = case._solved.isolated, case._solved.families
    heading = _count(len(isolated), "square root", "square roots")
    if families:
        heading = (
            _count(len(isolated), "isolated root", "isolated roots") + " and " if isolated else ""
        )
        heading += _count(len(families), "family", "families") + " of square roots"
    out = [f"{heading} of {element}{given}:", *(f"  {line}" for line in lines)]
    return "\n".join(out + _where_text(definitions, printer) + [_INCOMPLETE] * (not roots.complete))


def _none(roots: Roots) -> str:
    return "no square root" + " that is a polynomial in it" * (not roots.complete)


def _caveat(roots: Roots) -> str:
    return "." if roots.complete else ". There may be other roots."


def roots_latex(roots: Roots, printer: Any) -> str:
    """The roots, one to a row."""
    if len(roots.cases) > 1 or roots.cases[0].condition != sp.true:
        if roots.complete:
            return cases_latex(roots.cases, printer)
        return aligned([f"& {cases_latex(roots.cases, printer)}", rf"& \text{{{_INCOMPLETE}}}"])
    lines, definitions = _lines(roots.cases[0], printer, True)
    if not lines:
        words, value = roots._reason
        number = "" if value is None else rf"\ {{{printer._print(value)}}}"
        return rf"\text{{{_none(roots)}: {words}}}{number}\text{{{_caveat(roots)}}}"
    rows = [f"& {line}" for line in lines] + _where_latex(definitions, printer)
    return aligned(rows + [rf"& \text{{{_INCOMPLETE}}}"] * (not roots.complete))
