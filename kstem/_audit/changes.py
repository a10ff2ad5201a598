"""The words of a corpus to which two stemmers give different terms, in any of the three views."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from kstem._audit.words import WordCounts, word_splitter
from kstem._stemmer import Stemmer
from kstem._text.normalise import normalise

_CORE = re.compile(r"(?s)\w(?:.*[\w+#])?")  # less the punctuation around it, but C++ whole


class Change(NamedTuple):
    word: str
    frequency: int
    before: tuple[str, ...]
    after: tuple[str, ...]
    index_loses: tuple[str, ...]
    index_gains: tuple[str, ...]
    query_before: tuple[str, ...]
    query_after: tuple[str, ...]


class Changes(NamedTuple):
    words: int  # occurrences, changed or not
    changes: list[Change]  # the most frequent first


def _views(stemmer: Stemmer, word: str) -> tuple[tuple[str, ...], set[str], tuple[str, ...]]:
    index = set(stemmer.index_terms(word))
    return tuple(stemmer.terms(word)), index, tuple(stemmer.query_terms(word))


def find_changes(texts: Iterable[str], old: Stemmer, new: Stemmer) -> Changes:
    split = word_splitter(old, new)
    words = WordCounts()
    for text in texts:
        words.add(split(text))
    spellings = words.counts
    changed: Counter[Change] = Counter()
    for spelling, count in spellings.items():
        if (before := _views(old, spelling)) != (after := _views(new, spelling)):
            word = " ".join(normalise(spelling).split())
            core = _CORE.search(word)
            lost, gained = tuple(sorted(before[1] - after[1])), tuple(sorted(after[1] - before[1]))
            word = core[0] if core else word
            change = Change(word, 0, before[0], after[0], lost, gained, before[2], after[2])
            changed[change] += count
    changes = [change._replace(frequency=count) for change, count in changed.items()]
    changes.sort(key=lambda change: (-change.frequency, change))
    return Changes(spellings.total(), changes)
