"""The built manual has every page and every public name, and typesets its formulas."""

import pkgutil
import re
import runpy
from pathlib import Path

import pytest

import cliffsym

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
SETTINGS = ROOT / "mkdocs.yml"


def test_the_navigation_has_every_page_once():
    listed = re.findall(r"[\w-]+\.md", SETTINGS.read_text(encoding="utf-8"))
    assert sorted(listed) == sorted(page.name for page in DOCS.glob("*.md"))


def test_the_reference_has_every_public_name_once():
    text = (DOCS / "reference.md").read_text(encoding="utf-8")
    paths = re.findall(r"^::: (\S+)$", text, re.MULTILINE)
    short = [path.removeprefix("cliffsym.") for path in paths if path.count(".") == 1]
    assert sorted(short) == sorted(cliffsym.__all__)
    assert [path for path in paths if not pkgutil.resolve_name(path).__doc__] == []


@pytest.fixture(scope="module")
def render():
    """Markdown to HTML, with the manual's settings."""
    for package in ("mkdocstrings", "pymdownx", "math_core"):
        pytest.importorskip(package)
    from markdown import markdown
    from mkdocs.config import load_config

    config = load_config(str(SETTINGS), plugins=[])
    hooks = runpy.run_path(str(DOCS / "hooks" / "mathml.py"))
    options = {"extensions": config.markdown_extensions, "extension_configs": config.mdx_configs}
    return lambda text: hooks["on_page_content"](
        markdown(hooks["on_page_markdown"](text), **options)
    )


@pytest.mark.parametrize("form", ["So ${}$ holds.", "$$\n{}\n$$", "```math\n{}\n```"])
def test_formulas_become_mathml(render, form):
    page = render(form.format("a_1 < b_2"))
    assert "<msub><mi>a</mi><mn>1</mn></msub><mo>&lt;</mo><msub><mi>b</mi>" in page
    assert ('display="block"' in page) == ("\n" in form)


def test_wide_accents_are_known(render):
    assert "<mover" in render(r"$\widetilde{AB}$")


def test_dollars_in_code_stay(render):
    assert "<math" not in render("`$x$`\n\n```console\n$ echo $x$\n```")


def test_the_last_output_is_typeset_on_request(render):
    example = "```pycon\n>>> print(a)\nx^2\n>>> print(\n...     b)\ny_1\n+ z_2\n```\n"
    assert "<math" not in render(example)
    formula = render(example + "<!-- rendered -->\n").partition("<math")[2]
    assert re.findall("<mi>(.)</mi>", formula) == ["y", "z"]


def test_an_unknown_command_stops_the_build(render):
    from mkdocs.exceptions import PluginError

    with pytest.raises(PluginError, match="nonsense"):
        render(r"$\nonsense$")
