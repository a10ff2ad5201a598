"""From a corpus to the audit's findings. Only the words that are listed go through the lattice."""

import heapq
import math
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, islice
from typing import NamedTuple, TypeVar

from kstem._audit.contexts import Context, count_words, find_contexts
from kstem._audit.damage import Searches, Stake
from kstem._audit.doubt import CLOSE, TOSS_UP
from kstem._audit.options import Option, OptionFinder, Options
from kstem._audit.tally import LONGEST_AMBIGUOUS, AmbiguousWord, Seen, Tally
from kstem._audit.words import word_splitter
from kstem._dictionary.resources.lexicon import LONGEST_FORM
from kstem._stemmer import Stemmer, runtime_of

_MOST_TAILS = 8
_LEAST_EXAMINED = 200  # so that a short list has the head of a long one
_UNSEEN_RIVAL = 0.1  # what is at stake in a word, before its rivals are known
_LONGEST_PLAIN_NOUN = 3
_MEAN_LENGTH = 4.5  # syllables; spaced text stays below it
AnySeen = TypeVar("AnySeen", bound=Seen)


class Ambiguity(NamedTuple):
    word: str
    is_compound: bool  # the doubt is where to split a noun, whatever follows it
    frequency: int
    doubt: float
    stays_ambiguous: bool
    options: Options
    contexts: tuple[Context, ...] = ()
    weighed: Stake | None = None  # None in an audit that kstem 0.1 pickled

    @property
    def stake(self) -> Stake:
        if self.weighed:
            return self.weighed
        winner, rival = (set(option.terms) for option in self.options.readings[:2])
        return Stake(
            tuple(sorted(rival - winner)), tuple(sorted(winner - rival)), len(winner ^ rival)
        )

    @property
    def damage(self) -> float:
        """How many searched-for nouns are expected to be missed or wrongly found."""
        return self.frequency * self.doubt * self.stake.weight


class Compound(NamedTuple):
    """A long noun whose split is in no doubt, though it may be wrong."""

    word: str
    frequency: int
    terms: tuple[str, ...]
    contexts: tuple[Context, ...] = ()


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
    # An audit that kstem 0.1 pickled lacks these.
    compounds: Sequence[Compound] = ()
    terms_of_parts: Mapping[str, str] = {}  # unused; it keeps its place in the pickles of 0.2
    compounds_option: str = "parts"


def _top(
    seen: Mapping[str, AnySeen], limit: int, weight: Callable[[str, AnySeen], float]
) -> list[tuple[str, AnySeen]]:
    short = (item for item in seen.items() if len(item[0]) <= LONGEST_FORM)
    return heapq.nsmallest(limit, short, key=lambda item: (-weight(*item), item[0]))


def _affordable(
    seen: Mapping[str, AnySeen], limit: int, weight: Callable[[str, AnySeen], float]
) -> list[tuple[str, AnySeen]]:
    """Fewer words where they are long, as in unspaced text: the lattice's time goes by length."""
    top = _top(seen, limit, weight)
    totals = accumulate(len(word) for word, _ in top)
    return top[: sum(total <= limit * _MEAN_LENGTH for total in totals)]


def _ambiguous_words(
    words: list[tuple[str, AmbiguousWord]], finder: OptionFinder, searches: Searches
) -> Iterator[Ambiguity]:
    for word, seen in words:
        if options := finder.for_word(word, max(seen.lead, 0) + CLOSE):
            stake = searches.stake(word, options.readings, seen.count)
            yield Ambiguity(
                word, False, seen.count, seen.doubt, seen.stays_ambiguous, options, weighed=stake
            )


def _doubtful_splits(
    nouns: list[tuple[str, Seen]], finder: OptionFinder, searches: Searches
) -> Iterator[Ambiguity]:
    for noun, seen in nouns:
        if options := finder.for_compound(noun, CLOSE - 1):
            lead = options.readings[1].cost - options.readings[0].cost
            chance = 1 / (1 + math.exp(lead / 100))
            stake = searches.stake(noun, options.readings)
            yield Ambiguity(noun, True, seen.count, chance, lead < TOSS_UP, options, weighed=stake)


def _compounds(nouns: Iterable[tuple[str, Seen]], stemmer: Stemmer) -> Iterator[Compound]:
    """The nouns that are split, or are long enough to be, but not by the user's own word."""
    runtime = runtime_of(stemmer)
    for noun, seen in nouns if stemmer.compounds != "whole" else ():
        tokens = [token for token in stemmer.tokenize(noun) if token.kind != "bigram"]
        is_compound = len(tokens) > 1 or any(len(t.text) > _LONGEST_PLAIN_NOUN for t in tokens)
        if (
            is_compound
            and noun not in runtime.user_decisions
            and runtime.survey(noun)[0].source != "user"
        ):
            yield Compound(noun, seen.count, tuple(token.text for token in tokens))


def _candidates(tally: Tally, finder: OptionFinder, limit: int) -> Iterator[Candidate]:
    for noun, seen in _top(tally.unknown_nouns, limit, lambda _, seen: seen.count):
        example = seen.example if len(seen.example) <= LONGEST_AMBIGUOUS else noun
        reading = finder.winner(example)
        tag = "NNP" if any(morpheme.tag == "NNP" for morpheme in reading.morphemes) else "NNG"
        particles = dict(Counter(seen.tails).most_common(_MOST_TAILS))
        yield Candidate(noun, tag, seen.count, particles, example, reading)


def find(texts: Iterable[str], stemmer: Stemmer, limit: int) -> Findings:
    """At most `limit` ambiguous words, the most damaging first, and as many of each other list."""
    split, finder = word_splitter(stemmer), OptionFinder(stemmer)
    with tempfile.TemporaryFile(
        "w+", encoding="utf-8", errors="surrogatepass", newline="\n"
    ) as spool:
        tally = Tally(stemmer, count_words(texts, split, spool))
        searches = Searches(stemmer, tally.nouns)

        def promise(word: str, seen: AmbiguousWord) -> float:
            worth = searches.worth(stemmer.terms(word), seen.count)
            return seen.count * seen.doubt * (_UNSEEN_RIVAL + worth)

        most = max(limit, _LEAST_EXAMINED)
        examined = _affordable(tally.ambiguous_words, most, promise)
        words = {found.word: found for found in _ambiguous_words(examined, finder, searches)}
        nouns = _affordable(tally.long_nouns, 2 * most, lambda _, seen: seen.count)
        # One string has one LD row, so a word's finding stands for the noun of that spelling too.
        splits = _doubtful_splits(
            [item for item in nouns if item[0] not in words], finder, searches
        )
        ambiguities = heapq.nsmallest(
            limit, [*words.values(), *splits], key=lambda found: (-found.damage, found.word)
        )
        candidates = list(_candidates(tally, finder, limit))
        listed = {found.word for found in ambiguities} | tally.unknown_nouns.keys()
        others = (item for item in nouns if item[0] not in listed)
        compounds = list(islice(_compounds(others, stemmer), limit))
        places = {("candidate", c.word): tally.unknown_nouns[c.word].places for c in candidates}
        places |= {("compound", c.word): tally.long_nouns[c.word].places for c in compounds}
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
            len(tally.ambiguous_words) + len(tally.run_together) - len(done),
            tally.ambiguous - sum(done),
            len(tally.unknown_nouns) - len(candidates),
            len(tally.long_nouns) - len(nouns),
        ),
        [c._replace(contexts=tuple(contexts["compound", c.word])) for c in compounds],
        compounds_option=stemmer.compounds,
    )
