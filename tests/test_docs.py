"""The examples in the README, the manual and the notebooks."""

import doctest
import html
import re
import shlex
import shutil
from pathlib import Path

import nbclient
import nbformat
import pytest

from cliffsym.cli import main

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def run_examples(page):
    test = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert not runner.run(test, clear_globs=False).failed
    return test.globs


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_examples(page):
    assert run_examples(page)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_command_examples(page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "docs" / "papers", tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "docs" / "papers", tmp_path / "docs" / "papers")
    (tmp_path / "claims.txt").write_text("".join(blocks(page, "claims")), encoding="utf-8")
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        main(shlex.split(command)[1:])
        assert "".join(capsys.readouterr()) == expected


def test_the_first_command_of_the_readme(capsys):
    command = blocks(README, "sh")[0].rpartition("&&")[2]
    assert main(shlex.split(command)[1:]) == 0
    assert capsys.readouterr().out.startswith("4 square roots")


def test_the_readme_links_every_page_and_notebook():
    targets = re.findall(r"\]\(([^)#:]+)[)#]", README.read_text(encoding="utf-8"))
    linked = {ROOT / target for target in targets}
    assert {*PAGES, *NOTEBOOKS} - linked == {README, ROOT / "docs" / "index.md"}
    assert [path for path in linked if not path.exists()] == []


SYMPY_PAGE = ROOT / "docs" / "sympy.md"
ROWS = re.findall(
    r"^\| `(.+?)` \| (raises )?`(.+)` \|$", SYMPY_PAGE.read_text(encoding="utf-8"), re.MULTILINE
)


@pytest.fixture(scope="module")
def names():
    return run_examples(SYMPY_PAGE)


@pytest.mark.parametrize("call, raises, expected", ROWS, ids=[row[0] for row in ROWS])
def test_the_table_of_sympy_functions(names, call, raises, expected):
    if raises:
        with pytest.raises(eval(expected, names)):
            eval(call, names)
    else:
        assert " ".join(str(eval(call, names)).split()) == expected


MIGRATION_PAGE = ROOT / "docs" / "migration.md"


def last_two_cells(page):
    """The code in the last two cells of every row below a table's heading."""
    text = page.read_text(encoding="utf-8")
    rows = re.findall(r"^\| (?!Task )(.+) \|$", text, re.MULTILINE)
    bare = [re.sub("`|</?code>", "", row).split("|") for row in rows]
    return [[html.unescape(cell).strip() for cell in cells[-2:]] for cells in bare]


@pytest.fixture(scope="module")
def migration_names():
    return run_examples(MIGRATION_PAGE)


@pytest.mark.parametrize("call, expected", last_two_cells(MIGRATION_PAGE))
def test_the_tables_for_users_of_other_libraries(migration_names, call, expected):
    assert " ".join(str(eval(call, migration_names)).split()) == expected


def shown(notebook):
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return [
        output.data["text/latex"] for output in outputs if "text/latex" in output.get("data", {})
    ]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebooks_give_their_stored_formulas(path):
    notebook = nbformat.read(path, 4)
    stored = shown(notebook)
    nbclient.execute(notebook, timeout=300, kernel_name="python3")
    assert stored and shown(notebook) == stored
