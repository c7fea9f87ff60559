"""Plain text, Unicode and LaTeX to one stream of tokens."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from ..support.errors import ParseError, TextTooLargeError
from .letters import FROM_UNICODE, GREEK

MAX_LENGTH = 1_000_000


class Token(NamedTuple):
    """`kind` is number, name, symbol (a name that is never a blade), end, or an operator."""

    kind: str
    text: str
    position: int


_SUBSCRIPTS, _SUPERSCRIPTS = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_PLAIN_DIGITS = str.maketrans(_SUBSCRIPTS + _SUPERSCRIPTS, "0123456789" * 2 + "-+")
_SAME = dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("⋅∙•", "·") | dict.fromkeys("〈〈<", "⟨")
_SAME |= dict.fromkeys("〉〉>", "⟩") | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u2062", " ")
_SAME |= {"∗": "*", "⁄": "/", "∕": "/", "÷": "/", "⋀": "∧", "≡": "=", "∣": "|", "˜": "~"}
_COMMANDS = {
    "cdot": "·", "times": "×", "ast": "*", "div": "/", "wedge": "∧", "land": "∧", "vee": "∨",
    "lor": "∨", "rfloor": "⌋", "lrcorner": "⌋", "lfloor": "⌊", "llcorner": "⌊", "pm": "±",
    "mp": "∓", "langle": "⟨", "rangle": "⟩", "dagger": "†", "sim": "†", "equiv": "=",
    "frac": "frac", "dfrac": "frac", "tfrac": "frac", "cfrac": "frac", "sqrt": "√", "vert": "|",
    "lvert": "|(", "rvert": "|)", "lVert": "|(", "rVert": "|)", "Vert": "|", "|": "|",
    "{": "set", "}": "end set", "lbrace": "set", "rbrace": "end set", "emptyset": "∅",
    "varnothing": "∅", "tilde": "tilde", "widetilde": "tilde", "hat": "hat", "widehat": "hat",
    "bar": "bar", "overline": "bar", "dot": "dot", "ddot": "ddot",
}  # fmt: skip
_COMBINING = {"\u0303": "tilde", "\u0302": "hat", "\u0304": "bar", "\u0305": "bar"}
_FONT = (
    r"\\(?:math(?:bf|rm|sf|cal|bb|frak)|boldsymbol|bm|vec|text(?:bf|rm|it)?|operatorname)"
    r"(?![A-Za-z])"
)
_SPACE = re.compile(
    r"\s+|[&$]|\\\\(?:\[[\d.]+[a-z]{2}\])?|\\[,;:! ()\[\]]|\\(?:tag|label)\*?\{[^{}]*\}"
    r"|\\(?:begin|end)\{(?:align|aligned|equation|eqnarray|gather|gathered|split|multline)\*?\}"
    r"(?:\[[tbc]\])?"
    r"|\\(?:left|right)\.|\\(?:[bB]igg?[lrm]?|q?quad|nonumber|notag|displaystyle|textstyle)(?![A-Za-z])"
    r"|\{\}(?![\s$.]*$)"
)
_BAR = re.compile(r"\\(left|right)\s*(?:\\?\||\\[lr]?[vV]ert)")
_WRAPPER = re.compile(rf"\\(?:left|right|bf|rm)(?![A-Za-z])|{_FONT}")
_NUMBER = re.compile(r"(?:[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+)(?:e[-+][0-9]+|E[-+]?[0-9]+)?")
_WORD = rf"\\[A-Za-z]+|[{''.join(FROM_UNICODE)}]|[A-Za-z]+"
_HEAD = re.compile(
    rf"(?P<font>{_FONT})\s*(?:\{{\s*(?P<a>{_WORD}|[A-Za-z][A-Za-z0-9]*)\s*\}}|(?P<b>\\[A-Za-z]+|[A-Za-z]))"
    rf"|\{{\s*(?P<old>\\(?:bf|rm)\s)?\s*(?P<c>{_WORD})\s*\}}(?(old)|(?=_))|(?P<d>{_WORD})"
)
_LITERAL = re.compile(r"`([A-Za-z0-9_]+)`|\\mathit\{((?:[A-Za-z0-9]|\\_)+)\}")
_TAIL = re.compile(
    rf"_\{{\{{(?P<digits>[0-9]+)\}}\}}|(?P<bare>[0-9]+)|(?P<low>[{_SUBSCRIPTS}]+(?:,[{_SUBSCRIPTS}]+)*)"
    r"|_\{(?P<braced>(?:[^{}]|\{[^{}]*\})*)\}|_(?P<short>[0-9]+|\\[A-Za-z]+|[A-Za-z][A-Za-z0-9]*)"
    r"|(?P<infinity>∞)|(?P<prime>['′]|\^\{\\prime\}|\^\\prime)"
)
_COMMAND = re.compile(r"\\([A-Za-z]+|.?)")
_RAISED = re.compile(f"[{_SUPERSCRIPTS}]+")
_LOWERED = re.compile(f"[{_SUBSCRIPTS}]+")
_BOLD = re.compile(r"\\(?:mathbf|boldsymbol|bm|vec|textbf|bf)")
_EQUATION_NUMBER = re.compile(
    r"(?:\\q?quad|\\eqno|\\end\{\w+\*?\}|\.(?= ))\s*(\([0-9.]+[a-z]?\))[\s$]*$"
)
_LETTERS = re.compile("[A-Za-z]+")


def without_equation_number(text: str) -> str:
    r"""Blank out a final `\qquad (12)`, which is no factor."""
    found = _EQUATION_NUMBER.search(text, max(0, len(text) - 200))
    return text[: found.start(1)] + " " * (len(text) - found.start(1)) if found else text


def _fold(char: str) -> str:
    """One character for one, so that positions stay true."""
    if char in _SAME:
        return _SAME[char]
    if char.isalpha() and char not in FROM_UNICODE or "\uff01" <= char <= "\uff5e":
        plain = unicodedata.normalize("NFKC", char)
        return plain if len(plain) == 1 else char
    return char


class Scanner:
    """`known` says whether a name is a function, a blade or defined; those are never split."""

    def __init__(self, text: str, known: Callable[[str], bool]) -> None:
        if len(text) > MAX_LENGTH:
            raise TextTooLargeError(f"the text is longer than {MAX_LENGTH:,} characters")
        self.original, self.known = text, known
        self.text = without_equation_number("".join(map(_fold, text)))
        #: In LaTeX `ab` is a product. With a `*` or without a backslash, it is one name.
        self.latex = "\\" in text and "*" not in re.sub(
            r"\\(begin|end)\{[^{}]*\}|\^\{?\*", "", text
        )
        self.at = 0
        self.tokens: list[Token] = []
        self._fonts: dict[str, str] = {}

    def error(self, reason: str, position: int) -> ParseError:
        """An error at a place in the text."""
        return ParseError(reason, self.original, position)

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.at)
        if found:
            self.at = found.end()
        return found

    def scan(self) -> list[Token]:
        """All tokens, without the punctuation that may end a sentence."""
        while self.at < len(self.text):
            if not self._match(_SPACE):
                self._token(self.at)
        if self.tokens and self.tokens[-1].kind in (".", ",", ";"):
            self.tokens.pop()
        return [*self.tokens, Token("end", "", len(self.text))]

    def _emit(self, position: int, *kinds: str) -> None:
        for kind in kinds:
            self.tokens.append(Token("number" if kind.isdigit() else kind, kind, position))

    def _token(self, start: int) -> None:
        if found := self._match(_NUMBER):
            self.tokens.append(Token("number", found[0], start))
        elif found := self._match(_LITERAL):
            name = found[1] or self._with_tail(found[2].replace("\\_", "_"))
            self.tokens.append(Token("symbol", name, start))
        elif found := self._match(_BAR):
            self._emit(start, "|(" if found[1] == "left" else "|)")
        elif self._name(start) or self._match(_WRAPPER):
            pass
        elif found := self._match(_COMMAND):
            if found[1] not in _COMMANDS:
                what = (
                    "only equation environments can be read, not this"
                    if found[1] == "begin"
                    else "unknown command"
                )
                raise self.error(f"{what} {found[0]}", start)
            self._emit(start, _COMMANDS[found[1]])
        elif found := self._match(_RAISED):
            self._emit(
                start, "^", "(", *re.findall(r"\d+|.", found[0].translate(_PLAIN_DIGITS)), ")"
            )
        elif found := self._match(_LOWERED):
            self._emit(start, "_", found[0].translate(_PLAIN_DIGITS))
        else:
            self._character(start)

    def _character(self, start: int) -> None:
        char = self.text[start]
        self.at += 2 if self.text.startswith(("**", "==", ":="), start) else 1
        fraction = unicodedata.normalize("NFKC", char).split("⁄")
        letter, *marks = list(unicodedata.normalize("NFD", char))
        if self.at - start == 2:
            self._emit(start, "**" if char == "*" else "=")
        elif len(fraction) == 2 and all(part.isdigit() for part in fraction):
            self._emit(start, "(", fraction[0], "/", fraction[1], ")")
        elif char in _COMBINING and self.tokens and self.tokens[-1].kind == "name":
            self.tokens.insert(-1, Token(_COMBINING[char], char, start))
        elif letter.isascii() and len(marks) == 1 and marks[0] in _COMBINING:
            self._emit(start, _COMBINING[marks[0]])
            self.tokens.append(Token("name", self._with_tail(letter), start))
        elif char == "~" and self.latex:
            raise self.error(r"in LaTeX, ~ is a space; write \tilde{A} for the reverse", start)
        elif char in "+-*/^()[]{},=|~_!.;·×∧∨⌋⌊±∓⟨⟩†√∅‖":
            self._emit(start, "|" if char == "‖" else char)
        else:
            shown = char if char.isprintable() else f"U+{ord(char):04X}"
            raise self.error(f"unexpected character {shown}", start)

    def _name(self, start: int) -> bool:
        found = _HEAD.match(self.text, start)
        word = found and (found["a"] or found["b"] or found["c"] or found["d"])
        if not found or not word:
            return False
        command = word.startswith("\\")
        word = FROM_UNICODE.get(word, word.lstrip("\\"))
        if command and (word in _COMMANDS or not (word in GREEK or self.known(word + "("))):
            return False
        self.at = found.end()
        if found["d"] == word and not self._whole(word):
            word, self.at = word[0], start + 1
        name = self._with_tail(word) if not command or word in GREEK else word
        font = found["font"] or found["old"] or ""
        if _BOLD.match(font) and not self.known(name):
            reason = f"{name} is set as a vector, but has no value; a symbol would be a scalar"
            raise self.error(reason, start)
        if not self.known(name) and self._fonts.setdefault(name, font) != font:
            raise self.error(f"{name} occurs in two fonts; give them different names", start)
        self.tokens.append(Token("name", name, start))
        return True

    def _whole(self, word: str) -> bool:
        """Whether a run of letters is one name, rather than a product of single letters."""
        end = self.at
        name = self._with_tail(word)
        self.at = end
        if (
            len(word) == 1
            or word in GREEK
            or word == "Id"
            or any(map(self.known, (name, word, word + "(")))
        ):
            return True
        if all(map(self.known, word)) or (len(word) == 2 and name != word and self.known(name[1:])):
            return False
        return not self.latex

    def _with_tail(self, name: str) -> str:
        """Add the digits and subscripts that follow."""
        while found := self._match(_TAIL):
            if found["prime"]:
                stem, underscore, subscript = name.partition("_")
                name = stem + "prime" + underscore + subscript
                continue
            if found["digits"] or found["bare"]:
                name += found["digits"] or found["bare"]
                more = _LETTERS.match(self.text, self.at)
                if more and found["bare"] and self.known(name + more[0]):
                    name, self.at = name + more[0], more.end()
                continue
            subscript = found["low"] or found["short"] or found["infinity"] or found["braced"]
            if self.latex and found["short"] and subscript[0].isalpha():
                subscript, self.at = subscript[0], found.start() + 2
            plain = re.sub(rf"{_FONT}|\\mathit|\\[,;!]|[\s{{}}]", "", subscript).translate(
                _PLAIN_DIGITS
            )
            plain = re.sub(r"\\infty|∞", "inf", plain).replace("\\", "").replace(",", "_")
            plain = "".join(FROM_UNICODE.get(char, char) for char in plain)
            if not re.fullmatch(r"[A-Za-z0-9_]+|\([0-9]+\)", plain):
                raise self.error("a subscript can hold letters, digits and commas", found.start())
            name += "_" + plain
        return name
