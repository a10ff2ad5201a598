"""The manual's examples give what it says they do."""

import doctest
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import kstem

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")])


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


def table(page, header_end):
    """The cells of each row under the header that ends so."""
    text = (ROOT / page).read_text("utf-8")
    [rows] = re.findall(rf"{re.escape(header_end)}\n.*\n((?:\|.*\n)+)", text)
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in rows.splitlines()]


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "README.ko.md",
        "docs/library.md",
        "docs/suggestions.md",
        "docs/coming-from-kiwi.md",
        "docs/coming-from-kiwi.ko.md",
    ],
)
def test_the_opening_example(page):
    names, checked = {}, 0
    for line in blocks(page, "python")[0].splitlines():
        code, _, expected = line.partition("  # ")
        if expected:
            assert repr(eval(code, names)) == expected
            checked += 1
        else:
            exec(code, names)
    assert checked


@pytest.mark.parametrize("page, found", [("README.md", "found"), ("README.ko.md", "찾음")])
def test_the_opening_searches(page, found):
    for query, document, result, _ in table(page, "| kstem | Nori |"):
        is_found = set(kstem.query_terms(query)) <= set(kstem.index_terms(document))
        assert is_found == (result == found), query


def test_the_tables_of_terms():
    for text, terms, added, wanted in table("docs/library.md", "| `query_terms` |"):
        assert kstem.terms(text) == terms.split()
        assert set(kstem.index_terms(text)) == {*terms.split(), *added.split()}
        assert kstem.query_terms(text) == wanted.split()
    for text, terms, _ in table("docs/library.md", "| Terms | Rule |"):
        assert kstem.terms(text) == terms.split()


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name
)
def test_the_commands_print_what_the_page_says(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    steps = re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]
    assert steps
    for step in steps:
        command, _, expected = step.partition("\n")
        script = f'kstem() {{ "$0" -W ignore -m kstem "$@"; }}; {command} 2>&1'
        printed = subprocess.check_output(
            ["sh", "-c", script, sys.executable], cwd=tmp_path, encoding="utf-8"
        )
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed


def test_links_lead_to_files_and_headings():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
                assert anchor in [re.sub(r"[^\w-]", "", h.replace(" ", "-")) for h in headings], (
                    page.name,
                    anchor,
                )
