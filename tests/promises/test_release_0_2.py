"""What kstem 0.2 stored opens whole, and its indexes move to the new terms with one command."""

import json
import pickle
import shlex
import subprocess
import sys
import warnings
from pathlib import Path

import pytest
from kstem.plugins.whoosh import StaleIndexWarning
from whoosh import index, qparser

import kstem
from kstem._cli.main import main
from tools.releases import built_release

pytestmark = pytest.mark.usefixtures("stored")
VIEWS = ("terms", "index_terms", "query_terms", "nouns")
FOLDERS = ["index-default", "index-user-files"]
# Words that any later lexicon must still read as 0.2 did.
SURE = {"도서관": "library", "운동화를": "shoes", "메세지": "standard", "공원": "exercise"}


@pytest.fixture
def release():
    return Path(__file__).with_name("kstem-0.2.0")


def load(name):
    with warnings.catch_warnings(action="ignore", category=StaleIndexWarning):
        return pickle.loads(Path(f"pickles/{name}.pickle").read_bytes())


def assert_answers_as_then(stemmer, then):
    assert {text: {view: getattr(stemmer, view)(text) for view in VIEWS} for text in then} == then


@pytest.mark.parametrize("name", ["compiled", "compiled-user-files", "baked"])
def test_its_compiled_and_baked_files_keep_their_terms_and_fingerprints(name, answers):
    stemmer = load(f"stemmer-{name}")
    assert_answers_as_then(stemmer, answers["stemmers"][name])
    assert stemmer.fingerprint == answers["fingerprints"][name]


def test_its_compiled_file_serves_every_other_method():
    stemmer = kstem.Stemmer(compiled="baked.kstem")
    assert stemmer.terms("뷁쉙퓨로라이를 킹받네") == ["뷁쉙", "퓨로라이", "킹받다"]
    assert not any(morpheme.guessed for morpheme in stemmer.analyze("퓨로라이를")[0].morphemes)
    assert [morpheme for morpheme, _ in stemmer.pos("학교에서")] == ["학교", "에서"]
    assert stemmer.generate("배우/VV+었/EP+다/EF")[0] == "배웠다"


def test_its_resource_folders_compile_and_its_file_gives_them_back():
    assert main(["compile", "--compiled", "small.kstem", "--export", "edited"]) == 0
    assert "뷁쉙\tNNG\t500\t\tedited\n" in Path("edited/lexicons/SN.tsv").read_text("utf-8")
    assert main(["compile", "resources", "-o", "again.kstem"]) == 0
    assert kstem.Stemmer(compiled="again.kstem").terms("뷁쉙퓨로라이를") == ["뷁쉙", "퓨로라이"]


def test_its_pickled_stemmers_keep_their_options_and_entries():
    stemmer = load("stemmer-options")
    assert (stemmer.compounds, stemmer.predicates, stemmer.bigrams) == ("both", False, True)
    assert load("stemmer-whole").terms("정보검색을") == ["정보검색"]
    stemmer = load("stemmer-user-files")
    assert stemmer.terms("킹받네 경우 가는") == ["킹받다", "가늘다"]
    assert "스니커즈" in stemmer.index_terms("운동화를")


def test_its_pickled_suggester_answers_as_it_did(answers):
    suggester = load("suggester")
    for text, completions in answers["suggester"]["complete"].items():
        assert suggester.complete(text)[: len(completions)] == completions
    for text, correction in answers["suggester"]["correct"].items():
        assert suggester.correct(text) == correction


def test_its_other_pickles_open(answers):
    opened = {path.stem: load(path.stem) for path in Path("pickles").iterdir()}
    assert opened["highlight"].spans == [(6, 8)]
    assert opened["token"].text == "학교"
    assert "title" in opened["stemmed-fields"].mapping()["properties"]
    assert opened["audit"].to_dict()["fingerprint"] == answers["audit"]["fingerprint"]
    opened["audit"].write_html("report")
    assert answers["audit"]["fingerprint"] in Path("report").read_text("utf-8")


