"""Tells a file's encoding from a sample of its bytes."""

import codecs
import re

# UTF-32 first: its little-endian mark begins with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", "a ZIP archive or an Office or HWPX document; name the file, with its suffix"),
    (b"PAR1\x15", "Parquet; name the file, as a pipe or a gzip file cannot be read"),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", "an Office or HWP document; save it as .hwp, .docx or .xlsx"),
    (b"%PDF-", "a PDF document; name the file, with the suffix .pdf"),
    (b"{\\rtf", "an RTF document; save it as plain text"),
    (b"BZh91AY&SY", "a bzip2 file; unpack it first"),
    (b"\xfd7zXZ\x00", "an xz file; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard file; unpack it first"),
)
# Patterns are left as strings, so that a run on plain UTF-8 compiles few of them.
_UNUSUAL = "[^\t\n\r -~\u1100-\u11ff\u2010-\u203f\u3000-\u318e\uac00-\ud7a3]"
_SYLLABLE = "[\uac00-\ud7a3]"


def binary_kind(head: bytes) -> str | None:
    """What a file that begins so is, and what to do about it, if it is known not to be text."""
    return next((kind for magic, kind in _NOT_TEXT if head.startswith(magic)), None)


def unicode_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark gives, or UTF-16 where its zero bytes betray it."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if b"\0" not in head:
        return None
    shares = {}
    for encoding in ("utf-16-le", "utf-16-be"):
        text = head.decode(encoding, "replace")
        if re.search("[\t\n\r -~]", text):
            shares[encoding] = len(re.findall(_UNUSUAL, text)) / len(text)
    best = min(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] < 0.3 else None


def utf8_or_cp949(sample: bytes) -> str | None:
    """The encoding of a sample that is not ASCII, or None if it is neither of the two."""
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(sample)
    except UnicodeDecodeError as error:
        if _is_damaged_utf8(sample, error.start):
            return "utf-8"
        # Western code pages can pass for CP949's extension, but seldom for its common part.
        return "cp949" if re.search(rb"[\xa1-\xfe]{2}", sample) else None
    return "cp949" if _is_utf8_by_chance(text) else "utf-8"


def find_utf8_line(block: bytes) -> int | None:
    """Where a line of UTF-8 Korean begins. As CP949, some such lines would decode to nonsense."""
    found = re.search(rb"\n(?:[\t -~]*+[\xea-\xed][\x80-\xbf]{2}){2,}+[\t -~]*+[\r\n]", block)
    return found.start() + 1 if found else None


def _is_damaged_utf8(sample: bytes, first_fault: int) -> bool:
    if len(re.findall(_SYLLABLE, sample[:first_fault].decode())) >= 2:
        return True
    text = sample.decode("utf-8", "replace")
    return len(re.findall(_SYLLABLE, text)) > text.count("\ufffd")


def _is_utf8_by_chance(text: str) -> bool:
    """치킨 in CP949 is also the UTF-8 of ġŲ, but no language has words of accented letters only."""
    if max(text, default="") > "\u023f" or not re.search("[\xc0-\u023f]{2}", text):
        return False
    touches_ascii = re.search("[A-Za-z][^\0-\x7f]|[^\0-\x7f][A-Za-z]", text)
    return not touches_ascii and not re.search(rb"[\x80-\xa0]", text.encode())
