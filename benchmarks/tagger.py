"""The tagger's F1 with each part left out, and its speed beside Kiwi's in the same run."""

from __future__ import annotations

import gzip
import json
import multiprocessing
import re
import time
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path
from statistics import mean

import kstem
from benchmarks.peers import kiwi_tokenizer
from benchmarks.retrieval import report
from kstem._io.conllu import Sentence, read_conllu, sejong_tag
from kstem._morphology.tagger.tagger import Switches, Tagger
from kstem._stemmer import runtime_of

_ABLATIONS = {
    "kstem": Switches(),
    "without_rules": Switches(rules=False),
    "without_costs_across_spaces": Switches(across_spaces=False),
    "without_guesser": Switches(guesser=False),
}
_LETTERS = str.maketrans("ᆫᆯᆷᆸᆻᄂᄅᄆᄇ", "ㄴㄹㅁㅂㅆㄴㄹㅁㅂ")
_ALLOMORPHS = {
    "[았였ㅆ]": "었",
    "[아여]": "어",
    "으": "",
    "은": "ㄴ",
    "을": "ㄹ",
    "음": "ㅁ",
    "습": "ㅂ",
}
_PASSAGES = 1500  # of each retrieval collection
_ROUNDS = 3

_Pos = Callable[[str], Iterable[tuple[str, str]]]


def _counted(morphemes: Iterable[tuple[str, str]]) -> Counter[tuple[str, str]]:
    """Without symbols, and with one spelling for each ending, so that conventions count less."""
    counts: Counter[tuple[str, str]] = Counter()
    for form, tag in morphemes:
        form = form.translate(_LETTERS)
        for start, spelling in _ALLOMORPHS.items() if tag[0] == "E" else ():
            form = re.sub(f"^{start}", spelling, form)
        counts[form, sejong_tag(tag)] += tag[0] not in "SW"
    return counts


def _f1(pos: _Pos, sentences: list[Sentence]) -> float:
    right = total = 0
    for text, words in sentences:
        expected = _counted(morpheme for word in words for morpheme in word.morphemes)
        given = _counted(pos(text))
        right += (expected & given).total()
        total += expected.total() + given.total()
    return 2 * right / total


def _one_pass(system: str, texts: list[str]) -> tuple[float, float]:
    """CPU seconds to load and tag one word, and to tag the texts with empty caches."""
    start = time.process_time()
    tag = kiwi_tokenizer() if system == "kiwi" else kstem.Stemmer().pos
    tag("학교에서")
    loaded = time.process_time()
    for text in texts:
        tag(text)
    return loaded - start, time.process_time() - loaded


def _passages(path: Path) -> list[str]:
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return [json.loads(line)["text"] for line in islice(lines, _PASSAGES)]


def _speeds(data: Path) -> dict[str, float]:
    texts = [
        t for path in sorted(data.glob("retrieval/*/corpus.jsonl.gz")) for t in _passages(path)
    ]
    words = sum(len(text.split()) for text in texts)
    passes: dict[str, list[tuple[float, float]]] = {"kstem": [], "kiwi": []}
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for system in [*passes] * _ROUNDS:
            passes[system].append(pool.apply(_one_pass, (system, texts)))
    figures: dict[str, float] = {}
    for system, times in passes.items():
        figures[f"{system}_load_seconds"], seconds = map(min, zip(*times, strict=True))
        figures[f"{system}_words_per_second"] = words / seconds
    ratio = figures["kstem_words_per_second"] / figures["kiwi_words_per_second"]
    return figures | {"speed_over_kiwi": ratio}


def _corpora(data: Path) -> dict[str, list[Sentence]]:
    return {
        name: [
            sentence
            for sentence in read_conllu(data / "tagged" / f"{name}-dev.conllu.gz")
            if all(word.morphemes for word in sentence.words)
        ]
        for name in ("klue", "ksl")
    }


def mean_f1(pos: _Pos, data: Path) -> float:
    return mean(_f1(pos, sentences) for sentences in _corpora(data).values())


def measure(data: Path) -> dict[str, float]:
    """F1 of morpheme and tag on the Sejong-tagged dev files; then speed, from cold starts."""
    corpora = _corpora(data)
    stemmer, kiwi = kstem.Stemmer(), kiwi_tokenizer()
    systems: dict[str, _Pos] = {
        name: Tagger(runtime_of(stemmer), s).pos for name, s in _ABLATIONS.items()
    }
    systems["kiwi"] = lambda text: [(token.form, token.tag) for token in kiwi(text)]
    figures: dict[str, float] = {}
    for system, pos in systems.items():
        scores = {f"{system}_f1_{name}": _f1(pos, sentences) for name, sentences in corpora.items()}
        figures |= {f"{system}_f1": mean(scores.values()), **scores}
    return figures | _speeds(data)


if __name__ == "__main__":
    report(measure, __doc__)
