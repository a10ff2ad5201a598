"""The terms of a listed noun, and what the index holds beside them. Places are in syllables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import Piece, Role, is_indexed
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.lexicon import Entry, Part
from kstem._text.hangul import to_units

LONGEST_UNSPLIT = 2  # a noun of so few syllables is always one term


class Placed(NamedTuple):
    start: int
    end: int
    text: str


class NounTerms(NamedTuple):
    terms: list[Placed]
    added: list[Placed]


class Nouns:
    def __init__(
        self, resources: Resources, pieces: Callable[[], Mapping[str, list[Piece]]], folds: bool
    ) -> None:
        self._pieces = pieces
        self._unindexed = resources.unindexed
        self._negating = resources.rules["negating"]
        self._spellings = resources.spellings if folds else {}
        self._known: dict[str, NounTerms] = {}

    def fold(self, word: str) -> str:
        spelling = self._spellings.get((word, "NNG"))
        return spelling.standard if spelling else word

    def of_entry(self, entry: Entry) -> NounTerms:
        word = entry.form
        if spelling := self._spellings.get((word, "NNG")):
            return self._respelled(word, spelling.standard, spelling.parts)
        if len(word) <= LONGEST_UNSPLIT:
            return NounTerms([Placed(0, len(word), word)], [])
        morphemes = entry.parts or ((word, entry.tag),)
        groups = self._stated(entry) or self._glued(morphemes)
        cuts = {0, *accumulate(len(form) for form, _ in morphemes), *(n for g in groups for n in g)}
        cuts.update(accumulate(map(len, entry.value("heads").split("+"))))
        terms, added = [], []
        for start, end in groups:
            inner = sorted(cut for cut in cuts if start <= cut <= end)
            text = "".join(self.fold(word[a:b]) for a, b in pairwise(inner))
            is_variant = (word[start:end], "NNG") in self._spellings
            terms.append(Placed(start, end, self.fold(word[start:end]) if is_variant else text))
        for start, end in self._inner_nouns(word, sorted(cuts), groups):
            found = self._of_word(word[start:end])
            added += _moved([*found.terms, *found.added], start)
        return NounTerms(
            terms, [p for p in dict.fromkeys(added) if p not in terms and len(p.text) > 1]
        )

    def _listed(self, word: str, role: Role) -> Entry | None:
        pieces = self._pieces().get(to_units(word), ())
        return next((piece.entry for piece in pieces if piece.kind.role == role), None)

    def _of_word(self, word: str) -> NounTerms:
        if word not in self._known:
            self._known[word] = NounTerms([Placed(0, len(word), word)], [])  # ends any circle
            if entry := self._listed(word, Role.NOUN):
                self._known[word] = self.of_entry(entry)
        return self._known[word]

    def _respelled(self, word: str, standard: str, parts: Sequence[str]) -> NounTerms:
        """The standard's terms, placed in proportion."""

        def scaled(found: list[Placed]) -> list[Placed]:
            return [
                Placed(start * len(word) // len(standard), end * len(word) // len(standard), text)
                for start, end, text in found
            ]

        terms, added = map(scaled, self._of_word(standard))
        if any(start == end for start, end, _ in terms):
            terms, added = [Placed(0, len(word), standard)], added + terms
        seams = pairwise(accumulate(map(len, parts), initial=0))
        for (start, end), part in zip(seams, parts, strict=True):
            if 1 < len(part) < len(standard):
                found = [Placed(0, end - start, part)]
                if standard != "".join(parts):  # its ㅅ hides the nouns within from `_of_word`
                    found += chain(*self._of_word(part))
                added += scaled(_moved(found, start))
        added = [p if p.start < p.end else Placed(0, len(word), p.text) for p in added]
        return NounTerms(terms, [p for p in dict.fromkeys(added) if p not in terms])

    def _stated(self, entry: Entry) -> list[tuple[int, int]]:
        parts = list(filter(None, entry.value("parts").split("+")))
        if len(parts) > 1 and not is_indexed(parts[-1], "XSN", self._unindexed):
            parts.pop()
        return list(pairwise(accumulate(map(len, parts), initial=0)))

    def _glued(self, morphemes: Sequence[Part]) -> list[tuple[int, int]]:
        """An affix or a single syllable is no word of its own: 도서+관, 생+연어."""
        groups: list[tuple[int, int]] = []
        start = end = 0
        for number, (form, tag) in enumerate(morphemes, 1):
            is_prefixed, end = end > start, end + len(form)
            follows = not is_prefixed and bool(groups) and groups[-1][1] == start
            is_bound = len(form) == 1 or tag in ("XPN", "XSN")
            if tag == "XSN" and end - len(form) > 1 and not is_indexed(form, tag, self._unindexed):
                groups += [(start, end - len(form))] * is_prefixed
            elif is_bound and follows and (tag != "XPN" or number == len(morphemes)):
                groups[-1] = groups[-1][0], end
            elif is_bound and number < len(morphemes):
                continue
            else:
                groups.append((start, end))
            start = end
        return groups

    def _inner_nouns(
        self, word: str, cuts: list[int], groups: list[tuple[int, int]]
    ) -> Iterator[tuple[int, int]]:
        """Its morphemes, and the listed nouns from a cut to a cut or to a suffix: 생물학-자."""
        negated = [(a, b) for a, b in groups if word[a] in self._negating and a + 1 in cuts]
        for start, following in pairwise(cuts):
            if any(a < start < b for a, b in negated):
                continue
            for end in range(max(following, start + 2), len(word) + (start > 0)):
                before_suffix = following - start > 1 and end + 1 in cuts
                is_cut = end in cuts or (before_suffix and self._listed(word[end], Role.SUFFIX))
                if end == following or (is_cut and self._listed(word[start:end], Role.NOUN)):
                    yield start, end


def _moved(found: list[Placed], offset: int) -> list[Placed]:
    return [Placed(offset + start, offset + end, text) for start, end, text in found]
