import pickle
import unicodedata

import pytest

import kstem
from kstem._cli.main import main

RULES = "# 상품\n노트북, 랩탑, Laptop Computer\n\n스마트폰 => 휴대 전화\n1\\,000원, 즈믈란\n"


def finds(stemmer, query, text):
    return set(stemmer.query_terms(query)) <= set(stemmer.index_terms(text))


@pytest.fixture(scope="module")
def shop():
    return kstem.Stemmer(synonyms=RULES.splitlines())


@pytest.mark.parametrize("query", ["노트북", "랩탑을", "laptop computer"])
@pytest.mark.parametrize("text", ["노트북이", "랩탑에서", "새 LAPTOP computer를"])
def test_equivalents_find_each_other_with_particles(shop, query, text):
    assert finds(shop, query, text)


def test_an_arrow_goes_one_way(shop):
    assert finds(shop, "휴대 전화", "스마트폰을") and finds(shop, "휴대전화", "스마트 폰")
    assert not finds(shop, "스마트폰", "휴대 전화")


def test_a_part_of_an_entry_is_no_synonym(shop):
    assert not finds(shop, "노트북", "computer")
    assert finds(shop, "즈믈란", "1,000원") and not finds(shop, "즈믈란", "1,000개")


def test_only_the_index_has_them(shop):
    assert shop.terms("노트북을") == shop.query_terms("노트북을") == ["노트북"]


def test_they_are_pickled_and_fingerprinted(shop):
    copy = pickle.loads(pickle.dumps(shop))
    assert copy.index_terms("랩탑") == shop.index_terms("랩탑") != kstem.index_terms("랩탑")
    assert copy.fingerprint == shop.fingerprint != kstem.fingerprint


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp949", "NFD"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_as_people_save_it(shop, tmp_path, encoding, line_end):
    text = RULES.replace("\n", line_end)
    content = (
        unicodedata.normalize("NFD", text).encode() if encoding == "NFD" else text.encode(encoding)
    )
    (tmp_path / "synonyms.txt").write_bytes(content)
    assert kstem.Stemmer(synonyms=tmp_path / "synonyms.txt").fingerprint == shop.fingerprint


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("가 => 나 => 다", "one =>"),
        ("노트북 =>", "each side"),
        ("노트북, !!", "no letter or digit"),
        ("# kstem synonyms, format 9", "upgrade kstem"),
    ],
)
def test_a_bad_line_is_named(tmp_path, line, cause):
    (tmp_path / "bad.txt").write_text(f"책, 도서\n{line}\n", "utf-8")
    with pytest.raises(kstem.InputError, match=f"bad.txt:2: .*{cause}"):
        kstem.Stemmer(synonyms=tmp_path / "bad.txt")


def test_a_users_files_can_be_baked_into_a_compiled_file(tmp_path):
    files = {
        "synonyms": RULES,
        "user_words": "뷁뜌켈란\n",
        "ld": "가는\t가늘/VA+은/ETM\n",
        "stop_words": "학교\n",
    }
    flags = []
    for name, content in files.items():
        (tmp_path / name).write_text(content, "utf-8")
        flags += [f"--{name.replace('_', '-')}", str(tmp_path / name)]
    assert main(["compile", "-o", str(tmp_path / "baked.kstem"), *flags]) == 0
    baked = kstem.Stemmer(["검색을"], compiled=tmp_path / "baked.kstem")
    plain = kstem.Stemmer(
        **{n: tmp_path / n for n in files} | {"user_words": ["뷁뜌켈란", "검색을"]}
    )
    text = "학교 뷁뜌켈란 가는 랩탑을 검색을"
    assert baked.index_terms(text) == plain.index_terms(text)
    assert {"뷁뜌켈란", "가늘다", "노트북", "검색을"} <= set(baked.index_terms(text))
    assert pickle.loads(pickle.dumps(baked)).index_terms(text) == baked.index_terms(text)
