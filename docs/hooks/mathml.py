"""MkDocs hooks that turn LaTeX into MathML, so that the manual needs no script and no network."""

import html
import re

from math_core import LatexError, LatexToMathML
from mkdocs.exceptions import PluginError

#: The output of the last example in a block that `<!-- rendered -->` follows.
PRINTED = re.compile(r"^((?:(?!>>> |\.\.\. |```).*\n)+)```\n+<!-- rendered -->$", re.MULTILINE)
#: What the Markdown extensions make of `$…$`, `$$…$$` and a `math` fence.
FORMULA = re.compile(r'<(span|div) class="arithmatex">(.*?)</\1>', re.DOTALL)
DELIMITERS = re.compile(r"\A\\[(\[]|\\[)\]]\Z")
#: Commands that only steer TeX's page breaks.
PAGE_BREAKS = re.compile(r"\\(begingroup|endgroup|allowdisplaybreaks)\b")
#: `\widetilde` and `\widehat` count as unreliable, since browsers may not stretch them.
CONVERTER = LatexToMathML(allow_unreliable_rendering=True, fancy_error=False)


def on_page_markdown(markdown: str, **_: object) -> str:
    """Repeat printed LaTeX as a display, where the page asks for it."""
    return PRINTED.sub(r"\1```\n\n```math\n\1```", markdown)


def on_page_content(content: str, **_: object) -> str:
    """Typeset every formula. One that cannot be read stops the build."""
    return FORMULA.sub(_typeset, content)


def _typeset(formula: re.Match[str]) -> str:
    tag = formula[1]
    latex = PAGE_BREAKS.sub("", DELIMITERS.sub("", html.unescape(formula[2]).strip()))
    try:
        mathml = CONVERTER.convert_with_local_state(latex, displaystyle=tag == "div")
    except LatexError as error:
        raise PluginError(f"cannot typeset {latex}\n{error}") from error
    return f'<{tag} class="formula">{mathml}</{tag}>'
