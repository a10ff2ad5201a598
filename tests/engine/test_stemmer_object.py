import multiprocessing
import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import kstem

TEXT = "그는 學校에서 정보검색을 연구했다"


def run_python(code, **environment):
    command = [sys.executable, "-c", code]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | environment
    return subprocess.run(
        command, env=environment, capture_output=True, encoding="utf-8", check=True
    )


def test_threads_share_one_small_cache():
    stemmer = kstem.Stemmer(cache_size=4)
    texts = [f"{TEXT} {chr(0xAC00 + n)}나다를" for n in range(200)] * 5
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(stemmer.tokenize, texts))
    finally:
        sys.setswitchinterval(interval)
    assert found == [kstem.tokenize(text) for text in texts]


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_other_processes(method):
    stemmer = kstem.Stemmer(user_words=["정보검색"])
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply(stemmer.tokenize, (TEXT,)) == stemmer.tokenize(TEXT)


def test_a_pickle_carries_entries_and_not_paths(tmp_path):
    (tmp_path / "ld.tsv").write_text("가는\t가늘/VA+은/ETM\n", "utf-8")
    stemmer = kstem.Stemmer(ld=tmp_path / "ld.tsv", compounds="whole", stop_words=["학교"])
    pickled = pickle.dumps(stemmer)
    (tmp_path / "ld.tsv").unlink()
    copy = pickle.loads(pickled)
    assert (copy.terms("가는 학교 정보검색"), copy.fingerprint) == (
        ["가늘다", "정보검색"],
        stemmer.fingerprint,
    )
    assert b"ld.tsv" not in pickled
    assert b"kstem._" not in pickled  # private modules may move


def test_stored_state_of_format_1_opens_and_a_newer_one_is_refused():
    state = {
        "format": 1,
        "compounds": "parts",
        "predicates": True,
        "bigrams": False,
        "stop_words": ["학교"],
        "user_words": [["정보검색", "NNG", [], ""]],
        "ld": [["가는", "가늘/VA+은/ETM"]],
        "compiled": None,
        "cache_size": 16,
    }
    assert kstem.Stemmer._from_state(state).terms("가는 학교 정보검색") == ["가늘다", "정보검색"]
    with pytest.raises(kstem.KstemError, match="upgrade kstem"):
        kstem.Stemmer._from_state(state | {"format": 3})


def test_the_fingerprint_changes_when_terms_could_and_only_then():
    options = [
        {},
        {"compounds": "both"},
        {"predicates": False},
        {"bigrams": True},
        {"user_words": ["즈믈란"]},
        {"stop_words": ["학교"]},
        {"ld": ["가는\t가늘/VA+은/ETM"]},
    ]
    assert len({kstem.Stemmer(**option).fingerprint for option in options}) == len(options)
    assert kstem.Stemmer(cache_size=0, user_words=[]).fingerprint == kstem.fingerprint


def test_a_users_hanja_stands_for_its_reading():
    stemmer = kstem.Stemmer(user_words=["情報檢索"], stop_words=["學校"])
    assert stemmer.terms("정보검색을 情報檢索 학교") == ["정보검색", "정보검색"]


@pytest.mark.skipif(not kstem.has_kernel(), reason="the slow path's cache is functools.lru_cache")
def test_the_cache_is_bounded():
    stemmer = kstem.Stemmer(cache_size=64)
    words = [f"{chr(0xAC00 + n)}즈믈란을" for n in range(10_000)]
    stemmer.terms(" ".join(words[:1000]))
    before = sys.getallocatedblocks()
    for word in words:
        stemmer.tokenize(word)
    assert sys.getallocatedblocks() - before < 500


@pytest.mark.skipif(not kstem.has_kernel(), reason="the slow path is the lattice")
def test_terms_does_not_import_the_lattice():
    code = "import kstem, sys; kstem.terms('학교에서'); print(*sys.modules)"
    modules = run_python(code).stdout.split()
    assert [
        m
        for m in modules
        if m.startswith(("ahocorasick", "kstem._engine.lattice", "kstem._morphology"))
    ] == []


def test_the_slow_path_says_so_and_gives_the_same():
    done = run_python(
        f"import kstem; print(kstem.has_kernel(), kstem.terms({TEXT!r}))", KSTEM_NO_KERNEL="1"
    )
    assert done.stdout == f"False {kstem.terms(TEXT)}\n"
    assert "slow path" in done.stderr
