"""What an AND query finds: the measures that use a system's index terms and query terms."""

from __future__ import annotations

import gzip
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import fmean

from benchmarks.peers import NOMINAL_TAGS, Kstem, System
from kstem._io.conllu import Eojeol, Sentence
from kstem._text.hangul import is_hangul

_PASSAGE = 20  # sentences
_PUNCTUATION = ".,!?'\"‘’“”()~…"
_LIGHT_PREDICATES = ("하", "되", "있", "대하", "위하", "의하", "관하", "어떻", "어떠하")

Pair = tuple[str, str]  # a query and a text
WithNouns = Sequence[tuple[Eojeol, str]]  # a sentence's words, each with the noun that starts it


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
    found = list(_matches(system, [(row["query"], row["text"]) for row in rows]))
    for number, row in enumerate(rows):
        if "options" in row and isinstance(system, Kstem):  # the peers get no user's lists
            [found[number]] = _matches(Kstem(**row["options"]), [(row["query"], row["text"])])
    return fmean(hit == row["found"] for row, hit in zip(rows, found, strict=True))


def name_pairs(path: Path) -> list[Pair]:
    with gzip.open(path, "rb") as lines:
        return [(name, row["text"]) for row in map(json.loads, lines) for name in row["names"]]


def _plain_predicate(word: Eojeol) -> str | None:
    """The dictionary form of a word that is one verb or adjective with endings."""
    morphemes = [m for m in word.morphemes if m[1][0] not in "Ss"]
    if len(morphemes) < 2 or any(tag[0] not in "Ee" for _, tag in morphemes[1:]):
        return None
    stem, tag = morphemes[0]
    return stem + "다" if tag in ("VV", "VA") and stem not in _LIGHT_PREDICATES else None


def verb_pairs(sentences: Sequence[Sentence]) -> list[Pair]:
    return [(form, s.text) for s in sentences for form in map(_plain_predicate, s.words) if form]


def _dictionary_form(word: Eojeol, noun: str) -> str | None:
    if not is_hangul(word.form.strip(_PUNCTUATION)):
        return None
    is_noun = all(tag in NOMINAL_TAGS or tag[0] in "JjSs" for _, tag in word.morphemes)
    return noun if is_noun else _plain_predicate(word)


def asked_pairs(words: WithNouns) -> Iterator[Pair]:
    """Two words as they were written, the first with a particle or ending, and their bare forms."""
    for first, second in pairwise(words):
        one, other = _dictionary_form(*first), _dictionary_form(*second)
        if one and other and one != first[0].form:
            yield f"{first[0].form} {second[0].form}".strip(_PUNCTUATION), f"{one}, {other}"


def spacing_pairs(words: WithNouns) -> Iterator[Pair]:
    """Two nouns side by side, with the space in the query alone, and in the text alone."""
    before = ""
    for word, noun in words:
        tail = word.form.strip(_PUNCTUATION).removeprefix(noun)
        parts = [form for form, tag in word.morphemes if tag in ("NNG", "NNP") and form[1:]]
        pairs = [parts] * (len(parts) == 2 and "".join(parts) == noun)
        for first, second in pairs + [[before, noun]] * bool(before[1:] and noun[1:]):
            yield f"{first} {second}", first + second + tail
            yield first + second, f"{first} {second}{tail}"
        before = noun if noun == word.form else ""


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
