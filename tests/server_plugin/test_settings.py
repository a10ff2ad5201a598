import zipfile

import pytest

from kstem import Stemmer
from tools.elasticsearch_builds import BUILDS
from tools.pack_plugins import zip_for

pytestmark = pytest.mark.server_plugin

TEXT = "공룡박물관에서 케잌을 먹었다"


def tokenizer(**settings):
    return {"type": "kstem_korean", "mode": "terms", **settings}


def analyzer(**settings):
    return {"analyzer": {"korean": {"type": "kstem_korean", **settings}}}


@pytest.mark.parametrize(
    "options",
    [
        {"compounds": "whole"},
        {"compounds": "both"},
        {"predicates": False},
        {"bigrams": True},
        {"spellings": False},
        {"conventions": 1},
        {"stop_words": ["공룡", "먹다"]},
    ],
    ids=str,
)
def test_the_stemmers_options(rest, options):
    expected = Stemmer(**options).terms(TEXT)
    assert expected != Stemmer().terms(TEXT)
    assert rest.terms(TEXT, tokenizer=tokenizer(**options)) == expected


def test_synonyms_are_added_to_the_index(rest):
    analysis = analyzer(synonyms=["공룡박물관, 공박"])
    field = {"type": "text", "analyzer": "korean", "search_analyzer": "kstem_korean_search"}
    assert rest.found(rest.index([TEXT], field, analysis), {"match": {"text": "공박"}}) == {TEXT}


@pytest.mark.parametrize(
    "rules",
    [
        {"synonyms_path": "synonyms.txt"},
        {"synonyms": "synonyms.txt"},
        {"synonyms": "자동차, 승용차"},
    ],
    ids=str,
)
def test_synonyms_in_a_file_or_a_string(rest, rules):
    assert "승용차" in rest.terms("자동차를", tokenizer=tokenizer(mode="index", **rules))


@pytest.mark.parametrize(
    "words",
    [{"stopwords_path": "stop.txt"}, {"stop_words": "stop.txt"}, {"stopwords": ["학교"]}],
    ids=str,
)
def test_stop_words_as_the_server_names_them(rest, words):
    assert rest.terms("학교에서 놀았다", tokenizer=tokenizer(**words)) == ["놀다"]


def test_noris_settings(rest):
    for nori, ours in {"none": "whole", "discard": "parts", "mixed": "both"}.items():
        settings = tokenizer(decompound_mode=nori, discard_punctuation=True, lenient=True)
        assert rest.terms(TEXT, tokenizer=settings) == Stemmer(compounds=ours).terms(TEXT)


@pytest.mark.parametrize(
    "words",
    [
        {"user_dictionary_rules": ["뷁뚫숍", "세종시청사 세종 시청사", "c++"]},
        {"user_dictionary": "words.txt"},
        {"user_dictionary": "analysis/words-cp949.txt"},
    ],
    ids=["rules", "file", "cp949"],
)
def test_noris_user_dictionary(rest, words):
    if "cp949" in str(words) and BUILDS[rest.server.name].needs_java_21:
        pytest.skip("the cut-down Java that runs this server has no CP949")
    text = "뷁뚫숍에서 세종시청사를 C++로"
    assert rest.terms(text, tokenizer=tokenizer(**words)) == ["뷁뚫숍", "세종", "시청사", "c++"]
    index = rest.index([text], {"type": "text", "analyzer": "korean"}, analyzer(**words))
    assert rest.found(index, {"match": {"text": "뷁뚫숍 세종"}}) == {text}


def test_a_compiled_file(rest):
    terms = rest.terms("운동장에서 뷁뚫었다", tokenizer=tokenizer(compiled="edited.kstem"))
    assert terms == ["뷁뚫다"]


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("mode", "search", "search"),
        ("compounds", "mixed", "parts"),
        ("predicates", "no", "true"),
        ("conventions", 3, "not [3]"),
        ("decompound_mode", "all", "discard"),
        ("discard_punctuation", False, "punctuation"),
        ("stoptags", ["E"], "predicates"),
        ("user_dictionary", "absent.txt", "no file absent.txt"),
        ("user_dictionary", "bad-words.txt", "bad-words.txt:2"),
        ("user_dictionary", "../NOTICE.txt", "outside"),
        ("user_dictionary_rules", ["세종,세종시,청사"], "user_dictionary_rules:1"),
        ("synonyms", ["가 => 나 => 다"], "=>"),
        ("synonyms", "absent.txt", "no file absent.txt"),
        ("synonyms", "rules", "synonyms_path"),
        ("synonyms_path", "bad-synonyms.txt", "bad-synonyms.txt:2"),
        ("stopwords_path", "../NOTICE.txt", "outside"),
        ("stopwords", "_english_", "stop filter"),
        ("positions", "index", "query"),
        ("compiled", "cut.kstem", "cut.kstem"),
        ("pin", "latest", "not a pin"),
        ("pin", "0123456789ab", "kstem/korean-0123456789ab.kstem"),
    ],
)
def test_a_bad_setting_is_refused_by_name(rest, name, value, cause):
    _, message = rest.refusal({"tokenizer": {"unused": tokenizer(**{name: value})}})
    assert f"kstem setting [{name}]" in message and cause in message
    status, message = rest.refusal(analyzer(**{name: value}))
    assert status == 400 and f"kstem setting [{name}]" in message


