"""What each choice on the page would do to searches, found by running the engine with it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise
from typing import Any, NamedTuple

from kstem._audit.findings import Findings
from kstem._engine.runtime import Runtime
from kstem._engine.settings import read_settings
from kstem._engine.token import EXTRA_KINDS, INDEX_MODE, QUERY_MODE, TERMS_MODE
from kstem._stemmer import Stemmer, runtime_of

MOST_CUTS = 64  # all that a noun of seven syllables has
Cut = tuple[int, ...]  # the places between its parts


class Views(NamedTuple):
    terms: list[str]
    indexed: list[str]
    query: list[str]
    cut: Cut


def _views(runtime: Runtime, word: str) -> Views:
    engine = runtime.engine
    tokens = [t for t in engine.tokenize(word, TERMS_MODE) if t.kind not in EXTRA_KINDS]
    edges = {edge for token in tokens for edge in (token.start, token.end)}
    return Views(
        engine.terms(word, TERMS_MODE),
        engine.terms(word, INDEX_MODE),
        engine.terms(word, QUERY_MODE),
        tuple(sorted(edges - {0, len(word)})),
    )


def _nearest_cuts(word: str, cut: Cut) -> list[Cut]:
    """Those that the fewest presses lead to, and the whole word."""
    places = range(1, len(word))
    presses = (each for count in range(len(word)) for each in combinations(places, count))
    nearest = (tuple(sorted({*cut} ^ {*each})) for each in islice(presses, MOST_CUTS))
    return list(dict.fromkeys([*nearest, ()]))


def _parts(word: str, cut: Cut) -> list[str]:
    return [word[start:end] for start, end in pairwise((0, *cut, len(word)))]


def _cut_reading(word: str, cut: Cut, suffix_start: int) -> str:
    """As page.js writes it."""
    parts = zip((0, *cut), _parts(word, cut), strict=True)
    return "+".join(f"{part}/{'XSN' if at >= suffix_start else 'NNG'}" for at, part in parts)


class _Trials:
    def __init__(self, stemmer: Stemmer, words: Iterable[str]) -> None:
        """Many engines are built, so each gets only those user's entries that bear on `words`."""
        runtime = runtime_of(stemmer)
        stretches = {w[a:b] for w in words for a, b in combinations(range(len(w) + 1), 2)}
        self._dictionary = runtime.dictionary
        self._settings = runtime.settings._replace(
            indexing=runtime.settings.indexing._replace(bigrams=False),
            user_words=tuple(
                entry
                for entry in runtime.settings.user_words
                if entry[0].replace(" ", "") in stretches or entry[1].startswith("V")
            ),
            ld=tuple(row for row in runtime.settings.ld if row.string in stretches),
            synonyms=(),
            cache_size=0,
        )
        self.now = self._with("ld", [])

    def _with(self, option: str, rows: Any) -> Runtime:
        given = self._settings
        new = read_settings(given.indexing, **{option: rows})
        settings = given._replace(
            user_words=given.user_words + new.user_words, ld=given.ld + new.ld
        )
        return Runtime(self._dictionary, settings, is_complete=True)

    def _finds(self, query: str, index: Sequence[str]) -> bool:
        required = self.now.engine.terms(query, QUERY_MODE)
        return bool(required) and set(required).issubset(index)

    def _outcome(self, word: str, after: Views) -> dict[str, Any]:
        before = _views(self.now, word)
        # A search for the word itself always finds it; what changes is what else it finds.
        queries = [term for term in dict.fromkeys(before.indexed + after.indexed) if term != word]
        found = [
            (q, self._finds(q, before.indexed), self._finds(q, after.indexed)) for q in queries
        ]
        outcome = {
            "terms": after.terms,
            "gains": [query for query, was, will_be in found if will_be and not was],
            "losses": [query for query, was, will_be in found if was and not will_be],
        }
        changed = {"query": after.query} if after.query != before.query else {}
        return {name: terms for name, terms in outcome.items() if terms} | changed

    def run(
        self, option: str, rows: Mapping[str, Sequence[tuple[str, ...]]]
    ) -> Iterator[tuple[str, int, dict[str, Any], Cut]]:
        """Tries the first row of every word together, then the second, and so on."""
        for number in range(max(map(len, rows.values()), default=0)):
            tried = {word: own[number] for word, own in rows.items() if number < len(own)}
            runtime = self._with(option, list(tried.values()))
            for word in tried:
                after = _views(runtime, word)
                yield word, number, self._outcome(word, after), after.cut


def outcomes_of(findings: Findings, stemmer: Stemmer) -> dict[str, dict[str, Any]]:
    """For each listed word: its `query` and `cut` now, and the outcomes of its choices.

    Those of its `readings` are in their order. Those of an LD row's `cuts`, and of a user word's
    `entries`, are by the places of the cut.
    """
    readings = {
        found.word: [(found.word, option.reading) for option in found.options.readings]
        for found in findings.ambiguities
    }
    nouns = [found.word for found in findings.ambiguities if found.is_compound]
    nouns += (found.word for found in findings.compounds)
    tags = {found.word: found.tag for found in findings.candidates}
    words = dict.fromkeys([*readings, *nouns, *tags])
    trials = _Trials(stemmer, words)
    result: dict[str, dict[str, Any]] = {}
    for word in words:
        now = _views(trials.now, word)
        tokens = trials.now.engine.tokenize(word, TERMS_MODE)
        result[word] = {
            "query": now.query,
            "cut": now.cut,
            "suffix_start": max((token.end for token in tokens), default=len(word)),
            **{"readings": [], "cuts": {}, "entries": {}},
        }
    for word, _, outcome, cut in trials.run("ld", readings):
        result[word]["readings"].append(outcome | {"cut": cut})

    splits = stemmer.compounds != "whole"
    cuts = {word: _nearest_cuts(word, result[word]["cut"]) for word in nouns if splits}
    rows: dict[str, list[tuple[str, ...]]] = {
        word: [(word, _cut_reading(word, cut, result[word]["suffix_start"])) for cut in own]
        for word, own in cuts.items()
    }
    for word, number, outcome, _ in trials.run("ld", rows):
        result[word]["cuts"][",".join(map(str, cuts[word][number]))] = outcome

    cuts = {word: _nearest_cuts(word, ()) if splits else [()] for word in tags}
    rows = {
        word: [(word, tags[word], " ".join(_parts(word, cut)))[: 3 if cut else 2] for cut in own]
        for word, own in cuts.items()
    }
    for word, number, outcome, _ in trials.run("user_words", rows):
        result[word]["entries"][",".join(map(str, cuts[word][number]))] = outcome
    return result
