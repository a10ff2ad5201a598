"""dist/libkstem.so gives Python's tokens, and says what is wrong with a file or an option."""

import json
import re
import subprocess
import zlib
from functools import cache
from itertools import accumulate
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kstem
from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile, pack
from kstem._text.stretches import stretches
from tools.fuzz import random_text
from tools.libkstem import DIST, MODES, Analyzer, LibraryError, clauses, library, without_ld
from tools.releases import built_release
from tools.vectors import read_vectors

pytestmark = pytest.mark.libkstem
ROOT = Path(__file__).parents[2]
analyzer_with = cache(Analyzer)
TEXTS = st.randoms(use_true_random=True).map(lambda chance: random_text(chance, 12))


def encoded(text):
    return text.encode(errors="surrogatepass")


def in_bytes(text, tokens):
    offsets = [0, *accumulate(len(encoded(character)) for character in text)]
    return [(term, offsets[start], offsets[end], *rest) for term, start, end, *rest in tokens]


def tokens_of(analyzer, text, mode):
    return [token[:5] for token in analyzer.tokenize(encoded(text), mode)]


def test_vectors(tmp_path):
    analyzers = cache(lambda options: Analyzer(**without_ld(json.loads(options), tmp_path)))
    for vector in read_vectors():
        analyzer, text = analyzers(json.dumps(vector["options"])), vector["text"]
        for mode in MODES[:3]:
            assert tokens_of(analyzer, text, mode) == in_bytes(text, vector[mode]), text


def test_the_file_of_0_2_gives_its_tokens():
    release = built_release("0.2.0")
    analyzer = Analyzer(release / "kstem/_data/korean.kstem")
    vectors = map(json.loads, (release / "tests/vectors.jsonl").read_bytes().splitlines())
    for vector in (vector for vector in vectors if not vector["options"]):
        for mode in MODES[:3]:
            text = vector["text"]
            assert tokens_of(analyzer, text, mode) == in_bytes(text, vector[mode]), text


@given(TEXTS)
def test_any_text_has_the_tokens_of_python(stemmer, text):
    for mode in MODES[:3]:
        expected = in_bytes(text, stemmer.tokenize(text, mode))
        assert tokens_of(analyzer_with(), text, mode) == expected


@given(TEXTS, st.sampled_from([{}, {"compounds": "both", "bigrams": True}, {"conventions": 1}]))
def test_query_terms_stand_in_a_row_in_the_phrase_index(text, options):
    index, query, phrase, prefix, ranked = (
        analyzer_with(**options).tokenize(encoded(text), mode)
        for mode in ("index", "query", "phrase index", "prefix index", "any query")
    )
    required = [token.text for token in query if token.is_required]
    assert [(t.position, t.text) for t in phrase if t.is_required] == list(enumerate(required))
    assert {token.text for token in phrase} == {token.text for token in index}
    assert [token for token in prefix if token.kind != "written"] == phrase
    assert [token.position for token in prefix] == sorted(token.position for token in prefix)
    assert set(required) <= {token.text for token in ranked} <= {token.text for token in index}


@pytest.mark.parametrize(
    "bad", [b"\xff", b"\xed\xa0\x80", b"\xc0\xaf", b"\xed\x95", b"\xf4\x90\x80\x80"]
)
def test_bad_bytes_separate_words(bad):
    tokens = analyzer_with().tokenize("학교".encode() + bad + "연구".encode() + bad, "terms")
    assert [token[:3] for token in tokens] == [
        ("학교", 0, 6),
        ("연구", 6 + len(bad), 12 + len(bad)),
    ]


@pytest.mark.parametrize(
    "unit", ["스마트 워치 3만 원 ", "3만 원이다. 𠀀 ", "정보검색\n", "1,000원;", "학교abc", "x1."]
)
def test_a_long_text_is_cut_where_python_cuts_it_and_keeps_its_tokens(stemmer, unit):
    text = unit * (160_000 // len(unit))
    ends = list(accumulate(len(stretch.encode()) for stretch in stretches(text)))
    found = list(analyzer_with().stretches(text, "index"))
    for tokens, start, end in zip(found, [0, *ends[:-1]], ends, strict=True):
        assert start <= tokens[0].start <= tokens[-1].start < end
    whole = in_bytes(text, stemmer.tokenize(text, "index"))
    assert [token[:5] for tokens in found for token in tokens] == whole


def test_a_text_can_be_given_up():
    next(analyzer_with().stretches("학교 " * 50_000, "terms"))
    assert tokens_of(analyzer_with(), "연구", "terms") == [("연구", 0, 6, 0, "noun")]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (" 정보  검색 ", ["and words 정보  검색"]),
        ("a b OR c d", ["and words a", "and words b", "or words c", "and words d"]),
        ("OR a OR OR b OR", ["and words a", "or words b"]),
        ("a or b", ["and words a or b"]),
        ("a -b OR c", ["and words a", "not words b", "and words c"]),
        ("a - -- -5 e-mail", ["and words a - -- -5 e-mail"]),
        ('-"a b" (“c”라고) d', ['not phrase a b"', "and phrase c”라고)", "and words d"]),
        ('27" "a b', ['and words 27" "a b']),
        ("a** * b*c", ["and prefix a", "and words * b*c"]),
        ("\u3000", []),
    ],
)
def test_clauses(query, expected):
    assert list(map(" ".join, clauses(query))) == expected


