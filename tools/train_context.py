"""Train lexicons/context.tsv, the costs by which a query's other words choose a word's reading.

The model is a logistic regression over each word's candidates. It learns from a word with one or
both of its neighbours as they were written, and from bare nouns in a row, as keywords are typed.
"""

import argparse
import gc
import random
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from functools import cache
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from kstem import Stemmer
from kstem._engine.context import ALWAYS, Candidate, Word, candidates, cues
from kstem._engine.terms import RIVAL, Term
from kstem._io.conllu import read_conllu, sejong_tag
from kstem._stemmer import runtime_of
from tools.corpora import NOMINAL_TAGS, NOUN_TAGS, SEED, leading_noun
from tools.label_raw import LabelledEojeol, Morpheme, label, read_labelled
from tools.resource_files import joined, write_table

ROOT = Path(__file__).resolve().parents[1]
_MARKS = ".,!?'\"‘’“”()~…"
_PREDICATE_TAGS = ("VV", "VA", "VX", "VCN")
_CONTENT_TAGS = (*NOUN_TAGS, "NNB", "NR", "VV", "VA")
_UNINFLECTED_TAGS = ("MM", "MAG", "MAJ")
_TAGGED_WEIGHT = 3  # of an example that people tagged, where one of Kiwi's has 1
_KEYWORD_WEIGHT = 4  # most queries are keywords, and little running text is
_ENOUGH = 250  # sightings of a word, after which ever fewer are taken
_BARE_SHARE = 0.1  # of the words after, which lose their particles as a query's last word does
_SHAPE_LEAST = 10  # times that a shape must be right to be a candidate at all
_FEATURE_LEAST = 2
_L2 = 0.5
_MOST_ROWS = 16_000
_ITERATIONS = 150


class Labelled(NamedTuple):
    word: Word
    noun: str  # that it starts with, if any
    right: frozenset[str]  # the terms that may stand for it; "" for none
    is_open: tuple[bool, bool]  # whether no mark stands before it, and after


class Example(NamedTuple):
    choices: tuple[Candidate, ...]
    right: int
    cues: tuple[str, ...]


class Lessons:
    def __init__(self, inflected: Container[str] = ()) -> None:
        """The `inflected` words count as predicates where a corpus calls them anything else."""
        self._stemmer = Stemmer()
        self._runtime = runtime_of(self._stemmer)
        self._chance = random.Random(SEED)
        self._seen = Counter[str]()
        self._inflected = inflected
        self._word = cache(self._analysed)
        self._candidates = cache(lambda text: tuple(candidates(self._word(text))))
        self._labelled = cache(self._label)
        self.examples = Counter[Example]()

    def _analysed(self, text: str) -> Word:
        """From the public tokens, as the reference engine would take an hour."""
        required = {token[:2] for token in self._stemmer.tokenize(text, "query")}
        terms = []
        for token in self._stemmer.tokenize(text, "index"):
            term = Term(*token[:3], token.kind, token[:2] in required)
            is_added = token.kind == "addition"
            terms.append(term._replace(kind="noun", added=RIVAL) if is_added else term)
        return Word(text, text.translate(self._runtime.dictionary.scripts), 0, terms)

    def _right_terms(self, text: str, morphemes: tuple[Morpheme, ...]) -> set[str]:
        resources = self._runtime.dictionary.model.resources
        (base, tag), *rest = morphemes
        is_phrase = tag not in NOMINAL_TAGS and any(t in _CONTENT_TAGS for _, t in rest)
        if is_phrase or (tag in _UNINFLECTED_TAGS and text in self._inflected):
            return set()
        if (base, "VV" if tag == "VX" else tag) in resources.unindexed:
            return {""}
        if tag in _PREDICATE_TAGS:
            return {resources.term(base, tag) or base + "다"}
        if tag in NOMINAL_TAGS:
            for morpheme in rest:
                if morpheme[1] not in NOMINAL_TAGS or morpheme == ("들", "XSN"):
                    break
                base += morpheme[0] * (morpheme not in resources.unindexed)
        return {base, *self._stemmer.query_terms(base)[-1:]} if text.startswith(base) else {base}

    def _label(self, form: str, morphemes: tuple[Morpheme, ...]) -> Labelled | None:
        text = form.strip(_MARKS)
        spoken = tuple((base, sejong_tag(tag)) for base, tag in morphemes if tag[0] not in "Ss")
        if not (text.isalnum() and spoken):
            return None
        noun = "".join(base for base, _ in leading_noun(spoken))
        right = self._right_terms(text, spoken) if len(self._candidates(text)) > 1 else set()
        is_open = form.startswith(text), form.endswith(text)
        return Labelled(self._word(text), noun * text.startswith(noun), frozenset(right), is_open)

    def _add(
        self, before: Word | None, text: str, after: Word | None, right: Iterable[str], weight: int
    ) -> None:
        choices = self._candidates(text)
        texts = [choice.term.text if choice.term else "" for choice in choices]
        number = next((n for n, each in enumerate(texts) if each in right), None)
        if number is None or len(choices) < 2:
            return
        sides = [(before, None), (None, after), (before, after)]
        for left, following in sides if weight == _TAGGED_WEIGHT else [self._chance.choice(sides)]:
            if seen := cues(left, self._word(text), following):
                self.examples[Example(choices, number, tuple(seen))] += weight

    def _is_taken(self, text: str) -> bool:
        self._seen[text] += 1
        return self._chance.random() * self._seen[text] < _ENOUGH

    def learn(self, sentence: list[LabelledEojeol], weight: int) -> None:
        words = [self._labelled(form, tuple(morphemes)) for form, morphemes in sentence]
        chance = self._chance.random
        for before, here, after in zip([None, *words], words, [*words[1:], None], strict=False):
            if here and here.right and self._is_taken(here.word.text):
                left = before.word if before and before.is_open[1] and here.is_open[0] else None
                right = after.word if after and after.is_open[0] and here.is_open[1] else None
                if after and right and after.noun and chance() < _BARE_SHARE:
                    right = self._word(after.noun)
                self._add(left, here.word.text, right, here.right, weight)
        nouns = [word.noun for word in words if word and len(word.noun) > 1]
        for first, noun, last in zip(nouns[-1:] + nouns, nouns, nouns[1:] + nouns, strict=False):
            if len(self._candidates(noun)) > 1 and self._is_taken(noun):
                alone = self._stemmer.query_terms(noun)[-1:]
                self._add(self._word(first), noun, self._word(last), alone, _KEYWORD_WEIGHT)


