"""What correction needs to know of Korean: which words exist, and what may follow a noun."""

from collections.abc import Callable
from functools import cache, lru_cache
from itertools import pairwise

from kstem._dictionary.opened import open_dictionary
from kstem._dictionary.resources.lexicon import DEFAULT_COST
from kstem._stemmer import Stemmer
from kstem._text.hangul import is_hangul, split_syllable

_LEXICONS = ("Np", "SN", "PN", "adverbs", "closed")
_RAREST = 1400  # a short word that costs more is less likely than a slip that spells it
_PROBES = 2


class Language:
    def __init__(self) -> None:
        self._stemmer = Stemmer(spellings=False)  # a word is judged as it was typed
        self._speller = Stemmer()
        self._strict = Stemmer(conventions=1)
        self.words: set[str] = set()
        # For each final consonant, common nouns that end in it and take every tail, 하다 too.
        self._probes: dict[str, list[str]] = {}
        for name in _LEXICONS:
            for _, form in sorted(_common_entries(name)):
                self.words.add(form)
                if name in ("Np", "SN") and len(form) == 2 and is_hangul(form):
                    probes = self._probes.setdefault(split_syllable(form[-1])[2], [])
                    probes += [form] * (len(probes) < _PROBES)
        self.prefixes = {form for _, form in _common_entries("PF")}
        self.suffixes = {form for _, form in _common_entries("SF")}
        self._bound_nouns = {form for _, form in _common_entries("closed")}
        self._follows = lru_cache(maxsize=1 << 14)(self._follows_a_probe)

    def noun_of(self, word: str) -> str | None:
        """The noun that a word begins with, if the rest is a tail."""
        stem = self._stemmer.stem(word)
        return stem if stem != word and word.startswith(stem) else None

    def inner_starts(self, text: str) -> list[int]:
        """Where a noun of two syllables or more starts inside a word: 전자 in 삼성전자."""
        tokens = self._stemmer.tokenize(text, "index")
        starts = {t.start for t in tokens if t.start and t.end - t.start > 1 and len(t.text) > 1}
        return sorted(at for at in starts if text[at - 1] != " " and is_hangul(text[at]))

    def is_tail(self, noun: str, tail: str) -> bool:
        """Whether `tail` is particles, the copula or a support verb, in the shape for `noun`.

        The stemmer may never have seen the noun, so it is asked about one that ends alike.
        """
        if not is_hangul(tail):
            return False
        if is_hangul(noun[-1]):
            return self._follows(split_syllable(noun[-1])[2], tail)
        return any(self._follows(final, tail) for final in self._probes)

    def _follows_a_probe(self, final: str, tail: str) -> bool:
        probes = self._probes.get(final) or self._probes[min(filter(None, self._probes))]
        # The new terms forgive a particle of the wrong shape, but 도서과 is a slip for 도서관.
        terms = (self._strict if len(tail) == 1 else self._stemmer).terms
        return any(terms(probe + tail) == terms(probe) for probe in probes)

    def standard_spelling(self, noun: str) -> str | None:
        """What the spelling table makes of a bare noun, if that differs: 찌게 gives 찌개."""
        written = self._stemmer.terms(noun)
        standard = "".join(self._speller.terms(noun))
        return standard if "".join(written) == noun != standard else None

    def is_grammatical(self, word: str) -> bool:
        """Whether a word reads as a verb, an adjective or an adverb, or has nothing to index."""
        return bool(is_hangul(word)) and all(
            token.kind in ("predicate", "adverb") for token in self._stemmer.tokenize(word)
        )

    def lacks_a_space(self, word: str, is_noun: Callable[[str], bool]) -> bool:
        """Whether a word is a predicate run together with its neighbour: 집에가면, 경쟁할수."""
        tokens = self._stemmer.tokenize(word)
        if any(token.kind == "predicate" for token in tokens) and all(
            token.kind != "noun" or is_noun(token.text) for token in tokens
        ):
            return True
        for cut in range(1, len(word)):
            if word[cut] in self._bound_nouns:
                tags = [tag for _, tag in self._stemmer.pos(f"{word[:cut]} {word[cut:]}")]
                if ("ETM", "NNB") in pairwise(tags):
                    return True
        return False


def _common_entries(lexicon: str) -> list[tuple[int, str]]:
    """Parsing whole entries would take a second."""
    lines = open_dictionary(None).file.text(f"lexicons/{lexicon}.tsv").split("\n")
    rows = ((line + "\t\t").split("\t", 3) for line in lines if is_hangul(line[:1]))
    entries = ((int(row[2] or DEFAULT_COST), row[0]) for row in rows)
    return [(cost, form) for cost, form in entries if cost <= _RAREST or len(form) > 2]


@cache
def built_in_language() -> Language:
    return Language()
