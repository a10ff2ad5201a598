"""Write lexicons/cuts.tsv: where people put a space in the nouns that the lexicons list whole."""

import argparse
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.lexicon import Entry
from kstem._text.hangul import is_hangul
from tools.corpora import NOUN_TAGS, leading_noun
from tools.label_raw import Morpheme, label, read_labelled
from tools.merge import WRITTEN
from tools.resource_files import write_table

ROOT = Path(__file__).resolve().parents[1]
_WORD = 5  # occurrences that make a part a word
_WORD_BY_LENGTH = {1: 150, 2: 30}  # a short one needs more
_COMMON = 30
_RARE = 15
_OFTEN_SPACED = 0.02  # of a noun's occurrences
_PRODUCTIVE = 12  # nouns that a syllable ends, to tell how it is written
_OFTEN_APART = 0.1  # of those nouns


class Counts(NamedTuple):
    solid: Counter[str]
    spaced: Counter[tuple[str, str]]


@cache
def _noun_of(form: str, morphemes: tuple[Morpheme, ...]) -> str:
    noun = "".join(base for base, _ in leading_noun(morphemes))
    return noun if is_hangul(noun) and form.startswith(noun) else ""


def count_nouns(labelled: Iterable[Path]) -> Counts:
    counts = Counts(Counter(), Counter())
    for path in labelled:
        for words in read_labelled(path):
            nouns = [_noun_of(form, tuple(morphemes)) for form, morphemes in words]
            counts.solid.update(filter(None, nouns))
            pairs = zip(words, pairwise(nouns), strict=False)
            counts.spaced.update(pair for (form, _), pair in pairs if pair[0] == form and pair[1])
    return counts


def bound_syllables(counts: Counts) -> set[str]:
    """Those that are seldom written apart from the nouns they end: 건축-물, not 서울-역."""
    nouns, apart = Counter[str](), Counter[str]()
    for noun, count in counts.solid.items():
        rest, last = noun[:-1], noun[-1]
        if count > 2 and len(rest) > 1 and counts.solid[rest] >= _COMMON:
            nouns[last] += 1
            apart[last] += counts.spaced[rest, last] > _OFTEN_SPACED * count
    return {s for s, n in nouns.items() if n >= _PRODUCTIVE and apart[s] < _OFTEN_APART * n}


class Cutter:
    def __init__(self, counts: Counts, entries: Sequence[Entry]) -> None:
        self._counts = counts
        self.bound = bound_syllables(counts)
        self._listed = {entry.form for entry in entries if entry.tag in NOUN_TAGS}

    def _is_attested(self, first: str, second: str) -> bool:
        least = _OFTEN_SPACED * self._counts.solid[first + second]
        return self._counts.spaced[first, second] > max(least, 1 in (len(first), len(second)))

    def _is_plain(self, entry: Entry, first: str, second: str) -> bool:
        """For a noun too rare for the text to tell. Short words meet by chance: 허리-케인."""
        solid = self._counts.solid
        is_common = solid[entry.form] >= _RARE and entry.origin != WRITTEN
        if entry.parts or is_common or entry.value("link").startswith("person"):
            return False
        if second in self.bound:
            return False
        if entry.origin == WRITTEN:
            return first in self._listed and second in self._listed
        if len(entry.form) == 3 and (len(first) > 1 or entry.form[:2] in self._listed):
            return False  # 우-주력
        return all(solid[part] >= _WORD_BY_LENGTH.get(len(part), _WORD) for part in (first, second))

    def cuts(self, entry: Entry) -> Iterator[str]:
        word = entry.form
        stated = entry.value("heads").split("+"), [base for base, _ in entry.parts]
        known = {at for parts in stated for at in accumulate(map(len, parts))}
        for at in range(1, len(word) if len(word) > 2 else 0):
            first, second = word[:at], word[at:]
            is_new = at not in known or 1 in (len(first), len(second))
            if is_new and (
                self._is_attested(first, second) or self._is_plain(entry, first, second)
            ):
                yield f"{first} {second}"


def mined(counts: Counts, resources: Resources) -> list[str]:
    cutter = Cutter(counts, resources.entries)
    nouns = (entry for entry in resources.entries if entry.tag in NOUN_TAGS)
    return sorted({"-" + last for last in cutter.bound}.union(*map(cutter.cuts, nouns)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds raw/")
    parser.add_argument("cache", type=Path, help="for Kiwi's labels")
    args = parser.parse_args()
    resources = Resources.from_folders(ROOT / "lexicons", ROOT / "ld_tables")
    rows = mined(count_nouns(label(args.data, args.cache)), resources)
    write_table(ROOT / "lexicons/cuts.tsv", rows)


if __name__ == "__main__":
    main()
