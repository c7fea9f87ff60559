"""Components to text and LaTeX: in grade order, with the coefficients as they were given."""

from __future__ import annotations

import math
import re
from typing import Any

import sympy as sp
from sympy.printing.precedence import PRECEDENCE

from ..kernel import bits
from ..kernel.products import Terms
from ..scalars.namesakes import point_out, symbols_in
from ..support.errors import InputError
from .basis import Basis
from .page import text_lines
from .style import Latex

#: In LaTeX a numerator up to this visible length stands over its denominator.
SHORT_NUMERATOR = 60


def common_factor(coefficients: list[sp.Expr]) -> tuple[sp.Expr, list[sp.Expr]]:
    """A factor that the coefficients visibly share, and what is left of each."""
    split = [c.as_coeff_mul(rational=True) for c in coefficients]
    if len(split) < 2:
        return sp.S.One, coefficients
    shared = set.intersection(*(set(factors) for _, factors in split)) - {sp.S.NegativeOne}
    numbers = [
        c.primitive()[0] if c.is_Add and not shared else n for c, (n, _) in zip(coefficients, split)
    ]
    fractions = [any(_is_below(f) and f not in shared for f in factors) for _, factors in split]
    bottoms = [number.q for number, still in zip(numbers, fractions) if number.q > 1 and not still]
    bottom = math.lcm(*bottoms)
    slack = 100 if shared or len(split) > 4 else 1  # how far the numbers may grow for it
    blocking = any(n.q == 1 and set(factors) - shared for n, (_, factors) in zip(numbers, split))
    if blocking or len(bottoms) < max(2, len(split) / 2) or bottom > slack * max(bottoms):
        bottom = 1
    common = sp.Mul(sp.Rational(1, bottom), *[f for f in shared if not f.is_Number])
    if common == 1:
        return common, coefficients
    rest = [
        sp.Mul(number * bottom, *[f for f in factors if f not in shared or f.is_Number])
        for number, factors in split
    ]
    faithful = all(part * common == c for part, c in zip(rest, coefficients))
    return (common, rest) if faithful else (sp.S.One, coefficients)


def visible_length(text: str) -> int:
    """About how many characters wide this is when typeset."""
    text = re.sub(r"\\(left|right|big[lr]?|frac|mathbf|mathit|operatorname)|[{}_^ *]", "", text)
    return len(
        re.sub(r"\\(sinh?|cosh?|log)", r"\1", re.sub(r"\\(?!sin|cos|log)[A-Za-z]+", "x", text))
    )


