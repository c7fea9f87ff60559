"""Values that the sentence before an equation gives to its letters."""

import pytest

from cliffsym import Algebra, verify
from cliffsym.checking.documents.run import Options, check_document


def statuses(tmp_path, text):
    path = tmp_path / "paper.tex"
    path.write_text("% cliffsym: algebra 3; vectors x y; scalars a b\n" + text)
    return [outcome.status for outcome in check_document(path, Options(seconds=60))]


def test_an_empty_subscript_selects_the_scalar_part():
    assert verify(r"\langle 2 + e_1 \rangle_{} = 2", algebra=Algebra(2))


@pytest.mark.parametrize(
    ("before", "status"),
    [
        (r"Let $x$ and $y$ be orthogonal. Their order then matters:", "undecided"),
        (r"We know that $x \cdot y = 0$. Then", "undecided"),
        (r"Take an orthogonal basis $e_i$. Then", "refuted"),
    ],
)
def test_an_earlier_sentence_may_hold_a_hypothesis(tmp_path, before, status):
    assert statuses(tmp_path, before + r"\[ x y = -y x \]") == [status]
