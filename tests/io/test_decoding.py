import contextlib
import gzip
import tempfile
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kstem._errors import InputError, KstemError
from kstem._io import decoding
from kstem._io.decoding import open_text

TEXT = "id 1\n\n학교에서 연구한다\n똠방각하 大韓民國\n끝"
ENCODINGS = ["utf-8", "utf-8-sig", "cp949", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


def read(data, encoding=None):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "in.txt")
        path.write_bytes(data)
        with open_text(path, encoding) as lines:
            return list(lines)


def fault(data, encoding=None):
    with pytest.raises(InputError) as caught:
        read(data, encoding)
    assert caught.value.source.endswith("in.txt")
    return caught.value


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_file_reads_the_same_however_it_is_saved(encoding, line_end, pack):
    assert read(pack(TEXT.replace("\n", line_end).encode(encoding))) == TEXT.splitlines(True)


@given(st.integers(1, 9), st.sampled_from(ENCODINGS), st.booleans())
def test_the_size_of_reads_does_not_matter(size, encoding, is_packed):
    data = TEXT.replace("\n", "\r\n").encode(encoding)
    with mock.patch.multiple(decoding, _BLOCK_SIZE=size, _SAMPLE_SIZE=32):
        assert "".join(read(gzip.compress(data) if is_packed else data)) == TEXT


def test_only_lf_and_cr_end_a_line():
    assert read("가\u2028나\x0c다\x85라\0마\n".encode()) == ["가\u2028나\x0c다\x85라\0마\n"]


def test_cp949_after_a_long_ascii_head():
    assert read(b"ascii line\n" * 100_000 + "학교에서\n".encode("cp949"))[-1] == "학교에서\n"


def test_cp949_that_is_also_valid_utf8():
    assert read("치킨\n".encode("cp949")) == ["치킨\n"]
    assert read("créé à Sèvres\n".encode()) == ["créé à Sèvres\n"]


@pytest.mark.parametrize("good_lines", [1, 100_000])
def test_utf8_that_turns_bad_names_the_line_and_keeps_what_came_before(tmp_path, good_lines):
    path = tmp_path / "in.txt"
    path.write_bytes("학교에서\n".encode() * good_lines + "연구한다\n".encode("cp949") * 50)
    seen = []
    with pytest.raises(InputError, match="not valid UTF-8") as caught, open_text(path) as lines:
        seen.extend(lines)
    assert caught.value.line == good_lines + 1
    assert seen == ["학교에서\n"] * good_lines


@pytest.mark.parametrize("appended", ["카카오", "가격", "백신"])
def test_a_utf8_line_appended_to_cp949_is_named(appended):
    assert fault("학교에서\n연구한다\n".encode("cp949") + f"{appended}\n".encode()).line == 3


def test_a_western_code_page_is_not_taken_for_korean():
    data = "ok\ndon’t stop\n".encode("cp1252")
    assert (fault(data).line, "--encoding" in fault(data).cause) == (2, True)
    assert read(data, "cp1252")[1] == "don’t stop\n"


def test_a_named_encoding_overrules_detection():
    assert read("책".encode("cp949"), "EUC-KR") == ["책"]
    assert read("똠".encode("cp949"), "euc-kr") == ["똠"]
    assert read("학교".encode("utf-16-le"), "utf-16") == ["학교"]
    assert read("\ufeff학교".encode("utf-16-be"), "utf-16") == ["학교"]
    assert fault("학교".encode("cp949"), "utf-8").line == 1


@pytest.mark.parametrize("name", ["klingon", "base64", "a\0b"])
def test_an_unknown_encoding_is_refused(name):
    with pytest.raises(KstemError, match="unknown encoding"):
        read(b"a", name)


def test_gzip_members_follow_one_another():
    assert read(gzip.compress(b"a\n") + gzip.compress(b"b\n") + b"\0\0") == ["a\n", "b\n"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(TEXT.encode())[:-6], "cut short"),
        (gzip.compress(TEXT.encode())[:-8] + bytes(8), "damaged"),
        (gzip.compress(b"a\n") + b"junk", "damaged"),
        ("학교에서".encode()[:-1], "ends inside"),
        (b"PK\x03\x04" + bytes(30), "Office"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not"),
    ],
    ids=["short gzip", "bad checksum", "junk", "half a syllable", "zip", "pdf", "png"],
)
def test_what_is_not_whole_text_is_named(data, cause):
    assert cause in fault(data).cause


def test_a_long_line_is_read_and_an_endless_one_is_refused():
    line = "가나다 " * 1_000_000
    assert read(line.encode()) == [line]
    error = fault(gzip.compress(b"ok\n") + gzip.compress(b"a" * 1_000_000) * 1000)
    assert (error.line, "longer than 32,000,000" in error.cause) == (2, True)


def test_progress_counts_the_bytes_on_disk(tmp_path):
    path = tmp_path / "in.gz"
    path.write_bytes(gzip.compress(TEXT.encode() * 100))
    sizes = []
    list(decoding.read_text(path, progress=sizes.append))
    assert sum(sizes) == path.stat().st_size


@given(st.sampled_from([b"", b"\xff\xfe", b"\x1f\x8b", "가".encode()]), st.binary(max_size=200))
def test_any_bytes_give_lines_or_an_input_error(head, data):
    with contextlib.suppress(InputError):
        assert all(line.endswith("\n") for line in read(head + data)[:-1])
