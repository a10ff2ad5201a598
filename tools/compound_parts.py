"""`parts=` for the listed nouns that would hide the words in them: 국립중앙박물관, 지민이."""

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
from tools.split_lessons import SplitLessons

_LONG = 4  # syllables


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
        self._nouns = {e.form: e for e in sorted(counts, key=counts.__getitem__) if _is_open(e)}
        self._doubtful = [form for form, entry in self._nouns.items() if self._may_hide(entry)]

    def _may_hide(self, entry: Entry) -> bool:
        in_mecab = self._sources.mecab.get((entry.form, "NNG"), ())
        if entry.value("link").startswith("person") or any(each.kind == "*" for each in in_mecab):
            return False
        has_stray = any(len(base) == 1 for base, _ in entry.parts[1:-1])
        is_long = max(map(len, glued(entry))) >= _LONG
        return len(entry.form) <= LONGEST_EXAMPLE and (has_stray or is_long)

    def lesson(self) -> Lesson:
        """Not to learn from: the nouns for the trained splitter to search."""
        labels = (Label([-1] * len(f), [MAY_CUT] * len(f), [()] * len(f)) for f in self._doubtful)
        return Lesson(
            ("Compound", form, label, 0) for form, label in zip(self._doubtful, labels, strict=True)
        )

    def _terms(self, pieces: Sequence[tuple[str, Kind]]) -> list[str]:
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
        solid = self._sources.count((entry.form, entry.tag))
        # Two short words meet by chance in many a name: 동아-시아.
        needs_spacing = entry.tag == "NNP" and len(entry.form) == _LONG
        return len(terms) > 1 and all(
            (min(map(len, pair)) > 1 and self._sources.corpora.spaced[pair] > 1 + solid / 4)
            or (all(map(self._is_term, pair)) and not needs_spacing)
            for pair in pairwise(terms)
        )

    def found(self, trainer: Any, kinds: list[Kind], first: int) -> Iterator[tuple[str, list[str]]]:
        """Each noun with its parts. `first` is the trainer's number for the lesson's first noun."""
        for number, form in enumerate(self._doubtful, first):
            path, units = trainer.best_path(number), to_units(form)
            spans = pairwise([0, *(end for end, _ in path)])
            pieces = [
                (from_units(units[start:end]), kinds[kind])
                for (start, end), (_, kind) in zip(spans, path, strict=True)
            ]
            if any("Guess" in kind.labels for _, kind in pieces):
                continue
            entry, terms = self._nouns[form], self._terms(pieces)
            is_better = terms != glued(entry) and len(terms) >= len(glued(entry))
            if is_better and self._is_sound(entry, terms):
                yield form, terms
        for form, entry in self._nouns.items():
            name, suffix = form[:-1], form[-1]
            is_called = suffix == "씨" or (suffix == "이" and name and is_final(to_units(name)[-1]))
            if entry.tag == "NNP" and is_called and name in self._given and not entry.parts:
                yield form, [name, suffix]


def _is_open(entry: Entry) -> bool:
    return entry.tag in NOUN_TAGS and entry.origin not in (*EDITED, WRITTEN)


def with_parts(entry: Entry, parts: Mapping[str, list[str]]) -> Entry:
    """A noun that has `parts=` keeps it."""
    if entry.form not in parts or not _is_open(entry) or entry.value("parts"):
        return entry
    return entry._replace(features=(*entry.features, "parts=" + "+".join(parts[entry.form])))
