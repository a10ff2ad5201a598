"""The public face of the plugin: some text fields and the stemmer that they use."""

from __future__ import annotations

import html
import math
import re
import warnings
from collections.abc import AsyncIterable, AsyncIterator, Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from json import dumps, loads
from typing import Any, overload

from kstem.plugins.elasticsearch._actions import transform_action
from kstem.plugins.elasticsearch._documents import SUFFIX, texts_at, with_terms
from kstem.plugins.elasticsearch._fragments import Fragment, fragments, matching_spans
from kstem.plugins.elasticsearch._http import mappings_of
from kstem.plugins.elasticsearch._mapping import Stamp, build_mapping, read_stamp, stamp_of
from kstem.plugins.elasticsearch._queries import Query, match_query, phrase_query

from kstem import KstemError, Stemmer

_Choice = str | Iterable[str] | Mapping[str, float] | None
_METADATA = ("_id", "_index", "_source", "_routing", "_op_type")


class FingerprintError(KstemError):
    """An index whose terms are missing, or came from another stemmer than the one in hand."""

    __module__ = "kstem.plugins.elasticsearch"


class StemmedFields:
    """Text fields, named by dotted paths, whose terms are kept beside them in `NAME__stems`.

    Calling it transforms one bulk action. It pickles with its stemmer, and never changes what
    it is given.
    """

    __module__ = "kstem.plugins.elasticsearch"  # users' pickles name the class by this path

    def __init__(self, names: str | Iterable[str], stemmer: Stemmer | None = None) -> None:
        self._names = tuple(dict.fromkeys([names] if isinstance(names, str) else names))
        if not self._names:
            raise KstemError("name at least one field")
        for name in self._names:
            _check_name(name)
        self._stemmer = Stemmer() if stemmer is None else stemmer

    @classmethod
    def from_index(cls, client: Any, index: str, stemmer: Stemmer | None = None) -> StemmedFields:
        """The fields of an index, checked. The default stemmer has the options it records."""
        mappings = mappings_of(client, index)
        stamp = newest_stamp(dict(sorted(mappings.items())))
        fields = cls(stamp.fields, stemmer or Stemmer(**stamp.options))
        fields._check(mappings, warnings.warn)
        return fields

    @property
    def names(self) -> tuple[str, ...]:
        return self._names

    @property
    def stemmer(self) -> Stemmer:
        return self._stemmer

    def __repr__(self) -> str:
        return f"StemmedFields({list(self._names)!r})"

    def __getstate__(self) -> dict[str, Any]:
        return {"names": self._names, "stemmer": dumps(self._stemmer._state())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._names, self._stemmer = state["names"], _restore_stemmer(state["stemmer"])

    def mapping(self, base: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """The `mappings` for a new index: `base`, if given, with these fields and their terms."""
        return build_mapping(stamp_of(self._names, self._stemmer), base or {})

    def document(self, document: Mapping[str, Any]) -> dict[str, Any]:
        """A whole or partial document with its terms, for `client.index` or `client.update`."""
        return with_terms(document, self._names, self._stemmer)

    def __call__(self, action: Any) -> Any:
        """One action for the bulk helpers, or a bare document, with its terms."""
        return transform_action(action, self._names, self.document)

    @overload
    def actions(self, actions: AsyncIterable[Any]) -> AsyncIterator[Any]: ...
    @overload
    def actions(self, actions: Iterable[Any]) -> Iterator[Any]: ...
    def actions(self, actions: Any) -> Any:
        """Each action with its terms, lazily. An asynchronous iterable gives another."""
        if isinstance(actions, AsyncIterable):
            return (self(action) async for action in actions)
        if isinstance(actions, Mapping | str | bytes):
            raise TypeError("actions() takes many actions; for one, call the object itself")
        return map(self, actions)

    def match(self, text: str, fields: _Choice = None, *, operator: str = "or") -> Query:
        """A query for any of the text's terms or, with `operator="and"`, all of them.

        `fields` is a name, several, or a mapping of names to boosts; by default, all of them.
        """
        return match_query(text, self._boosts(fields), operator, self._stemmer)

    def phrase(self, text: str, fields: _Choice = None, *, slop: int = 0) -> Query:
        """A query for the text's terms in a row, inside one value of one field."""
        return phrase_query(text, self._boosts(fields), slop, self._stemmer)

    def highlight(
        self,
        hit: Mapping[str, Any],
        text: str,
        fields: _Choice = None,
        *,
        phrase: bool = False,
        fragment_size: int | None = 100,
        max_fragments: int = 5,
        tags: tuple[str, str] = ("<em>", "</em>"),
    ) -> dict[str, list[str]]:
        """HTML fragments of the original text, escaped, for each field of a hit that matches.

        The best fragments come first. With `fragment_size=None`, each is a whole value.
        """
        if max_fragments < 1 or (fragment_size is not None and fragment_size < 1):
            raise KstemError("fragment_size and max_fragments are at least 1")
        found = self._fragments(hit, text, fields, phrase, fragment_size)
        return {
            name: [fragment.render(tags, html.escape) for fragment in best[:max_fragments]]
            for name, best in found.items()
        }

    def check(self, client: Any, index: str) -> None:
        """Raise FingerprintError unless each index under this name has these fields' terms."""
        self._check(mappings_of(client, index))

    def check_mapping(self, response: Mapping[str, Any]) -> None:
        """`check` for an asynchronous client: pass it `await client.indices.get_mapping(...)`."""
        if not (mappings := {index: response[index]["mappings"] for index in response}):
            raise FingerprintError("the response names no index")
        self._check(mappings)

    def _check(
        self,
        mappings: Mapping[str, Mapping[str, Any]],
        on_other_data: Callable[[str], object] | None = None,
    ) -> None:
        """`on_other_data` is told, in place of the error, of an index from another kstem."""
        for index, mapping in mappings.items():
            stamp = required_stamp(index, mapping)
            if missing := [name for name in self._names if name not in stamp.fields]:
                raise FingerprintError(
                    f"the index {index!r} has no terms for {missing[0]!r}, only for "
                    f"{', '.join(stamp.fields)}; add them with `kstem es reindex --field`"
                )
            if stamp.fingerprint != self._stemmer.fingerprint:
                ours = stamp_of(self._names, self._stemmer)
                message = (
                    f"the index {index!r} was stemmed under fingerprint {stamp.fingerprint}, but "
                    f"this stemmer has {ours.fingerprint}: {_difference(stamp, ours)}. "
                    f"Use the same stemmer, or stem the index again with `kstem es reindex`"
                )
                if not (on_other_data and _is_from_another_kstem(stamp, ours)):
                    raise FingerprintError(message)
                on_other_data(message)

    def _boosts(self, fields: _Choice) -> dict[str, float]:
        chosen = self._names if fields is None else [fields] if isinstance(fields, str) else fields
        boosts = dict(chosen) if isinstance(chosen, Mapping) else dict.fromkeys(chosen, 1.0)
        if not boosts:
            raise KstemError("name at least one field")
        for name, boost in boosts.items():
            if name not in self._names:
                raise KstemError(f"{name!r} is not stemmed; choose from {', '.join(self._names)}")
            if not 0 <= boost < math.inf:
                raise KstemError(f"the boost of {name!r} is a number from 0 up, not {boost}")
        return boosts

    def _fragments(
        self, hit: Mapping[str, Any], text: str, fields: _Choice, phrase: bool, size: int | None
    ) -> dict[str, list[Fragment]]:
        if "_source" not in hit:
            raise KstemError("the hit has no _source to highlight; let the search return it")
        wanted, found = self._stemmer.tokenize(text), {}
        # An inner hit's source is the nested object alone.
        prefix, nested = "", hit.get("_nested")
        while nested:
            prefix, nested = f"{prefix}{nested['field']}.", nested.get("_nested")
        for name in self._boosts(fields):
            values = (
                texts_at(hit["_source"], name[len(prefix) :]) if name.startswith(prefix) else ()
            )
            cut: list[Fragment] = []
            for value in values:
                spans = matching_spans(self._stemmer.tokenize(value), wanted, phrase)
                cut += fragments(value, spans, size)
            if cut:
                found[name] = sorted(cut, key=Fragment.variety, reverse=True)
        return found


def newest_stamp(mappings: Mapping[str, Mapping[str, Any]]) -> Stamp:
    """The stamp of the last index that has one."""
    stamped = [index for index, mapping in mappings.items() if read_stamp(index, mapping)]
    index = (stamped or list(mappings))[-1]
    return required_stamp(index, mappings[index])


def required_stamp(index: str, mapping: Mapping[str, Any]) -> Stamp:
    if stamp := read_stamp(index, mapping):
        return stamp
    raise FingerprintError(
        f"the index {index!r} has no stemmed fields; add them with `kstem es reindex --field`"
    )


def _check_name(name: str) -> None:
    # In a query's list of fields, * and ^ are syntax.
    if re.search(r"[*^]", name) or not all(part.strip() for part in name.split(".")):
        raise KstemError(f"{name!r} is not a field's name; write one like title or author.name")
    if name.endswith(SUFFIX) or name in _METADATA:
        raise KstemError(f"the name {name!r} is reserved; name a field that holds original text")


def _difference(theirs: Stamp, ours: Stamp) -> str:
    if changed := [f"{k}={v!r}" for k, v in theirs.options.items() if ours.options[k] != v]:
        return f"the index has {', '.join(changed)}"
    files = "user words, LD rows, stop words or a compiled file"
    if theirs.user_data != ours.user_data:
        return f"only {'the index' if theirs.user_data else 'this stemmer'} has {files}"
    if not _is_from_another_kstem(theirs, ours):
        return f"the {files} differ"
    return f"kstem's own data differs{f', or the {files}' if ours.user_data else ''}"


def _is_from_another_kstem(theirs: Stamp, ours: Stamp) -> bool:
    """Then most terms agree, and no flag could give the rest."""
    is_set_alike = (theirs.options, theirs.user_data) == (ours.options, ours.user_data)
    return is_set_alike and theirs.plain_fingerprint != ours.plain_fingerprint


# A pool unpickles its function for every task, and a new Stemmer starts with a cold cache.
@lru_cache(maxsize=4)
def _restore_stemmer(state: str) -> Stemmer:
    return Stemmer._from_state(loads(state))
