"""How listed nouns are cut for search, where `as=` does not say it well.

`parts=` opens a compound that would hide its words (국립중앙박물관), and closes one that people
never write with a space (사회주의). `heads=` gives the index the noun within a word (청바지).
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

from kstem._dictionary.grammar.pieces import Kind, Role
from kstem._dictionary.resources.lexicon import Entry
from kstem._text.hangul import from_units, is_final, to_units
from tools.corpora import NOUN_TAGS
from tools.import_names import given_names
from tools.labels import MAY_CUT, Label
from tools.lessons import LONGEST_EXAMPLE, Lesson
from tools.merge import EDITED, WRITTEN
from tools.sources import Sources
from tools.split_lessons import COMMON, LONG_SUFFIXES, SplitLessons

_LONG = 4  # syllables
_LEAST_SOLID = 10  # occurrences, to tell how a word is written
_SELDOM_SPACED = 0.04
_PRODUCTIVE = 5  # a head ends so many of mecab's compounds

Pieces = Sequence[tuple[str, Kind]]


def glued(entry: Entry) -> list[str]:
    """The terms that `as=` gives: a syllable joins the part before it, or leads the next."""
    terms: list[str] = []
    leading = ""
    for base, tag in entry.parts:
        if tag == "XPN" or (len(base) == 1 and not terms and not leading):
            leading += base
        elif len(base) == 1 and not leading:
            terms[-1] += base
        else:
            terms.append(leading + base)
            leading = ""
    return terms if terms and not leading else [entry.form]


class CompoundParts:
    def __init__(self, sources: Sources, counts: Mapping[Entry, int], words: SplitLessons) -> None:
        self._sources, self._words = sources, words
        self._given = given_names(sources)
        nouns = (e for e in sorted(counts, key=counts.__getitem__) if e.tag in NOUN_TAGS)
        self._nouns = {entry.form: entry for entry in nouns}
        self._searched = [
            form
            for form, entry in self._nouns.items()
            if self._may_hide_words(entry) or self._may_hide_head(entry)
        ]
        compounds = (entries[0].parts for (_, t), entries in sources.mecab.items() if t == "NNG")
        self._heads = Counter(
            parts[-1][0] for parts in compounds if parts and len(parts[0][0]) == 1
        )

    def _may_hide_words(self, entry: Entry) -> bool:
        in_mecab = self._sources.mecab.get((entry.form, "NNG"), ())
        if entry.value("link").startswith("person") or any(each.kind == "*" for each in in_mecab):
            return False
        has_stray = any(len(base) == 1 for base, _ in entry.parts[1:-1])
        is_long = max(map(len, glued(entry))) >= _LONG and entry.origin != WRITTEN
        return len(entry.form) <= LONGEST_EXAMPLE and (has_stray or is_long)

    def _may_hide_head(self, entry: Entry) -> bool:
        is_used = self._words.counts[entry.form] > 2 or entry.origin == WRITTEN
        return entry.tag == "NNG" and len(entry.form) == 3 and not entry.parts and is_used

    def lesson(self) -> Lesson:
        """Not to learn from: the nouns for the trained splitter to search."""
        return Lesson(
            ("Compound", f, Label([-1] * len(f), [MAY_CUT] * len(f), [()] * len(f)), 0)
            for f in self._searched
        )

    def _terms(self, pieces: Pieces) -> list[str]:
        terms: list[str] = []
        for before, (text, kind) in zip([None, *pieces], pieces, strict=False):
            entry = self._nouns.get(text) if kind.role == Role.NOUN else None
            first, *rest = glued(entry) if entry else [text]
            if before and (before[1].role == Role.PREFIX or kind.role == Role.SUFFIX):
                first = terms.pop() + first
            terms += first, *rest
        return terms

    def _is_term(self, text: str) -> bool:
        cores = (text, text[:-1], text[1:]) if len(text) > 2 else (text,)
        return len(text) > 1 and any(map(self._words.is_word, cores))

    def _is_sound(self, entry: Entry, terms: list[str]) -> bool:
        """Every cut has words on both sides, which a cut in a loanword or a name has not."""
        cuts = set(accumulate(map(len, terms)))
        spans = pairwise(accumulate((len(base) for base, _ in entry.parts), initial=0))
        if any(end - start < _LONG and cuts & {*range(start + 1, end)} for start, end in spans):
            return False  # 해운대-구 is not 해운-대구
        solid = self._words.counts[entry.form]
        # Two short words meet by chance in many a name: 동아-시아.
        needs_spacing = entry.tag == "NNP" and len(entry.form) == _LONG
        return len(terms) >= max(2, len(glued(entry))) and all(
            (min(map(len, pair)) > 1 and self._sources.corpora.spaced[pair] > 1 + solid / 4)
            or (all(map(self._is_term, pair)) and not needs_spacing)
            for pair in pairwise(terms)
        )

    def _is_one_word(self, left: str, right: str) -> bool:
        form = left + right
        solid = self._words.counts[form] + self._words.solid[left, right]
        is_solid = self._sources.corpora.spaced[left, right] < _SELDOM_SPACED * solid
        is_word = (form, "NNG") in self._sources.mecab or len(form) == _LONG
        return right in LONG_SUFFIXES or (
            form in self._nouns and is_word and is_solid and solid >= _LEAST_SOLID
        )

    def _closed(self, terms: list[str]) -> list[str]:
        closed = terms[:1]
        for term in terms[1:]:
            closed.append(closed.pop() + term if self._is_one_word(closed[-1], term) else term)
        return closed

    def _has_head(self, pieces: Pieces) -> bool:
        """Most loanwords and many native words hold a noun by chance: 스타-일, 어-머니."""
        (first, _), (last, _) = pieces
        roles = [kind.role for _, kind in pieces]
        if first + last in self._sources.sino_korean:
            is_derived = Role.PREFIX in roles or Role.SUFFIX in roles
            return is_derived and self._words.is_word(max(first, last, key=len))
        is_head = len(last) > 1 and self._words.counts[last] >= COMMON
        return is_head and self._heads[last] >= _PRODUCTIVE

    def _is_called(self, entry: Entry) -> bool:
        name, suffix = entry.form[:-1], entry.form[-1]
        if entry.tag != "NNP" or entry.parts or name not in self._given:
            return False
        return suffix == "씨" or (suffix == "이" and is_final(to_units(name)[-1]))

    def features(self, trainer: Any, kinds: list[Kind], first: int) -> Iterator[tuple[str, str]]:
        """Each noun with its feature. `first` is the trainer's number for the first noun."""
        opened = {}
        for number, form in enumerate(self._searched, first):
            path, units = trainer.best_path(number), to_units(form)
            spans = pairwise([0, *(end for end, _ in path)])
            pieces = [
                (from_units(units[start:end]), kinds[kind])
                for (start, end), (_, kind) in zip(spans, path, strict=True)
            ]
            if any("Guess" in kind.labels for _, kind in pieces):
                continue
            if not self._may_hide_head(entry := self._nouns[form]):
                if self._is_sound(entry, terms := self._terms(pieces)):
                    opened[form] = terms
            elif len(pieces) == 2 and self._has_head(pieces):
                yield form, "heads=" + "+".join(text for text, _ in pieces)
        for form, entry in self._nouns.items():
            terms = self._closed(opened.get(form) or glued(entry))
            if self._is_called(entry):
                yield form, f"parts={form[:-1]}+{form[-1]}"
            elif form in opened and len(terms) == 1 and not entry.parts:
                yield form, "heads=" + "+".join(opened[form])
            elif terms != glued(entry) and entry.parts[-1:] != (("적", "XSN"),):
                yield form, "parts=" + "+".join(terms)
            elif terms != glued(entry):  # 적 gives no term, if it is a part
                yield form, "parts=" + "+".join(terms).removesuffix("적") + "+적"


def with_cuts(entry: Entry, features: Mapping[str, str]) -> Entry:
    """A noun that has `parts=` or `heads=` keeps it."""
    is_open = entry.tag in NOUN_TAGS and entry.origin not in EDITED
    if entry.form not in features or not is_open or entry.value("parts") or entry.value("heads"):
        return entry
    return entry._replace(features=(*entry.features, features[entry.form]))
