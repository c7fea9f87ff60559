"""`Style`: the printing options, and the SymPy printers that carry them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from ..scalars.ring import decimal
from ..support.errors import InputError
from ..support.limits import deep_recursion
from ..support.storage import stored
from .basis import DOT_PRODUCT, Basis
from .letters import ACCENTS, FROM_UNICODE, GREEK, latex_word, plain_letter
from .page import Width, check_width, fit


@stored()
@dataclass(frozen=True)
class Style:
    r"""How multivectors are written. A style is a value: there is no global setting.

    - `blades`: `"compact"` (e₁₂), `"product"` (e₁e₂) or `"wedge"` (e₁∧e₂).
    - `bold`: bold letters for blades in LaTeX.
    - `letter`: another letter, such as `"gamma"` or `"σ"`.
    - `pseudoscalar`: write `I` for it.
    - `orient`: preferred orientations, such as `["e31"]`.
    - `width`: break a long result into lines of about this many characters. `"page"` is the text
      width of LaTeX's article class; a length such as `"8cm"` is taken too.
    - `factor`: write a common denominator or factor once.

    >>> from cliffsym import Algebra, Style
    >>> A = Algebra(3)("e13 + 2e123")
    >>> print(Style(letter="sigma", orient=["e31"], pseudoscalar=True).latex(A))
    - \sigma_{31} + 2 I
    """

    blades: str = "compact"
    bold: bool = False
    letter: str | None = None
    pseudoscalar: bool = False
    orient: Sequence[str] = ()
    width: Width = None
    factor: bool = True

    def __post_init__(self) -> None:
        if self.blades not in ("compact", "product", "wedge"):
            raise InputError(f"blades must be compact, product or wedge, not {self.blades!r}")
        letter = "e" if self.letter is None else plain_letter(self.letter)
        if letter not in GREEK and not re.fullmatch("[A-Za-z]", letter):
            raise InputError(f"the letter must be one Latin or Greek letter, not {self.letter!r}")
        check_width(self.width)
        names = (
            self.orient.replace(",", " ").split() if isinstance(self.orient, str) else self.orient
        )
        object.__setattr__(self, "orient", tuple(names))

    @deep_recursion()
    def latex(self, value: Any) -> str:
        """LaTeX for a multivector, an expression or matrix that holds some, or any result."""
        return fit(str(Latex(self).doprint(value)), self.width)

    @deep_recursion()
    def text(self, value: Any) -> str:
        """Plain text for the same."""
        return str(Text(self).doprint(value))


class _Styled:
    """What both printers share. Their output reads back as the same expression."""

    style: Style
    #: Whether a name would be read as something other than a symbol.
    reserved: Any = staticmethod(lambda name: False)
    #: Whether `I` is free to stand for the imaginary unit.
    complex_unit = False
    _settings: dict[str, Any]

    def use_complex_unit(self) -> None:
        """Write the imaginary unit as I, since i is a quaternion."""
        self.complex_unit = True
        self._settings["imaginary_unit_latex"] = r"\mathrm{I}"

    def _print_Integer(self, number: sp.Expr) -> str:
        return decimal(number.p)


class Text(_Styled, StrPrinter):
    """Plain text."""

    def __init__(self, style: Style, settings: dict[str, Any] | None = None) -> None:
        StrPrinter.__init__(self, settings)
        self.style = style

    def _print_Symbol(self, symbol: sp.Expr) -> str:
        return f"`{symbol.name}`" if self.reserved(symbol.name) else str(symbol.name)

    def _print_Dummy(self, symbol: sp.Expr) -> str:
        return f"_{symbol.name}"

    def _print_Rational(self, number: sp.Expr) -> str:
        return f"{decimal(number.p)}/{decimal(number.q)}"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "I" if self.complex_unit else "sqrt(-1)"


_SYMBOL = re.compile(rf"([A-Za-z]+?)({'|'.join(ACCENTS)}|prime)?([0-9]*)((?:_[A-Za-z0-9]+)*)")


class Latex(_Styled, LatexPrinter):
    """LaTeX."""

    def __init__(self, style: Style, settings: dict[str, Any] | None = None) -> None:
        LatexPrinter.__init__(self, settings)
        self.style = style

    def _print_Rational(self, number: sp.Expr) -> str:
        if max(abs(number.p), number.q).bit_length() < 10_000:
            return str(super()._print_Rational(number))
        return "- " * (number.p < 0) + rf"\frac{{{decimal(abs(number.p))}}}{{{decimal(number.q)}}}"

    def _print_Symbol(self, symbol: sp.Expr, style: str = "plain") -> str:
        name = symbol.name
        if symbol in self._settings["symbol_names"]:
            return str(self._settings["symbol_names"][symbol])
        if dot := latex_dot_product(name, self.style.bold):
            return dot
        written = _latex_name(FROM_UNICODE.get(name, name), self.reserved(name))
        return written or str(super()._print_Symbol(symbol, style))


def latex_dot_product(name: str, bold: bool = False) -> str | None:
    """The LaTeX for a symbol such as (a|b), with its vectors written as generators are."""
    found = DOT_PRODUCT.fullmatch(name)
    if found is None:
        return None
    a, b = (Basis(1, 1, [v]).write([0], True, None, bold) for v in found.group("left", "right"))
    return rf"\left({a} \cdot {b}\right)"


def _latex_name(name: str, reserved: bool) -> str | None:
    """`a_1` is a_{1}, and `a1` is a_{{1}}: they look alike and read back as what they were."""
    found = _SYMBOL.fullmatch(name)
    if found is None:
        return None
    stem, accent, digits, subscripts = found.groups()
    if accent and (stem + accent in GREEK or (len(stem) > 1 and stem not in GREEK)):
        stem, accent = stem + accent, None
    if reserved or (digits and (subscripts or accent)) or "inf" in (stem, *subscripts.split("_")):
        return r"\mathit{" + name.replace("_", r"\_") + "}"
    head = latex_word(stem)
    if digits:
        return f"{head}_{{{{{digits}}}}}"
    parts = [latex_word(part) if part.isalpha() else part for part in subscripts.split("_")[1:]]
    if accent:
        head = head + "'" if accent == "prime" else rf"\{accent}{{{head}}}"
    return f"{head}_{{{','.join(parts)}}}" if parts else head


def own_printer(printer: Any) -> Any:
    """A fresh printer of ours with the settings, and the style if any, of the one that asks."""
    kind = Latex if isinstance(printer, LatexPrinter) else Text
    settings = {k: v for k, v in printer._settings.items() if k in kind._default_settings}
    return kind(getattr(printer, "style", Style()), settings)


def escape(text: str) -> str:
    """Any text as LaTeX text that prints as itself, with pdflatex too."""
    special = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    special |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "`": r"\`{}"}
    special |= {char: "\\" + char for char in "#$%&_{}"} | {"−": "-", "\u00a0": " ", "\t": " "}
    special |= {char: rf"\ensuremath{{\{name}}}" for char, name in FROM_UNICODE.items()}
    signs = {"±": "pm", "∓": "mp", "∧": "wedge", "∨": "vee", "·": "cdot", "√": "surd", "×": "times"}
    signs |= {"⟨": "langle", "⟩": "rangle", "≤": "le", "≥": "ge"}
    special |= {char: rf"\ensuremath{{\{name}}}" for char, name in signs.items()}
    special |= {char: rf"\textsubscript{{{k}}}" for k, char in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    special |= {char: rf"\textsuperscript{{{k}}}" for k, char in zip("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")}
    return "".join(special.get(c, c if " " <= c <= "~" else f"[U+{ord(c):04X}]") for c in text)
