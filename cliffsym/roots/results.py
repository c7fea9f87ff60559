"""`square_roots`, and the `Roots` and `Case` that it returns."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..algorithms.space import exact
from ..core.access import dimension_of, facts_of, from_terms, is_complexified, space_of, terms_of
from ..core.assumptions import Names, algebras_in, conditions_of
from ..core.multivector import Multivector
from ..core.quaternions import real_form
from ..core.tolerance import all_vanish
from ..notation.display import Displayable
from ..scalars import floats
from ..scalars.abbreviations import Abbreviations, fresh
from ..scalars.conditions import truth
from ..scalars.decide import is_complex
from ..scalars.hypotheses import Hypotheses, hypotheses_from
from ..support.errors import InputError, UndecidedError, UnsupportedError
from ..support.storage import Fields, stored
from . import display, low_dimensions, polynomial
from .families import Family, decided


@stored()
class Case(Displayable):
    """The roots under one `condition` on the symbols. `label` is the paper's name for the case."""

    def __init__(
        self,
        solved: low_dimensions.Solved,
        unknown: Multivector,
        names: Abbreviations,
        precision: int | None,
    ) -> None:
        self.condition: Boolean = solved.condition
        self.label = solved.label
        self._solved, self._unknown = solved, unknown
        self._names, self._precision = names, precision

    def _to_stored(self) -> Fields:
        """Roots are stored exact and abbreviated; those of a complex quaternion in Cl(3,0)."""
        algebra = real_form(self._unknown).algebra
        definitions, short_conditions = self._names.tables()
        return {
            "condition": self.condition,
            "label": self.label,
            "unknown": self._unknown,
            "isolated": [from_terms(algebra, terms) for terms in self._solved.isolated],
            "families": [
                found._asdict() | {"point": from_terms(algebra, found.point)}
                for found in self._solved.families
            ],
            "definitions": definitions,
            "short_conditions": short_conditions,
            "precision": self._precision,
        }

    @classmethod
    def _from_stored(
        cls,
        *,
        condition: Boolean,
        label: str,
        unknown: Multivector,
        isolated: list[Multivector],
        families: list[Fields],
        definitions: display.Definitions,
        short_conditions: dict[Boolean, Boolean],
        precision: int | None,
    ) -> Case:
        continua = [
            low_dimensions.Continuum(**found)._replace(point=terms_of(found["point"]))
            for found in families
        ]
        solved = low_dimensions.Solved(condition, label, list(map(terms_of, isolated)), continua)
        names = Abbreviations.from_tables(definitions, short_conditions)
        return cls(solved, unknown, names, precision)

    def _element(self, terms: Any, expand: bool) -> Multivector:
        terms = {key: self._names.expand(c) for key, c in terms.items()} if expand else terms
        algebra: Any = self._unknown.algebra
        if is_complexified(algebra):
            return algebra.from_clifford(from_terms(algebra.clifford, terms))
        return from_terms(algebra, terms)

    def _isolated(self, expand: bool) -> list[Multivector]:
        roots = [self._element(terms, expand) for terms in self._solved.isolated]
        if self._precision is None:
            return roots
        return [root.map(lambda c: floats.rounded(c, self._precision)) for root in roots]

    def _families(self, expand: bool) -> list[Family]:
        return [
            Family(
                self._element(found.point, expand),
                found.lengths,
                found.angles,
                self._unknown,
                [(left, self._names.expand(right)) for left, right in found.equations],
                found.positive,
                self.condition,
                found.label,
                self._precision,
            )
            for found in self._solved.families
        ]

    @cached_property
    def isolated(self) -> list[Multivector]:
        """The roots that belong to no family, each once."""
        return self._isolated(True)

    @cached_property
    def families(self) -> list[Family]:
        """The continuous families, one for each connected set."""
        return self._families(True)

    def _holds(self, candidate: Any) -> bool | None:
        x = self._unknown.algebra(candidate)
        if x in self.isolated:
            return True
        precision = self._precision or floats.precision(x.components.values())
        differences = (x.map(floats.exact) - root.map(floats.exact) for root in self.isolated)
        verdicts = [all_vanish([*d.components.values()], precision, x) for d in differences]
        return sp.core.logic.fuzzy_or(verdicts + [f._holds(x) for f in self.families])

    def __contains__(self, candidate: Any) -> bool:
        return decided(self._holds(candidate))

    def _as_text(self, printer: Any) -> str:
        return display.cases_text([self], printer)

    def _as_latex(self, printer: Any) -> str:
        return display.cases_latex([self], printer)


