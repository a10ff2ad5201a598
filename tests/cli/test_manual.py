"""The manual's examples give what it says they do."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    "page", ["README.md", "README.ko.md", "docs/library.md", "docs/suggestions.md"]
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


def test_the_walk_through_of_a_correction(tmp_path):
    steps = re.split(r"(?m)^\$ ", "".join(blocks("docs/correcting.md", "console")))[1:]
    assert steps
    for step in steps:
        command, _, expected = step.partition("\n")
        script = f'kstem() {{ "$0" -W ignore -m kstem "$@"; }}; {command} 2>&1'
        printed = subprocess.check_output(
            ["sh", "-c", script, sys.executable], cwd=tmp_path, encoding="utf-8"
        )
        assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), printed


def test_links_lead_to_files_and_headings():
    for page in [*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")]:
        for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
                assert anchor in [re.sub(r"[^\w-]", "", h.replace(" ", "-")) for h in headings], (
                    page.name,
                    anchor,
                )
