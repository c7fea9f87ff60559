"""Greek letters and accents, in their plain, Unicode and LaTeX spellings."""

from __future__ import annotations

_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega varepsilon vartheta varphi varrho varsigma ell hbar"
)
_UPPER = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"

#: The names that are also LaTeX commands.
GREEK = frozenset(f"{_LOWER} {_UPPER}".split())
FROM_UNICODE = dict(zip("αβγδεζηθικλμνξπρστυφχψω", _LOWER.split()))
FROM_UNICODE |= dict(zip("ΓΔΘΛΞΠΣΥΦΨΩ", _UPPER.split()))
FROM_UNICODE |= {"ϕ": "phi", "ϵ": "epsilon", "ϑ": "theta", "µ": "mu", "ℓ": "ell", "ħ": "hbar"}
FROM_UNICODE |= {"ℏ": "hbar"}

#: As in SymPy, the symbol `xdot` is printed with a dot.
ACCENTS = ("ddot", "dot", "hat", "bar", "tilde")


def plain_letter(letter: str) -> str:
    r"""`gamma` for γ, `\gamma` and `gamma`."""
    return FROM_UNICODE.get(letter, letter).lstrip("\\")


def latex_word(word: str) -> str:
    """A word of letters or digits in LaTeX."""
    if word in GREEK:
        return "\\" + word
    if word == "inf":
        return r"\infty"
    return word if len(word) == 1 or word.isdigit() else rf"\mathit{{{word}}}"