@stored()
class Roots(Displayable):
    """The real square roots of `element`.

    - `isolated` and `families`: the roots, if there is only one case.
    - `cases`: cases that exclude one another and cover all real values of the symbols.
    - `complete`: whether it is proved that there are no other roots.
    - `reason`: why there are none, if so.
    - `X in roots` decides membership from these descriptions.
    """

    def __init__(
        self,
        element: Multivector,
        cases: list[Case],
        complete: bool,
        reason: low_dimensions.Reason,
        assume: Boolean,
    ) -> None:
        self.element, self.cases, self.complete = element, cases, complete
        self._reason, self._assume = reason, assume
        self.reason = reason.words + f" {reason.value}" * (reason.value is not None)

    def _to_stored(self) -> Fields:
        return {
            "element": self.element,
            "cases": self.cases,
            "complete": self.complete,
            "reason": self._reason.words,
            "reason_value": self._reason.value,
            "assume": self._assume,
        }

    @classmethod
    def _from_stored(
        cls,
        *,
        element: Multivector,
        cases: list[Case],
        complete: bool,
        reason: str,
        reason_value: sp.Expr | None,
        assume: Boolean,
    ) -> Roots:
        return cls(element, cases, complete, low_dimensions.Reason(reason, reason_value), assume)

    def _hypotheses(self) -> Hypotheses:
        return _hypotheses(self.element, self._assume)

    def _only_case(self) -> Case:
        if len(self.cases) > 1:
            raise UndecidedError(
                f"the roots depend on the symbols: see the {len(self.cases)} cases in `.cases`, "
                "use `.subs(values)`, or pass a condition as `assume`"
            )
        return self.cases[0]

    @property
    def isolated(self) -> list[Multivector]:
        """The roots that belong to no family, each once."""
        return self._only_case().isolated

    @property
    def families(self) -> list[Family]:
        """The continuous families, one for each connected set."""
        return self._only_case().families

    def __contains__(self, candidate: Any) -> bool:
        found = candidate in self._only_case()
        if not found and not self.complete:
            x = self.element.algebra(candidate)
            if (x * x).equals(self.element) is not False:
                raise UndecidedError("this is not a listed root, but the list may be incomplete")
        return found

    def __bool__(self) -> bool:
        found = bool(self.isolated or self.families)
        if not found and not self.complete:
            raise UndecidedError("no root was found, but it is not proved that there is none")
        return found

    def __iter__(self) -> Iterator[Multivector]:
        if self.families:
            raise InputError("there are infinitely many roots: use `.isolated` and `.families`")
        return iter(self.isolated)

    def subs(self, *values: Any) -> Roots:
        """The roots at these values of the symbols. It takes what SymPy's `subs` takes."""
        assume = self._assume.subs(*values)
        if truth(assume) is False:
            raise InputError(f"these values break the condition {self._assume}")
        return square_roots(self.element.subs(*values), sp.true if truth(assume) else assume)

    def _conjugate_product(self) -> Multivector:
        b = real_form(self.element)
        if dimension_of(b.algebra) > 3:
            raise UnsupportedError("b_S and b_I are defined for n ≤ 3")
        return b * b.clifford_conjugate()

    @property
    def b_S(self) -> sp.Expr:
        """⟨B B̄⟩₀, with the Clifford conjugate B̄."""
        return self._conjugate_product().scalar

    @property
    def b_I(self) -> sp.Expr:
        """⟨B B̄ I⟩₀."""
        return self._conjugate_product().undual().scalar

    @property
    def D(self) -> sp.Expr:
        """The determinant of B."""
        return real_form(self.element).det()

    def _summary(self) -> str | None:
        return display.summary(self)

    def _as_text(self, printer: Any) -> str:
        return display.roots_text(self, printer)

    def _as_latex(self, printer: Any) -> str:
        return display.roots_latex(self, printer)


