"""Runs the programs of docs/recipes.md, as the page has them, against the real libraries."""

import pickle
import re
from functools import partial
from pathlib import Path

import pytest

pytestmark = [pytest.mark.recipes, pytest.mark.filterwarnings("ignore::DeprecationWarning")]

PAGE = (Path(__file__).parents[2] / "docs" / "recipes.md").read_text(encoding="utf-8")
SECTIONS = dict(section.split("\n", 1) for section in PAGE.split("\n## "))
OPENING = next(iter(SECTIONS))
ONE_TOKENIZER = "A tool with one tokenizer"
SCIKIT_LEARN = "scikit-learn's TfidfVectorizer"
WITH_BIGRAMS = ["Qdrant and Milvus", "bm25s"]  # which also return what shares only a syllable
SEARCH_TOOLS = ["LangChain", *WITH_BIGRAMS, ONE_TOKENIZER, SCIKIT_LEARN, "SQLite FTS5", "tantivy"]


@pytest.fixture(autouse=True)
def in_own_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def block(title, language):
    (text,) = re.findall(f"```{language}\n(.*?)```", SECTIONS[title], re.DOTALL)
    return text


def run(title, documents=None):
    names = {}
    exec(block(OPENING, "python"), names)
    if documents is not None:
        names["documents"] = documents
    code = block(title, "python")
    exec(compile(code, f"recipes.md: {title}", "exec"), names)
    if documents is not None and title in WITH_BIGRAMS:
        names["search"] = partial(names["search"], limit=1)
    return names


def test_every_recipe_is_run():
    assert list(SECTIONS) == [OPENING, *SEARCH_TOOLS, "Highlighting"]


def test_highlighting_prints_what_the_page_says(capsys):
    run("Highlighting")
    assert capsys.readouterr().out == block("Highlighting", "text")


@pytest.mark.parametrize("title", SEARCH_TOOLS)
def test_a_recipe_gives_what_the_page_says(title):
    [(call, expected)] = re.findall(r"`(search\(.*?\))` gives `(.*?)`", SECTIONS[OPENING])
    assert repr(eval(call, run(title))) == expected


@pytest.mark.parametrize("title", SEARCH_TOOLS)
def test_other_particles_and_endings_find_the_document(title):
    search = run(title)["search"]
    assert search("학교는") == ["학교에서 한국어를 배웠다"]
    assert search("배우는") == ["학교에서 한국어를 배웠다"]
    assert search("버스를") == ["버스가 시장에 도착했다"]


@pytest.mark.parametrize("title", SEARCH_TOOLS)
def test_terms_with_signs_stay_whole_and_a_blank_document_does_no_harm(title):
    documents = ["C를 배웠다", "C++를 배웠다", "3 14", "3.14를 외웠다", ""]
    search = run(title, documents)["search"]
    assert search("c++") == ["C++를 배웠다"]
    assert search("3.14") == ["3.14를 외웠다"]


@pytest.mark.parametrize("title", SEARCH_TOOLS)
def test_a_query_is_never_read_as_syntax(title):
    search = run(title)["search"]
    assert search('"김치 AND (NEAR* text:') == ["친구와 김치를 먹었다"]
    for query in ["", "?!", "코끼리"]:
        assert len(search(query)) == (1 if title == ONE_TOKENIZER else 0)


@pytest.mark.parametrize("title", SEARCH_TOOLS)
def test_additions_are_indexed_and_query_terms_match(title):
    search = run(title, ["학교에 왔다", "음악을 들었다", "가면을 썼다", "삼만 원이다", "3명이다"])[
        "search"
    ]
    assert search("듣다") == ["음악을 들었다"]
    assert search("가면") == ["가면을 썼다"]
    assert search("3만원") == ["삼만 원이다"]


def test_the_fitted_vectorizer_can_be_pickled():
    vectorizer = run(SCIKIT_LEARN)["vectorizer"]
    copy = pickle.loads(pickle.dumps(vectorizer))
    assert copy.inverse_transform(copy.transform([["학교"]]))[0].tolist() == ["학교"]
