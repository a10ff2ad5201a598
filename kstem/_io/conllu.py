"""Reads CoNLL-U as the Korean treebanks use it: LEMMA and XPOS hold morphemes joined by `+`."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from kstem._errors import InputError
from kstem._io.decoding import FilePath, open_text, source_name

CONLLU_SUFFIXES = (".conllu", ".conll")
KAIST_TO_SEJONG = {
    "ncn": "NNG", "ncpa": "NNG", "ncps": "NNG", "nq": "NNP", "nbn": "NNB", "nbu": "NNB",
    "nbs": "NNB", "npp": "NP", "npd": "NP", "nnc": "NR", "nno": "NR", "xp": "XPN", "xsn": "XSN",
    "xsv": "XSV", "xsm": "XSA", "xsa": "XSM", "pvg": "VV", "pvd": "VV", "paa": "VA", "pad": "VA",
    "px": "VX", "mag": "MAG", "mad": "MAG", "maj": "MAJ", "mmd": "MM", "mma": "MM", "ii": "IC",
    "jcs": "JKS", "jcc": "JKC", "jcm": "JKG", "jco": "JKO", "jca": "JKB", "jct": "JKB",
    "jcv": "JKV", "jcr": "JKQ", "jcj": "JC", "jxc": "JX", "jxt": "JX", "jxf": "JX", "jp": "VCP",
    "ep": "EP", "ef": "EF", "ecc": "EC", "ecs": "EC", "ecx": "EC", "etn": "ETN", "etm": "ETM",
    "f": "SL", "sf": "SF", "sp": "SP", "sl": "SS", "sr": "SS", "sd": "SO", "se": "SE", "su": "SW",
    "sy": "SW",
}  # fmt: skip
# The finer tags of mecab-ko and KLUE.
_FINER_TAGS = {"NNBC": "NNB", "MMD": "MM", "MMN": "MM", "MMA": "MM"}
_COLUMNS = 10
_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
_TEXT = re.compile(r"#\s*text\s*=\s*(.*)")
_ORIGINAL_LEMMA = re.compile(r"(?:^|\|)OrigLemma=([^|]+)")


class Eojeol(NamedTuple):
    form: str
    morphemes: tuple[tuple[str, str], ...]  # form and Sejong tag; empty if the row has no analysis
    line: int


class Sentence(NamedTuple):
    text: str
    words: tuple[Eojeol, ...]


def sejong_tag(tag: str) -> str:
    """A KAIST or Sejong tag as a plain Sejong one. XSM is the suffix of adverbs, as 히."""
    if tag in KAIST_TO_SEJONG:
        return KAIST_TO_SEJONG[tag]
    tag = tag.upper().partition("-")[0]  # VV-I
    return _FINER_TAGS.get(tag, tag)


def _morphemes(lemma: str, xpos: str, misc: str) -> tuple[tuple[str, str], ...]:
    tags = [sejong_tag(tag.strip()) for tag in xpos.split("+")]
    if original := _ORIGINAL_LEMMA.search(misc):  # UD keeps the morphemes there for some words
        lemma = original[1]
    forms = [form.strip() for form in lemma.split("+")] if len(tags) > 1 else [lemma]
    if xpos == "_" or lemma == "_" or len(forms) != len(tags) or not all(forms + tags):
        return ()
    return tuple(zip(forms, tags, strict=True))


def _cells(line: str) -> list[str]:
    cells = line.split("\t") if "\t" in line else line.split()
    if len(cells) != _COLUMNS:
        raise ValueError(f"expected {_COLUMNS} tab-separated columns, but found {len(cells)}")
    # A spreadsheet wraps a cell in quotes, and doubles those inside it.
    return [
        cell[1:-1].replace('""', '"') if len(cell) > 2 and cell[0] == cell[-1] == '"' else cell
        for cell in map(str.strip, cells)
    ]


def _is_comment(line: str) -> bool:
    """A spreadsheet's #N/A at the start of a whole row is none."""
    return line.lstrip('"').startswith("#") and (
        line[1:2] == " " or line.count("\t") < _COLUMNS - 1
    )


def _sentence(text: str, words: list[Eojeol]) -> Sentence:
    return Sentence(text or " ".join(word.form for word in words), tuple(words))


def read_conllu(path: FilePath, encoding: str | None = None) -> Iterator[Sentence]:
    """The sentences of a file. A multiword token is one Eojeol, with the morphemes of its parts."""
    text, last_id, token_end = "", 0, 0
    words: list[Eojeol] = []
    with open_text(path, encoding) as lines:
        for number, line in enumerate(lines, 1):
            line = unicodedata.normalize("NFC", line).strip()
            # A sentence ends where the numbering starts again, so stray blank lines do no harm.
            if comment := _TEXT.match(line):
                if words:
                    yield _sentence(text, words)
                text, words, last_id, token_end = comment[1], [], 0, 0
            if not line or _is_comment(line):
                continue
            try:
                identifier, form, lemma, _, xpos, *_, misc = _cells(line)
                if not (match := _ID.fullmatch(identifier)):
                    raise ValueError(f"expected a word number, but found {identifier[:40]!r}")
            except ValueError as error:
                raise InputError(source_name(path), number, f"not CoNLL-U: {error}") from None
            first, joiner, last = int(match[1]), match[2], int(match[3] or 0)
            if joiner == "." and last:  # an empty node, where 1.0 is a spreadsheet's 1
                continue
            if first <= last_id and words:
                yield _sentence(text, words)
                text, words, token_end = "", [], 0
            last_id = first - (joiner == "-")
            if joiner == "-":
                token_end = last
                words.append(Eojeol(form, (), number))
            elif words and first <= token_end:
                morphemes = words[-1].morphemes + _morphemes(lemma, xpos, misc)
                words[-1] = words[-1]._replace(morphemes=morphemes)
            else:
                words.append(Eojeol(form, _morphemes(lemma, xpos, misc), number))
    if words:
        yield _sentence(text, words)
