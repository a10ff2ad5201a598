"""Training the costs: counts first, then discriminatively, on human and model labels together."""

import math
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from kstem._dictionary.compiler.trie import build_trie
from kstem._dictionary.grammar.joints import last_sound
from kstem._dictionary.grammar.model import END_KIND, GUESS_KINDS, START_KINDS, Model
from kstem._dictionary.resources.costs import ANY, GUESSES, LONGEST_GUESS
from kstem._dictionary.resources.lexicon import Entry, Part
from kstem._dictionary.resources.table import COST_LIMIT
from kstem._text.hangul import FIRST_SYLLABLE, to_units, unit_code
from tools.corpora import KIWI, Example
from tools.labels import MAY_CUT, NO_CUT, Group, group_of, label_of, leading_noun
from tools.sources import NOUN_TAGS

SEED = 20261220
RATES = (0.4, 0.2, 0.06)  # one for each pass
HUMAN_WEIGHT = 5
SHORT_QUERY_WEIGHT = 0.2  # one syllable alone is more often a verb: 간, 본, 해
SPLIT_BONUS = 250  # when a noun is split, listed parts are preferred to a guess by this much
FLATTENING = 0.6  # a word seen n times is shown n ** FLATTENING times a pass
OWN_WEIGHT_FROM = 3  # rarer entries share their correction with their like
_SAME_TERM = int(Group.ADVERB | Group.BOUND | Group.PRONOUN)  # as good as a noun, to a query
_LONGEST_EXAMPLE = 20
_NO_SUCH_LENGTH = 1e6
_PLACES = ("first", "inside", "last")

Examples = dict[str, Counter[Example]]


class Costs(NamedTuple):
    entries: dict[Entry, int]
    connections: list[tuple[str, str, int]]
    guesser: list[tuple[str, str, str, int]]


def _hundredths(nats: float) -> int:
    """In steps of 5, which is as fine as the data can tell, and compresses better."""
    return max(-COST_LIMIT, min(COST_LIMIT, 5 * round(20 * float(nats))))


def _weighted(examples: Examples) -> Iterator[tuple[str, Example, float, bool]]:
    """Each example with how often to show it, and whether it stands for a query.

    Nouns are also shown alone, and predicates in their dictionary form, as queries have them.
    """
    queries: Counter[tuple[str, tuple[Part, ...]]] = Counter()
    for source, counts in examples.items():
        totals: Counter[tuple[str, str]] = Counter()
        for example, count in counts.items():
            totals[example[:2]] += count
            noun = leading_noun(example.morphemes)
            stem = example.morphemes[: len(noun) + 1]
            if example.context == "Text" and noun and noun != stem:
                queries[source, noun] += count
            if example.context == "Text" and stem[-1][1] in ("VV", "VA", "XSV", "XSA"):
                queries[source, (*stem, ("다", "EF"))] += count
        for example, count in counts.items():
            weight = count * totals[example[:2]] ** (FLATTENING - 1)
            yield source, example, weight * (1 if source == KIWI else HUMAN_WEIGHT), False
    for (source, morphemes), count in queries.items():
        run = "".join(base for base, _ in morphemes)
        weight = count**FLATTENING * (1 if len(run) > 1 else SHORT_QUERY_WEIGHT)
        yield (
            source,
            Example("Text", run, morphemes),
            weight * (1 if source == KIWI else HUMAN_WEIGHT),
            True,
        )


def _for_splitting(connections: list[tuple[str, str, int]]) -> list[tuple[str, str, int]]:
    """A noun starts as a word does, but a compound left whole harms more than a name cut."""
    costs = Counter({right: cost for left, right, cost in connections if left == "^Text"})
    costs["guess.noun"] += SPLIT_BONUS
    return [("^Compound", right, cost) for right, cost in costs.items()]


