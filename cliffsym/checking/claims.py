"""Claims files: split one into statements, and run them one by one."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from ..core.algebra import Algebra
from ..notation.letters import ACCENTS
from ..notation.parser import Parser
from ..notation.style import Style
from ..support.errors import CliffsymError, InputError, ParseError
from ..support.progress import progress
from .commands import read_algebra, reader
from .verdicts import UNDECIDED, continues, is_blank, verify
from .worker import Worker, WorkerLostError

ERROR = "error"
_KEYWORD = re.compile(r"(algebra|let)\b:?\s*(.*)", re.IGNORECASE | re.DOTALL)


class Statement(NamedTuple):
    """`kind` is algebra, let or claim; `body` is the text without that keyword."""

    line: int
    kind: str
    body: str
    text: str


class Outcome(NamedTuple):
    """A verdict or an error. `detail` is text, and `latex` the same as a formula."""

    statement: Statement
    status: str
    detail: str = ""
    latex: str = ""


def statements(text: str) -> list[Statement]:
    """The statements, without comments. A line that starts with = or + continues the last one."""
    found: list[Statement] = []
    for number, line in enumerate(re.split(r"\r\n|[\r\n\u2028\u2029]", text), 1):
        line = re.sub("[\ufeff\u200b\x1a]", " ", line).partition("#")[0].strip()
        if line.startswith("%") or is_blank(line):
            continue
        keyword = _KEYWORD.fullmatch(line)
        if keyword:
            found.append(Statement(number, keyword[1].lower(), keyword[2], line))
        elif found and found[-1].kind != "algebra" and continues(found[-1].text, line):
            last = found[-1]
            body = last.body.rstrip("$").rstrip() + " " + line
            found[-1] = last._replace(body=body, text=f"{last.text} {line}")
        else:
            found.append(Statement(number, "claim", line, line))
    return found


class Session:
    """The algebra and the names in force. A definition that failed spoils only what uses it."""

    def __init__(self) -> None:
        self.algebra: Algebra | None = None
        self.names: dict[str, Any] = {}
        self.failed: dict[str, int] = {}

    def run(self, statement: Statement, skip: bool = False) -> Outcome | None:
        """None for a definition that went well. With `skip`, a definition counts as failed."""
        try:
            if statement.kind == "algebra":
                self.algebra, self.names, self.failed = None, {}, {}
                self.algebra = None if skip else read_algebra(statement.body)
            elif self.algebra is None:
                raise InputError("no algebra is in force: put a line such as 'algebra 3,0' first")
            elif statement.kind == "let":
                self._define(self.algebra, statement, skip)
            else:
                self._check_names(self.algebra, statement.body)
                verdict = verify(
                    statement.body, self.algebra, names=self._values(self.algebra, statement.body)
                )
                detail = str(verdict).removeprefix(verdict.status).lstrip(":\n ")
                return Outcome(
                    statement, verdict.status, detail, "" if verdict else Style().latex(verdict)
                )
        except CliffsymError as error:
            return Outcome(statement, ERROR, str(error))
        except Exception as error:  # one line must not end the run
            return Outcome(statement, UNDECIDED, f"the check failed with {error!r}")
        return None

    def _mentioned(self, algebra: Algebra, text: str) -> list[str]:
        """The defined or failed names that a text may use: its cost must not grow with the rest."""
        plain, asked = reader(algebra, "").parser, []

        def is_element(name: str) -> bool:
            asked.append(name)
            return name in self.names or name in self.failed or plain.is_element(name)

        try:
            tokens = Parser(text, plain.functions, plain.is_blade, is_element).tokens
        except ParseError:
            return [*self.names, *self.failed]
        kinds = {token.kind for token in tokens}
        accents = kinds.intersection(ACCENTS)
        if accents and "_" in kinds:  # \tilde{A}_1 is put together by the parser
            return [*self.names, *self.failed]
        for token in tokens:
            stem, underscore, subscript = token.text.partition("_")
            asked += [stem + accent + underscore + subscript for accent in ("", *accents)]
        return [name for name in asked if name in self.names or name in self.failed]

    def _values(self, algebra: Algebra, text: str) -> dict[str, Any]:
        return {k: self.names[k] for k in self._mentioned(algebra, text) if k in self.names}

    def _tokens(self, algebra: Algebra, text: str) -> list[Any]:
        return reader(algebra, text, dict.fromkeys(self._mentioned(algebra, text), 0)).parser.tokens

    def _check_names(self, algebra: Algebra, text: str) -> None:
        for token in self._tokens(algebra, text) if self.failed else ():
            if token.kind == "name" and token.text in self.failed:
                raise InputError(
                    f"{token.text} has no value, as line {self.failed[token.text]} failed"
                )

    def _define(self, algebra: Algebra, statement: Statement, skip: bool) -> None:
        left, equals, right = statement.body.partition("=")
        left = re.sub(
            r"\\(mathbf|boldsymbol|bm|vec)(?![A-Za-z])", r"\\mathrm", left.strip("$&: \t")
        )
        tokens = [] if left.isidentifier() and left.isascii() else self._tokens(algebra, left)
        if not equals or (tokens and [token.kind for token in tokens] != ["name", "end"]):
            raise InputError("a definition reads 'let NAME = value'")
        name = tokens[0].text if tokens else left
        try:
            if skip:
                raise InputError("skipped")
            self._check_names(algebra, right)
            self.names[name] = algebra(
                reader(algebra, right.strip(), self._values(algebra, right)).element()
            )
        except Exception:
            self.failed[name] = statement.line
            raise
        self.failed.pop(name, None)


def _restored(history: list[tuple[Statement, bool]]) -> Callable[[Statement], Outcome | None]:
    session = Session()
    for statement, skip in history:
        session.run(statement, skip)
    return session.run


def check(found: list[Statement], seconds: float) -> Iterator[Outcome]:
    """Run the statements in a second process, which is replaced if one takes too long."""
    history: list[tuple[Statement, bool]] = []
    with Worker(partial(_restored, history)) as worker:
        for statement in progress(found, "Line"):
            try:
                outcome = worker.ask(statement, seconds)
            except WorkerLostError as error:
                outcome = Outcome(statement, UNDECIDED, str(error))
            if statement.kind == "algebra":
                history.clear()
            if statement.kind != "claim":
                history.append((statement, outcome is not None))
            if outcome is not None:
                yield outcome
