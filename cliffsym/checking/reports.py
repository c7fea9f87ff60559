"""The outcomes of a claims file as terminal text, Markdown or LaTeX. Users' text stays text."""

from __future__ import annotations

import html
import re
import textwrap

from ..notation.style import escape
from .claims import ERROR, Outcome
from .results import PROVED, REFUTED, UNDECIDED

#: A residual whose LaTeX is longer than this would run off the page, and is given as text.
MAX_FORMULA = 400


def summary(outcomes: list[Outcome]) -> str:
    """The counts."""
    statuses = [outcome.status for outcome in outcomes]
    errors = statuses.count(ERROR)
    counts = [f"{statuses.count(status)} {status}" for status in (PROVED, REFUTED, UNDECIDED)]
    return ", ".join(counts + [f"{errors} error{'s' * (errors > 1)}"] * bool(errors))


def line(outcome: Outcome) -> str:
    """One outcome for the terminal."""
    text = "".join(c if c.isprintable() else " " for c in outcome.statement.text)
    heading = f"line {outcome.statement.line}: {outcome.status}: {textwrap.shorten(text, 200)}"
    keep_indent = outcome.status == ERROR  # for the caret under the text
    details = [part if keep_indent else part.strip() for part in outcome.detail.splitlines()]
    return "\n".join([heading, *(f"    {part}" for part in details)])


def _detail(outcome: Outcome) -> str:
    lines = [part.strip() for part in outcome.detail.splitlines()]
    return "; ".join(lines[:1] if outcome.status == ERROR else lines)


def _markdown_text(text: str) -> str:
    return html.escape(re.sub(r"([\\`*_\[\]|$~!#])", r"\\\1", text), quote=False)


def markdown(title: str, outcomes: list[Outcome]) -> str:
    """A table with a row for each outcome."""
    rows = [
        f"| {o.statement.line} | {o.status} | {_markdown_text(o.statement.text)} "
        f"| {_markdown_text(_detail(o))} |"
        for o in outcomes
    ]
    head = ["| Line | Verdict | Claim | Details |", "|---:|---|---|---|"]
    return "\n".join(
        [f"# {_markdown_text(title)}", "", summary(outcomes) + ".", "", *head, *rows, ""]
    )


def latex(title: str, outcomes: list[Outcome]) -> str:
    """A whole document for pdflatex."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage{amsmath,amssymb}",
        r"\usepackage[margin=2cm]{geometry}",
        r"\begin{document}\raggedright",
        rf"\section*{{{escape(title)}}}",
        summary(outcomes) + ".",
    ]
    for outcome in outcomes:
        lines.append(rf"\paragraph{{Line {outcome.statement.line}: {outcome.status}.}}")
        lines.append(rf"\texttt{{{escape(outcome.statement.text)}}}")
        if outcome.latex and len(outcome.latex) <= MAX_FORMULA:
            lines.append(rf"\[ {outcome.latex} \]")
        elif outcome.detail:
            lines.append(rf"\par {escape(_detail(outcome))}")
    return "\n".join([*lines, r"\end{document}", ""])