class _Problem:
    """The model and the examples as the arrays of crf.pyx, with every weight's number."""

    def __init__(
        self, model: Model, counts: dict[Entry, int], examples: Examples, family_names: set[str]
    ) -> None:
        self.model, self.counts = model, counts
        self.kinds = {kind: number for number, kind in enumerate(model.kinds)}
        self.links = {
            name: n for n, name in enumerate(sorted({name for k in self.kinds for name in k.link}))
        }
        self.initial = [0.0] * len(self.links) ** 2
        self.arrays: dict[str, Any] = {}
        self.lemmas: dict[str, int] = {}
        self.entry_weights: dict[Entry, tuple[float, int, int]] = {}
        self._add_grammar()
        self._add_pieces()
        self._add_examples(examples, family_names)
        self._start_connections(examples[KIWI])
        self._start_guesser(family_names)
        self.arrays["weights"] = np.array(self.initial, np.float32)
        self.arrays["squares"] = np.ones(len(self.initial), np.float32)

    def _new_weight(self) -> int:
        self.initial.append(0.0)
        return len(self.initial) - 1

    def _integers(self, **tables: Any) -> None:
        self.arrays.update({name: np.array(table, np.int32) for name, table in tables.items()})

    def _add_grammar(self) -> None:
        automaton = self.model.automaton
        sounds = [last_sound(to_units(chr(FIRST_SYLLABLE + final))) for final in range(28)]
        self._integers(
            automaton=automaton.next,
            final=automaton.final,
            kinds=[
                (
                    automaton.symbols[k.labels],
                    k.needs,
                    k.offers,
                    *map(self.links.get, k.link),
                    k.may_end_inside,
                )
                for k in self.kinds
            ],
            guess_kinds=[
                [self.kinds[GUESS_KINDS[guess, sound]] for sound in sounds] for guess in GUESSES
            ],
            guess_groups=[Group.GUESS, Group.NAME],
        )

    def _add_pieces(self) -> None:
        totals: Counter[str] = Counter()
        for entry, count in self.counts.items():
            totals[entry.tag] += count + 1
        shared: dict[tuple[object, ...], int] = {}
        for entry, count in self.counts.items():
            like = (
                entry.lexicon,
                min(len(entry.form), 4),
                min(count.bit_length() // 2, 5),
                entry.origin,
            )
            if like not in shared:
                shared[like] = self._new_weight()
            own = (
                self._new_weight() if count >= OWN_WEIGHT_FROM or entry.origin == "written" else -1
            )
            self.entry_weights[entry] = (
                math.log(totals[entry.tag] / (count + 0.3)),
                own,
                shared[like],
            )
        slots, keys = build_trie(self.model.pieces)
        rows: list[tuple[int, ...]] = []
        first, costs, hiding, unseen = [], [], [], []
        for slot in range(len(slots) + 1):
            first.append(len(rows))
            for piece in self.model.pieces[keys[slot]] if slot in keys else ():
                entry = piece.entry
                cost, own, like_it = self.entry_weights[entry]
                group = group_of(entry.form, entry.tag) | Group.SUPPORT * (
                    "with-support" in entry.features
                )
                lemma = (
                    self.lemmas.setdefault(entry.form, len(self.lemmas))
                    if group == Group.PREDICATE
                    else -1
                )
                rows.append((self.kinds[piece.kind], own, like_it, group, lemma))
                costs.append(cost)
                is_noun = entry.tag in NOUN_TAGS and len(entry.form) > 1
                count = self.counts[entry]
                # mecab's simple nouns are listed whether or not the text has them.
                may_lack = entry.origin != "mecab" or entry.tag == "NNP" or bool(entry.parts)
                hiding.append(min(0.5, 0.005 + may_lack / (count + 1)) if is_noun else 0)
                unseen.append(math.log((count + 0.3) / (count - 0.7)) if is_noun and count else 0)
        self._integers(first_piece=first, pieces=rows)
        self.arrays |= {
            "slots": np.array(slots, np.uint32),
            "costs": np.array(costs, np.float32),
            "hiding": np.array(hiding, np.float32),
            "unseen": np.array(unseen, np.float32),
        }

    def _add_examples(self, examples: Examples, family_names: set[str]) -> None:
        runs = {example.run for counts in examples.values() for example in counts}
        syllables = Counter(syllable for run in runs for syllable in run)
        pairs = Counter(run[n : n + 2] for run in runs for n in range(len(run) - 1))
        self.syllables = {
            s: n for n, s in enumerate([ANY, *sorted(s for s in syllables if syllables[s] >= 5)])
        }
        self.pairs = {pair: n for n, pair in enumerate(sorted(p for p in pairs if pairs[p] >= 25))}
        codes = {
            syllable: [unit_code(unit) for unit in to_units(syllable)] for syllable in syllables
        }
        units, rows, self.shown = array("i"), [], []
        for source, example, weight, is_query in _weighted(examples):
            run = example.run
            if len(run) > _LONGEST_EXAMPLE or not set(run) <= codes.keys():
                continue
            if (label := label_of(example, source, family_names)) is None:
                continue
            if is_query and len(example.morphemes) == 1:
                label.groups[:] = [group | _SAME_TERM for group in label.groups]
                label.cuts[1:] = [NO_CUT] * (len(run) - 1) if len(run) < 4 else label.cuts[1:]
            first = len(units) // 5
            for n, syllable in enumerate(run):
                pair = self.pairs.get(run[n - 1 : n + 1], -1) if n else -1
                cut = label.cuts[n]
                for code in codes[syllable]:
                    units.extend(
                        (code, label.groups[n], cut, self.syllables.get(syllable, 0), pair)
                    )
                    cut = MAY_CUT
            lemmas = [self.lemmas.get(lemma, -1) for lemma in label.lemmas]
            if not lemmas or -1 in lemmas[:1]:
                lemmas = [-1]
            start = (
                self.model.automaton.starts[example.context],
                self.kinds[START_KINDS[example.context]],
            )
            rows.append((first, len(units) // 5 - first, *start, lemmas[0], lemmas[-1]))
            self.shown.append(weight)
        self._integers(examples=rows)
        self.arrays["units"] = np.frombuffer(units, np.int32).reshape(-1, 5)

    def _start_connections(self, examples: Counter[Example]) -> None:
        """Tag bigrams, on the general classes."""
        bigrams: Counter[tuple[str, str]] = Counter()
        for example, count in examples.items():
            for bigram in pairwise(["^", *(tag for _, tag in example.morphemes), "$"]):
                bigrams[bigram] += count
        totals: Counter[str] = Counter()
        for (left, _), count in bigrams.items():
            totals[left] += count
        generals = {kind.link[0] for kind in self.kinds}
        for left in generals - {"$"}:
            for right in generals - {"^"}:
                tags = (left.replace("Np", "NNG"), right.replace("Np", "NNG"))
                cost = math.log((totals[tags[0]] + 50) / (bigrams[tags] + 0.5))
                self.initial[self.links[left] * len(self.links) + self.links[right]] = cost

    def _start_guesser(self, family_names: set[str]) -> None:
        """Unknown nouns look like the rarest listed ones."""
        rare = [
            e
            for e, count in self.counts.items()
            if e.tag in NOUN_TAGS and 0 < count <= 3 and not e.parts
        ]
        names = [
            e.form
            for e in rare
            if e.tag == "NNP" and len(e.form) == 3 and e.form[0] in family_names
        ]
        starts = []
        for words in ([entry.form for entry in rare], names):
            starts.append(len(self.initial))
            for place in (slice(1), slice(1, -1), slice(-1, None)):
                seen = Counter(syllable for word in words for syllable in word[place])
                self.initial += (
                    math.log((seen.total() + 200) / (seen[s] + 0.1)) for s in self.syllables
                )
            lengths = Counter(map(len, words))
            for length in range(LONGEST_GUESS + 1):
                possible = lengths[length] or (length and words is not names)
                self.initial.append(
                    3 + math.log(len(words) / (lengths[length] + 1))
                    if possible
                    else _NO_SUCH_LENGTH
                )
            self.initial += [0.0] * len(self.pairs)
        self._integers(guess_weights=starts)

    def costs(self) -> Costs:
        weights = self.arrays["weights"].tolist()
        entries = {
            entry: _hundredths(cost + weights[shared] + (weights[own] if own >= 0 else 0))
            for entry, (cost, own, shared) in self.entry_weights.items()
        }
        connections = [
            (left, right, cost)
            for left, row in self.links.items()
            for right, column in self.links.items()
            if abs(cost := _hundredths(weights[row * len(self.links) + column])) >= 10
        ]
        connections += _for_splitting(connections)
        guesser = []
        for guess, start in zip(GUESSES, self.arrays["guess_weights"], strict=True):
            keys = [(place, syllable) for place in _PLACES for syllable in self.syllables]
            keys += [("length", str(length)) for length in range(LONGEST_GUESS + 1)]
            keys += [("last-two", pair) for pair in self.pairs]
            for (place, key), nats in zip(keys, weights[start:], strict=False):
                cost = _hundredths(nats)
                if key == ANY:
                    default = cost
                telling = (
                    key == ANY
                    or place == "length"
                    or abs(cost - (0 if place == "last-two" else default)) >= 20
                )
                if telling and nats < _NO_SUCH_LENGTH:
                    guesser.append((guess, place, key, cost))
        return Costs(entries, connections, guesser)


def train_costs(
    model: Model, counts: dict[Entry, int], examples: Examples, family_names: set[str]
) -> Costs:
    """`counts` has every entry of the model."""
    import pyximport

    pyximport.install(language_level=3)
    from tools.crf import Trainer

    problem = _Problem(model, counts, examples, family_names)
    sizes = (
        len(problem.links),
        problem.kinds[END_KIND],
        len(problem.syllables),
        len(problem.pairs),
    )
    trainer = Trainer(problem.arrays, *sizes)
    random = np.random.default_rng(SEED)
    shown = np.array(problem.shown)
    for rate in RATES:
        times = (shown + random.random(len(shown))).astype(int)
        order = random.permutation(np.repeat(np.arange(len(shown), dtype=np.int32), times))
        probability, unreachable = trainer.train(order, rate)
        print(
            f"{len(order):,} examples: probability {probability:.4f}, no path {unreachable:.2%}",
            flush=True,
        )
    return problem.costs()
