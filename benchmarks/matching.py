"""What an AND query finds: the measures that use a system's index terms and query terms."""

from __future__ import annotations

import gzip
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

from benchmarks.peers import NOMINAL_TAGS, System
from kstem._io.conllu import Sentence
from kstem._text.hangul import is_hangul

_PASSAGE = 20  # sentences
_LIGHT_PREDICATES = ("하", "되", "있", "대하", "위하", "의하", "관하", "어떻", "어떠하")

Pair = tuple[str, str]  # a query and a text


def _matches(system: System, pairs: Sequence[Pair]) -> Iterator[bool | None]:
    """None where the query has no term."""
    texts = list(dict.fromkeys(text for _, text in pairs))
    indexed = dict(zip(texts, map(set, system.index_terms(texts)), strict=True))
    for (_, text), required in zip(pairs, system.query_terms([q for q, _ in pairs]), strict=True):
        yield indexed[text].issuperset(required) if required else None


def share_found(system: System, pairs: Sequence[Pair]) -> float:
    return fmean(map(bool, _matches(system, pairs)))


def share_right(system: System, path: Path) -> float:
    """Of rows that say whether a query should find a text."""
    rows = list(map(json.loads, path.read_text("utf-8").splitlines()))
    found = _matches(system, [(row["query"], row["text"]) for row in rows])
    return fmean(hit == row["found"] for row, hit in zip(rows, found, strict=True))


def name_pairs(path: Path) -> list[Pair]:
    with gzip.open(path, "rb") as lines:
        return [(name, row["text"]) for row in map(json.loads, lines) for name in row["names"]]


def verb_pairs(sentences: Sequence[Sentence]) -> list[Pair]:
    """The dictionary form of each word that is one verb or adjective with endings."""
    pairs = []
    for sentence in sentences:
        for word in sentence.words:
            morphemes = [m for m in word.morphemes if m[1][0] not in "Ss"]
            if len(morphemes) > 1 and all(tag[0] in "Ee" for _, tag in morphemes[1:]):
                stem, tag = morphemes[0]
                if tag in ("VV", "VA") and stem not in _LIGHT_PREDICATES:
                    pairs.append((stem + "다", sentence.text))
    return pairs


def precision(system: System, sentences: Sequence[Sentence]) -> float:
    """For each noun, the share of the passages that it finds that have it in their nouns."""
    passages = [sentences[n : n + _PASSAGE] for n in range(0, len(sentences), _PASSAGE)]
    postings = defaultdict(set)
    texts = [" ".join(sentence.text for sentence in passage) for passage in passages]
    for number, terms in enumerate(system.index_terms(texts)):
        for term in terms:
            postings[term].add(number)

    def nominal(sentence: Sentence) -> str:
        morphemes = (m for word in sentence.words for m in word.morphemes or [(word.form, "NNG")])
        return "".join(form if tag in NOMINAL_TAGS else " " for form, tag in morphemes)

    held = [" ".join(map(nominal, passage)) for passage in passages]
    tagged = {m for sentence in sentences for word in sentence.words for m in word.morphemes}
    nouns = sorted({f for f, tag in tagged if tag in ("NNG", "NNP") and f[1:] and is_hangul(f)})
    shares = []
    for noun, required in zip(nouns, system.query_terms(nouns), strict=True):
        if required and (hits := set.intersection(*(postings[term] for term in required))):
            shares.append(fmean(noun in held[number] for number in hits))
    return fmean(shares)


def growth(system: System, texts: Sequence[str]) -> float:
    """Each document's distinct index terms, over its distinct terms."""
    indexed, plain = (sum(map(len, map(set, v(texts)))) for v in (system.index_terms, system.terms))
    return indexed / plain
