"""Whether the words around an equation make it a condition, rather than an identity."""

from __future__ import annotations

import re

_CONDITIONAL = re.compile(
    r"\b(?:if|iff|when|whenever|suppos\w+|assum\w+|provided|given that|requir\w+|impos\w+|demand\w*"
    r"|conditions?|constraints?|satisf\w+|such that|so long as|solv\w+|solutions?|special case"
    r"|in the case|for the case|parallel|perpendicular|orthogonal|orthonormal|col+inear|coplanar"
    r"|unit|null|normali[sz]ed|(?:anti-?)?commuting|approximat\w+|first order|small|limit"
    r"|wrong(?:ly)?|incorrect(?:ly)?|false|not|cannot|law|obeys?|eigen\w+)\b",
    re.IGNORECASE,
)


_AFTER = re.compile(
    r"\W*(?:which |this )?(?:holds |is true )?(if|iff|only|when|whenever|provided|assuming)\b"
)


def conditional_word(before: str, after: str = "") -> str:
    """A word such as "if" or "parallel" in the sentence that the equation stands in, or nothing."""
    sentences = re.split(r"(?<=[.!?])\s+(?=[A-Z])", before.strip())
    found = _CONDITIONAL.search(sentences[-1]) or _AFTER.match(after)
    return found[found.lastindex or 0].lower() if found else ""
