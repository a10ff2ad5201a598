"""The terms of a listed noun, and what the index holds beside them. Places are in syllables."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

from kstem._dictionary.grammar.pieces import Piece, Role, is_indexed
from kstem._dictionary.resources.bundle import Resources
from kstem._dictionary.resources.lexicon import Entry, Part
from kstem._text.hangul import to_units

LONGEST_UNSPLIT = 2  # a noun of so few syllables is always one term
_COMMON = 1200  # the most that a common noun costs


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
        self._cuts = resources.cuts

    def spaces_in(self, word: str) -> list[int]:
        """Where people write one, though the noun's morphemes do not show it: 스마트 워치."""
        return self._cuts.places.get(word, []) if self._cuts else []

    def is_free(self, affix: str, leads: bool) -> bool:
        """Whether a searcher may write it apart: 김 대리 and 선릉 역, but not 건축 물."""
        return bool(self._cuts and affix not in (self._negating if leads else self._cuts.bound))

    def fold(self, word: str) -> str:
        spelling = self._spellings.get((word, "NNG"))
        return spelling.standard if spelling else word

    def of_entry(self, entry: Entry) -> NounTerms:
        word = entry.form
        if spelling := self._spellings.get((word, "NNG")):
            terms, added = self._respelled(word, spelling.standard, spelling.parts)
            if self._cuts and word[:-1] == spelling.standard and len(word) > LONGEST_UNSPLIT:
                added.append(Placed(len(word) - 1, len(word), word[-1]))  # 서울 시
            return NounTerms(terms, added)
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
        for start, end in self._inner_nouns(entry, sorted(cuts), groups):
            found = self._of_word(word[start:end])
            added += _moved([*found.terms, *found.added], start)
        added += self._written_apart(entry, sorted(cuts))
        return NounTerms(terms, [p for p in dict.fromkeys(added) if p not in terms])

    def _written_apart(self, entry: Entry, cuts: list[int]) -> Iterator[Placed]:
        """What a query requires if it has a space in the noun, beyond the inner nouns."""
        word = entry.form
        nouns = {form for form, tag in entry.parts if tag in ("NNG", "NNP")}
        # Nobody looks for 대 in 대학교, which is too common to be felt as a compound.
        is_loose = len(word) > LONGEST_UNSPLIT + 1 or entry.cost > _COMMON or not entry.parts
        for start, end in pairwise(cuts):
            is_word = is_loose or word[start] in nouns
            if end - start == 1 and is_word and self.is_free(word[start], leads=start == 0):
                yield Placed(start, end, word[start])
        for at in self.spaces_in(word):
            for start, end in ((0, at), (at, len(word))) * (word[:at] not in self._negating):
                yield from _moved([p for ps in self._of_word(word[start:end]) for p in ps], start)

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
        self, entry: Entry, cuts: list[int], groups: list[tuple[int, int]]
    ) -> Iterator[tuple[int, int]]:
        """Its morphemes, and the listed nouns from a cut to a cut or to a suffix: 생물학-자."""
        word = entry.form
        negated = [(a, b) for a, b in groups if word[a] in self._negating and a + 1 in cuts]
        for start, following in pairwise(cuts):
            if any(a < start < b for a, b in negated):
                continue
            for end in range(max(following, start + 2), len(word) + (start > 0)):
                before_suffix = following - start > 1 and end + 1 in cuts
                if end == following:
                    yield start, end
                elif inner := self._listed(word[start:end], Role.NOUN):
                    is_suffixed = before_suffix and self._listed(word[end], Role.SUFFIX)
                    if end in cuts or (is_suffixed and self._may_be_base(inner, entry)):
                        yield start, end

    def _may_be_base(self, inner: Entry, whole: Entry) -> bool:
        """A name holds a common noun across its cut only by chance: 삼성전 in 삼성-전자."""
        return not (self._cuts and whole.tag == "NNP" and inner.tag != "NNP")


def _moved(found: list[Placed], offset: int) -> list[Placed]:
    return [Placed(offset + start, offset + end, text) for start, end, text in found]
