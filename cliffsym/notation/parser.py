"""Tokens to a syntax tree. Nothing is evaluated here, and no text is ever executed.

From loosest to tightest: `=`; `+ -`; `∧ ∨ · | ⌋ ⌊`; `* /` and juxtaposition; signs; powers.
"""

from __future__ import annotations

from collections.abc import Callable, Container

from ..support.errors import ParseError, TextTooLargeError
from ..support.limits import deep_recursion
from .letters import ACCENTS, GREEK
from .tokens import Scanner, Token
from .tree import Node

MAX_DEPTH = 100


_SIGNS = ("+", "-", "±", "∓")
_PRODUCTS = ("∧", "∨", "·", "×", "|", "⌋", "⌊")
_CLOSERS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩", "|(": "|)", "|": "|", "set": "end set"}
_STARTERS = {"name", "symbol", "number", "frac", "√", "~", *ACCENTS, *_CLOSERS} - {"|"}
_SHOWN = {
    "end": "the end of the text",
    "|)": "'|'",
    "|(": "'|'",
    "set": r"'\{'",
    "end set": r"'\}'",
}


class Parser:
    """`is_blade` and `is_element` say whether a name is a basis blade, or any multivector."""

    def __init__(
        self,
        text: str,
        functions: Container[str],
        is_blade: Callable[[str], bool],
        is_element: Callable[[str], bool],
    ) -> None:
        def known(name: str) -> bool:
            return name[:-1] in functions if name.endswith("(") else is_element(name)

        self.text, self.functions = text, functions
        self.is_blade, self.is_element = is_blade, is_element
        self.tokens = Scanner(text, known).scan()
        self.at = self.depth = 0
        self.in_bars = False
        #: Brackets that were read while looking ahead: start to (tree, end).
        self._ahead: dict[int, tuple[Node, int]] = {}

    @property
    def next(self) -> Token:
        """The token that has not been taken yet."""
        return self.tokens[self.at]

    def _take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.tokens[self.at - 1]

    def _unexpected(self, wanted: str) -> ParseError:
        found = _SHOWN.get(self.next.kind, f"'{self.next.text}'")
        return ParseError(f"expected {wanted}, but found {found}", self.text, self.next.position)

    def _deeper(self, levels: int = 1) -> None:
        self.depth += levels
        if self.depth > MAX_DEPTH:
            reason = f"the formula is nested more than {MAX_DEPTH} deep"
            raise TextTooLargeError(reason, self.text, self.next.position)

    @deep_recursion()
    def chain(self) -> list[Node]:
        """The whole text: its sides, which `=` separates."""
        sides = [self._listed()]
        while self._take("="):
            sides.append(self._listed())
        if self.next.kind != "end":
            raise self._unexpected("an operator")
        return sides

    def _listed(self) -> Node:
        items = self._items()
        return items[0] if len(items) == 1 else Node("list", items[0].position, "", items)

    def _items(self) -> tuple[Node, ...]:
        items = [self._sum()]
        while self._take(","):
            items.append(self._sum())
        return tuple(items)

    def _sum(self) -> Node:
        terms = [self._operations()]
        while self.next.kind in _SIGNS:
            terms.append(self._operations())
        return terms[0] if len(terms) == 1 else Node("sum", terms[0].position, "", tuple(terms))

    def _operations(self) -> Node:
        left, depth = self._product(), self.depth
        while self.next.kind in _PRODUCTS and not (self.in_bars and self.next.kind == "|"):
            operator = self.next
            self.at += 1
            self._deeper()
            left = Node("operator", operator.position, operator.kind, (left, self._product()))
        self.depth = depth
        return left

    def _product(self) -> Node:
        factors = self._signed()
        while True:
            if self._take("*"):
                factors += self._signed()
            elif slash := self._take("/"):
                *signs, divisor = self._signed()
                factors += [*signs, Node("reciprocal", slash.position, "", (divisor,))]
            elif self.next.kind == "number" and self._stray_number():
                raise self._unexpected("an operator")
            elif self.next.kind in _STARTERS:
                factors.append(self._power())
            else:
                return _joined(factors)

    def _stray_number(self) -> bool:
        """`1 000` and `e 12` are slips, but `(a + b)2` and `2^x 3^y` are products."""
        before, after = self.tokens[self.at - 1].kind, self.tokens[self.at + 1].kind
        return before not in (")", "}") and after != "^"

    def _signed(self) -> list[Node]:
        signs = []
        while sign := self._take(*_SIGNS):
            signs += [Node(sign.kind, sign.position)] if sign.kind != "+" else []
        return [*signs, self._power()]

    def _power(self) -> Node:
        depth = self.depth
        self._deeper()
        base = self._primary()
        while operator := self._take("^", "**", "†", "!"):
            self._deeper()
            ahead = [token.kind for token in self.tokens[self.at : self.at + 3]]
            if operator.kind == "!":
                base = Node("call", operator.position, "factorial", (base,))
            elif operator.kind == "†" or ahead[0] == "†" or ahead == ["{", "†", "}"]:
                self.at += 0 if operator.kind == "†" else 1 if ahead[0] == "†" else 3
                base = Node("call", operator.position, "reverse", (base,))
            elif ahead[0] == "*" or ahead == ["{", "*", "}"]:
                self.at += 1 if ahead[0] == "*" else 3
                base = Node("star", operator.position, "", (base,))
            elif operator.kind == "^" and self._blade(base) and self._blade(self.next):
                base = Node("operator", operator.position, "^", (base, self._primary()))
            else:
                base = Node("power", operator.position, "", (base, _joined(self._signed())))
        self.depth = depth
        return base

    def _blade(self, item: Node | Token) -> bool:
        wedge = item.kind == "operator" and item.text == "^"
        return wedge or (item.kind == "name" and self.is_blade(item.text))

    def _primary(self) -> Node:
        token = self.next
        if token.kind not in _STARTERS and token.kind not in ("|", "∅"):
            raise self._unexpected("a number, a name or a bracket")
        if token.kind in _CLOSERS:
            return self._bracket()
        self.at += 1
        if token.kind == "name":
            return self._name(token)
        if token.kind in ("number", "symbol", "∅"):
            return Node("list" if token.kind == "∅" else token.kind, token.position, token.text)
        if token.kind == "frac":
            top, bottom = self._argument(), self._argument()
            return _joined([top, Node("reciprocal", token.position, "", (bottom,))])
        if token.kind == "√":
            index = (self._bracket(),) if self.next.kind == "[" else ()
            return Node(
                "call", token.position, "root" if index else "sqrt", (self._argument(False), *index)
            )
        if token.kind == "~":
            return Node("call", token.position, "reverse", (self._power(),))
        accented = self._argument()
        if accented.kind == "name" and self._take("_"):  # \tilde{A}_1
            accented = accented._replace(text=f"{accented.text}_{self._argument(False).text}")
        return Node("accent", token.position, token.kind, (accented,))

    def _argument(self, one_digit: bool = True) -> Node:
        r"""The argument of a LaTeX command; `\frac12` takes a digit at a time."""
        token = self.next
        if one_digit and token.kind == "number" and token.text.isdigit() and len(token.text) > 1:
            self.tokens[self.at] = Token("number", token.text[1:], token.position + 1)
            return Node("number", token.position, token.text[0])
        self._deeper()
        argument = self._primary()
        self.depth -= 1
        return argument

    def _enclosed(self) -> tuple[Token, tuple[Node, ...]]:
        opener, outer = self.next, self.in_bars
        self.at += 1
        self.in_bars = opener.kind == "|"
        closer = _CLOSERS[opener.kind]
        items = (
            () if opener.kind in ("set", "{", "[") and self.next.kind == closer else self._items()
        )
        self.in_bars = outer
        if self.next.kind == "end":
            raise ParseError("this bracket is never closed", self.text, opener.position)
        if not self._take(closer):
            raise self._unexpected(_SHOWN.get(closer, f"'{closer}'"))
        return opener, items

    def _bracket(self) -> Node:
        if self.at in self._ahead:
            inside, self.at = self._ahead[self.at]
            return inside
        opener, items = self._enclosed()
        inside = items[0] if len(items) == 1 else Node("list", opener.position, "", items)
        if opener.kind == "⟨":
            grades = (
                self._argument(False) if self._take("_") else Node("number", opener.position, "0")
            )
            chosen = grades.args if grades.kind == "list" else (grades,)
            return Node("call", opener.position, "grade", (inside, *chosen))
        return Node("call", opener.position, "norm", (inside,)) if "|" in opener.kind else inside

    def _name(self, token: Token) -> Node:
        name = Node("name", token.position, token.text)
        if self.is_element(token.text):
            return name
        if token.text in self.functions:
            return self._call(token)
        braced = self.next.kind == "{" and self.tokens[self.at + 1].kind == "("
        touching = self.next.kind == "(" and self.text[self.next.position - 1] not in " \t"
        if braced or touching:
            start = self.at
            inside = self._bracket()
            variables = inside.args if inside.kind == "list" else (inside,)
            stem = token.text.rstrip("0123456789").partition("_")[0]
            if len(stem) > 1 and stem not in GREEK:
                reason = f"unknown function {token.text}; for a product, write {token.text}*(...)"
                raise ParseError(reason, self.text, token.position)
            if all(v.kind == "name" and not self.is_element(v.text) for v in variables):
                return Node("function", token.position, token.text, variables)
            self._ahead[start] = inside, self.at
            self.at = start
        return name

    def _call(self, token: Token) -> Node:
        name = token.text
        exponent = self._argument(False) if self._take("^") else None
        if exponent and exponent.contains("-"):
            reason = f"a negative power of {name} is ambiguous; name the inverse or divide"
            raise ParseError(reason, self.text, exponent.position)
        if self.next.kind in ("(", "[", "{"):
            inside = self._bracket()
            args = inside.args if inside.kind == "list" else (inside,)
        else:  # \sin 2\omega t runs up to the next function, blade or bracket
            factors = [self._power()]
            while self.next.kind == "name" and not (
                self.next.text in self.functions or self.is_element(self.next.text)
            ):
                factors.append(self._power())
            args = (_joined(factors),)
        call = Node("call", token.position, name, args)
        return Node("power", token.position, "", (call, exponent)) if exponent else call


def _joined(factors: list[Node]) -> Node:
    return (
        factors[0] if len(factors) == 1 else Node("product", factors[0].position, "", (*factors,))
    )
