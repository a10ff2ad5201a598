"""Runs the tests of node/ against the installed package, with Python's answers beside them."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import kstem
from kstem._dictionary.compiled.container import BUILT_IN
from tools.library_options import library_options
from tools.vectors import read_vectors

pytestmark = pytest.mark.js

HERE = Path(__file__).parent
MODES = ("terms", "index", "query")


def in_units(text, offset):
    return len(text[:offset].encode("utf-16-le", "surrogatepass")) // 2


def answer(text, options, tokens):
    moved = {
        mode: [
            {"text": term, "start": in_units(text, start), "end": in_units(text, end)}
            | {"position": position, "kind": kind}
            for term, start, end, position, kind in tokens[mode]
        ]
        for mode in MODES
    }
    camel = {re.sub("_w", "W", name): value for name, value in options.items()}
    return {"text": text, "options": camel, **moved}


def pythons_answers(folder):
    vectors = read_vectors()
    for vector in vectors:
        options, compiled = library_options(vector["options"], folder)
        if compiled:
            options["dictionary"] = str(compiled)
        yield answer(vector["text"], options, vector)
    chance, stemmer = random.Random(0), kstem.Stemmer()
    pieces = [word for vector in vectors for word in vector["text"].split()]
    pieces += [" ", " ", "😀", "𠀀", "\ud800 ", "\0", "\ufeff", "<&'\">"] * 50
    for _ in range(300):
        text = "".join(chance.choices(pieces, k=chance.randrange(12)))
        query = chance.choice(text.split() or [""])
        tokens = {mode: stemmer.tokenize(text, mode) for mode in MODES}
        yield answer(text, {}, tokens) | {"typed": query, "html": kstem.highlight(text, query).html}


@pytest.fixture(scope="module")
def folder(project):
    folder = shutil.copytree(HERE / "node", project / "node")
    (folder / "answers.json").write_text(json.dumps(list(pythons_answers(folder))))
    text = "😀 도서관에서 3만 원을 주웠다. " * 15000
    (folder / "long.json").write_text(json.dumps([text, kstem.index_terms(text)]))
    shutil.copy(BUILT_IN, folder / "whole.kstem")
    return folder


@pytest.mark.parametrize("name", sorted(path.name for path in HERE.glob("node/*.test.js")))
def test_in_node(folder, name):
    subprocess.run(["node", "--expose-gc", name], cwd=folder, check=True)


def test_the_types_serve_a_strict_project(folder):
    options = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"]
    compiler = folder.parent / "node_modules/typescript/bin/tsc"
    subprocess.run([compiler, *options, "typed.ts"], cwd=folder, check=True)


@pytest.mark.parametrize("name", ["javascript.md", "javascript.ko.md"])
def test_the_manual_prints_what_it_says(project, name):
    page = (HERE.parents[1] / "docs" / name).read_text("utf-8")
    program = "\n".join(re.findall("```js\n(.*?)```", page, re.DOTALL))
    program, count = re.subn(r"(?m)^(\S.*); +// (.*)$", r"assert.deepEqual(\1, \2);", program)
    assert count >= 4
    program = f'import assert from "node:assert/strict";\n{program}'
    subprocess.run(["node", "--input-type=module"], input=program.encode(), cwd=project, check=True)
