"""Fits lexicons/sentence-weights.tsv: python -m tools.train_sentences DATA_DIR.

It reads the training treebanks and the raw text. In raw text a stop or a paragraph's end marks a
sentence's end, and is then hidden from the model.
"""

import gzip
import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import islice, pairwise
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix
from scipy.special import expit

from kstem import Stemmer
from kstem._dictionary.resources.table import version_line
from kstem._morphology.boundaries import model
from kstem._morphology.boundaries.splitter import letters_of
from kstem._stemmer import runtime_of
from kstem._text.hangul import is_hangul

_RAW_WORDS = {"wikipedia": 300_000, "court": 100_000, "petitions": 700_000, "reviews": 500_000}
_INFORMAL = ("petitions", "reviews")  # whose writers often leave the stop out
_TREEBANK_WEIGHT = 2
_RARELY_FINAL, _SAMPLED = 0.02, 8  # of the gaps after such a syllable, one in so many is learned
_OFTEN_FINAL = 0.05
_LEAST_SEEN, _LEAST_WEIGHT, _PENALTY = 4, 0.65, 1.0
_STOP = re.compile(r"(?<!\.)\.|[?!]+")
_STEMMER = Stemmer()

Gap = tuple[model.Word, model.Word, bool]


@cache
def _word(letters: str) -> model.Word:
    return model.read_word(letters, runtime_of(_STEMMER).basic_forms)


def _lines(path: Path) -> Iterator[str]:
    with gzip.open(path, "rt", encoding="utf-8") as file:
        yield from file


def _words(line: str) -> list[tuple[str, str]]:
    """Each word's letters, and the signs after them."""
    found = filter(None, map(letters_of, line.split()))
    return [(match[0], match.string[match.end() :]) for match in found]


def _treebank_gaps(path: Path) -> Iterator[Gap]:
    texts = (line.removeprefix("# text = ") for line in _lines(path) if line.startswith("# text"))
    words = (
        (letters, tail, number == len(sentence))
        for sentence in map(_words, texts)
        for number, (letters, tail) in enumerate(sentence, 1)
    )
    for (letters, tail, ends), (following, *_) in pairwise(words):
        if ends or not tail:
            yield _word(letters), _word(following), ends


def _raw_gaps(path: Path, most: int, is_informal: bool) -> Iterator[Gap]:
    words = (
        (letters, tail, number == len(paragraph))
        for paragraph in map(_words, _lines(path))
        for number, (letters, tail) in enumerate(paragraph, 1)
    )
    for (letters, tail, is_last), (following, *_) in pairwise(islice(words, most)):
        word = _word(letters)
        is_bare = word.last_kind == "bare noun" or not "가" <= word.text[-1] <= "힣"
        if not (tail or is_last):
            yield word, _word(following), False
        elif (_STOP.fullmatch(tail) or (is_last and is_informal)) and not is_bare:
            yield word, _word(following), True


def _features(gap: Gap) -> list[str]:
    return [*model.as_last(gap[0]), *model.as_next(gap[1]), *model.as_pair(*gap[:2])]


def _sampled(gaps: Counter[Gap]) -> dict[Gap, float]:
    ends, seen, chance = Counter[str](), Counter[str](), random.Random(0)
    for (last, _, is_end), count in gaps.items():
        seen[last.text[-1]] += count
        ends[last.text[-1]] += count * is_end
    sample: dict[Gap, float] = {}
    for gap, count in gaps.items():
        syllable = gap[0].text[-1]
        if gap[2] or count >= _SAMPLED or ends[syllable] > _RARELY_FINAL * seen[syllable]:
            sample[gap] = count
        elif not chance.randrange(_SAMPLED):
            sample[gap] = count * _SAMPLED
    return sample


