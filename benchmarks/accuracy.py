"""Every measure of stems, matching and ranking, for kstem and its peers.

docs/benchmarks.md defines them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import fmean

from benchmarks import matching
from benchmarks.peers import SYSTEMS, System, Tagger
from benchmarks.retrieval import Bm25, read_texts, report, score_rankings
from kstem import Stemmer
from kstem._audit.gold import Verdict, judge
from kstem._io.conllu import Sentence, read_conllu

Judged = list[tuple[Sentence, dict[int, Verdict]]]  # the verdicts by their word's line


def _judged_corpora(data: Path) -> dict[str, Judged]:
    stemmer = Stemmer()
    return {
        path.name.partition("-")[0]: [
            (sentence, {word.line: verdict for word, verdict in judge(sentence.words, stemmer)})
            for sentence in read_conllu(path)
        ]
        for path in sorted(data.glob("tagged/*-dev.conllu.gz"))
    }


def _verdicts(system: System, corpus: Judged) -> Iterator[Verdict]:
    for sentence, verdicts in corpus:
        if isinstance(system, Tagger):
            nouns = system.nouns([word.form for word in sentence.words])
            given = {word.line: noun for word, noun in zip(sentence.words, nouns, strict=True)}
            yield from (verdict._replace(given=given[line]) for line, verdict in verdicts.items())
        else:
            yield from verdicts.values()


def stems(system: System, corpus: Judged) -> float:
    verdicts = list(_verdicts(system, corpus))
    right = sum(verdict.given in verdict.accepted for verdict in verdicts)
    return 2 * right / sum(bool(v.accepted) + (v.given is not None) for v in verdicts)


def _noun_pairs(corpus: Judged) -> list[matching.Pair]:
    return [
        (v.accepted[-1], s.text) for s, verdicts in corpus for v in verdicts.values() if v.accepted
    ]


def _with_nouns(corpus: Judged) -> Iterator[matching.WithNouns]:
    for sentence, verdicts in corpus:
        nouns = {line: v.accepted[-1] for line, v in verdicts.items() if v.accepted}
        yield [(word, nouns.get(word.line, "")) for word in sentence.words]


def _ranking(system: System, folder: Path) -> tuple[float, float]:
    """With the queries as they are, and without their spaces."""
    corpus, queries = (read_texts(folder / f"{name}.jsonl.gz") for name in ("corpus", "queries"))
    ids, index = list(corpus), Bm25(system.terms(list(corpus.values())))

    def score(texts: list[str]) -> float:
        best = ([ids[number] for number in index.best(terms)] for terms in system.terms(texts))
        return score_rankings(folder, dict(zip(queries, best, strict=True)))

    return score(list(queries.values())), score([q.replace(" ", "") for q in queries.values()])


def _scores(name: str, data: Path, corpora: dict[str, Judged]) -> Iterator[tuple[str, str, float]]:
    """Each measure, on each set."""
    system = SYSTEMS[name]()
    for folder in sorted(path.parent for path in data.glob("retrieval/*/qrels.tsv")):
        spaced, unspaced = _ranking(system.for_ranking(), folder)
        yield from (("retrieval", folder.name, spaced), ("unspaced", folder.name, unspaced))
        if name == "kstem":
            texts = list(read_texts(folder / "corpus.jsonl.gz").values())
            yield "growth", folder.name, matching.growth(system, texts)
    if name.endswith("bigrams"):
        return
    for key, corpus in corpora.items():
        sentences = [sentence for sentence, _ in corpus]
        yield "find", key, matching.share_found(system, _noun_pairs(corpus))
        yield "verbs", key, matching.share_found(system, matching.verb_pairs(sentences))
        for kind, pairs_of in ("asked", matching.asked_pairs), ("spacing", matching.spacing_pairs):
            pairs = [pair for words in _with_nouns(corpus) for pair in pairs_of(words)]
            yield kind, key, matching.share_found(system, pairs)
        yield "precision", key, matching.precision(system, sentences)
        if name == "kstem" or isinstance(system, Tagger):
            yield "stems", key, stems(system, corpus)
    for path in sorted(data.glob("names/*.jsonl.gz")):
        yield (
            "names",
            path.name.partition(".")[0],
            matching.share_found(system, matching.name_pairs(path)),
        )
    for kind in ("cases", "matches", "spellings", "searches"):
        yield kind, "", matching.share_right(system, data / f"{kind}.jsonl")


def measure(data: Path, names: Iterable[str] = SYSTEMS) -> dict[str, float]:
    corpora = _judged_corpora(data)
    figures = {}
    for name in names:
        by_kind = defaultdict[str, dict[str, float]](dict)
        for kind, key, score in _scores(name, data, corpora):
            by_kind[kind][key] = score
        for kind, by_set in by_kind.items():
            figures[f"{kind} {name}"] = fmean(by_set.values())
            figures |= {f"{kind} {name} {key}": score for key, score in by_set.items() if key}
    return figures


if __name__ == "__main__":
    report(measure, __doc__)
