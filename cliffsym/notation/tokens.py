"""Plain text, Unicode and LaTeX to one stream of tokens."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from ..support.errors import ParseError, TextTooLargeError
from . import vocabulary as words
from .letters import FROM_UNICODE, GREEK
from .names import Name, parts_of
from .scripts import final_mark, indices_in, label_of, subscript_of
from .tree import Node, NotAlgebraError

MAX_LENGTH = 1_000_000
MAX_DEPTH = 100
ACCENT_KINDS = frozenset(words.ACCENT_COMMANDS.values())


class Token(NamedTuple):
    """`kind` is number, name, symbol (a name that is never a blade), end, or an operator."""

    kind: str
    text: str
    position: int
    indices: tuple[Node, ...] = ()


_SPACE = re.compile(
    r"\s+|\$|\\[,;:!> ()\[\]\n]|\\(?:tag|label|hspace|[hv]?phantom)\*?\{[^{}]*\}"
    r"|\\(?:begin|end)\{(?:align|aligned|equation|eqnarray|gather|gathered|split|multline)\*?\}"
    r"(?:\[[tbc]\])?|\\(?:left|right)\s*\.|\\(?:[bB]igg?[lrm]?|q?quad|nonumber|notag"
    r"|(?:display|text|script)style|(?:no)?limits|thinspace|mathop|mathbin)(?![A-Za-z])"
    r"|\{\}(?![\s$.]*$)"
)
_CELL = re.compile(r"&|\\\\(?:\[[\d.]+[a-z]{2}\])?")
_MATRIX = re.compile(
    rf"\\(begin|end)\s*\{{({'|'.join(words.MATRICES)})\}}"
    rf"(?:(?<=begin\{{array\}})\s*\{{[lcr| ]*\}})?"
)
_BAR = re.compile(r"\\(left|right|[bB]igg?[lr])\s*(?:\\?\||\\[lr]?[vV]ert)")
_NUMBER = re.compile(r"(?:[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+)(?:e[-+][0-9]+|E[-+]?[0-9]+)?")
_DECIMAL = re.compile(r"[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+")
_LETTER = rf"\\[A-Za-z]+|[A-Za-z{''.join(FROM_UNICODE)}]"
_WORD = re.compile(rf"[{''.join(FROM_UNICODE)}]|[A-Za-z]+")
_LITERAL = re.compile(r"`([A-Za-z0-9_]+)`|\\mathit\{((?:[A-Za-z0-9]|\\_)+)\}")
_DIGITS = re.compile(r"_\{\{([0-9]+)\}\}|([0-9]+)")
_LOW = re.compile(rf"[{words.SUBSCRIPTS}]+(?:,[{words.SUBSCRIPTS}]+)*|∞")
_SHORT = re.compile(r"[0-9]+|[A-Za-z][A-Za-z0-9]*")
_PRIMES = re.compile(r"'+|\s*\^\s*(?:\\prime|\{(?:\s*(?:\\prime|'))+\s*\})")
_SCRIPT = re.compile(r"\s*(?P<gap>(?:\{\s*\}|\\[,!])\s*)*(?P<sign>[_^])\s*")
_INDEX = rf"(?:{_LETTER}|[0-9]|\{{[^{{}}]*\}})"
_STAGGERED = re.compile(
    rf"\{{\s*(?:{_LETTER})\s*(?:\^\s*{_INDEX}\s*\}}(?=_)|_\s*{_INDEX}\s*\}}(?=\^\{{?(?:{_LETTER})))"
)
_COMMAND = re.compile(r"\\([A-Za-z]+|.?)")
_BLANKS = re.compile(r"\s*")
_RAISED = re.compile(f"[{words.SUPERSCRIPTS}]+")
_EQUATION_NUMBER = re.compile(
    r"(?:\\q?quad|\\eqno|\\end\{\w+\*?\}|\.(?= ))\s*(\([0-9.]+[a-z]?\))[\s$]*$"
)
_LETTERS = re.compile("[A-Za-z]+")
_ARGUMENTS = dict.fromkeys([*words.FONT_COMMANDS, *words.ACCENT_COMMANDS, "sqrt"], 1)
_ARGUMENTS |= dict.fromkeys(("frac", "tfrac", "dfrac"), 2)


def without_equation_number(text: str) -> str:
    r"""Blank out a final `\qquad (12)`, which is no factor."""
    found = _EQUATION_NUMBER.search(text, max(0, len(text) - 200))
    return text[: found.start(1)] + " " * (len(text) - found.start(1)) if found else text


def _fold(char: str) -> str:
    """One character for one, so that positions stay true."""
    if char in words.SAME:
        return words.SAME[char]
    if char.isalpha() and char not in FROM_UNICODE or "\uff01" <= char <= "\uff5e":
        plain = unicodedata.normalize("NFKC", char)
        return plain if len(plain) == 1 else char
    return char


def _closing_braces(text: str) -> dict[int, int]:
    closing, opened = {}, []
    for found in re.finditer(r"\\.|[{}]", text):
        if found[0] == "{":
            opened.append(found.start())
        elif found[0] == "}" and opened:
            closing[opened.pop()] = found.start()
    return closing


class Scanner:
    """`known` says whether a name is a function, a blade or defined; those are never split."""

    def __init__(
        self,
        text: str,
        known: Callable[[str], bool],
        is_blade: Callable[[str], bool],
        document: bool = False,
    ) -> None:
        if len(text) > MAX_LENGTH:
            raise TextTooLargeError(f"the text is longer than {MAX_LENGTH:,} characters")
        self.original, self.known, self.is_blade, self.document = text, known, is_blade, document
        self.text = without_equation_number("".join(map(_fold, text)))
        #: In LaTeX `ab` is a product. With a `*` or without a backslash, it is one name.
        self.latex = document or (
            "\\" in text and "*" not in re.sub(r"\\(begin|end)\{[^{}]*\}|\^\{?\*", "", text)
        )
        self.at, self.end = 0, len(text)
        self.tokens: list[Token] = []
        self._closing = _closing_braces(self.text)
        self._font, self._depth, self._matrices = "", 0, 0

    def error(self, reason: str, position: int) -> ParseError:
        """An error at a place in the text."""
        return ParseError(reason, self.original, position)

    def _not_algebra(self, what: str, position: int) -> ParseError:
        return NotAlgebraError(f"it has {what}", self.original, position)

    def _peek(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.at, self.end)

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = self._peek(pattern)
        if found:
            self.at = found.end()
        return found

    def scan(self) -> list[Token]:
        """All tokens, without the punctuation that may end a sentence."""
        self._part(0, self.end, "")
        if self.tokens and self.tokens[-1].kind in (".", ",", ";"):
            self.tokens.pop()
        return [*self.tokens, Token("end", "", len(self.text))]

    def _check_depth(self, depth: int, position: int) -> None:
        if depth > MAX_DEPTH:
            reason = f"the formula is nested more than {MAX_DEPTH} deep"
            raise TextTooLargeError(reason, self.original, position)

    def _part(self, start: int, end: int, font: str) -> None:
        """Scan a part of the text in a font, and come back."""
        outer = self.at, self.end, self._font, self._depth
        self.at, self.end, self._font, self._depth = start, end, font, self._depth + 1
        self._check_depth(self._depth, start)
        while self.at < self.end:
            if self._peek(_BAR) or not self._match(_SPACE):
                self._token(self.at)
        self.at, self.end, self._font, self._depth = outer

    def _emit(self, position: int, *kinds: str) -> None:
        for kind in kinds:
            self.tokens.append(Token("number" if kind.isdigit() else kind, kind, position))

    def _span(self, depth: int = 0) -> tuple[int, int]:
        """Step over one argument, as TeX takes it, and say where its text lies."""
        self._check_depth(depth, self.at)
        self._match(_BLANKS)
        start = self.at
        if start >= self.end:
            raise self.error("expected a number, a name or a bracket, but nothing follows", start)
        if self.text[start] == "{":
            if start not in self._closing:
                raise self.error("this bracket is never closed", start)
            self.at = self._closing[start] + 1
            return start + 1, self.at - 1
        command = self._match(_COMMAND)
        self.at = max(self.at, start + 1)
        for _ in range(_ARGUMENTS.get(command[1], 0) if command else 0):
            self._span(depth + 1)
        return start, self.at

    def _token(self, start: int) -> None:
        if found := self._match(_DECIMAL if self.document else _NUMBER):
            self.tokens.append(Token("number", found[0], start))
        elif not self.document and (found := self._match(_LITERAL)):
            name = found[1] or self._with_tail(found[2].replace("\\_", "_"))
            self.tokens.append(Token("symbol", name, start))
        elif found := self._match(_BAR):
            self._emit(start, "|(" if found[1] == "left" or found[1][-1] == "l" else "|)")
        elif found := self._match(_CELL):
            if self._matrices:
                self._emit(start, "&" if found[0] == "&" else "row")
        elif found := self._match(_MATRIX):
            self._matrices += 1 if found[1] == "begin" else -1
            self.tokens.append(Token(f"{found[1]} matrix", found[2], start))
        elif found := self._match(_WORD):
            word = FROM_UNICODE.get(found[0], found[0])
            if word == found[0] and not self._whole(word):
                word, self.at = word[0], start + 1
            self._name(Name(word, font=self._font), start)
        elif found := self._match(_COMMAND):
            self._command(found[1], start)
        elif found := self._match(_RAISED):
            digits = found[0].translate(words.PLAIN_DIGITS)
            self.tokens.append(Token("^", "^", start, _leaves("upper", digits, start)))
            self._emit(start, "(", *re.findall(r"\d+|.", digits), ")")
        elif self.text[start] in words.SUBSCRIPTS and (found := self._match(_LOW)):
            self._emit(start, "_", found[0].translate(words.PLAIN_DIGITS))
        elif self.text[start] in "_^":
            self._loose_script(start)
        elif start in self._closing:
            self._braces(start)
        else:
            self._character(start)

    def _command(self, word: str, start: int) -> None:
        if word in words.FONT_COMMANDS:
            self._in_font(word, start)
        elif word in words.FONT_SWITCHES:
            self._font = words.FONT_SWITCHES[word]
        elif word in words.ACCENT_COMMANDS:
            self._emit(start, words.ACCENT_COMMANDS[word])
            self._group(self._span(), self._font)
        elif word in words.COMMANDS and not (word in ("tr", "Tr") and self.known(word + "(")):
            self._emit(start, words.COMMANDS[word])
        elif word in GREEK or word == "partial" or self.known(word + "("):
            self._name(Name(word, font=self._font), start)
        elif word in words.NOT_ALGEBRA:
            raise self._not_algebra(f"{words.NOT_ALGEBRA[word]}, \\{word}", start)
        elif word == "begin":
            raise self.error("only equation and matrix environments can be read", start)
        elif word not in ("left", "right"):
            raise self.error(f"unknown command \\{word}", start)

    def _in_font(self, command: str, start: int) -> None:
        font, span = words.FONT_COMMANDS[command], self._span()
        word = self.text[span[0] : span[1]].strip()
        prose = command.startswith(("text", "mbox"))
        if len(word) > 1 and word.isascii() and word.isalnum() and word[0].isalpha():
            known = any(map(self.known, (word, word + "(", str(Name(word, font=font)))))
            if known or word in ("tr", "Tr", "Id") or not (self.document or prose):
                upright = font == "mathrm"
                self._name(Name(word, font="" if upright else font), start)
                return
            if command == "operatorname" or (font == "mathrm" and not prose):
                raise self.error(f"unknown function or name {word}", start)
        if prose and len(word) > 1 and not re.fullmatch(r"\\[A-Za-z]+", word):
            raise self._not_algebra(f"the words '{word[:40]}'", start)
        if word:
            self._group(
                span, self._font if font == "mathbf" and self._font == "vec" else font, start
            )

    def _braces(self, start: int) -> None:
        if found := self._match(_STAGGERED):  # {T^a}_b is read as T^a{}_b
            inner = found[0][1:-1]
            second = max(inner.find("^"), 0) or inner.find("_")
            head = inner[:second].strip()
            if (head[1:] if head[0] == "\\" else FROM_UNICODE.get(head, "pi")) in GREEK:
                self.at = start + 1 + second
                stem = FROM_UNICODE.get(head, head.lstrip("\\"))
                self._name(Name(stem, font=self._font), start + 1, found.end() - 1)
                return
            self.at = start
        span = self._span()
        switched = self.text.startswith(("\\bf", "\\rm", "\\cal"), span[0])
        if (switched or self._peek(_SCRIPT) or self._peek(_PRIMES)) and not self._after("√"):
            self._group(span, self._font, braced=True)
        else:
            self._braced(span, self._font)

    def _after(self, *kinds: str) -> bool:
        return bool(self.tokens) and self.tokens[-1].kind in kinds

    def _braced(self, span: tuple[int, int], font: str) -> None:
        self._emit(span[0] - 1, "{")
        self._part(*span, font)
        self._emit(span[1], "}")

    def _group(
        self, span: tuple[int, int], font: str, start: int | None = None, braced: bool = False
    ) -> None:
        """A group. If it is one name, the scripts after it belong to that name."""
        first, argument = len(self.tokens), self._after("frac", "√", "}", "slashed", *ACCENT_KINDS)
        self._braced(span, font)
        inside = self.tokens[first + 1 : -1]
        single = bool(inside) and all(token.kind in ACCENT_KINDS for token in inside[:-1])
        if single and inside[-1].kind == "name":
            last = inside.pop()
            name, script = parts_of(last.text), self._peek(_SCRIPT)
            if name.subscript and script and (braced or script["sign"] == "_"):
                return
            self.tokens[first:] = inside
            name = name._replace(font=name.font or (font if not name.subscript else ""))
            self._name(name, last.position if start is None else start, lower=last.indices)
        elif (
            start is not None and not argument and all(t.kind in ("name", "number") for t in inside)
        ):
            self.tokens[first:] = inside

    def _character(self, start: int) -> None:
        char = self.text[start]
        self.at += 2 if self.text.startswith(("**", "==", ":="), start) else 1
        fraction = unicodedata.normalize("NFKC", char).split("⁄")
        letter, *marks = list(unicodedata.normalize("NFD", char))
        if self.at - start == 2:
            self._emit(start, "**" if char == "*" else "=")
        elif len(fraction) == 2 and all(part.isdigit() for part in fraction):
            self._emit(start, "(", fraction[0], "/", fraction[1], ")")
        elif char in words.COMBINING and self._after("name"):
            last = self.tokens.pop()
            self._emit(last.position, words.COMBINING[char])
            self._name(parts_of(last.text), last.position, lower=last.indices)
        elif letter.isascii() and len(marks) == 1 and marks[0] in words.COMBINING:
            self._emit(start, words.COMBINING[marks[0]])
            self._name(Name(letter), start)
        elif char == "∂":
            self._name(Name("partial"), start)
        elif char in words.NOT_ALGEBRA or self.text.startswith("...", start):
            raise self._not_algebra(words.NOT_ALGEBRA.get(char, "an ellipsis"), start)
        elif char == "~" and self.latex:
            if not self.document:
                raise self.error(r"in LaTeX, ~ is a space; write \tilde{A} for the reverse", start)
        elif char in "+-*/()[]{},=|~!.;·×∧∨⌋⌊±∓⟨⟩†√∅‖⋆∑∏≠≤≥":
            self._emit(start, char)
        else:
            shown = char if char.isprintable() else f"U+{ord(char):04X}"
            raise self.error(f"unexpected character {shown}", start)

    def _whole(self, word: str) -> bool:
        """Whether a run of letters is one name, rather than a product of single letters."""
        if len(word) == 1:
            return True
        name = self._with_tail(word, keep_place=True)
        called = self.text.startswith(("(", "\\left("), self.at)
        if self.known(name) or self.known(word) or (word in ("tr", "Tr") and called):
            return True
        if self.known(word + "("):
            return not self.document or called or len(word) > 2
        if self.document:
            return False
        if len(word) == 2 and word[1] in "ijk" and word != "pi" and self.is_blade(word[1]):
            return False
        if word in GREEK or word == "Id":
            return True
        if all(map(self.known, word)) or (len(word) == 2 and name != word and self.known(name[1:])):
            return False
        return not self.latex

    def _with_tail(self, word: str, keep_place: bool = False) -> str:
        """A word with the digits, primes and subscripts that follow."""
        start, name = self.at, Name(word)
        while (longer := self._tail(name, [], strict=False)) is not None:
            name = longer
        self.at = start if keep_place else self.at
        return str(name)

    def _tail(self, name: Name, lower: list[Node], strict: bool = True) -> Name | None:
        """The name with the next digits, primes or subscript; None if there are none."""
        start = self.at
        if found := self._match(_PRIMES):
            return name._replace(primes=name.primes + len(re.findall("'|prime", found[0])))
        found = self._peek(_DIGITS)
        if found and not (found[2] and self._digits_stand_alone(name, found[2])):
            self.at, digits = found.end(), found[1] or found[2]
            more = self._peek(_LETTERS)
            if more and found[2] and self.known(str(name) + digits + more[0]):
                digits, self.at = digits + more[0], more.end()
            if name.subscript:
                return name._replace(subscript=name.subscript + digits)
            return name._replace(stem=name.stem + "prime" * name.primes + digits, primes=0)
        if found := self._match(_LOW):
            script = found[0].translate(words.PLAIN_DIGITS)
        elif (found := self._peek(_SCRIPT)) and found["sign"] == "_":
            self.at = found.end()
            short = self._peek(_SHORT)
            if short and (short[0].isdigit() or not self.latex):
                script, self.at = short[0], short.end()
            else:
                script = self.text[slice(*self._span())]
        else:
            return None
        subscript = subscript_of(script)
        if subscript is None:
            if strict:
                raise self.error("a subscript can hold letters, digits and commas", start)
            self.at = start
            return None
        lower += _leaves("lower", script, start)
        return name._replace(subscript="_".join(filter(None, (name.subscript, subscript))))

    def _digits_stand_alone(self, name: Name, digits: str) -> bool:
        r"""As the 2 does in `\frac\pi2` and in `\sin2x`."""
        if not self.latex or self.known(str(name) + digits) or self.known(f"{name}{digits}("):
            return False
        apart = self.document and (name.stem in GREEK or bool(name.subscript))
        return apart or self._after("frac") or self.known(name.stem + "(")

    def _name(self, name: Name, start: int, gap: int = -1, lower: tuple[Node, ...] = ()) -> None:
        """A name with all its scripts. `gap` is the place of a brace that only staggers them."""
        indices = list(lower)
        uppers: list[tuple[int, int]] = []
        while True:
            self.at += 1 if self.at == gap else 0
            if uppers and self._peek(_DECIMAL):
                break
            if (longer := self._tail(name, indices)) is not None:
                name = longer
                continue
            before, found = self.at, self._peek(_SCRIPT)
            again = bool(uppers) and (not indices or indices[-1].position < uppers[-1][0])
            span = self._superscript(found.end(), str(name)) if found and not again else None
            if span is None:
                self.at = before
                break
            script = self.text[slice(*span)]
            if prime := re.match(r"\s*\\prime", script):
                name, span = name._replace(primes=name.primes + 1), (span[0] + prime.end(), span[1])
            if label := label_of(script, self.document):
                name = name._replace(label=name.label + label)
            else:
                uppers.append(span)
        if len(uppers) > 1:
            for span in uppers:
                if not (raised := _leaves("upper", self.text[slice(*span)], span[0])):
                    raise self.error("expected indices", span[0])
                indices += raised
            indices.sort(key=lambda index: index.position)
            stem = str(name._replace(subscript=""))
            self.tokens.append(Token("indexed", stem, start, tuple(indices)))
            return
        self.tokens.append(self._named(name, start, tuple(indices)))
        for span in uppers:
            self._raised(span)

    def _named(self, name: Name, start: int, indices: tuple[Node, ...]) -> Token:
        text, bare = str(name), str(name._replace(font=""))
        if name.font and not self.known(text):
            if name.font == "mathbb" and name.stem in "RCZNHQ":
                raise self._not_algebra("a set of numbers", start)
            constant = name.font == "mathrm" and (
                bare in ("e", "i", "pi") or self.known(bare + "(")
            )
            if constant or self.is_blade(bare):
                text = bare
        is_trace = text in ("tr", "Tr") and not (self.known(text) or self.known(text + "("))
        if is_trace and (self.latex or self.text.startswith("(", self.at)):
            return Token("trace", text, start)
        return Token("name", text, start, indices)

    def _superscript(self, start: int, base: str = "") -> tuple[int, int] | None:
        """Step over a superscript whose end is clear, and say where it lies; else None."""
        self.at = start
        char, short = self.text[start : start + 1], self._peek(_SHORT)
        if char in ("{", "*", "†") or (char == "\\" and not self.text.startswith("\\left", start)):
            return self._span()
        if (
            char in ("+", "-")
            and self.latex
            and not re.match(r"[\w\\({]", self.text[start + 1 :][:1])
        ):
            return self._span()
        if not short:
            return None
        if self.document and not (self._after("number") and not base):
            return self._span()
        if number := self._match(_NUMBER):
            if self.latex or self.text.startswith("_", self.at):
                return number.span() if not self.text.startswith(("^", "!"), self.at) else None
            return None
        self.at = short.end()
        wedge = bool(base) and self.is_blade(base) and self.is_blade(self._with_tail(short[0]))
        self.at = start
        whole = len(short[0]) > 1 and (short[0] in GREEK or self.known(short[0]))
        return self._span() if self.latex and not wedge and not whole else None

    def _raised(self, span: tuple[int, int]) -> None:
        mark, length = final_mark(self.text[slice(*span)])
        script = self.text[span[0] : span[0] + length]
        if re.fullmatch(r"\\(?:mathsf|mathrm|text|rm)\s*\{?T\}?", script):
            self._emit(span[0], "transpose")
        elif script.strip() or not mark:
            self.tokens.append(Token("raised", "^", span[0] - 1, _leaves("upper", script, span[0])))
            self._emit(span[0], "{")
            self._part(span[0], span[0] + length, "")
            self._emit(span[1], "}")
        if mark:
            self._emit(span[0] - 1, mark)

    def _loose_script(self, start: int) -> None:
        """A script on anything but a name. The lower one comes first, however they are written."""
        self.at += 1
        self._match(_BLANKS)
        inside = self.at
        if self.text[start] == "_":
            digits = self._match(_DECIMAL) if not self.document else None
            span = digits.span() if digits else self._span()
            script = self.text[slice(*span)]
            self.tokens.append(Token("_", "_", start, _leaves("lower", script, start)))
            self._braced(span, "")
        elif upper := self._superscript(inside):
            if (found := self._peek(_SCRIPT)) and found["sign"] == "_":
                self.at = found.start("sign")
                self._check_depth(self._depth + 1, start)
                self._loose_script(self.at)
            self._raised(upper)
        else:
            self.at = inside
            short = self._peek(_SHORT)
            indices = _leaves("upper", short[0], inside) if short else ()
            self.tokens.append(Token("^", "^", start, indices))


def _leaves(kind: str, script: str, position: int) -> tuple[Node, ...]:
    return tuple(Node(kind, position, index) for index in indices_in(script))
