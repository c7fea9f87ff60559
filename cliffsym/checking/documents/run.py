"""A document to outcomes, one for each link of each chain."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..outcomes import Outcome

#: The default time limit for one link.
SECONDS = 5.0


class Options(NamedTuple):
    """`setup` is a file of declarations and macros; `seconds` is the limit for each link."""

    setup: Path | None = None
    algebra: str | None = None
    inline: bool = False
    encoding: str | None = None
    seconds: float | None = None
    search_path: tuple[Path, ...] = ()


def check_document(path: Path, options: Options) -> Iterator[Outcome]:
    """The outcomes of a .tex, .md or .ipynb file, in its order."""
    raise NotImplementedError
