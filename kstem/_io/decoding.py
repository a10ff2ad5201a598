"""The one place where users' files become text.

A file is read as a stream: bytes, less gzip, decoded, then cut at line ends. Memory is bounded by
the longest line, and a line that has arrived on a pipe is passed on without waiting for more.
"""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
import zlib
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager, nullcontext
from itertools import chain
from typing import NamedTuple

from kstem._errors import InputError, KstemError
from kstem._io import sniffing
from kstem._io.atomic import naming

MAX_LINE_LENGTH = 32_000_000  # characters
_BLOCK_SIZE = 1 << 19
_SAMPLE_SIZE = 1 << 13
_GZIP_MAGIC = b"\x1f\x8b"
_REMEDY = "save the file as UTF-8, or name its encoding (--encoding)"

FilePath = str | os.PathLike[str]
Progress = Callable[[int], object]


class Chunk(NamedTuple):
    """Whole lines, each ending in LF but perhaps the file's last, and the number of the first."""

    line: int
    text: str

    def lines(self) -> list[str]:
        """The lines without their ends."""
        return self.text.removesuffix("\n").split("\n")

    def __reduce__(self) -> tuple[Callable[[int, bytes], Chunk], tuple[int, bytes]]:
        # Pickle's UTF-8 takes several times as long for Korean, which holds back worker processes.
        return _unpickle_chunk, (self.line, self.text.encode("utf-16-le", "surrogatepass"))


def _unpickle_chunk(line: int, data: bytes) -> Chunk:
    return Chunk(line, data.decode("utf-16-le", "surrogatepass"))


class _Unreadable(Exception):
    """A fault met below the layer that counts lines."""


def source_name(path: FilePath) -> str:
    """What messages call a path."""
    name = os.fspath(path)
    return "<stdin>" if name == "-" else name


@contextmanager
def open_text(path: FilePath, encoding: str | None = None) -> Iterator[Iterator[str]]:
    """The lines of a file, or of standard input for "-". Like `open`'s, they end in LF."""
    with closing(read_chunks(path, encoding)) as chunks:
        yield lines_of(chunks)


def lines_of(chunks: Iterable[Chunk]) -> Iterator[str]:
    """The lines of chunks, with their ends."""
    return chain.from_iterable(io.StringIO(chunk.text) for chunk in chunks)


def read_chunks(path: FilePath, encoding: str | None = None) -> Generator[Chunk, None, None]:
    """The lines before an undecodable one are given before the InputError that names it."""
    with closing(read_text(path, encoding)) as texts:
        yield from in_chunks(source_name(path), texts)


def read_text(
    path: FilePath,
    encoding: str | None = None,
    progress: Progress | None = None,
    errors: str = "strict",
) -> Generator[str, None, None]:
    """A file in pieces that may end anywhere. `progress` is told each number of bytes read.

    With `errors="surrogateescape"`, a stray byte in UTF-8 or CP949 is left for the caller to find.
    """
    codec = codec_name(encoding) if encoding else None
    line = 1
    try:
        with closing(_read_blocks(path, progress)) as blocks:
            for text in _unify_line_ends(_decode(_unpack(blocks), codec, errors)):
                yield text
                line += text.count("\n")
    except _Unreadable as fault:
        raise InputError(source_name(path), line, str(fault)) from None


def in_chunks(source: str, texts: Iterable[str]) -> Iterator[Chunk]:
    """Pieces of text, cut again at line ends."""
    line, unfinished, length = 1, [""], 0
    for text in texts:
        end = text.rfind("\n") + 1
        length += text.find("\n") if end else len(text)
        if length > MAX_LINE_LENGTH:
            cause = f"the line is longer than {MAX_LINE_LENGTH:,} characters; break it up"
            raise InputError(source, line, cause)
        if end:
            chunk = Chunk(line, "".join([*unfinished, text[:end]]))
            line += text.count("\n")
            unfinished, length = [], len(text) - end
            yield chunk
        unfinished.append(text[end:])
    if length:
        yield Chunk(line, "".join(unfinished))


def whole_text(source: str, texts: Iterable[str]) -> str:
    """A file that is one document, and so may be no longer than a line."""
    pieces, length = [], 0
    for text in texts:
        pieces.append(text)
        length += len(text)
        if length > MAX_LINE_LENGTH:
            raise InputError(
                source,
                None,
                f"the file is one document, and is longer than {MAX_LINE_LENGTH:,} characters; "
                "break it up, or give its parts as the records of a .jsonl or .csv file",
            )
    return "".join(pieces)


def codec_name(encoding: str) -> str:
    """Python's name for an encoding that a user names."""
    try:
        name = codecs.lookup(encoding.lower().replace("windows-949", "cp949")).name
        "".encode(name)  # refuses base64 and the like
    except (LookupError, ValueError):
        raise KstemError(f"unknown encoding {encoding!r}; try utf-8, cp949 or utf-16") from None
    # Files labelled EUC-KR often hold syllables that only its superset has.
    return {"euc_kr": "cp949", "utf-8-sig": "utf-8"}.get(name, name)


