"""BM25F scores of terms and phrases, from the postings of a Whoosh reader.

Whoosh's own scorers weigh a term apart in each field, which makes any word of a title rare; and
its matchers for compound queries can loop for ever when they skip to the best hits.
"""

import fnmatch
import glob
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

from kstem._engine.token import BIGRAM_MARK
from kstem._search.store import FIELD_WEIGHTS, SHARED_FIELDS

Scores = dict[int, float]
K1, B = 1.2, 0.75


class Postings:
    """For one search, on one thread. Documents are known by their numbers."""

    def __init__(self, reader: Any) -> None:
        self._reader = reader
        self._fields = [name for name in FIELD_WEIGHTS if name in reader.indexed_field_names()]
        self._count = reader.doc_count()
        self._mean_length = reader.field_length("text") / (reader.doc_count_all() or 1) or 1
        self._places: dict[tuple[str, str], dict[int, bytes]] = {}
        self._scores: dict[str, Scores] = {}
        self._dampers: dict[int, float] = {}

    def everything(self) -> Scores:
        return dict.fromkeys(self._reader.all_doc_ids(), 0.0)

    def term(self, term: str) -> Scores:
        if term not in self._scores:
            counts: Scores = {}
            for field in self._fields:
                places = self._places[field, term] = {}
                for number, count, encoded in self._read(field, term):
                    places[number] = encoded
                    count *= FIELD_WEIGHTS[field] if field != "text" else self._damper(number)
                    counts[number] = counts.get(number, 0) + count
            most = math.log((self._count + 1) / (len(counts) + 0.5)) * (K1 + 1)  # Lucene's IDF
            self._scores[term] = {n: most * count / (count + K1) for n, count in counts.items()}
        return self._scores[term]

    def run(self, terms: tuple[str, ...], slop: int = 1) -> Scores:
        """The documents with these terms in one field, each within `slop` of the one before."""
        scores = [self.term(term) for term in terms]
        if len(terms) == 1:
            return scores[0]
        found = {number for field in self._fields for number in self._runs(field, terms, slop)}
        return {number: sum(each[number] for each in scores) for number in found}

    def expand(self, pattern: str) -> list[str]:
        """The terms of a shape, in which * stands for any characters."""
        parts = pattern.split("*")
        matches = re.compile(fnmatch.translate("*".join(map(glob.escape, parts)))).match
        prefix = parts[0].encode(errors="replace")
        terms = {
            term.decode()
            for field in self._fields
            for term in self._reader.expand_prefix(field, prefix)
        }
        return [term for term in terms if matches(term) and not term.startswith(BIGRAM_MARK)]

    def repeats(self, found: Iterable[int], terms: Iterable[str]) -> set[int]:
        """The rows or pages that only their file's name or heading found, but for one of each."""
        own: set[int] = set()
        shared: set[int] = set()
        for term in terms:
            for field in self._fields:
                (shared if field in SHARED_FIELDS else own).update(self._places[field, term])
        found = set(found)
        unsettled, repeats = (shared - own) & found, set()
        for first in sorted(unsettled):
            if first in unsettled and (group := self._reader.stored_fields(first).get("group")):
                members = found.intersection(self._reader.postings("group", group).all_ids())
                repeats |= members & unsettled - ({first} if own.isdisjoint(members) else set())
                unsettled -= members
        return repeats

    def _damper(self, number: int) -> float:
        """What one occurrence in this document's text counts for: less, if the text is long."""
        if number not in self._dampers:
            length = self._reader.doc_field_length(number, "text")
            self._dampers[number] = 1 / (1 - B + B * length / self._mean_length)
        return self._dampers[number]

    def _read(self, field: str, term: str) -> Iterator[tuple[int, float, bytes]]:
        for leaf, offset in self._reader.leaf_readers():
            if (field, term) in leaf:
                matcher = leaf.postings(field, term)
                while matcher.is_active():
                    yield offset + matcher.id(), matcher.weight(), matcher.value()
                    matcher.next()

    def _runs(self, field: str, terms: tuple[str, ...], slop: int) -> Iterator[int]:
        decode = self._reader.schema[field].format.decoder("positions")
        first, *others = (self._places[field, term] for term in terms)
        for number in set(first).intersection(*others):
            ends = set(decode(first[number]))
            for places in others:
                reached = {end + step for end in ends for step in range(1, slop + 1)}
                ends = reached.intersection(decode(places[number]))
            if ends:
                yield number