class Writer:
    """Writes the elements of one algebra with one printer."""

    def __init__(self, basis: Basis, orthogonal: bool, printer: Any) -> None:
        self.basis, self.printer, self.style = basis, printer, printer.style
        self.latex = isinstance(printer, Latex)
        # Blades are wedge products, so only orthogonal generators may stand side by side.
        self.wedge = self.style.blades == "wedge" or not orthogonal
        self.special = {bits.from_positions(f)[1]: (name, f) for name, f in basis.special.items()}
        self.orientation = {}
        for name in self.style.orient:
            factors = basis.read(name, self.style.letter)
            if factors is None:
                raise InputError(f"{name} is not a blade of this algebra")
            self.orientation[bits.from_positions(factors)[1]] = factors
        self.brackets = (r"\left(", r"\right)") if self.latex else ("(", ")")

    def blade(self, mask: int) -> tuple[int, str]:
        """A sign, and a name whose blade times that sign is this one."""
        style, basis = self.style, self.basis
        if not mask:
            return 1, ""
        if mask in self.special:
            name, factors = self.special[mask]
            bold = self.latex and style.bold
            return bits.from_positions(factors)[0], rf"\mathbf{{{name}}}" if bold else name
        if style.pseudoscalar and mask.bit_count() == basis.n and not basis.special:
            return 1, "I"
        factors = self.orientation.get(mask, bits.positions(mask))
        sign = bits.from_positions(factors)[0]
        if len(factors) == 1 or (style.blades == "compact" and (basis.letter or style.letter)):
            return sign, basis.write(factors, self.latex, style.letter, style.bold)
        names = [basis.write([i], self.latex, style.letter, style.bold) for i in factors]
        if self.wedge or style.blades == "compact":
            return sign, r" \wedge ".join(names) if self.latex else f"({'^'.join(names)})"
        return sign, (" " if self.latex else "*").join(names)

    def _parts(self, terms: Terms) -> tuple[sp.Expr, list[sp.Expr], list[str]]:
        """The common factor, and the remaining coefficients with their blades, in order."""
        masks = sorted(terms, key=bits.order)
        blades = [self.blade(mask) for mask in masks]
        coefficients = [terms[m] if s > 0 else -terms[m] for m, (s, _) in zip(masks, blades)]
        common, rest = (
            common_factor(coefficients) if self.style.factor else (sp.S.One, coefficients)
        )
        return common, rest, [name for _, name in blades]

    def element(self, terms: Terms, plus_minus: bool = False) -> str:
        """The whole element; with `plus_minus`, it and its opposite at once."""
        if not terms:
            return "0"
        point_out(symbols_in(terms.values()))
        common, coefficients, blades = self._parts(terms)
        pieces = [piece for c, blade in zip(coefficients, blades) for piece in self._term(c, blade)]
        pieces = self._times(common, self._leading(pieces))
        if plus_minus:
            is_sum = len(terms) > 1 or (0 in terms and terms[0].is_Add)
            if (is_sum and common == 1) or pieces[0].startswith("-"):
                pieces = self._enclosed(pieces)
            pieces[0] = (r"\pm " if self.latex else "±") + pieces[0]
        return " ".join(pieces) if self.latex else text_lines(pieces, self.style.width)

    def _leading(self, pieces: list[str]) -> list[str]:
        first = pieces[0][2:] if pieces[0][0] == "+" else "-" + " " * self.latex + pieces[0][2:]
        return [first, *pieces[1:]]

    def _summands(self, c: sp.Expr) -> list[str]:
        """The terms of a coefficient, each with its sign; a line may break between them."""
        breaking = c.is_Add and self.style.width and not self.latex
        parts = self.printer._as_ordered_terms(c) if breaking else [c]
        texts = [self.printer._print(part) for part in parts]
        return ["- " + t[1:].lstrip() if t.startswith("-") else "+ " + t for t in texts]

    def _enclosed(self, pieces: list[str], before: str = "", after: str = "") -> list[str]:
        pieces = [before + self.brackets[0] + pieces[0], *pieces[1:]]
        return [*pieces[:-1], pieces[-1] + self.brackets[1] + after]

    def _term(self, c: sp.Expr, blade: str) -> list[str]:
        if not blade:
            return self._summands(c)
        joint = " " if self.latex else "*"
        if c.is_Add:
            return self._enclosed(self._leading(self._summands(c)), "+ ", joint + blade)
        sign = "+ "
        if c.as_coeff_Mul()[0].is_extended_negative:
            sign, c = "- ", -c
        if c is sp.S.One:
            return [sign + blade]
        if self.latex:
            gap = (
                r" \, "
                if any(f.is_Pow and f.exp is sp.S.Half for f in c.as_coeff_mul()[1])
                else " "
            )
            return [sign + self._latex_factor(c) + gap + blade]
        top, bottom = self._fraction(c)
        return [sign + "*".join([*top, blade]) + bottom]

    def _latex_factor(self, c: sp.Expr) -> str:
        text = self.printer._print(c)
        loose = c.is_Add or any(self.printer._needs_mul_brackets(f) for f in [c] if not c.is_Mul)
        loose = loose or (
            c.is_Mul and any(f.is_Piecewise or f.has(sp.Integral, sp.Sum) for f in c.args)
        )
        return rf"\left({text}\right)" if loose else text

    def _fraction(self, c: sp.Expr) -> tuple[list[str], str]:
        """In text: the factors above the line, and the division if there is one."""
        top, bottom = _above_and_below(c)
        level = PRECEDENCE["Mul"]
        above, below = (
            [self.printer.parenthesize(f, level, strict=False) for f in side]
            for side in (top, bottom)
        )
        return above, f"/({'*'.join(below)})" if below[1:] else "".join("/" + f for f in below)

    def _times(self, common: sp.Expr, pieces: list[str]) -> list[str]:
        if common == 1:
            return pieces
        if not self.latex:
            above, below = self._fraction(common)
            return self._enclosed(pieces, "".join(f + "*" for f in above), below)
        top, bottom = (sp.Mul(*side) for side in _above_and_below(common))
        body, under = " ".join(pieces), self.printer._print(bottom)
        short = visible_length(body) <= SHORT_NUMERATOR
        if top == 1 and short and r"\frac" not in body:
            return [rf"\frac{{{body}}}{{{under}}}"]
        return self._enclosed(pieces, self._latex_factor(common) + " ")


def _is_below(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp.is_negative)


def _above_and_below(c: sp.Expr) -> tuple[list[sp.Expr], list[sp.Expr]]:
    top, bottom = [], []
    for f in c.as_ordered_factors():
        if f.is_Rational:
            top += [sp.Integer(f.p)] * (f.p != 1)
            bottom += [sp.Integer(f.q)] * (f.q != 1)
        elif _is_below(f):
            bottom.append(sp.Pow(f.base, -f.exp))
        else:
            top.append(f)
    return top, bottom
