"""The public face of the plugin: some text fields and the stemmer that they use."""

from __future__ import annotations

import html
import warnings
from collections.abc import AsyncIterable, AsyncIterator, Iterable, Iterator, Mapping
from copy import copy
from functools import lru_cache
from json import dumps, loads
from typing import Any, overload

from kstem.plugins.elasticsearch._actions import transform_action
from kstem.plugins.elasticsearch._documents import INDEX_SUFFIX, SUFFIX, texts_at, with_terms
from kstem.plugins.elasticsearch._fragments import Fragment, best_first, fragments, matching_spans
from kstem.plugins.elasticsearch._http import mappings_of
from kstem.plugins.elasticsearch._mapping import build_mapping, field_names, has_index_terms
from kstem.plugins.elasticsearch._queries import Query, chosen_boosts, match_query, phrase_query
from kstem.plugins.elasticsearch._stamp import (
    FingerprintError,
    Stamp,
    is_stale,
    newest_stamp,
    read_stamp,
    require_fitting,
    required_stamp,
    stale_notice,
    stamp_of,
)

from kstem import KstemError, Stemmer
from kstem._stemmer import runtime_of

_Choice = str | Iterable[str] | Mapping[str, float] | None


class StemmedFields:
    """Text fields, named by dotted paths, whose terms are kept beside them in `NAME*__stems`.

    Calling it transforms one bulk action. It pickles with its stemmer, and never changes what
    it is given. Checked against an index of kstem 0.1, it changes to that release's terms.
    """

    __module__ = "kstem.plugins.elasticsearch"  # users' pickles name the class by this path

    def __init__(self, names: str | Iterable[str], stemmer: Stemmer | None = None) -> None:
        self._names = field_names(names)
        self._given = Stemmer() if stemmer is None else stemmer
        # One for each of the conventions that documents may be under; the first writes. Until an
        # index is seen, it may be an old one.
        self._stemmers: tuple[Stemmer, ...] = (self._given,)
        if self._given.conventions != 1:
            self._stemmers += (_with_old_conventions(self._given),)

    @classmethod
    def from_index(cls, client: Any, index: str, stemmer: Stemmer | None = None) -> StemmedFields:
        """The fields of an index, checked. The default stemmer has the options it records."""
        mappings = dict(sorted(mappings_of(client, index).items()))
        stamp = newest_stamp(mappings)
        fields = cls(stamp.fields, stemmer or Stemmer(**stamp.options))
        fields._follow(mappings)
        fields._check(mappings)
        fields._warn_if_stale(mappings, index)
        return fields

    @property
    def names(self) -> tuple[str, ...]:
        return self._names

    @property
    def stemmer(self) -> Stemmer:
        """The one that documents go through."""
        return self._stemmers[0]

    def __repr__(self) -> str:
        return f"StemmedFields({list(self._names)!r})"

    def __getstate__(self) -> dict[str, Any]:
        given, *used = (dumps(it.__getstate__()) for it in (self._given, *self._stemmers))
        return {"names": self._names, "stemmer": given, "stemmers": used}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._names, self._given = state["names"], _restore_stemmer(state["stemmer"])
        self._stemmers = tuple(map(_restore_stemmer, state.get("stemmers", [state["stemmer"]])))

    def mapping(self, base: Mapping[str, Any] | None = None) -> dict[str, Any]:
        """The `mappings` for a new index: `base`, if given, with these fields and their terms."""
        return build_mapping(stamp_of(self._names, self.stemmer), base or {})

    def document(self, document: Mapping[str, Any]) -> dict[str, Any]:
        """A whole or partial document with its terms, for `client.index` or `client.update`."""
        return with_terms(document, self._names, self.stemmer)

    def __call__(self, action: Any) -> Any:
        """One action for the bulk helpers, or a bare document, with its terms."""
        suffix = SUFFIX if self.stemmer.conventions == 1 else INDEX_SUFFIX
        return transform_action(action, dict.fromkeys(self._names, suffix), self.document)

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
        return match_query(text, chosen_boosts(self._names, fields), operator, self._stemmers)

    def phrase(self, text: str, fields: _Choice = None, *, slop: int = 0) -> Query:
        """A query for the text's terms in a row, inside one value of one field."""
        return phrase_query(text, chosen_boosts(self._names, fields), slop, self._stemmers)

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
        """Raise FingerprintError unless each index under this name has these fields' terms.

        Terms that another release of kstem made mostly agree, so they get a warning instead.
        """
        self._adopt(dict(sorted(mappings_of(client, index).items())), index)

    def check_mapping(self, response: Mapping[str, Any]) -> None:
        """`check` for an asynchronous client: pass it `await client.indices.get_mapping(...)`."""
        if not (mappings := {index: response[index]["mappings"] for index in sorted(response)}):
            raise FingerprintError("the response names no index")
        self._adopt(mappings, None)

    def _adopt(self, mappings: Mapping[str, Mapping[str, Any]], name: str | None) -> None:
        followed = copy(self)  # a failed check changes nothing
        followed._follow(mappings)
        followed._check(mappings)
        followed._warn_if_stale(mappings, name)
        self._stemmers = followed._stemmers

    def _follow(self, mappings: Mapping[str, Mapping[str, Any]]) -> None:
        """Write under the conventions of the last index, and search under those of all."""
        given = self._given
        stamps = {index: it for index in mappings if (it := read_stamp(index, mappings[index]))}
        old = [index for index, stamp in stamps.items() if stamp.is_old]
        if given.conventions == 1 or not old:
            self._stemmers = (given,)
            return
        # A program that never checked the index may have written new terms to an old one.
        is_mixed = any(map(has_index_terms, mappings.values()))
        if old[-1] != list(stamps)[-1]:
            self._stemmers = (given, _with_old_conventions(given))
        elif runtime_of(given).settings.synonyms:
            raise FingerprintError(
                f"the index {old[-1]!r} has the terms of kstem 0.1, which take no synonyms; "
                f"move it to the new terms with `kstem es reindex --synonyms`"
            )
        else:
            self._stemmers = (_with_old_conventions(given), *[given] * is_mixed)
        warnings.warn(
            f"the index {old[-1]!r} has the terms of kstem 0.1, so those are used for it; the new "
            f"terms find more and err less: move to them with `kstem es reindex`",
            stacklevel=3,
        )

    def _check(self, mappings: Mapping[str, Mapping[str, Any]]) -> None:
        for index, mapping in mappings.items():
            stamp = required_stamp(index, mapping)
            require_fitting(index, stamp, self._stamp_beside(stamp))

    def _warn_if_stale(self, mappings: Mapping[str, Mapping[str, Any]], name: str | None) -> None:
        """Once for all the indices of a name. `_follow` has spoken of those of kstem 0.1."""
        stamps = {index: it for index in mappings if (it := read_stamp(index, mappings[index]))}
        stale = [
            index
            for index, stamp in stamps.items()
            if is_stale(stamp, self._stamp_beside(stamp))
            if not stamp.is_old or self._given.conventions == 1
        ]
        if stale:
            notice = stale_notice(stale, name, len(mappings), stamps[stale[0]].user_data)
            warnings.warn(notice, stacklevel=1)

    def _stamp_beside(self, theirs: Stamp) -> Stamp:
        fitting = (it for it in self._stemmers if (it.conventions == 1) == theirs.is_old)
        return stamp_of(self._names, next(fitting, self.stemmer))

    def _fragments(
        self, hit: Mapping[str, Any], text: str, fields: _Choice, phrase: bool, size: int | None
    ) -> dict[str, list[Fragment]]:
        if "_source" not in hit:
            raise KstemError("the hit has no _source to highlight; let the search return it")
        found = {}
        # An inner hit's source is the nested object alone.
        prefix, nested = "", hit.get("_nested")
        while nested:
            prefix, nested = f"{prefix}{nested['field']}.", nested.get("_nested")
        for name in chosen_boosts(self._names, fields):
            values = (
                texts_at(hit["_source"], name[len(prefix) :]) if name.startswith(prefix) else ()
            )
            cut: list[Fragment] = []
            for value in values:
                cut += fragments(value, matching_spans(value, text, self.stemmer, phrase), size)
            if cut:
                found[name] = best_first(cut)
        return found


def _with_old_conventions(stemmer: Stemmer) -> Stemmer:
    old = {"conventions": 1, "spellings": True, "synonyms": []}
    return _restore_stemmer(dumps(stemmer.__getstate__() | old))


# A pool unpickles its function for every task, and a new Stemmer starts with a cold cache.
@lru_cache(maxsize=8)
def _restore_stemmer(state: str) -> Stemmer:
    stemmer = Stemmer.__new__(Stemmer)
    stemmer.__setstate__(loads(state))
    return stemmer
