"""HWP 5: an OLE file, whose sections are deflated streams of records.

The layout is that of Hancom's "한글 문서 파일 형식 5.0", whose terms ask for this sentence:
본 제품은 한글과컴퓨터의 한글 문서 파일(.hwp) 공개 문서를 참고하여 개발하였습니다.
"""

import re
import struct
import zlib
from collections.abc import Iterator
from typing import IO

import olefile

from kstem._io.office.parts import (
    LOCKED,
    MAX_UNPACKED_BYTES,
    Part,
    Refusal,
    check_size,
    tidy_lines,
)

_COMPRESSED, _PASSWORD, _FOR_DISTRIBUTION = 1, 2, 4
_DRM = 1 << 4 | 1 << 8 | 1 << 10
_TEXT, _LIST_HEADER, _TABLE = 67, 72, 77  # tags of records
_LONG_RECORD = 0xFFF
_KEY_RECORD_END = 4 + 256
_CONTROL = re.compile(rb"(?:.[^\0]|[^\0-\x1f]\0)*+([\0-\x1f])\0", re.DOTALL)  # the next, in UTF-16
_WIDE_CONTROLS = frozenset(range(1, 24)) - {10, 13}  # each takes eight code units
_CONTROL_TEXT = {9: " ", 10: "\n", 24: "-", 30: " ", 31: " "}


def read_hwp(file: IO[bytes]) -> list[Part]:
    with olefile.OleFileIO(file) as container:
        header = container.openstream("FileHeader").read()
        if not header.startswith(b"HWP Document File"):
            raise ValueError("it has no HWP header")
        (flags,) = struct.unpack_from("<I", header, 36)
        if flags & (_PASSWORD | _DRM):
            raise Refusal(LOCKED if flags & _PASSWORD else "the file is locked by DRM")
        folder = "ViewText" if flags & _FOR_DISTRIBUTION else "BodyText"
        sections: list[bytes] = []
        unpacked = 0
        while container.exists(name := f"{folder}/Section{len(sections)}"):
            check_size(unpacked + container.get_size(name))
            content = container.openstream(name).read()
            if flags & _FOR_DISTRIBUTION:
                content = _decrypted(content)
            if flags & _COMPRESSED:
                content = _inflated(content, unpacked)
            unpacked += len(content)
            sections.append(content)
    if not sections:
        raise ValueError("it has no section")
    return [Part(tidy_lines("\n".join("".join(_pieces(each)) for each in sections)))]


def _inflated(content: bytes, unpacked: int) -> bytes:
    inflater = zlib.decompressobj(-15)
    content = inflater.decompress(content, MAX_UNPACKED_BYTES - unpacked + 1)
    check_size(unpacked + len(content))
    if not inflater.eof:
        raise ValueError("a section is cut short")
    return content


def _decrypted(section: bytes) -> bytes:
    """A document for distribution opens with no password: its first record holds the AES key."""
    from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes

    masked, body = section[4:_KEY_RECORD_END], section[_KEY_RECORD_END:]
    seed = state = int.from_bytes(masked[:4], "little")
    mask = bytearray()
    while len(mask) < len(masked):
        drawn = []
        for _ in range(2):  # by the rand() of Microsoft's C library
            state = (state * 214013 + 2531011) & 0xFFFFFFFF
            drawn.append(state >> 16)
        mask += bytes([drawn[0] & 0xFF]) * ((drawn[1] & 0xF) + 1)
    start = 4 + (seed & 0xF)
    key = bytes(masked[at] ^ mask[at] for at in range(start, start + 16))
    return Cipher(algorithms.AES(key), modes.ECB()).decryptor().update(body)


def _records(section: bytes) -> Iterator[tuple[int, int, bytes]]:
    """The tag, the depth and the content of each."""
    at = 0
    while at < len(section):
        (header,) = struct.unpack_from("<I", section, at)
        at, size = at + 4, header >> 20
        if size == _LONG_RECORD:
            at, size = at + 4, struct.unpack_from("<I", section, at)[0]
        if not header or at + size > len(section):
            raise ValueError("a record is cut short")
        yield header & 0x3FF, header >> 10 & 0x3FF, section[at : at + size]
        at += size


def _pieces(section: bytes) -> Iterator[str]:
    """Every paragraph, wherever it stands. The cells of a table's row share a line."""
    table_depth, row = None, None
    for tag, depth, content in _records(section):
        if table_depth is not None and depth < table_depth:
            table_depth = None
            yield "\n"
        if tag == _TABLE and table_depth is None:
            table_depth, row = depth, None
        elif tag == _LIST_HEADER and depth == table_depth and content[10:12] != row:
            row = content[10:12]
            yield "\n"
        elif tag == _TEXT:
            yield _paragraph(content) + ("\n" if table_depth is None else " ")


def _paragraph(content: bytes) -> str:
    pieces, at = [], 0
    while control := _CONTROL.match(content, at):
        unit = control[1][0]
        pieces += [content[at : control.start(1)].decode("utf-16-le", "replace")]
        pieces += [_CONTROL_TEXT.get(unit, "")]
        at = control.start(1) + (16 if unit in _WIDE_CONTROLS else 2)
    return "".join(pieces) + content[at:].decode("utf-16-le", "replace")
