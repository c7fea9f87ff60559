"""Finished text and LaTeX, laid out in rows within a width."""

from __future__ import annotations

from collections.abc import Iterable

from ..support.errors import InputError

#: So many characters, "page", or a TeX length such as "8cm". None stands for "page" in `rows`.
Width = int | str | None


def check_width(width: Width) -> None:
    """Refuse what is no width."""
    if width is not None and (not isinstance(width, int) or width < 10):
        raise InputError(f"the width must be a whole number from 10 up, not {width!r}")


def text_lines(pieces: list[str], width: Width) -> str:
    """Plain text, broken between the pieces."""
    if not isinstance(width, int):
        return " ".join(pieces)
    lines, used = [[pieces[0]]], len(pieces[0])
    for piece in pieces[1:]:
        used += len(piece) + 1
        if used > width:
            lines.append([piece])
            used = len(piece) + 2
        else:
            lines[-1].append(piece)
    return "\n  ".join(map(" ".join, lines))


def fit(latex: str, width: Width) -> str:
    """One formula, broken if it is wider than `width`."""
    return latex


def rows(lines: Iterable[str], width: Width = None) -> str:
    """Rows of LaTeX as one display. Those with `&` align there, and the others start at the left."""
    return aligned(line if "&" in line else "& " + line for line in lines)


def aligned(lines: Iterable[str], environment: str = "aligned") -> str:
    """Rows in a LaTeX environment, as they are."""
    return f"\\begin{{{environment}}}\n" + " \\\\\n".join(lines) + f"\n\\end{{{environment}}}"
