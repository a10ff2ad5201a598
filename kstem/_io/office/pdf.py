"""PDF, through PDFium."""

import ctypes
import re
import threading
from collections.abc import Iterator
from contextlib import closing
from typing import IO, Any

import pypdfium2
from pypdfium2 import raw

from kstem._io.office.parts import LOCKED, Part, Refusal, check_size, tidy_lines

_one_at_a_time = threading.Lock()  # PDFium is not safe across threads
_NOTES = (raw.FPDF_ANNOT_TEXT, raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_HIGHLIGHT)
_SOFT_HYPHEN = re.compile("[\x02\ufffe]")
_FULL_LINE = 0.8  # of the page's longest


def read_pdf(file: IO[bytes]) -> list[Part]:
    parts, size = [], 0
    with _one_at_a_time:
        try:
            document = pypdfium2.PdfDocument(file)
        except pypdfium2.PdfiumError as error:
            if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
                raise Refusal(LOCKED) from None
            raise
        with closing(document):
            for number in range(len(document)):
                with closing(document[number]) as page, closing(page.get_textpage()) as letters:
                    text = "\n".join([_unwrapped(letters.get_text_range()), *_notes(page)])
                check_size(size := size + len(text))
                parts.append(Part(tidy_lines(text), page=number + 1))
    return parts


def _unwrapped(text: str) -> str:
    """Korean is often wrapped inside a word: 연차휴/가를.

    That shows only on a page whose other wrapped lines end with their spaces. There, a full line
    that ends with a space or in Hangul runs on into the next.
    """
    lines = _SOFT_HYPHEN.sub("", text).splitlines()
    shortest = max(30, _FULL_LINE * max(map(len, lines), default=0))
    if not any(line.endswith(" ") and len(line) >= shortest for line in lines):
        return "\n".join(lines)
    pieces = []
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        runs_on = len(line) >= shortest and re.fullmatch(" .|[가-힣]{2}", line[-1] + following[:1])
        pieces.append(line if runs_on else f"{line}\n")
    return "".join(pieces)


def _notes(page: Any) -> Iterator[str]:
    for number in range(raw.FPDFPage_GetAnnotCount(page)):
        note = raw.FPDFPage_GetAnnot(page, number)
        if raw.FPDFAnnot_GetSubtype(note) in _NOTES:
            size = raw.FPDFAnnot_GetStringValue(note, b"Contents", None, 0)
            buffer = (ctypes.c_ushort * (size // 2))()
            raw.FPDFAnnot_GetStringValue(note, b"Contents", buffer, size)
            yield bytes(buffer)[:-2].decode("utf-16-le", "replace")
        raw.FPDFPage_CloseAnnot(note)
