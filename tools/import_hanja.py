"""Hanja readings: the words that leftmost-longest reading would get wrong if they were not listed.

Indexes were made with the rows that the file has, so all of them are kept, and a new row is marked
`since=2`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from kstem._text.hangul import is_hangul
from kstem._text.hanja import LONGEST_HANJA, Readings, read_hanja
from kstem._text.normalise import normalise
from tools.mecab_dictionary import MecabEntry

is_hanja = re.compile("[\u3400-\u9fff]+").fullmatch
ADDED = "since=2"
SURNAME = "surname"
_NAME_LENGTH = 3
_COMMON_ROOT = 3  # how many longer words start or end with it
_COMMON_NOUN = 20  # its count in Hangul


def read_run(run: str, readings: dict[str, str], surnames: dict[str, str]) -> str:
    return read_hanja(run, Readings(readings, {}, surnames), is_old=False)


def hanja_words(mecab: list[MecabEntry]) -> dict[str, set[str]]:
    words: dict[str, set[str]] = defaultdict(set)
    for entry in mecab:
        hanja = normalise(entry.surface)
        if is_hanja(hanja) and is_hangul(entry.reading) and len(hanja) == len(entry.reading) > 1:
            words[hanja].add(entry.reading)
    return dict(words)


def _guards(
    words: Mapping[str, str], readings: Mapping[str, str], counts: Counter[str]
) -> dict[str, str]:
    """Words that keep a listed word from being applied in their middle: 心理 for 理學."""
    rivals: dict[str, set[str]] = defaultdict(set)
    for hanja, reading in readings.items():
        if len(hanja) > 1:
            rivals[hanja[0]].add(reading)
    # Most of mecab's words are obscure; one that is not starts or ends a longer word.
    roots = Counter(root for h in words if len(h) > 2 for root in (h[:2], h[-2:]) if root in words)
    guards = {
        root: reading
        for root in roots
        if counts[reading := words[root]] >= _COMMON_NOUN
        and any(r[0] != reading[1] and counts[reading + r[1:]] for r in rivals[root[1]])
    }
    # A guard must not take the end of a common word in its turn: 中心 in 中心理論.
    starts = {guard[0] for guard in guards}
    return guards | {
        root: words[root]
        for root, compounds in roots.items()
        if root[1] in starts and compounds >= _COMMON_ROOT and counts[words[root]] >= _COMMON_NOUN
    }


def _not_names(
    words: Mapping[str, str], surnames: Mapping[str, str], counts: Counter[str]
) -> Iterator[tuple[str, str]]:
    """The starts of three characters that look like a name and are none: 金曜 for 金曜日."""
    starts: Counter[str] = Counter()
    for noun, count in counts.items():
        if len(noun) == _NAME_LENGTH:
            starts[noun[:2]] += count
    for hanja, reading in words.items():
        if len(hanja) == 2 and hanja[0] in surnames:
            # 金正 is a word too, but 김정 starts far more of the text than 금정 does.
            as_name = starts[surnames[hanja[0]] + reading[1]]
            if starts[reading] > max(as_name, _COMMON_ROOT):
                yield hanja, reading


def _mend(hanja: str, reading: str, readings: dict[str, str], surnames: dict[str, str]) -> None:
    """List the longest piece of a word with which it is read rightly."""
    for size in range(LONGEST_HANJA, 1, -1):
        for at in range(len(hanja) - size + 1):
            if (piece := hanja[at : at + size]) not in readings:
                readings[piece] = reading[at : at + size]
                if read_run(hanja, readings, surnames) == reading:
                    return
                del readings[piece]


def import_hanja(mecab: list[MecabEntry], counts: Counter[str], path: Path) -> list[list[str]]:
    """The rows of the file at `path`, and those it lacks. `counts` are those of Hangul nouns."""
    lines = path.read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if line and not line.startswith("#")]
    surnames = {row[0]: row[1] for row in rows if row[2:] == [SURNAME]}
    listed = {row[0]: row[1] for row in rows if row[2:] != [SURNAME]}
    unmarked = {row[0]: row[1] for row in rows if not row[2:]}
    words = {
        hanja: reading
        for hanja, found in hanja_words(mecab).items()
        if set(hanja) <= unmarked.keys() and (reading := read_run(hanja, unmarked, {})) in found
    }
    readings = _guards(words, unmarked, counts) | dict(_not_names(words, surnames, counts)) | listed
    # What the unmarked rows read rightly must not be spoiled by the others.
    for hanja in sorted(words, key=lambda h: (len(h), h)):
        if read_run(hanja, readings, surnames) != words[hanja]:
            _mend(hanja, words[hanja], readings, surnames)
    return rows + [[hanja, readings[hanja], ADDED] for hanja in readings.keys() - listed.keys()]
