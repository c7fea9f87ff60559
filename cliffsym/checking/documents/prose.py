"""Whether the words around an equation make it a condition, rather than an identity."""

from __future__ import annotations

import re

_CONDITIONAL = re.compile(
    r"\b(?:if|iff|when|whenever|suppos\w+|assum\w+|provided|given that|requir\w+|impos\w+|demand\w*"
    r"|conditions?|constraints?|such that|so long as|special case|in the case|for the case"
    r"|parallel|perpendicular|orthogonal|col+inear|coplanar|(?:anti-?)?commuting"
    r"|wrong(?:ly)?|incorrect(?:ly)?|false|contradiction)\b",
    re.IGNORECASE,
)
_SUGGESTIVE = re.compile(
    r"\b(?:satisf\w+|solv\w+|solutions?|orthonormal|unit|null|normali[sz]ed|approximat\w+"
    r"|first order|small|limit|not|cannot|law|obeys?|eigen\w+)\b",
    re.IGNORECASE,
)
_AFTER = re.compile(
    r"\W*(?:which |this )?(?:holds |is true )?(if|iff|only|when|whenever|provided|assuming)\b"
)


def conditional_word(before: str, after: str = "") -> str:
    """A word such as "if" or "parallel" in the sentence that the equation stands in, or nothing."""
    sentences = re.split(r"(?<=[.!?])\s+(?=[A-Z])", before.strip())
    found = _CONDITIONAL.search(sentences[-1]) or _AFTER.match(after)
    found = found or _SUGGESTIVE.search(sentences[-1])
    return found[found.lastindex or 0].lower() if found else ""


def is_weak(word: str) -> bool:
    """Whether such a word often stands before an identity too, as "unit" does."""
    return _SUGGESTIVE.fullmatch(word) is not None
