"""Write reference.md from the docstrings, and build the manual: python docs/build.py"""

from __future__ import annotations

import argparse
import inspect
import io
import json
import re
from functools import cached_property
from pathlib import Path
from typing import Any

import cliffsym
from cliffsym.formulas import involutions
from cliffsym.matrices import representations

DOCS = Path(__file__).resolve().parent
PAGES = (
    "index guide printing page roots roots-degenerate equations functions simplifying formulas "
    "blades rotors matrices dirac maps models calculus conventions sympy grammar claims documents "
    "declarations indices nabla accuracy hypotheses mathematics limits storage migration "
    "performance architecture reference"
)
#: Classes that functions return, and that are not imported by name.
RESULTS = [
    representations.RegularRepresentation,
    representations.SpinorRepresentation,
    involutions.InverseFormula,
    cliffsym.core.multivector.SpectralPart,
    cliffsym.core.structure.Structure,
]


def _text(value: Any) -> str:
    """The docstring, with its examples in code blocks."""
    paragraphs = inspect.cleandoc(value.__doc__ or "").split("\n\n")
    return "\n\n".join(f"```python\n{p}\n```" if p.startswith(">>>") else p for p in paragraphs)


def _signature(function: Any) -> str:
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if not re.match("self$|_", p.name)]
    return str(inspect.Signature(bare))


def _members(cls: type) -> list[str]:
    """The documented members, with those of internal base classes."""
    public = [getattr(cliffsym, name) for name in cliffsym.__all__]
    found: dict[str, str] = {}
    for base in cls.__mro__:
        if (base is not cls and base in public) or not base.__module__.startswith("cliffsym"):
            break
        for name, member in vars(base).items():
            member = getattr(member, "__func__", member)
            is_property = isinstance(member, (property, cached_property))
            documented = (is_property or inspect.isfunction(member)) and member.__doc__
            if documented and not name.startswith(("_", "is_")):
                call = "" if is_property else _signature(member)
                found.setdefault(name, f"**`.{name}{call}`** {_text(member)}")
    return list(found.values())


def reference() -> str:
    """The text of reference.md."""
    parts = ["# Reference", "`python docs/build.py` writes this page from the docstrings."]
    for value in [*(getattr(cliffsym, name) for name in cliffsym.__all__), *RESULTS]:
        parts.append(f"## {value.__name__}")
        made_by_users = value.__name__ in ("Algebra", "QuaternionAlgebra", "Style", "Rule")
        if inspect.isfunction(value) or made_by_users:
            function = value.__init__ if made_by_users else value
            parts.append(f"`{value.__name__}{_signature(function)}`")
        parts += [_text(value), *(_members(value) if inspect.isclass(value) else [])]
    return "\n\n".join(parts) + "\n"


def main() -> None:
    from mkdocs.commands.build import build
    from mkdocs.config import load_config

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--site", type=Path, default=DOCS.parent / "site", help="where to write it")
    site = parser.parse_args().site.resolve()
    (DOCS / "reference.md").write_text(reference(), encoding="utf-8")
    settings = {
        "site_name": "cliffsym",
        "docs_dir": str(DOCS),
        "site_dir": str(site),
        "nav": [f"{page}.md" for page in PAGES.split()],
        "exclude_docs": "*.py",
        "theme": {"name": "readthedocs", "highlightjs": False},
        "extra_css": ["manual.css"],
        "use_directory_urls": False,
        "strict": True,
    }
    build(load_config(io.StringIO(json.dumps(settings))))
    print(f"The manual is in {site / 'index.html'}")


if __name__ == "__main__":
    main()