def _read_blocks(path: FilePath, progress: Progress | None) -> Generator[bytes, None, None]:
    is_stdin = os.fspath(path) == "-"
    if is_stdin and sys.stdin is None:
        raise _Unreadable("standard input is closed")
    with (
        naming(source_name(path)),
        nullcontext(sys.stdin.buffer) if is_stdin else open(path, "rb") as file,
    ):
        while block := file.read1(_BLOCK_SIZE):  # type: ignore[attr-defined,union-attr]
            if progress:
                progress(len(block))
            yield block


def _extend(sample: bytes, blocks: Iterator[bytes]) -> bytes:
    """Read on until there is enough to judge by, or a line's end, after which a pipe may wait."""
    while len(sample) < _SAMPLE_SIZE and not sample.endswith(b"\n"):
        block = next(blocks, b"")
        if not block:
            break
        sample += block
    return sample


def _unpack(blocks: Iterator[bytes]) -> Iterator[bytes]:
    head = _extend(b"", blocks)
    whole = chain([head], blocks)
    return _gunzip(whole) if head.startswith(_GZIP_MAGIC) else whole


def _gunzip(blocks: Iterator[bytes]) -> Iterator[bytes]:
    # The gzip module would drop the good text before a fault, and wait on a pipe.
    member = zlib.decompressobj(wbits=31)
    for block in blocks:
        while True:
            if member.eof:
                block = (member.unused_data + block).lstrip(b"\0")
                if not block:
                    break
                member = zlib.decompressobj(wbits=31)
            try:
                data = member.decompress(block, _BLOCK_SIZE)
            except zlib.error:
                raise _Unreadable("the gzip data is damaged") from None
            block = b"" if member.eof else member.unconsumed_tail
            if data:
                yield data
            elif not member.eof:
                break
    if not member.eof:
        raise _Unreadable("the gzip data is cut short")


def _decode(blocks: Iterator[bytes], codec: str | None, errors: str) -> Iterator[str]:
    head = _extend(b"", blocks)
    if kind := sniffing.binary_kind(head):
        raise _Unreadable(f"this is not text but {kind}")
    marked = sniffing.unicode_encoding(head[:_SAMPLE_SIZE])
    if codec in ("utf-16", "utf-32"):
        codec = marked if marked and marked.startswith(codec) else f"{codec}-le"
    blocks = chain([head], blocks)
    if known := codec or marked:
        yield from _decode_as(known, blocks, errors)
        return
    # ASCII reads the same in UTF-8 and CP949, so the choice waits for the first other byte.
    for block in blocks:
        other = None if block.isascii() else re.search(rb"[\x80-\xff]", block)
        yield block[: other.start() if other else None].decode("ascii")
        if other:
            sample = _extend(block[other.start() :], blocks)
            guess = sniffing.utf8_or_cp949(sample[:_SAMPLE_SIZE])
            if guess is None:
                raise _Unreadable(f"the text is not UTF-8, UTF-16 or CP949; {_REMEDY}")
            rest = chain([sample], blocks)
            yield from _decode_as(guess, _unmixed(rest) if guess == "cp949" else rest, errors)


def _unmixed(blocks: Iterator[bytes]) -> Iterator[bytes]:
    for block in blocks:
        at = sniffing.find_utf8_line(block)
        yield block[:at]
        if at:
            raise _Unreadable(f"this line is in UTF-8, but those before it are in CP949; {_REMEDY}")


def _decode_as(codec: str, blocks: Iterator[bytes], errors: str) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(codec)(errors)
    name = codec.upper()
    try:
        yield from map(decoder.decode, blocks)
    except UnicodeDecodeError as error:
        yield error.object[: error.start].decode(codec, "ignore")
        raise _Unreadable(
            f"byte 0x{error.object[error.start]:02X} is not valid {name}, so the file is damaged "
            f"or not all in that encoding; mend this line, {_REMEDY}"
        ) from None
    except UnicodeError:
        raise _Unreadable(f"the text is not valid {name}; {_REMEDY}") from None
    try:
        yield decoder.decode(b"", True)
    except UnicodeError:
        raise _Unreadable(
            f"the file ends inside a {name} character; if it is not cut short, {_REMEDY}"
        ) from None


def _unify_line_ends(texts: Iterator[str]) -> Iterator[str]:
    """Turn CRLF and CR into LF, and drop a byte-order mark."""
    previous = ""
    for text in filter(None, texts):
        surplus = "\n" if previous == "\r" else "" if previous else "\ufeff"
        previous = text[-1]
        text = text.removeprefix(surplus)
        yield text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
