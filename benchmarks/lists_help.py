"""Fails if entering the raw text's 1,000 commonest compounds as user words loses a match.

The queries are each compound, its spaced form and each of its parts. A paragraph that a query
found without the entries must still be found. An entered word typed as one is meant to stop
finding its parts far apart, so for that query, and for a longer noun that holds it, a paragraph
counts only if the query found the words in which it is written, however they are spaced.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from benchmarks.retrieval import report
from benchmarks.user_words import raw_sample
from kstem import Stemmer
from kstem._text.hangul import is_hangul

_COMPOUNDS = 1_000
_LINES_PER_FILE = 8_000


class _Index:
    def __init__(self, stemmer: Stemmer, lines: Sequence[str]) -> None:
        self._stemmer, self._lines = stemmer, lines
        self._postings: dict[str, set[int]] = defaultdict(set)
        for number, line in enumerate(lines):
            for term in stemmer.index_terms(line):
                self._postings[term].add(number)

    @property
    def size(self) -> int:
        return sum(map(len, self._postings.values()))

    def find(self, query: str) -> set[int]:
        found = [self._postings.get(term, set()) for term in self._stemmer.query_terms(query)]
        return set.intersection(*sorted(found, key=len)) if found else set()

    def find_written(self, query: str) -> set[int]:
        words = re.compile(r"(?<!\S)\S*?" + r"\s*".join(query) + r"\S*")
        required = set(self._stemmer.query_terms(query))
        return {
            number
            for number in self.find(query)
            for written in words.findall(self._lines[number])
            if required <= set(self._stemmer.index_terms(written))
        }


def _parts(noun: str, stemmer: Stemmer) -> list[str]:
    tokens = stemmer.tokenize(noun)
    return [noun[token.start : token.end] for token in tokens if token.kind == "noun"]


def _losses(
    queries: Iterable[str], before: _Index, after: _Index, must_be_written: bool = False
) -> tuple[int, int]:
    """The matches without the entries, and how many of them are lost."""
    matches = lost = 0
    for query in queries:
        found = before.find_written(query) if must_be_written else before.find(query)
        matches, lost = matches + len(found), lost + len(found - after.find(query))
    return matches, lost


def measure(data: Path) -> dict[str, float]:
    lines, plain = raw_sample(data, _LINES_PER_FILE), Stemmer()
    counts = Counter(noun for line in lines for noun in plain.nouns(line) if is_hangul(noun))
    nouns = (noun for noun, _ in counts.most_common() if len(noun) > 2)
    compounds = (noun for noun in nouns if len(_parts(noun, plain)) > 1)
    parts = {noun: _parts(noun, plain) for noun in islice(compounds, _COMPOUNDS)}
    longer = [noun for noun in counts if noun not in parts and any(c in noun for c in parts)]
    before, after = _Index(plain, lines), _Index(Stemmer(list(parts)), lines)
    figures = {"index growth": after.size / before.size}
    for name, (matches, lost) in {
        "compound": _losses(parts, before, after, must_be_written=True),
        "spaced": _losses(map(" ".join, parts.values()), before, after),
        "part": _losses({part for found in parts.values() for part in found}, before, after),
        "longer noun": _losses(longer, before, after, must_be_written=True),
    }.items():
        figures |= {f"{name} matches": matches, f"{name} lost": lost}
    return figures


if __name__ == "__main__":
    measured = report(measure, __doc__)
    most = dict.fromkeys(("compound", "spaced", "part"), 0.0)
    most["longer noun"] = measured["longer noun matches"] / 1000  # it may be an unknown word
    if missed := [f"{name} lost" for name in most if measured[f"{name} lost"] > most[name]]:
        raise SystemExit("Outside the gate: " + "; ".join(missed))
