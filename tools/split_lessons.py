"""What the splitter is trained on: nouns written with spaces, and nouns that are one word."""

import random
from collections import Counter
from collections.abc import Container, Iterator, Mapping
from functools import cache
from itertools import chain, pairwise

from kstem._dictionary.resources.lexicon import Entry, Part
from tools.chat import bare_noun
from tools.corpora import NOUN_TAGS, SEED, NounPhrase
from tools.labels import MAY_CUT, NEW_TERM, NO_CUT, NO_GUESS_ACROSS, SAME_TERM, Label
from tools.lessons import FLATTENING, Labelled, called_names
from tools.sources import Sources
from tools.synthetic import counted

COMMON = 20  # occurrences
_RARE = 5
_LEAST_ALONE, _FREER = 100, 3  # a free syllable's uses alone: in all, and for each word it ends
_WITH_A_NUMBER = 0.03  # the share of phrases that get one spelled out
LONG_SUFFIXES = ("주의", "주의자")  # the labeller takes them for nouns
_ANY_GROUP = -1
_CUT = NEW_TERM | NO_GUESS_ACROSS
_AFFIXED = SAME_TERM | NO_GUESS_ACROSS  # so that the index gets the noun within


class SplitLessons:
    """`phrases`, `keywords`, `nouns` and `names` each give a lesson."""

    def __init__(self, sources: Sources, nouns: Mapping[Entry, int], slips: Container[str]) -> None:
        self._sources, self._nouns, self._slips = sources, nouns, slips
        self.counts: Counter[str] = Counter()
        self._parts: dict[str, tuple[Part, ...]] = {}
        for entry, count in nouns.items():
            self.counts[entry.form] += count
            if entry.parts:
                self._parts[entry.form] = entry.parts
        self.solid: Counter[tuple[str, str]] = Counter()
        for noun, count in sources.solid.items():
            for (left, _), (right, _) in pairwise(noun):
                self.solid[left, right] += count
        self._free = self._free_syllables()
        self._within = cache(self._cuts_within)

    def _free_syllables(self) -> set[str]:
        """The nouns of one syllable that stand alone far more often than they end a new word."""
        alone: Counter[str] = Counter()
        ending: Counter[str] = Counter()
        for noun, count in self._sources.solid.items():
            if len(last := noun[-1][0]) == 1:
                if len(noun) == 1:
                    alone[last] += count
                elif len(noun[-2][0]) > 1:
                    ending[last] += 1
        rare = (form for form, count in self.counts.items() if 0 < count < _RARE)
        ending.update(form[-1] for form in rare if len(form) > 2 and form[:-1] in self.counts)
        return {s for s, n in alone.items() if n >= max(_LEAST_ALONE, _FREER * ending[s])}

    def is_word(self, text: str) -> bool:
        """Common, and not the kind of string that a loanword holds by chance."""
        is_telling = len(text) > 2 or text in self._sources.sino_korean
        return is_telling and self.counts[text] >= COMMON

    def _cuts_within(self, base: str, tag: str) -> list[int]:
        """A labeller's one noun is one word, unless there is a sign of another within it."""
        size, sources = len(base), self._sources
        if tag not in NOUN_TAGS or size < 3:
            return [NO_CUT] * (size - 1)
        if "인명" in sources.meanings((base, tag)):
            return [NO_CUT] * (size - 1)
        parts = self._parts.get(base, ())
        if parts and tag == "NNG":
            return self._cuts((parts,))[1:]
        if size == 3:
            least = max(COMMON, self.counts[base])
            has_suffix = self.is_word(base[:2]) and self.counts[base[:2]] >= least
            has_prefix = tag == "NNG" and self.is_word(base[1:])
            return [SAME_TERM if has_prefix else NO_CUT, SAME_TERM if has_suffix else NO_CUT]
        halves = [(base[:n], base[n:]) for n in range(2, size)]
        is_doubtful = parts or any(
            self.is_word(left) or self.is_word(right) or sources.corpora.spaced[left, right]
            for left, right in halves
        )
        return [MAY_CUT if is_doubtful else NO_CUT] * (size - 1)

    def _is_apart(self, left: Part, right: Part, spaced: bool) -> bool:
        """Whether two morphemes are two terms.

        A syllable that is mostly a word of its own is a term (거실-불), unless a dictionary has the
        two as one. Any other goes as it is mostly written.
        """
        if left[1] == "XPN" or right[1] == "XSN":
            return False
        if min(len(left[0]), len(right[0])) > 1 or {left[1], right[1]} - {*NOUN_TAGS, "XSN"}:
            return True
        pair = left[0], right[0]
        form = "".join(pair)
        is_listed = form in self.counts or (form, "NNG") in self._sources.mecab
        is_free = pair[1] in self._free or (spaced and pair[0] in self._free)
        if len(form) > 2 and not is_listed and is_free:
            return True
        solid = self.solid[pair] + self.counts[form]
        return self._sources.corpora.spaced[pair] + spaced / 2 > solid

    def _cuts(self, phrase: NounPhrase, had_particles: bool = False) -> list[int]:
        cuts: list[int] = []
        left = ("", "")
        term = 0  # syllables so far in the term at hand
        for word in phrase:
            for number, right in enumerate(word):
                if number and right[0] in LONG_SUFFIXES:
                    right = right[0], "XSN"
                size = len(right[0])
                # A syllable that has joined the noun before it does not join the next too.
                is_full = term > 1 and size > 1 and right[1] != "XSN" and left[1] != "XPN"
                if not cuts or left[1] == right[1] == "NR":
                    cuts.append(MAY_CUT)
                elif (
                    is_full
                    or (had_particles and not number)
                    or self._is_apart(left, right, not number)
                ):
                    cuts.append(_CUT)
                    term = 0
                else:
                    cuts.append(SAME_TERM if term + size == 2 else _AFFIXED)
                cuts += self._within(*right)
                term += size
                left = right
        return cuts

    def _labelled(
        self, phrase: NounPhrase, weight: float, had_particles: bool = False
    ) -> Iterator[Labelled]:
        bases = [base for word in phrase for base, _ in word]
        run = "".join(bases)
        if len(run) > 1 and not any(base in self._slips for base in bases):
            label = Label(
                [_ANY_GROUP] * len(run), self._cuts(phrase, had_particles), [()] * len(run)
            )
            yield "Compound", run, label, weight

    def phrases(self) -> Iterator[Labelled]:
        chance = random.Random(SEED)
        for phrase, count in self._sources.corpora.noun_phrases.items():
            if chance.random() < _WITH_A_NUMBER:
                at = chance.randrange(len(phrase) + 1)
                phrase = (*phrase[:at], counted(chance), *phrase[at:])
            if "".join(base for word in phrase for base, _ in word) not in self.counts:
                yield from self._labelled(phrase, count**FLATTENING)

    def keywords(self) -> Iterator[Labelled]:
        """Nouns that only particles parted, without those: 거실에 불이 gives 거실불."""
        seen: Counter[NounPhrase] = Counter()
        for phrase in chain(*self._sources.corpora.phrases.values()):
            for first, second in pairwise(phrase):
                left, right = bare_noun(first), bare_noun(second)
                if left and right and left != first.morphemes:
                    seen[left, right] += 1
        for pair, count in seen.items():
            run = "".join(base for word in pair for base, _ in word)
            if len(run) > 2 and run not in self.counts:
                yield from self._labelled(pair, count**FLATTENING, had_particles=True)

    def nouns(self) -> Iterator[Labelled]:
        """Those written solid. A listed one stands for the unlisted, the more so if it is rare."""
        for noun, count in self._sources.solid.items():
            form = "".join(base for base, _ in noun)
            is_listed = form in self.counts
            if is_listed and form[-1] in self._free and self.is_word(form[:-1]):
                continue  # only its entry makes 골목길 one word
            weight = count / (self.counts[form] + count) ** 1.3 if is_listed else count**FLATTENING
            yield from self._labelled((noun,), weight)

    def names(self) -> Iterator[Labelled]:
        for called in called_names(self._sources, self._nouns):
            yield from self._labelled((called,), 1)
