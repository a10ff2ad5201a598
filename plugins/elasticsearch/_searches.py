"""Proves on the server that a copy answers searches as its original does."""

from __future__ import annotations

import hashlib
import random
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kstem.plugins.elasticsearch._analysis import TEXT_TYPES
from kstem.plugins.elasticsearch._copy import Contents, Restem
from kstem.plugins.elasticsearch._documents import values_under
from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._http import ServerError
from kstem.plugins.elasticsearch._mapping import nested_path
from kstem.plugins.elasticsearch._plugin_fields import PluginFields
from kstem.plugins.elasticsearch._queries import Query
from kstem.plugins.elasticsearch._scroll import Hit
from kstem.plugins.elasticsearch._verify import FLAT_TYPES, kept_fields

from kstem._errors import KstemError

_SAMPLED_DOCUMENTS = 100
_PROBES_A_FIELD = 200
_PROBES_A_REQUEST = 40  # Elasticsearch counts their clauses together, against a limit
_LONGEST_WORD = 40
_LONGEST_VALUE = 1000
# Another analyzer reads a word differently now and then; a broken one loses far more than this.
_TOLERATED_SHARE = 0.02
_NAMED_LOSSES = 3
_VALUE_TYPES = re.compile(
    "(constant_)?keyword|wildcard|boolean|ip|version|date(_nanos)?"
    "|(unsigned_)?long|integer|short|byte|double|(half_|scaled_)?float"
)


class _Probe(NamedTuple):
    label: str
    old: Query
    new: Query


def require_same_aliases(old: Contents, new: Contents, aliases: Mapping[str, Any]) -> None:
    """An alias's filter is a search too, and new terms can change what it lets through."""
    for name, alias in aliases.items():
        if query := alias.get("filter"):
            before, after = _shown(old, query), _shown(new, query)
            # A filter on the time may have moved on between the two.
            if after != before and after != _shown(old, query):
                other = " other" if before[0] == after[0] else ""
                raise KstemError(
                    f"the alias {name!r} shows {before[0]} documents, but would show {after[0]}"
                    f"{other} ones; make its filter one that stemming does not change"
                )


def _shown(contents: Contents, query: Query) -> tuple[int, int]:
    """How many documents match, and a digest of which, in any order."""
    count = digest = 0
    with contents.pages(query=query, _source=False) as pages:
        for hit in (hit for page in pages for hit in page):
            identity = ascii((hit["_id"], hit.get("_routing"))).encode()
            count, digest = (
                count + 1,
                digest + int.from_bytes(hashlib.sha256(identity).digest(), "big"),
            )
    return count, digest


def require_same_answers(old: Contents, new: Contents, restem: Restem, is_redefined: bool) -> None:
    """Ask both indices for a sample of each field's own words or values.

    A field that was left alone must answer as it did. One that is analyzed anew, because it is
    stemmed or `is_redefined`, must find each word in the document that the word came from.
    """
    fields = restem.fields
    stemmed = fields.searched if isinstance(fields, PluginFields) else fields.names
    on_server = stemmed if isinstance(fields, PluginFields) else ()
    kept, sample = kept_fields(old, new), old.sample(_SAMPLED_DOCUMENTS)
    for name, definition in old.leaves.items():
        field = _Field(old, new, name, sample)
        if name in on_server:
            field.require_own_words(field.word_probes())
        elif name in kept and definition["type"] in TEXT_TYPES:
            if is_redefined:
                field.require_own_words(field.word_probes())
            else:
                field.require_no_fewer(field.word_probes(in_own_document=False))
        elif name in kept:
            field.require_equal(field.value_probes())
        if name in stemmed and isinstance(fields, StemmedFields):
            field.require_own_words(field.term_probes(fields))