def square_roots(element: Multivector, assume: Any = True, *, names: Names = None) -> Roots:
    """The real square roots of a multivector or quaternion.

    In a non-degenerate algebra with n ≤ 3 these are all of them, with cases if there are symbols;
    hypotheses in `assume`, whose text may use `names`, remove cases. Elsewhere they
    are the roots that are polynomials in the element over the centre.

    >>> from cliffsym import Algebra, square_roots
    >>> square_roots(Algebra(2)("5 + 4e1"))
    4 square roots of 5 + 4*e1:
      ±(2 + e1)
      ±(1 + 2*e1)
    """
    if not isinstance(element, Multivector):
        raise UnsupportedError("square_roots needs a multivector: make one with `alg(...)`")
    assume = _condition(element, assume, names)
    hypotheses = _hypotheses(element, assume)
    b = real_form(element)
    algebra = b.algebra
    if any(map(is_complex, [*b.components.values(), *facts_of(algebra).metric])):
        raise InputError("square_roots needs real coefficients, or a complex QuaternionAlgebra")
    if b.has(sp.oo, -sp.oo, sp.zoo, sp.nan, sp.Order):
        raise InputError("square_roots needs finite coefficients")
    space, precision = space_of(algebra).exact(), space_of(algebra).precision_of(terms_of(b))
    terms = exact(terms_of(b))

    taken = element.free_symbols | facts_of(algebra).metric.free_symbols | assume.free_symbols
    if dimension_of(algebra) <= 3 and not facts_of(algebra).signature[2]:
        unknown = _unknown(element, {str(s) for s in taken})
        abbreviations = Abbreviations(taken | unknown.free_symbols)
        solved = low_dimensions.solve(
            space, terms, terms_of(real_form(unknown)), assume, abbreviations
        )
        solved = [case for case in solved if hypotheses.decided(case.condition) is not sp.false]
        if not solved:
            raise InputError(f"the condition {assume} can never hold")
        complete, reason = True, low_dimensions.Reason()
        if len(solved) == 1:
            if not (solved[0].isolated or solved[0].families):
                reason = low_dimensions.why_none(space, terms)
            solved = [solved[0]._replace(condition=assume)]
    else:
        unknown, abbreviations = element, Abbreviations(taken)
        roots, complete, reason = polynomial.solve(space, terms)
        solved = [low_dimensions.Solved(assume, "generic", roots, [])]
    cases = [Case(case, unknown, abbreviations, precision) for case in solved]
    return Roots(element, cases, complete, reason, assume)


def _is_plain(condition: Any) -> bool:
    """A condition on scalars, which is kept as it was written."""
    boolean = isinstance(condition, (bool, Boolean)) and not isinstance(condition, sp.Expr)
    return boolean and not algebras_in(condition)


def _condition(element: Multivector, assume: Any, names: Names) -> Boolean:
    parts = list(assume) if isinstance(assume, (list, tuple, set)) else [assume]
    plain = [part for part in parts if _is_plain(part)]
    others = [part for part in parts if not _is_plain(part)]
    read = conditions_of(element.algebra, others, names, [element, sp.Tuple(*plain)])
    return floats.exact(sp.And(*plain, *read).to_nnf(simplify=False))


def _hypotheses(element: Multivector, condition: Boolean) -> Hypotheses:
    """Conditions of other kinds, such as `Contains`, stay as they are and decide nothing."""
    parts = list(sp.ordered(sp.And.make_args(condition)))
    others = [c for c in parts if c.has(sp.Contains, sp.AppliedPredicate)]
    read = conditions_of(element.algebra, [c for c in parts if c not in others])
    return hypotheses_from((*read, *others))


def _unknown(element: Multivector, taken: set[str]) -> Multivector:
    """A generic element of the same algebra, in new symbols."""
    algebra = element.algebra
    unknown = facts_of(algebra).generic("x")
    if is_complexified(algebra):
        unknown += sp.I * facts_of(algebra).generic("y")
    symbols = sorted(unknown.free_symbols, key=str)
    return unknown.xreplace({s: fresh(s.name, taken) for s in symbols})