def _usable(examples: Counter[Example]) -> Iterator[tuple[Example, int]]:
    """With only the candidates whose shape is ever right: 도서-관에서 is no reading."""
    times = Counter[str]()
    for example, count in examples.items():
        times[example.choices[example.right].shape] += count
    for (choices, number, seen), count in examples.items():
        known = tuple(choice for choice in choices if times[choice.shape] >= _SHAPE_LEAST)
        if len(known) > 1 and choices[0] in known and choices[number] in known:
            yield Example(known, known.index(choices[number]), seen), count


class Regression:
    def __init__(self, examples: list[tuple[Example, int]]) -> None:
        numbers: dict[tuple[str, str], int] = {}
        columns, row_ends = list[int](), [0]
        for example, _ in examples:
            for choice in example.choices:
                keys = choice.features(example.cues)
                columns += (numbers.setdefault(key, len(numbers)) for key in keys)
                row_ends.append(len(columns))
        self.keys = list(numbers)
        self._matrix = csr_matrix((np.ones(len(columns), np.float32), columns, row_ends))
        self._sizes = np.array([len(example.choices) for example, _ in examples])
        self._firsts = np.cumsum(self._sizes) - self._sizes
        self._right = self._firsts + [example.right for example, _ in examples]
        self._counts = np.array([count for _, count in examples], float)
        self.uses = np.bincount(columns)

    def fit(self, kept: np.ndarray) -> np.ndarray:
        """The costs of some features, in natural logarithms."""
        matrix = self._matrix[:, kept]
        scale = (1 + self.uses[kept]) ** -0.35  # so that rare and common features converge alike

        def loss(scaled: np.ndarray) -> tuple[float, np.ndarray]:
            costs = scaled * scale
            odds = np.exp(-np.clip(matrix @ costs.astype(np.float32), -50, 50), dtype=float)
            shares = odds / np.repeat(np.add.reduceat(odds, self._firsts), self._sizes)
            errors = -shares * np.repeat(self._counts, self._sizes)
            errors[self._right] += self._counts
            total = _L2 * costs @ costs / 2 - self._counts @ np.log(shares[self._right])
            return total, (matrix.T @ errors.astype(np.float32) + _L2 * costs) * scale

        options = {"maxiter": _ITERATIONS}
        found = minimize(loss, np.zeros(len(kept)), jac=True, method="L-BFGS-B", options=options)
        return np.asarray(found.x * scale)


def train(examples: Counter[Example]) -> list[tuple[str, str, int]]:
    regression = Regression(list(_usable(examples)))
    is_shape = np.array([cue == ALWAYS and "=" not in name for name, cue in regression.keys])
    common = np.flatnonzero(is_shape | (regression.uses >= _FEATURE_LEAST))
    worth = np.abs(regression.fit(common)) * np.log1p(regression.uses[common])
    kept = common[np.argsort(-(worth + 1e9 * is_shape[common]), kind="stable")[:_MOST_ROWS]]
    costs = (5 * round(20 * cost) for cost in regression.fit(kept))
    rows = zip(kept, costs, strict=True)
    return [(*regression.keys[n], cost) for n, cost in rows if cost or is_shape[n]]


def _inflected(sentences: Iterable[list[LabelledEojeol]]) -> set[str]:
    """The words that people often read as predicates, though Kiwi never does: 없이, 이런.

    The predicate is the better term, as it also finds 없는 and 이렇게.
    """
    votes = Counter[str]()
    for form, morphemes in chain.from_iterable(sentences):
        tag = sejong_tag(morphemes[0][1]) if morphemes else ""
        votes[form] += 2 * (tag in _PREDICATE_TAGS) - (tag in _UNINFLECTED_TAGS)
    return {form for form, lead in votes.items() if lead > _SHAPE_LEAST}


def gather(data: Path, labelled: Iterable[Path]) -> Counter[Example]:
    tagged = [
        [(word.form, list(word.morphemes)) for word in sentence.words]
        for path in sorted((data / "tagged").glob("*-train.conllu.gz"))
        for sentence in read_conllu(path)
    ]
    lessons = Lessons(_inflected(tagged))
    for words in tagged:
        lessons.learn(words, _TAGGED_WEIGHT)
    for path in labelled:
        for words in read_labelled(path):
            lessons.learn(words, 1)
    return lessons.examples


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds tagged/ and raw/")
    parser.add_argument("cache", type=Path, help="for Kiwi's labels")
    args = parser.parse_args()
    gc.disable()  # millions of small objects, and no cycles
    rows = train(gather(args.data, label(args.data, args.cache)))
    write_table(ROOT / "lexicons/context.tsv", joined(rows))


if __name__ == "__main__":
    main()