def test_a_misspelled_setting_is_refused(rest):
    if rest.server.product == "elasticsearch":
        pytest.skip("the stable API hides settings that a plugin has not declared")
    status, message = rest.refusal(analyzer(compound="both"))
    assert status == 400 and "[compound]" in message


@pytest.fixture
def pin(rest):
    return rest.pin()


def test_an_index_pinned_by_the_last_release_keeps_its_tokens(rest):
    if not rest.before_upgrade:
        pytest.skip("this server was not upgraded")
    for index, (text, tokens) in rest.before_upgrade.items():
        rest("GET", f"_cluster/health/{index}?wait_for_status=green&timeout=120s")
        assert {role: rest.tokens(text, index, analyzer=role) for role in tokens} == tokens
        assert rest.found(index, {"match_phrase": {"text": "Wi-Fi 공유기 3만 원에"}}) == {text}
    [settings] = rest("GET", f"{index}/_settings").values()
    pin = settings["settings"]["index"]["analysis"]["analyzer"]["analyzer"]["pin"]
    assert pin != rest.pin()
    # That release had this rejected, for offsets that went backwards.
    analysis = analyzer(pin=pin, bigrams=True, compounds="both")
    index = rest.index(["본것처음임"], {"type": "text", "analyzer": "korean"}, analysis)
    assert rest.hits(index, {"match": {"text": "처음"}})


def test_the_installer_leaves_the_data_where_a_later_plugin_looks(rest, pin):
    name = f"korean-{pin}.kstem"
    if rest.server.name == "elasticsearch-9":
        assert f"config/{name}" in zipfile.ZipFile(zip_for(rest.server.name)).namelist()
        pytest.skip("its installer is not on Maven")
    kept = tokenizer(compiled=f"kstem/{name}", pin=pin)
    assert rest.terms(TEXT, tokenizer=kept) == Stemmer().terms(TEXT)


def test_a_pin_must_be_that_of_the_compiled_file(rest, pin, earlier_pin):
    _, message = rest.refusal(analyzer(compiled="edited.kstem", pin=pin))
    assert f"edited.kstem has the pin {earlier_pin}, not {pin}" in message


def test_after_a_restart_a_pinned_index_has_its_terms_or_stays_shut(rest, pin, earlier_pin):
    text, field = "학교에서 뷁뚫었다", {"type": "text", "analyzer": "korean"}
    plain = rest.index([text])
    current = rest.index([text], field, analyzer(pin=pin, user_dictionary="words.txt"))
    earlier = rest.index([text], field, analyzer(pin=earlier_pin))
    config = rest.server.home / "config"
    (config / "replaced.kstem").write_bytes((config / "edited.kstem").read_bytes())
    changed = rest.index([text], field, analyzer(pin=earlier_pin, compiled="replaced.kstem"))
    with zipfile.ZipFile(zip_for(rest.server.name)) as archive:
        (config / "replaced.kstem").write_bytes(archive.read(f"config/korean-{pin}.kstem"))

    rest.server.restart()

    for index in plain, current, earlier:
        rest("GET", f"_cluster/health/{index}?wait_for_status=green&timeout=120s")
        assert rest.found(index, {"match": {"text": "학교"}}) == {text}
    assert "뷁뚫다" in rest.terms(text, earlier, analyzer="korean")
    assert rest.terms("운동장", earlier, analyzer="korean") == []
    assert "운동장" in rest.terms("운동장", current, analyzer="korean")
    rest("GET", "_cluster/health?wait_for_no_initializing_shards=true&timeout=120s")
    shard = {"index": changed, "shard": 0, "primary": True}
    explanation = rest("POST", "_cluster/allocation/explain", shard)
    assert explanation["current_state"] != "started"
    assert f"replaced.kstem has the pin {pin}" in str(explanation)
    rest("DELETE", changed)
