"""What the costs are trained on: several kinds of example, each drawn so many times."""

import random
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from kstem._dictionary.resources.lexicon import Entry, Part
from tools import chat, synthetic
from tools.convention import Convention
from tools.corpora import KIWI, NOUN_TAGS, SEED, Example, Phrase
from tools.import_names import given_names, surnames
from tools.labels import NO_CUT, Group, Label, label_of, run_together
from tools.sources import HUMAN_WEIGHT, Sources

FLATTENING = 0.6  # a word seen n times is drawn n ** FLATTENING times as often as one seen once
SHORT_QUERY_WEIGHT = 0.2  # one syllable alone is more often a verb: 간, 본, 해
LONGEST_EXAMPLE = 22
_SAME_TERM = int(Group.ADVERB | Group.BOUND | Group.PRONOUN)  # as good as a noun, to a query
_AS_KEYWORDS = 0.45  # the share of phrases that lose their particles
_PARTICLES_A_NOUN = 2
_TIMES_A_NAME = 8
_PHRASES_A_NUMBER = 20
_PHRASES_A_REMARK = 4
_SHORTEST_REMARK = 3  # syllables; two are more often an unlisted noun

Examples = dict[str, Counter[Example]]  # by source
Labelled = tuple[str, str, Label, float]  # the rule to start from, the run, its label and weight


class Lesson:
    """Labelled runs, packed: there are millions."""

    def __init__(self, examples: Iterable[Labelled]) -> None:
        self.contexts: list[str] = []
        self.runs: list[str] = []
        self.weights = array("f")
        self.groups, self.cuts, self.lemmas = array("i"), array("b"), array("i")  # by syllable
        self.lemma_numbers: dict[tuple[str, ...], int] = {(): 0}
        for context, run, label, weight in examples:
            if len(run) <= LONGEST_EXAMPLE and min(run) >= "가":
                self.contexts.append(context)
                self.runs.append(run)
                self.weights.append(weight)
                self.groups.extend(label.groups)
                self.cuts.extend(label.cuts)
                numbers = self.lemma_numbers
                self.lemmas.extend([numbers.setdefault(x, len(numbers)) for x in label.lemmas])


def called_names(sources: Sources, nouns: Iterable[Entry]) -> Iterator[tuple[Part, ...]]:
    chance = random.Random(SEED)
    listed = {entry.form for entry in nouns if entry.value("link") == "given"}
    for name in sorted(listed | given_names(sources).keys()):
        yield from (synthetic.called(name, chance) for _ in range(_TIMES_A_NAME))