class _Field:
    def __init__(self, old: Contents, new: Contents, name: str, sample: list[Hit]) -> None:
        self._old, self._new, self._name, self._hits = old, new, name, sample
        self._type = old.leaves[name]["type"]
        self._sources = PluginFields(old.index.mappings, [name]).names

    def _documents(self) -> list[Hit]:
        """The common sample, or the field's own if it is too rare to be in that."""
        if len(self._hits) == _SAMPLED_DOCUMENTS and not any(self._values(self._hits)):
            exists = _in_scope(self._old, self._name, {"exists": {"field": self._name}})
            try:
                self._hits = self._old.sample(_SAMPLED_DOCUMENTS, exists)
            except ServerError as error:
                if error.status != 400:  # some types cannot be asked
                    raise
        return self._hits

    def _values(self, hits: list[Hit]) -> Iterator[tuple[str, str, str]]:
        """Each with its document's id, and the name under which it is searched."""
        for hit in hits:
            for source in self._sources:
                for path, value in values_under(hit["_source"], source):
                    yield (
                        hit["_id"],
                        path if self._type in FLAT_TYPES else self._name,
                        _as_text(value),
                    )

    def _words(self) -> Sequence[tuple[str, str]]:
        """Each once, with a document that holds it."""
        words = {
            word: id
            for id, _, text in self._values(self._documents())
            for word in text[:_LONGEST_VALUE].split()[: -1 if len(text) > _LONGEST_VALUE else None]
            if len(word) <= _LONGEST_WORD and re.search(r"[^\W_]", word)
        }
        return _some(list(words.items()))

    def word_probes(self, in_own_document: bool = True) -> Iterator[_Probe]:
        for word, id in self._words():
            match = {"query": word, "operator": "and"}
            # A word that has become a stop word, or is only a particle, is no loss.
            lenient = {**match, "zero_terms_query": "all"} if in_own_document else match
            own = id if in_own_document else None
            old, new = ({"match": {self._name: it}} for it in (match, lenient))
            yield self._probe(word, own, old, new)
            if re.fullmatch("[A-Z]+[a-z]*", word):
                wildcard = {"query_string": {"query": f"{word}*", "fields": [self._name]}}
                termless = {"bool": {"must": new, "must_not": old}}
                yield self._probe(
                    f"{word}*", own, wildcard, {"bool": {"should": [wildcard, termless]}}
                )

    def term_probes(self, fields: StemmedFields) -> Iterator[_Probe]:
        for word, id in self._words():
            if fields.stemmer.query_terms(word):
                query = fields.match(word, self._name, operator="and")
                yield self._probe(word, id, query, query)

    def value_probes(self) -> Iterator[_Probe]:
        if self._type in FLAT_TYPES or _VALUE_TYPES.fullmatch(self._type):
            values = dict.fromkeys(it[1:] for it in self._values(self._documents()))
            for name, value in _some([it for it in values if len(it[1]) <= _LONGEST_VALUE]):
                query = {"match": {name: {"query": value, "lenient": True}}}
                yield self._probe(value, None, query, query)

    def _probe(self, label: str, id: str | None, old: Query, new: Query) -> _Probe:
        own = [] if id is None else [{"ids": {"values": [id]}}]
        old, new = _in_scope(self._old, self._name, old), _in_scope(self._new, self._name, new)
        return _Probe(label, {"bool": {"filter": [old, *own]}}, {"bool": {"filter": [new, *own]}})

    def _answers(self, asked: Iterator[_Probe]) -> list[tuple[str, int, int]]:
        """Among the sampled documents alone, so that the size of the index does not matter."""
        probes, answers = list(asked), list[tuple[str, int, int]]()
        among = {"ids": {"values": [hit["_id"] for hit in self._hits]}}
        for start in range(0, len(probes), _PROBES_A_REQUEST):
            labels, olds, news = zip(*probes[start : start + _PROBES_A_REQUEST], strict=True)
            try:
                before = self._old.counts(among, olds)
            except ServerError as error:
                if error.status != 400:
                    raise
                continue  # the field could not be searched so
            try:
                answers += zip(labels, before, self._new.counts(among, news), strict=True)
            except ServerError as error:
                raise KstemError(
                    f"the copy cannot be searched in {self._name!r}: {error}"
                ) from None
        return answers

    def require_equal(self, probes: Iterator[_Probe]) -> None:
        self._refuse_any([it for it in self._answers(probes) if it[1] != it[2]])

    def require_no_fewer(self, probes: Iterator[_Probe]) -> None:
        self._refuse_any([it for it in self._answers(probes) if it[2] < it[1]])

    def _refuse_any(self, changed: list[tuple[str, int, int]]) -> None:
        for label, before, after in changed:
            raise KstemError(
                f"a search of {self._name!r} for {label!r} finds {before} of the sampled "
                f"documents, but {after} in the copy"
            )

    def require_own_words(self, probes: Iterator[_Probe]) -> None:
        found = [(label, after) for label, before, after in self._answers(probes) if before]
        if lost := [label for label, after in found if not after]:
            message = (
                f"in {self._name!r}, {len(lost)} of {len(found)} sampled words would no longer "
                f"find their own document: {', '.join(map(repr, lost[:_NAMED_LOSSES]))}"
            )
            # Wildcards are few in Korean text, and fail all together.
            wildcards = [after for label, after in found if label.endswith("*")]
            if len(lost) > _TOLERATED_SHARE * len(found) or (wildcards and not any(wildcards)):
                raise KstemError(f"{message}; see that the field's analyzers agree")
            warnings.warn(message, stacklevel=1)


def _in_scope(contents: Contents, name: str, query: Query) -> Query:
    path = nested_path(contents.index.mappings, name)
    return {"nested": {"path": path, "query": query}} if path else query


def _some(items: Sequence[tuple[str, str]]) -> Sequence[tuple[str, str]]:
    is_few = len(items) <= _PROBES_A_FIELD
    return items if is_few else random.Random(0).sample(items, _PROBES_A_FIELD)


def _as_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