def missing_keys(now, then):
    if isinstance(then, dict):
        for key, value in then.items():
            yield from missing_keys(now[key], value) if key in now else [key]
    elif isinstance(then, list) and then and now:
        yield from missing_keys(now[0], then[0])


@pytest.mark.parametrize("command", [["audit"], ["diff", "--user-words", "words.txt"]])
def test_a_json_report_has_the_keys_it_had(command):
    assert main([*command, "documents.jsonl", "--json", "now.json"]) == 0
    now, then = (json.loads(Path(f"{name}.json").read_bytes()) for name in ("now", command[0]))
    assert list(missing_keys(now, then)) == []


def whoosh_ids(folder, query):
    opened = index.open_dir(folder)
    with opened.searcher() as searcher:
        parsed = qparser.QueryParser("text", opened.schema).parse(query)
        return sorted(hit["id"] for hit in searcher.search(parsed, limit=None))


@pytest.mark.filterwarnings("error")
def test_a_whoosh_index_on_a_compiled_file_is_not_stale_and_finds_the_same(answers):
    then = answers["whoosh"]["whoosh-compiled"]
    assert {query: whoosh_ids("whoosh-compiled", query) for query in then} == then


def test_a_stale_whoosh_index_warns_once_and_the_command_mends_it():
    with pytest.warns(StaleIndexWarning) as caught:
        assert all(id in whoosh_ids("whoosh-stored", word) for word, id in SURE.items())
    (warning,) = caught
    assert main(shlex.split(str(warning.message).split("with: kstem ")[1])) == 0
    program = "from whoosh import index; print(index.open_dir('whoosh-stored').doc_count())"
    command = [sys.executable, "-W", "error::UserWarning", "-c", program]
    assert subprocess.check_output(command, text=True) == "20\n"
    assert all(id in whoosh_ids("whoosh-stored", word) for word, id in SURE.items())


@pytest.mark.filterwarnings("ignore::kstem.plugins.whoosh.StaleIndexWarning")
@pytest.mark.parametrize("name", ["unstored", "user-files", "both-bigrams", "whole"])
def test_a_whoosh_index_without_its_text_is_told_so_and_loses_nothing(name, capsys):
    assert main(["upgrade", f"whoosh-{name}"]) == 1
    assert "does not store the text of text" in capsys.readouterr().err
    assert all(
        id in whoosh_ids(f"whoosh-{name}", word) for word, id in SURE.items() if id != "library"
    )


@pytest.mark.filterwarnings("ignore::kstem.plugins.whoosh.StaleIndexWarning")
@pytest.mark.parametrize("name", ["unstored", "user-files", "both-bigrams", "whole"])
def test_given_the_releases_own_file_such_an_index_finds_exactly_what_it_found(name, answers):
    folder, file = f"whoosh-{name}", built_release("0.2.0") / "kstem/_data/korean.kstem"
    assert main(["upgrade", folder, "--compiled", str(file)]) == 0
    then = answers["whoosh"][folder]
    assert {query: whoosh_ids(folder, query) for query in then} == then


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_stale_index_folder_warns_once_and_the_command_mends_it(folder, answers):
    opened = kstem.Index(folder)
    with pytest.warns(StaleIndexWarning) as caught:
        assert len(opened.search("*", limit=99)) == 20
        assert all(id in [hit.id for hit in opened.search(word)] for word, id in SURE.items())
    (warning,) = caught
    Path("documents.jsonl").unlink()
    assert main(shlex.split(str(warning.message).split("with: kstem ")[1])) == 0
    opened = kstem.Index(folder)
    with warnings.catch_warnings(action="error"):
        assert len(opened) == 20
        assert all(id in [hit.id for hit in opened.search(word)] for word, id in SURE.items())
        assert bool(opened.search("스니커즈")) == bool(answers["folders"][folder]["스니커즈"])
        assert opened.search("documents").total == 1
