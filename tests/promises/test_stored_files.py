"""Pickles, compiled files and word lists of a release open, whole, and answer as they did."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import kstem
from kstem._cli.main import main

pytestmark = [
    pytest.mark.usefixtures("stored"),
    pytest.mark.filterwarnings("ignore::kstem.plugins.whoosh.StaleIndexWarning"),
]

NAMES = "세종시에서 반지의 제왕을 GPT-4o로 보니 킹받네"
TERMS_OF_NAMES = ["세종", "시", "반지의제왕", "gpt-4o", "보다", "킹받다"]


def load(name):
    return pickle.loads(Path(f"pickles/{name}.pickle").read_bytes())


def terms_then(answers, name):
    then = {text: answer["terms"] for text, answer in answers["stemmers"][name].items()}
    # Without the user's words, the last two texts are guesswork that retraining may alter.
    return then if name in ("user-files", "compiled") else dict(list(then.items())[:-2])


@pytest.mark.parametrize("name", ["default", "user-files", "options", "whole", "compiled"])
def test_a_pickled_stemmer_gives_the_terms_it_gave(name, answers):
    then = terms_then(answers, name)
    opened = load(f"stemmer-{name}")
    stored_again = pickle.loads(pickle.dumps(opened))
    for stemmer in (opened, stored_again):
        assert {text: stemmer.terms(text) for text in then} == then
        assert {text: [token.text for token in stemmer.tokenize(text)] for text in then} == then
    assert stored_again.fingerprint == opened.fingerprint


def test_a_pickled_stemmer_keeps_its_options_and_its_other_methods():
    stemmer = load("stemmer-options")
    assert (stemmer.compounds, stemmer.predicates, stemmer.bigrams) == ("both", False, True)
    assert stemmer.stem("학교에서") == "학교"
    assert stemmer.nouns("정보검색을 배웠다") == ["정보검색"]
    assert stemmer.pos("학교에서") == [("학교", "NNG"), ("에서", "JKB")]


def test_pickled_functions_and_methods():
    assert load("function") is kstem.terms
    assert load("method")(NAMES) == TERMS_OF_NAMES


def test_pickled_token_and_highlight():
    token, highlight = load("token"), load("highlight")
    assert type(token) is kstem.Token
    assert (token.text, token.start, token.end, token.position) == ("학교", 2, 4, 0)
    assert token.kind == "noun"
    assert highlight == kstem.Highlight([(6, 8)], "학교에서 &lt;<mark>연구</mark>&gt;한다")


def test_pickled_analysis_morpheme_and_tag(answers):
    analysis, morpheme, tag = load("analysis"), load("morpheme"), load("tag")
    assert type(analysis) is kstem.Analysis
    assert (str(analysis), analysis.terms) == ("가/VV+었/EP+다/EF", ("가다",))
    assert [analysis.cost, analysis.reason, analysis.ambiguity] == answers["analysis"]
    assert morpheme == analysis.morphemes[0] == kstem.Morpheme("가", "가", kstem.Tag("VV"), 0, 1)
    assert type(tag) is kstem.Tag
    assert (tag, tag.category) == ("VV", "verb")


def test_pickled_error(answers):
    error = load("input-error")
    assert type(error) is kstem.InputError
    assert [str(error), error.source, error.line, error.cause] == answers["input-error"]


def holds(now, then):
    """Whether `now` is `then`, but for keys that were added."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_a_pickled_audit_gives_its_reports(answers):
    audit = load("audit")
    assert holds(audit.to_dict(), answers["audit"] | {"format": audit.to_dict()["format"]})
    word = answers["audit"]["ambiguous"][0]["word"]
    for write in (audit.write_json, audit.write_csv):
        write("report")
        assert word in Path("report").read_text("utf-8-sig")
    audit.write_html("report")
    assert answers["audit"]["fingerprint"] in Path("report").read_text("utf-8")


def test_a_json_report_has_the_keys_it_had(answers):
    now, then = kstem.audit(Path("documents.jsonl")).to_dict(), answers["audit"]
    assert now.keys() >= then.keys()
    for key, value in then.items():
        if isinstance(value, dict):
            assert now[key].keys() >= value.keys()
        elif isinstance(value, list) and value and now[key]:
            assert now[key][0].keys() >= value[0].keys()


def test_pickled_plugin_objects():
    assert [token.text for token in load("whoosh-analyzer")(NAMES)] == TERMS_OF_NAMES
    stemmed = load("stemmed-fields")
    assert "title" in stemmed.mapping()["properties"]
    assert "반지의제왕" in str(stemmed.match(NAMES))


def test_each_pickle_opens_in_a_process_that_has_imported_nothing():
    program = (
        "import pathlib, pickle, sys\n"
        "for path in sorted(pathlib.Path('pickles').iterdir()):\n"
        "    for name in [name for name in sys.modules if name.partition('.')[0] == 'kstem']:\n"
        "        if not name.endswith('kernel'):  # an extension is imported only once\n"
        "            del sys.modules[name]\n"
        "    print(type(pickle.loads(path.read_bytes())).__name__)\n"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert len(done.stdout.split()) == len(list(Path("pickles").iterdir()))


def test_a_compiled_file_answers_from_its_own_lexicons(answers):
    before = Path("small.kstem").read_bytes()
    stemmer = kstem.Stemmer(compiled="small.kstem")
    then = {text: answer["nouns"] for text, answer in answers["compiled"].items()}
    assert {text: stemmer.nouns(text) for text in then} == then
    assert stemmer.terms("뷁쉙퓨로라이를") == ["뷁쉙", "퓨로라이"]
    assert not any(morpheme.guessed for morpheme in stemmer.analyze("퓨로라이를")[0].morphemes)
    assert [morpheme for morpheme, _ in stemmer.pos("학교에서")] == ["학교", "에서"]
    assert stemmer.generate("배우/VV+었/EP+다/EF")[0] == "배웠다"
    assert Path("small.kstem").read_bytes() == before


def test_a_compiled_file_gives_back_its_edits_and_they_compile():
    assert main(["compile", "--compiled", "small.kstem", "--export", "edited"]) == 0
    assert "뷁쉙\tNNG\t500\t\tedited\n" in Path("edited/lexicons/SN.tsv").read_text("utf-8")
    assert main(["compile", "edited", "-o", "again.kstem"]) == 0
    assert kstem.Stemmer(compiled="again.kstem").terms("뷁쉙퓨로라이를") == ["뷁쉙", "퓨로라이"]


def test_resource_folders_that_the_release_exported_compile():
    assert main(["compile", "resources", "-o", "again.kstem"]) == 0
    assert kstem.Stemmer(compiled="again.kstem").terms("뷁쉙퓨로라이를") == ["뷁쉙", "퓨로라이"]


def test_a_user_dictionary_an_ld_file_and_stop_words():
    assert kstem.Stemmer(user_words="words.txt").terms(NAMES) == TERMS_OF_NAMES
    assert kstem.Stemmer(ld="ld.tsv").terms("가는 정보검색을") == ["가늘다", "정보검색"]
    assert kstem.Stemmer(stop_words="stop-words.txt").terms("영화의 경우 학교") == ["학교"]
