import contextlib
import tempfile
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kstem._dictionary.user import user_words
from kstem._dictionary.user.sources import numbered_lines
from kstem._dictionary.user.stop_words import read_stop_words
from kstem._dictionary.user.user_rows import read_common_row, read_row
from kstem._dictionary.user.user_words import read_user_words
from kstem._errors import InputError, KstemError
from kstem._text.normalise import normalise


def entry(form, tag="NNG", parts="", conjugation=""):
    return form, tag, tuple(parts.split()), conjugation


OURS = {
    "카카오뱅크": entry("카카오뱅크"),
    " ＧＰＴ-4o\u200b ": entry("gpt-4o"),
    "반지의   제왕": entry("반지의 제왕"),
    "반지의 제왕\tNNP\t반지의 제왕": entry("반지의 제왕", "NNP", "반지의 제왕"),
    "세종시,nnp,세종+시": entry("세종시", "NNP", "세종 시"),
    "세종시;고유명사;세종 시;;": entry("세종시", "NNP", "세종 시"),
    "세종시,,세종 시": entry("세종시", "NNG", "세종 시"),
    "세종시,세종,시": entry("세종시", "NNG", "세종 시"),
    "세종시, NNP": entry("세종시", "NNP"),
    "세종시 NNP": entry("세종시", "NNP"),
    "세종시/NNP": entry("세종시", "NNP"),
    "세종시\tNNP # a note, with a comma": entry("세종시", "NNP"),
    "세종시,NNP,,# a note": entry("세종시", "NNP"),
    "Norfolk VA": entry("norfolk va"),
    "킹받다\tVA": entry("킹받", "VA"),
    "킹받,동사": entry("킹받", "VV"),
    "뽀얍다,VA,,irregular": entry("뽀얍", "VA", conjugation="irregular"),
    "Ctrl하다,VV": entry("ctrl"),
    "바다": entry("바다"),
    "후다닥\tMAG": entry("후다닥", "MAG"),
    "안녕, 자두야": entry("안녕, 자두야"),
    "1,2-디클로로에탄": entry("1,2-디클로로에탄"),
    '"가,나",NNP': entry("가,나", "NNP"),
    '"#해시",NNP': entry("#해시", "NNP"),
}
NORI = {
    "c++": entry("c++"),
    "C#": entry("c#"),
    "C#개발 C# 개발 # a note": entry("c#개발", parts="c# 개발"),
    "세종#note": entry("세종"),
    "세종 세종": entry("세종"),
    "세종시 세종 시": entry("세종시", parts="세종 시"),
    "세종시\t세종\t시": entry("세종시", parts="세종 시"),
    "비타민N 비타민 N": entry("비타민n", parts="비타민 n"),
    "세종시 세종 시 #compound, noun": entry("세종시", parts="세종 시"),
}
MECAB = {
    "까비,,,,NNP,인명,F,까비,*,*,*,*,*": entry("까비", "NNP"),
    "까비;;;;NNP;인명;F;까비;*;*;*;*": entry("까비", "NNP"),
    "먹튀,1780,3533,-200,NNG,행위,F,먹튀,*,*,*,*": entry("먹튀"),
    "세종시,,,,NNP,지명,F,세종시,Compound,*,*,세종/NNP/지명+시/NNG/*": entry(
        "세종시", "NNP", "세종 시"
    ),
    "앱결제,,,,NNG+NNG,*,F,앱결제,Preanalysis,NNG,NNG,앱/NNG/*+결제/NNG/*": entry(
        "앱결제", parts="앱 결제"
    ),
    "나뭇잎,,,,NNG,*,T,나뭇잎,Compound,*,*,나무/NNG/*+잎/NNG/*": entry("나뭇잎"),
    '"가,나",0,0,0,NNP,*,F,"가,나",*,*,*,*': entry("가,나", "NNP"),
    "킹받,,,,VA,*,T,킹받,*,*,*,*": entry("킹받", "VA"),
    '"대우","","","1.2E+03","NNP","*","F","대우","*","*","*","*"': entry("대우", "NNP"),
    "K2,,,,SL,*,F,K2,*,*,*,*": entry("k2"),
}
KIWI = {
    "키위\tNNP\t-5.0": entry("키위", "NNP"),
    "노래 #1\tNNP\t0\t# a note": entry("노래 #1", "NNP"),
    "하하 하하\tNNP": entry("하하 하하", "NNP"),
    "기위\t키위/NNG\t-3.0": entry("기위", conjugation="=키위"),
    "앱결제\t앱/NNG + 결제__2/NNG": entry("앱결제", parts="앱 결제"),
    "뽀얍\tVA-I\t1e-3": entry("뽀얍", "VA", conjugation="irregular"),
    "꼬집\tVV-R": entry("꼬집", "VV", conjugation="regular"),
    "헐랭\tIC": entry("헐랭", "MAG"),
}
LINES = OURS | NORI | MECAB | KIWI


@pytest.mark.parametrize(("line", "expected"), LINES.items())
def test_a_line_gives_its_entry(line, expected):
    assert read_user_words([line]) == [expected]


@given(st.permutations(list(LINES)), st.sampled_from([str.upper, str.lower, str]))
def test_order_case_and_repetition_do_not_matter(lines, recase):
    assert read_user_words(map(recase, lines * 2)) == read_user_words(LINES)