def test_the_fingerprint_follows_what_changes_tokens():
    old = built_release("0.2.0") / "kstem/_data/korean.kstem"
    changes = [
        {},
        {"compounds": "both"},
        {"predicates": "off"},
        {"bigrams": 1},
        {"spellings": "no"},
    ]
    changes += [{"conventions": 1}, {"compiled": old}]
    assert len({Analyzer(**options).fingerprint for options in changes}) == len(changes)
    same = Analyzer(Path(BUILT_IN).read_bytes(), cache_size=0, compounds="parts", synonyms="")
    assert same.fingerprint == analyzer_with().fingerprint
    assert Analyzer(old).fingerprint == "6c953f5568fcf600"  # hosts have stored it


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"compounds": "가" * 99}, "compounds is parts, whole or both, not '가가"),
        ({"bigrams": ""}, "bigrams is true or false, not ''"),
        ({"cache_size": 10**30}, "cache_size is 0 to"),
        ({"색" * 400: "x"}, "there is no option '색색"),
        ({"conventions": 1, "synonyms": "a, b"}, "no synonyms"),
    ],
)
def test_a_wrong_option(options, cause):
    with pytest.raises(LibraryError, match=cause) as raised:
        Analyzer(**options)
    assert raised.value.status == "invalid"


def with_section(name, content):
    return lambda data: pack(CompiledFile("", data).sections | {name: content})


def with_far_section(data):
    checked = data[16:80] + b"\xc0" + b"\xff" * 7 + data[88:]
    return data[:12] + zlib.crc32(checked).to_bytes(4, "little") + checked


@pytest.mark.parametrize(
    ("damage", "status", "cause"),
    [
        (lambda data: b"", "damaged", "not a compiled"),
        (lambda data: data[:-1], "damaged", "truncated"),
        (lambda data: data[:-1] + bytes([data[-1] ^ 1]), "damaged", "checksum"),
        (with_far_section, "damaged", "outside the file"),
        (with_section("layout", b""), "damaged", "do not fit"),
        (lambda data: data[:8] + b"\1" + data[9:], "version mismatch", "kstem 0.1"),
        (lambda data: data[:8] + b"\x63" + data[9:], "version mismatch", "newer kstem"),
        (with_section("switches", b"unknown".ljust(32, b"\0")), "version mismatch", "newer kstem"),
    ],
)
def test_a_bad_file(tmp_path, damage, status, cause):
    content = damage(Path(BUILT_IN).read_bytes())
    (tmp_path / "bad.kstem").write_bytes(content)
    for compiled in (content, tmp_path / "bad.kstem"):
        with pytest.raises(LibraryError, match=cause) as raised:
            Analyzer(compiled)
        assert raised.value.status == status


def test_a_missing_file_and_a_folder(tmp_path):
    for path in (tmp_path / "없음.kstem", tmp_path):
        with pytest.raises(LibraryError, match=f"{path.name}: cannot be read"):
            Analyzer(path)


@pytest.mark.parametrize("arguments", [["-D", "libkstem.so"], ["-g", "libkstem.a"]])
def test_only_the_names_of_the_header_are_exported(arguments):
    listing = subprocess.check_output(["nm", "--defined-only", *arguments], cwd=DIST, text=True)
    declared = re.findall(r"^KSTEM_API .*?(\w+)\(", (DIST / "kstem.h").read_text("utf-8"), re.M)
    assert set(re.findall(r" \w (\w+)$", listing, re.M)) == set(declared)


def test_the_version_is_that_of_the_package():
    assert kstem.__version__.startswith(library().kstem_version().decode())


@pytest.mark.parametrize("page", ["c-library.md", "c-library.ko.md"])
def test_the_program_of_the_manual_in_strict_c99(page, tmp_path):
    text = (ROOT / "docs" / page).read_text("utf-8")
    strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    program = [ROOT / "examples/tokens.c", f"-I{DIST}", DIST / "libkstem.a"]
    subprocess.run(["cc", *strict, *program, "-o", tmp_path / "tokens"], check=True)
    given, result = re.search(r"kstem '(.*?)'\n```\s+```text\n(.*?)```", text, re.DOTALL).groups()
    assert subprocess.check_output([tmp_path / "tokens", BUILT_IN, given]).decode() == result