class WordLessons:
    """The lessons in reading a word. Each public method gives one."""

    def __init__(
        self,
        sources: Sources,
        convention: Convention,
        examples: Examples,
        nouns: Mapping[Entry, int],
    ) -> None:
        self._sources, self._convention = sources, convention
        self._examples, self._nouns = examples, nouns
        self._family_names = surnames(sources)
        self._chance = random.Random(SEED)
        self._labels: dict[tuple[str, Example], Label | None] = {}

    def _labelled(self, example: Example, weight: float, source: str = KIWI) -> Iterator[Labelled]:
        if label := label_of(example, source, self._family_names):
            weight *= 1 if source == KIWI else HUMAN_WEIGHT
            yield example.context, example.run, label, weight

    def _query(self, example: Example, weight: float, source: str = KIWI) -> Iterator[Labelled]:
        size = len(example.run)
        weight *= 1 if size > 1 else SHORT_QUERY_WEIGHT
        for labelled in self._labelled(example, weight, source):
            if len(example.morphemes) == 1:
                label = labelled[2]
                label.groups[:] = [group | _SAME_TERM for group in label.groups]
                label.cuts[1:] = [NO_CUT] * (size - 1) if size < 4 else label.cuts[1:]
            yield labelled

    def words(self) -> Iterator[Labelled]:
        for source, counts in self._examples.items():
            totals: Counter[tuple[str, str]] = Counter()
            for example, count in counts.items():
                totals[example[:2]] += count
            for example, count in counts.items():
                weight = count * totals[example[:2]] ** (FLATTENING - 1)
                yield from self._labelled(example, weight, source)

    def queries(self) -> Iterator[Labelled]:
        for source, counts in self._examples.items():
            for example, count in synthetic.queries(counts).items():
                yield from self._query(example, count**FLATTENING, source)

    def _run_together(self, words: Phrase, source: str) -> Iterator[Labelled]:
        labels = self._labels
        for word in words:
            if (source, word) not in labels:
                ours = self._convention(word)
                labels[source, word] = ours and label_of(ours, source, self._family_names)
        found = [label for word in words if (label := labels[source, word])]
        if found and len(found) == len(words):
            yield "Text", "".join(word.run for word in words), run_together(found), 1

    def phrases(self) -> Iterator[Labelled]:
        """Words that stood side by side, without their spaces."""
        for source, phrases in self._sources.corpora.phrases.items():
            for phrase in phrases:
                as_keywords = self._chance.random() < _AS_KEYWORDS
                words = synthetic.keywords(phrase, self._chance) if as_keywords else phrase
                yield from self._run_together(words, source)

    def chat(self) -> Iterator[Labelled]:
        """The same, as they would be typed to a friend."""
        for source, phrases in self._sources.corpora.phrases.items():
            for phrase in phrases:
                yield from self._run_together(chat.as_chat(phrase, self._chance), source)

    def remarks(self) -> Iterator[Labelled]:
        """The shortest sentences, which look most like one unknown noun."""
        corpora = self._sources.corpora
        count = len(corpora.phrases[KIWI]) // _PHRASES_A_REMARK
        listed = {entry.form for entry in self._nouns}
        for words in chat.remarks(corpora.examples[KIWI], count, FLATTENING, self._chance):
            run = "".join(word.run for word in words)
            if len(run) >= _SHORTEST_REMARK and run not in listed:
                yield from self._run_together(words, KIWI)

    def compounds(self) -> Iterator[Labelled]:
        """The same for nouns alone, which is what most queries are."""
        for phrase, count in self._sources.corpora.noun_phrases.items():
            words = [synthetic.word_of(*noun) for noun in phrase]
            labels = [label for w in words if (label := label_of(w, KIWI, self._family_names))]
            if len(labels) == len(words):
                yield "Text", "".join(w.run for w in words), run_together(labels), count**FLATTENING

    def counting(self) -> Iterator[Labelled]:
        """A word run on to a number: to the counter after its digits, or to one spelled out."""
        after_digits = Counter({
            example: count
            for example, count in self._examples[KIWI].items()
            if example.context == "AfterNumber"
        })  # fmt: skip
        phrases = self._sources.corpora.phrases[KIWI][::_PHRASES_A_NUMBER]
        digits = [*after_digits] and self._chance.choices(
            list(after_digits), [n**FLATTENING for n in after_digits.values()], k=len(phrases)
        )
        for phrase, counter in zip(phrases, digits, strict=False):
            before, after = synthetic.keywords(phrase, self._chance)[:2]
            spelled = synthetic.word_of(*synthetic.counted(self._chance))
            for words in ((counter, after), (spelled, after), (before, spelled, after)):
                ours = (self._convention(word) for word in words)
                labels = [x for w in ours if w and (x := label_of(w, KIWI, self._family_names))]
                if len(labels) == len(words):
                    if spelled in words:  # 한 and 두 are determiners
                        groups = labels[-2].groups
                        groups[:-1] = [group | Group.DETERMINER for group in groups[:-1]]
                    run = "".join(word.run for word in words)
                    yield words[0].context, run, run_together(labels), 1

    def declensions(self) -> Iterator[Labelled]:
        """Every listed noun alone and with particles, unless the text spells another word so."""
        seen = {example.run for counts in self._examples.values() for example in counts}
        for entry, count in self._nouns.items():
            is_used = count or entry.origin == "written"
            if entry.tag in NOUN_TAGS and len(entry.form) > (1 if is_used else 2):
                noun = ((entry.form, entry.tag),)
                weight = 4 if entry.origin == "written" else 1 if count else 0.3
                if entry.form not in seen or entry.origin == "written":
                    yield from self._query(synthetic.word_of(*noun), 2 * weight)
                for _ in range(_PARTICLES_A_NOUN):
                    if (word := synthetic.declined(noun, self._chance)).run not in seen:
                        yield from self._labelled(word, weight)

    def names(self) -> Iterator[Labelled]:
        for called in called_names(self._sources, self._nouns):
            yield from self._labelled(synthetic.declined(called, self._chance), 1)
            if called[-1][0] != "이":  # alone, 이 is the particle
                yield from self._labelled(synthetic.word_of(*called), 0.5)

    def typing(self) -> Iterator[Labelled]:
        for example, count in self._examples[KIWI].items():
            if typed := synthetic.mistyped(example, self._chance):
                yield from self._labelled(typed, count**FLATTENING)