def test_the_more_specific_duplicate_wins():
    lines = ["가나다라", "가나다라\tNNP", "가나다라 가나 다라", "가나다라 가 나 다라"]
    lines += ["굽\tVV", "굽\tVV-I", "굽다\tVV-R", "굽"]
    assert read_user_words(lines) == [
        entry("가나다라", "NNP", "가 나 다라"),
        entry("굽"),
        entry("굽", "VV", conjugation="irregular"),
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp949"])
@pytest.mark.parametrize(
    "content",
    [
        "# kstem user dictionary, format 1\n세종시\tNNP\t세종 시\n\n킹받다\tVA\n",
        "word,tag,split\r\n세종시,NNP,세종 시\r\n,,\r\n킹받다,VA,\r\n",
        "sep=;\n우리 사전;;\n;;\n단어;품사;분해\n세종시;NNP;세종 시\n킹받다;VA;\n",
        '"# a note, quoted",,\n"세종시","NNP","세종 시"\n"킹받다","VA",""\n',
        "단어,종류,나누기,비고\n세종시,NNP,세종 시,도시\n킹받다,VA,,\n",
        'No,POS,Word,Note,Split\n1,NNP,세종시,"a, b",세종 시\n2,VA,킹받다,slang,\n',
        'word,tag,split,note\n세종시,NNP,세종 시,"two\nlines"\n킹받다,VA,,3\n',
    ],
)
def test_a_file_reads_the_same_however_it_is_saved(tmp_path, content, encoding):
    path = tmp_path / "words.csv"
    expected = [entry("세종시", "NNP", "세종 시"), entry("킹받", "VA")]
    path.write_bytes(content.encode(encoding))
    assert read_user_words(path) == expected
    path.write_bytes(unicodedata.normalize("NFD", content).encode())
    assert read_user_words(str(path)) == expected


def test_an_iterable_mixes_lines_files_and_tuples(tmp_path):
    path = tmp_path / "words.csv"
    path.write_text("tag,word\nNNP,가가\n", "utf-8")
    found = read_user_words([path, "나나\n다다\n", ("라라, 마마", "NNP"), ("#바바", "NNP")])
    assert [form for form, *_ in found] == ["#바바", "가가", "나나", "다다", "라라, 마마"]
    assert list(numbered_lines(["a", path]))[:2] == [("<list>", 1, "a"), (str(path), 1, "tag,word")]


def test_rows_that_cannot_be_honoured_are_skipped_with_one_warning():
    lines = ["키위", "용\tEF", "요$\t용/EF\t-5", "사겼다\t사귀/VV + 었/EP + 다/EF", ":-)", "a😀"]
    lines += ["왔,,,,VV+EP,*,T,왔,Inflect,VV,EP,오/VV/*+았/EP/*", "두\tJX"]
    with pytest.warns(UserWarning, match=r"'용' \(<list>:2\).*사겼다.* and 2 more") as caught:
        assert read_user_words(lines) == [entry("키위")]
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("세종시\tNNX", "'NNX' is not a tag"),
        ("세종시, NNX", "'NNX' is not a tag"),
        ("세종시,부산시", "one word a line"),
        ("세종시,NNP,세종 군", "does not spell"),
        ("세종시,,,,XYZ,*,F,세종시,*,*,*,*", "not a mecab-ko tag"),
        (",NNP", "empty"),
        ("run\tVV", "must end in Hangul"),
        ("세종시,NNP,,irregular", "only a verb"),
        ('세종시,NNP,"세종 시', "not closed"),
        ("세\0종", "control character"),
        ("가" * 101, "limit is 100"),
        ("가," * 60_000, "one word a line"),
        ("# kstem user dictionary, format 2", "upgrade kstem"),
        (None, "expected a line"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_bad_line_is_named(line, cause):
    with pytest.raises(InputError, match=f"<list>:2: .*{cause}"):
        read_user_words(["키위", line])


def test_too_many_entries_are_refused_but_duplicates_do_not_count(monkeypatch):
    monkeypatch.setattr(user_words, "MAX_ENTRIES", 2)
    assert len(read_user_words(["가", "나"] * 3)) == 2
    with pytest.raises(InputError, match=":3: .* 2 entries at most"):
        read_user_words(["가", "나", "다"])


PIECES = [*'가나다aN1 \t,;#"/+*-.', "NNP", "VV", "가나", "가 나", ",,,,", ",*,T,", "\tNNP\t", " VA"]
NEAR_LINES = st.lists(st.sampled_from(PIECES), max_size=9).map("".join)


@given(st.lists(NEAR_LINES.map("가나".__add__) | NEAR_LINES, min_size=20))
def test_the_fast_path_agrees_with_the_full_reader(lines):
    for line in [*lines, *LINES]:
        if fast := read_common_row(line):
            assert fast == read_row(line), line


@pytest.mark.filterwarnings("ignore:skipped")
@given(NEAR_LINES.map(str.encode) | st.text().map(str.encode) | st.binary())
def test_any_bytes_give_sound_entries_or_an_error(content):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "words")
        path.write_bytes(content)
        with contextlib.suppress(KstemError):
            assert all(word and " " not in word for word in read_stop_words(path))
        with contextlib.suppress(KstemError):
            for form, tag, parts, _ in read_user_words(path):
                assert form and form == " ".join(normalise(form).split())
                assert tag in ("NNG", "NNP", "VV", "VA", "MAG")
                assert form.replace(" ", "").startswith("".join(parts))


def test_stop_words_are_spelled_as_terms():
    lines = [
        "# a note",
        "ＴＨＥ",
        "",
        "경우 # why",
        "및, 등,",
        "반지의 제왕",
        "있\tVA\t0.01",
        "때\t31",
    ]
    assert read_stop_words(lines) == sorted(["the", "경우", "및", "등", "반지의제왕", "있다", "때"])
