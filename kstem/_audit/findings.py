"""From a corpus to the audit's findings. Only the words that are listed go through the lattice."""

from __future__ import annotations

import heapq
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple, TypeVar

from kstem._audit.contexts import Context, count_words, find_contexts
from kstem._audit.doubt import CLOSE, TOSS_UP, doubt
from kstem._audit.options import Option, OptionFinder, Options
from kstem._audit.tally import AmbiguousWord, Seen, Tally
from kstem._audit.words import word_splitter
from kstem._dictionary.resources.lexicon import LONGEST_FORM
from kstem._stemmer import Stemmer, runtime_of

_MOST_TAILS = 8
AnySeen = TypeVar("AnySeen", bound=Seen)


class Ambiguity(NamedTuple):
    word: str
    is_compound: bool  # the doubt is where to split a noun, whatever follows it
    frequency: int
    doubt: float
    stays_ambiguous: bool
    options: Options
    contexts: tuple[Context, ...] = ()

    @property
    def damage(self) -> float:
        """How many postings are expected to be wrong or missing."""
        winner, rival = self.options.readings[:2]
        return self.frequency * self.doubt * len(set(winner.terms) ^ set(rival.terms))


class Candidate(NamedTuple):
    word: str
    tag: str
    frequency: int
    particles: dict[str, int]
    example: str  # a word that holds it
    reading: Option  # of that word
    contexts: tuple[Context, ...] = ()


class Totals(NamedTuple):
    """Occurrences."""

    words: int
    covered: int
    guessed: int
    ambiguous: int
    stay_ambiguous: int


class LeftOut(NamedTuple):
    ambiguous_words: int
    ambiguous_occurrences: int
    candidates: int
    nouns_not_checked: int  # for a doubtful split


class Findings(NamedTuple):
    fingerprint: str
    totals: Totals
    ambiguities: list[Ambiguity]
    candidates: list[Candidate]
    left_out: LeftOut


def _top(
    seen: Mapping[str, AnySeen], limit: int, weight: Callable[[AnySeen], float]
) -> list[tuple[str, AnySeen]]:
    short = (item for item in seen.items() if len(item[0]) <= LONGEST_FORM)
    return heapq.nsmallest(limit, short, key=lambda item: (-weight(item[1]), item[0]))


def _ambiguous_words(
    words: list[tuple[str, AmbiguousWord]], finder: OptionFinder
) -> Iterator[Ambiguity]:
    for word, seen in words:
        if options := finder.for_word(word, max(seen.lead, 0) + CLOSE):
            yield Ambiguity(word, False, seen.count, seen.doubt, seen.stays_ambiguous, options)


def _compounds(
    nouns: list[tuple[str, Seen]], finder: OptionFinder, stemmer: Stemmer
) -> Iterator[Ambiguity]:
    for noun, seen in nouns:
        if options := finder.for_compound(noun, CLOSE - 1):
            lead = options.readings[1].cost - options.readings[0].cost
            tokens = runtime_of(stemmer).basic_forms(noun)
            chance = doubt(
                runtime_of(stemmer).chooser.model.pieces, noun, "cost", False, lead, tokens
            )
            yield Ambiguity(noun, True, seen.count, chance, lead < TOSS_UP, options)


def _candidates(tally: Tally, finder: OptionFinder, limit: int) -> Iterator[Candidate]:
    for noun, seen in _top(tally.unknown_nouns, limit, lambda seen: seen.count):
        example = seen.example if len(seen.example) <= LONGEST_FORM else noun
        reading = finder.winner(example)
        tag = "NNP" if any(morpheme.tag == "NNP" for morpheme in reading.morphemes) else "NNG"
        particles = dict(Counter(seen.tails).most_common(_MOST_TAILS))
        yield Candidate(noun, tag, seen.count, particles, example, reading)


def find(texts: Iterable[str], stemmer: Stemmer, limit: int) -> Findings:
    """At most `limit` ambiguous words, the most damaging first, and as many candidates."""
    split, finder = word_splitter(stemmer), OptionFinder(stemmer)
    with tempfile.TemporaryFile(
        "w+", encoding="utf-8", errors="surrogatepass", newline="\n"
    ) as spool:
        tally = Tally(stemmer, count_words(texts, split, spool))
        examined = _top(tally.ambiguous_words, limit, lambda seen: seen.count * seen.doubt)
        words = {found.word: found for found in _ambiguous_words(examined, finder)}
        nouns = _top(tally.long_nouns, 2 * limit, lambda seen: seen.count)
        # One string has one LD row, so a word's finding stands for the noun of that spelling too.
        compounds = _compounds([item for item in nouns if item[0] not in words], finder, stemmer)
        ambiguities = heapq.nsmallest(
            limit, [*words.values(), *compounds], key=lambda found: (-found.damage, found.word)
        )
        candidates = list(_candidates(tally, finder, limit))
        places = {("candidate", c.word): tally.unknown_nouns[c.word].places for c in candidates}
        for found in ambiguities:
            table = tally.long_nouns if found.is_compound else tally.ambiguous_words
            places["ambiguity", found.word] = table[found.word].places
        contexts = find_contexts(spool, split, places)
    # A word whose rivals all have the winner's effect is not listed, but is not left out either.
    done = [seen.count for word, seen in examined if word not in words]
    done += [found.frequency for found in ambiguities if not found.is_compound]
    covered = tally.words - tally.guessed
    return Findings(
        stemmer.fingerprint,
        Totals(tally.words, covered, tally.guessed, tally.ambiguous, tally.stay_ambiguous),
        [a._replace(contexts=tuple(contexts["ambiguity", a.word])) for a in ambiguities],
        [c._replace(contexts=tuple(contexts["candidate", c.word])) for c in candidates],
        LeftOut(
            len(tally.ambiguous_words) - len(done),
            tally.ambiguous - sum(done),
            len(tally.unknown_nouns) - len(candidates),
            len(tally.long_nouns) - len(nouns),
        ),
    )