def fit(gaps: Counter[Gap]) -> dict[str, float]:
    """Logistic regression, and again with only the features that turned out to matter."""
    sample = _sampled(gaps)
    features = [_features(gap) for gap in sample]
    seen = Counter(feature for own in features for feature in own)
    names = np.array(sorted(name for name, count in seen.items() if count >= _LEAST_SEEN), object)
    numbers = {name: number for number, name in enumerate(names)}
    columns = [[numbers[name] for name in own if name in numbers] for own in features]
    starts = np.cumsum([0, *map(len, columns)])
    matrix = csr_matrix((np.ones(starts[-1]), np.concatenate(columns), starts))
    labels, counts = np.array([gap[2] for gap in sample], float), np.array([*sample.values()])
    # Scaling each weight by how often it is seen spares most of the iterations.
    scale = 1 / np.sqrt(_PENALTY + 0.02 * (matrix.T @ counts))

    def loss(scaled: np.ndarray) -> tuple[float, np.ndarray]:
        weights = scaled * scale
        odds = matrix @ weights
        value = counts @ (np.logaddexp(0, odds) - labels * odds) + _PENALTY * weights @ weights / 2
        return value, scale * (matrix.T @ (counts * (expit(odds) - labels)) + _PENALTY * weights)

    weights = np.zeros(len(names))
    for is_last in (False, True):
        options = {"maxiter": 80}
        weights = (
            scale * minimize(loss, weights / scale, jac=True, method="L-BFGS-B", options=options).x
        )
        if not is_last:
            kept = abs(weights) * np.log10(matrix.getnnz(0)) >= _LEAST_WEIGHT
            matrix, names, weights, scale = matrix[:, kept], names[kept], weights[kept], scale[kept]
    return dict(zip(names, weights, strict=True))


def read_gaps(data: Path) -> Counter[Gap]:
    gaps = Counter[Gap]()
    for path in sorted(data.glob("tagged/*-train.conllu.gz")):
        gaps.update(list(_treebank_gaps(path)) * _TREEBANK_WEIGHT)
    raw = {
        name: Counter(_raw_gaps(data / "raw" / f"{name}.txt.gz", most, name in _INFORMAL))
        for name, most in _RAW_WORDS.items()
    }
    # Where informal text has no stop, a sentence may end all the same. So such a gap is left out
    # if most words that end alike have a stop.
    ends, seen = Counter[str](), Counter[str]()
    for own in raw.values():
        for (last, _, is_end), count in own.items():
            seen[last.text[-2:]] += count
            ends[last.text[-2:]] += count * is_end
    for name, own in raw.items():
        for gap, count in own.items():
            ending = gap[0].text[-2:]
            is_unsure = (
                name in _INFORMAL
                and not gap[2]
                and gap[1].first_kind != "predicate"
                and gap[1].first not in ("하", "하다", "생각", "말")
                and ends[ending] > 0.25 * seen[ending]
            )
            if not is_unsure:
                gaps[gap] += count
    return gaps


def final_endings(gaps: Counter[Gap]) -> list[str]:
    """The last one or two syllables after which a sentence ends often enough to ask the model."""
    ends, seen = Counter[str](), Counter[str]()
    for (last, _, is_end), count in gaps.items():
        for ending in {last.text[-1], last.text[-2:]}:
            seen[ending] += count
            ends[ending] += count * is_end
    often = {e for e, count in ends.items() if count > 1 and count >= _OFTEN_FINAL * seen[e]}
    return sorted(e for e in often if is_hangul(e) and (len(e) == 1 or e[-1] not in often))


def main(data: Path) -> None:
    gaps = read_gaps(data)
    weights = fit(gaps)
    header = [
        version_line("sentence weights"),
        "# What a feature adds to the odds that a sentence ends, in hundredths of their logarithm.",
        "# Written by tools/train_sentences.py; see docs/sentences.md. The sources are in NOTICE.",
        "# A gap with no mark is weighed only after an ending that a `final` row lists.",
        "#",
        "# template\tvalue\tweight",
    ]
    rows = (f"{name}\t{w}" for name, weight in weights.items() if (w := 5 * round(20 * weight)))
    finals = (f"{model.FINAL}{ending}\t0" for ending in final_endings(gaps))
    Path(model.FILE).write_text("\n".join([*header, *finals, *rows, ""]), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
