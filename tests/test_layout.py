"""The rules of docs/architecture.md that import-linter cannot hold."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "cliffsym"
BELOW_SUBJECTS = {"core", "notation", "algorithms", "kernel", "scalars", "support"}
#: A subject's own classes may use these names for themselves.
PRIVATE = re.compile(
    r"(?<!self)\._(terms|space|make|checked|with|basis|gram|complex|writer|as_scalar)\b"
)


def test_subjects_reach_terms_and_spaces_only_through_access():
    files = [
        p for p in PACKAGE.rglob("*.py") if p.relative_to(PACKAGE).parts[0] not in BELOW_SUBJECTS
    ]
    assert files
    assert [(p.name, m[0]) for p in files for m in PRIVATE.finditer(p.read_text("utf-8"))] == []


def test_no_code_asks_an_algebra_for_what_a_generator_can_hide():
    """Use `dimension_of(algebra)` and `facts_of(algebra).metric` from core/access.py."""
    names = "n|first_index|metric|signature|structure|generators|blades|symbols|generic"
    hidden = re.compile(rf"(?<![`\w])algebra\.({names}|pseudoscalar|multiplication_table)\b")
    assert hidden.search("range(A.algebra.n)")
    files = [p for p in PACKAGE.rglob("*.py") if p.name != "selfcheck.py"]
    assert [(p.name, m[0]) for p in files for m in hidden.finditer(p.read_text("utf-8"))] == []


def test_the_architecture_page_names_every_folder():
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    folders = [p.parent.name for p in PACKAGE.glob("*/__init__.py")]
    assert folders and [name for name in folders if f"`{name}/`" not in page] == []
