"""Training the weights: a large-margin perceptron with AdaGrad steps and averaging.

For each sentence the search finds two paths: the one nearest to the labels, and the cheapest once
every wrong morpheme has a head start. The features that tell them apart are moved in the right
path's favour. The engine's own costs stay as they are, so the weights are corrections to them.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from kstem._dictionary.resources.table import COST_LIMIT, Source
from kstem._engine.runtime import Runtime
from kstem._io.conllu import Sentence
from kstem._morphology.tagger.edges import OTHER_TAGS, Edge
from kstem._morphology.tagger.examples import Example, Label, examples_of, readings_of
from kstem._morphology.tagger.features import History, Marks, closing, connecting, following
from kstem._morphology.tagger.lattices import Token
from kstem._morphology.tagger.model import TaggerModel, has_tagger_kernel
from kstem._morphology.tagger.morphemes import name_of
from kstem._morphology.tagger.tagger import Tagger
from kstem._morphology.tagger.weights import (
    FILE,
    RETAG,
    TEMPLATE_MASK,
    Names,
    feature,
    format_weights,
    is_named,
    read_weights,
)

RATE = 30.0
MARGIN = 40  # the head start of a wrong morpheme, and of each of its units
_TOWARDS_LABELS = 1000
_RETAG_FROM, _RETAG_SHARE = 2, 0.01

# A step of a path: the context, the gap and the edge; or the context and the name ahead, at the end
# of a run; or the context alone, at the end of the sentence.
_Step = tuple[History, int | None, Edge | None]


def retaggable(sentences: Iterable[Sentence]) -> list[str]:
    """The names of the morphemes that a corpus has often enough, beside others of their form."""
    words = Counter(word.morphemes for sentence in sentences for word in sentence.words)
    counts: Counter[tuple[str, str]] = Counter()
    for morphemes, count in words.items():
        for reading in readings_of(morphemes):
            for form, tag in reading or ():
                counts[name_of(form, tag).partition("/")[0], tag] += count
    return [
        f"{form}/{tag}"
        for (form, tag), count in counts.items()
        if tag in OTHER_TAGS
        and count >= _RETAG_FROM
        and count >= _RETAG_SHARE * sum(counts[form, other] for other in OTHER_TAGS[tag])
    ]


def _is_cut_as(edges: list[Edge], reading: Label | None) -> bool:
    """Whether a path has the labels' morphemes, whatever their tags."""
    forms = [name_of(m.form, m.tag).partition("/")[0] for edge in edges for m in edge.morphemes]
    return forms == [name_of(*part).partition("/")[0] for part in reading or ()]


def tagger_with(runtime: Runtime, weight_text: str) -> Tagger:
    """A tagger with these weights, and no rules."""
    names, costs = read_weights(Source(FILE, weight_text))
    model = TaggerModel(runtime.dictionary, names, costs.items(), has_tagger_kernel())
    return Tagger(runtime, model=model)


class Trainer:
    """Goes on from `costs`. `retags` are the names of morphemes that may be read by retagging."""

    def __init__(
        self, runtime: Runtime, names: Names, costs: dict[int, int], retags: Iterable[str]
    ) -> None:
        names.growing = True
        self._names = names
        self._marks = Marks.of(names)
        self._given = costs
        starting = {feature(RETAG, names[name]): 0 for name in retags} | costs
        self._model = TaggerModel(runtime.dictionary, names, starting.items(), has_tagger_kernel())
        self._tagger = Tagger(runtime, model=self._model)
        # For each feature: its cost, its squared gradients, and its changes weighted by their time.
        self._state: dict[int, list[float]] = {}
        self._time = 0

    def learn(self, sentence: Sentence) -> int:
        """Returns how many runs of Hangul had a usable label."""
        labelled = 0
        for example in examples_of(sentence, self._tagger):
            self._learn(example)
            labelled += sum(map(bool, example.readings))
        return labelled

    def _learn(self, example: Example) -> None:
        names, tokens = self._names, example.tokens
        gold = [
            {names[name_of(*part)] for part in reading} if reading else None
            for reading in example.readings
        ]
        self._time += 1
        found = self._tagger.search.best(tokens, gold, -MARGIN)
        right = self._tagger.search.best(tokens, gold, _TOWARDS_LABELS)
        if found == right:
            return
        for number, reading in enumerate(example.readings):
            if found[number] != right[number] and not _is_cut_as(right[number], reading):
                right[number] = found[number]  # there is nothing sure to learn from this word
        steps = Counter(self._steps(tokens, found))
        steps.subtract(self._steps(tokens, right))
        gradient: dict[int, int] = {}
        for step, count in steps.items():
            for key in self._features(*step) if count else ():
                gradient[key] = gradient.get(key, 0) + count
        for key, count in gradient.items():
            if count and is_named(key):
                self._move(key, count)

    def restart_average(self) -> None:
        """Let only what is learned from now on count in the average."""
        self._time = 0
        for state in self._state.values():
            state[2] = 0

    def _costs(self, most: int) -> dict[int, int]:
        """The averaged costs, of the `most` features that matter most."""
        averaged = {
            key: (cost - timed / (self._time + 1), squares)
            for key, (cost, squares, timed) in self._state.items()
        }
        ranked = sorted(averaged, key=lambda k: -abs(averaged[k][0]) * math.sqrt(averaged[k][1]))
        retags = [key for key in ranked if key & TEMPLATE_MASK == RETAG]
        return self._given | {
            key: max(-COST_LIMIT, min(COST_LIMIT, 5 * round(averaged[key][0] / 5)))
            for key in (*ranked[:most], *retags)
        }

    def text(self, most: int) -> str:
        """The content of tagger.tsv."""
        return format_weights(self._names, self._costs(most).items())

    def _move(self, key: int, gradient: int) -> None:
        if (state := self._state.get(key)) is None:
            state = self._state[key] = [self._given.get(key, 0), 1.0, 0.0]
        state[1] += gradient * gradient
        change = RATE * gradient / math.sqrt(state[1])
        state[0] += change
        state[2] += change * self._time
        self._model.costs[key] = round(state[0])

    def _steps(self, tokens: list[Token], path: list[list[Edge]]) -> Iterator[_Step]:
        marks = self._marks
        context = marks.first_context()
        aheads = [*(token.last for token in tokens[1:]), marks.end]
        for token, ahead, edges in zip(tokens, aheads, path, strict=True):
            gap = marks.spaced if token.spaced else marks.joined
            for edge in edges:
                yield context, gap, edge
                context, gap = context.after(edge), marks.joined
            if token.lattice.starts:
                yield context, ahead, None
        yield context, None, None

    def _features(self, context: History, name: int | None, edge: Edge | None) -> list[int]:
        marks = self._marks
        if name is None:
            return connecting(context, marks.spaced, marks.end, marks.end)
        if edge is None:
            return closing(context, name)
        return connecting(context, name, *edge.names[0]) + following(context, name, edge, marks)
