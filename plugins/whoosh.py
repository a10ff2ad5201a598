"""Korean analysis for Whoosh: `Schema(body=KoreanText())`.

Whoosh pickles the analyzer into every index, so the names of this module and its classes, and the
reading of every state version, must never change.
"""

from __future__ import annotations

import json
import os
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import Any

from kstem.plugins._whoosh_files import Shelf, origin_of, shelf_in_use, stale_advice
from kstem.plugins._whoosh_tokens import (
    STACKED_KINDS,
    all_tokens,
    document_tokens,
    pattern_token,
    phrase_tokens,
    word_tokens,
)

from kstem import KstemError, Stemmer, Token
from kstem._engine.token import CONVENTIONS
from kstem._stemmer import runtime_of

try:
    with warnings.catch_warnings(action="ignore", category=SyntaxWarning):  # Whoosh's own
        from whoosh import analysis, fields
        from whoosh.analysis.analyzers import CompositeAnalyzer
except ModuleNotFoundError as error:
    if error.name != "whoosh":
        raise
    raise ModuleNotFoundError(
        "kstem.plugins.whoosh needs Whoosh: pip install 'kstem[whoosh]'", name="whoosh"
    ) from None

__all__ = ["KoreanAnalyzer", "KoreanText", "KoreanTokenizer", "StaleIndexWarning", "upgrade"]

_STATE_VERSION = 1
_ADDITION_WEIGHT = 0.5  # a document on 도서 comes before one on 도서관
_warned: set[tuple[str | None, str]] = set()  # each index's folder, and its fingerprint
# The conventions, and any kept file that is used, of each index that this process has met.
_terms_of_indexes: set[tuple[int, str | None]] = set()


class StaleIndexWarning(UserWarning):
    """An index was built by a stemmer that may give other terms than the one now installed."""


class _HighlightToken(analysis.Token):
    """Takes no room in a fragment if it lies over another token and is not a match.

    Whoosh adds up the lengths of tokens to size a fragment, and ends it where the last one ends.
    """

    _empty_place: int | None = None

    def follow(self, tokens: Iterable[Token], start_char: int) -> Iterator[Token]:
        """The tokens. Those that share a position are to shrink to where the next word starts."""
        held: list[Token] = []
        end = 0
        for token in chain(tokens, [None]):
            if token and token.kind in STACKED_KINDS:
                held.append(token)
                continue
            self._empty_place = start_char + (token.start if token else end)
            yield from held
            if token:
                self._empty_place, held, end = None, [], token.end
                yield token
            elif held:  # the last of them may be a match, and shorter than its word
                yield held[-1]._replace(text="", start=end, end=end)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if name == "matched" and not value and self._empty_place is not None:
            self.startchar = self.endchar = self._empty_place


class KoreanTokenizer(analysis.Tokenizer):
    """Gives kstem's terms, and composes with Whoosh's filters by `|`.

    Takes the arguments of `kstem.Stemmer`, or a ready `stemmer`. Beside that, `conventions` alone
    may be given: it moves an old index's options and entries to the new terms.
    """

    def __init__(self, *args: Any, stemmer: Stemmer | None = None, **options: Any) -> None:
        if stemmer is None:
            stemmer = Stemmer(*args, **options)
        elif args or options.keys() - {"conventions"}:
            raise TypeError("give either a stemmer or the options to make one, not both")
        elif options:
            stemmer = _restored(stemmer.__getstate__() | options)
        self._stemmer = stemmer
        # It outlives an upgrade: adding documents does not renew the terms of the old ones.
        self._index_fingerprint = stemmer.fingerprint
        self._is_from_index = False
        self._for_old_index: dict[tuple[int, str | None], Stemmer] = {}

    @property
    def stemmer(self) -> Stemmer:
        """The Stemmer in use. For an opened index, it has the options and entries stored there."""
        return self._stemmer

    def __call__(
        self,
        value: str,
        positions: bool = False,
        chars: bool = False,
        keeporiginal: bool = False,
        removestops: bool = True,
        start_pos: int = 0,
        start_char: int = 0,
        tokenize: bool = True,
        mode: str = "",
        **kwargs: Any,
    ) -> Iterator[analysis.Token]:
        # Whoosh reuses one token, so whatever a filter may have changed is set again each time.
        is_highlighting = chars and tokenize and mode in ("index", "query") and not removestops
        token_class = _HighlightToken if is_highlighting else analysis.Token
        token = token_class(positions, chars, removestops=removestops, mode=mode, **kwargs)
        tokens = self._tokens(value, tokenize, "index" if is_highlighting else mode, chars)
        if positions:
            token.pos = start_pos  # for an addition that comes before every term
        if is_highlighting:
            tokens = token.follow(tokens, start_char)
        for text, start, end, position, kind in tokens:
            token.text = text
            token.kind = kind
            token.boost = _ADDITION_WEIGHT if kind == "addition" else 1.0
            token.stopped = False
            if keeporiginal or not tokenize:
                token.original = value[start:end]
            if positions:
                # StopFilter renumbers each token that has `positions`. One that shares a position
                # must not be counted, and keeps the number that the token before it ended with.
                token.positions = kind not in STACKED_KINDS
                if token.positions:
                    token.pos = start_pos + position
            if chars:
                token.startchar = start_char + start
                token.endchar = start_char + end
            yield token

    def _tokens(self, value: str, tokenize: bool, mode: str, chars: bool) -> Iterable[Token]:
        if not tokenize:  # a prefix, a wildcard pattern or the end of a range
            return [pattern_token(self._query_stemmer(), value)]
        if mode == "query":  # the parser asks for offsets only in a phrase
            return (phrase_tokens if chars else word_tokens)(self._query_stemmer(), value)
        return (document_tokens if mode == "index" else all_tokens)(self._stemmer, value)

    def _query_stemmer(self) -> Stemmer:
        """Programs often parse with the schema in their source, not with the one in the index.

        So where all the indexes that a process has met hold the same earlier terms, a query is for
        one of those.
        """
        if self._is_from_index or len(_terms_of_indexes) != 1:
            return self._stemmer
        terms = conventions, kept = next(iter(_terms_of_indexes))
        if conventions == CONVENTIONS and not kept:
            return self._stemmer
        if terms not in self._for_old_index:
            state = self._stemmer.__getstate__()
            if conventions == 1:
                state |= {"conventions": 1, "synonyms": []}
            if kept and origin_of(kept) == state["compiled"] and os.path.exists(kept):
                state["compiled"] = kept
            self._for_old_index[terms] = _restored(state)
        return self._for_old_index[terms]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, KoreanTokenizer)
            and type(other) is type(self)
            and other._stemmer.fingerprint == self._stemmer.fingerprint
        )

    def __hash__(self) -> int:
        return hash(self._stemmer.fingerprint)

    def __repr__(self) -> str:
        return f"{type(self).__name__}(stemmer={self._stemmer!r})"

    def __getstate__(self) -> dict[str, Any]:
        state = {"version": _STATE_VERSION, "fingerprint": self._index_fingerprint}
        settings = self._stemmer.__getstate__()
        if shelf := shelf_in_use():
            state["file"] = shelf.keep(self._stemmer)
            settings["compiled"] = origin_of(settings["compiled"])
            self._note_index()
        # One string, because Whoosh unpickles its schema several times in a search.
        return state | {"stemmer": json.dumps(settings, ensure_ascii=False, sort_keys=True)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("version") != _STATE_VERSION:
            raise KstemError(
                f"this index's analyzer was saved in format {state.get('version')}, and this kstem "
                f"reads format {_STATE_VERSION}; upgrade kstem, or build the index again"
            )
        settings, shelf = state["stemmer"], shelf_in_use()
        path = _compiled_in(settings)
        if shelf and "file" in state:
            path = shelf.find(state["file"], path)
        self._stemmer = _stemmer_for(settings, path, state.get("file"))
        self._index_fingerprint = state["fingerprint"]
        self._is_from_index = bool(shelf)
        self._for_old_index = {}
        self._note_index()
        if self._is_stale():
            self._warn(shelf)

    def _note_index(self) -> None:
        path = runtime_of(self._stemmer).given.compiled
        _terms_of_indexes.add(
            (self._stemmer.conventions, None if origin_of(path) == path else path)
        )

    def _warn(self, shelf: Shelf | None) -> None:
        folder = shelf.folder if shelf else None
        if (folder, self._index_fingerprint) in _warned or getattr(
            shelf and shelf.storage, "gives_own_advice", False
        ):
            return
        _warned.add((folder, self._index_fingerprint))
        message = stale_advice(self._stemmer, folder)
        if self._stemmer.conventions < CONVENTIONS:
            message = f"any Stemmer for this index needs conventions=1: {message}"
        warnings.warn(message, StaleIndexWarning, stacklevel=1)

    def _is_stale(self) -> bool:
        return self._index_fingerprint != self._stemmer.fingerprint


class KoreanAnalyzer(CompositeAnalyzer):
    """The analyzer for a Korean TEXT field. Its arguments are those of `KoreanTokenizer`."""

    def __init__(self, *args: Any, stemmer: Stemmer | None = None, **options: Any) -> None:
        super().__init__(KoreanTokenizer(*args, stemmer=stemmer, **options))

    @property
    def stemmer(self) -> Stemmer:
        """The tokenizer's Stemmer."""
        return self.items[0].stemmer

    def __hash__(self) -> int:
        return hash(self.items[0])


class KoreanText(fields.TEXT):
    """A TEXT field whose length, for ranking, leaves out the terms that are stacked on others.

    Takes the arguments of TEXT. The default `analyzer` is `KoreanAnalyzer()`.
    """

    def __init__(self, analyzer: Any = None, *args: Any, **options: Any) -> None:
        super().__init__(analyzer or KoreanAnalyzer(), *args, **options)

    def index(self, value: Any, **kwargs: Any) -> Iterator[tuple[bytes, int, float, bytes]]:
        # Whoosh ranks on a posting's weight, and reads its frequency only to add up the length.
        if not isinstance(value, str):
            yield from super().index(value, **kwargs)
            return
        unstacked: Counter[str] = Counter()

        def counting(text: str, **options: Any) -> Iterator[analysis.Token]:
            for token in self.analyzer(text, **options):
                if not token.stopped and getattr(token, "kind", None) not in STACKED_KINDS:
                    unstacked[token.text] += 1
                yield token

        postings = self.format.word_values(value, counting, **{"mode": "index", **kwargs})
        for term, _, weight, encoded in postings:
            if not unstacked:  # Whoosh takes a length of 0 for a field without terms
                unstacked[term] = 1
            yield self.to_bytes(term), unstacked[term], weight, encoded

    def process_text(self, qstring: str, mode: str = "", **kwargs: Any) -> Iterator[str]:
        if mode == "query" and self.multitoken_query == "phrase":
            kwargs["chars"] = True  # as the parser asks for a phrase
        return super().process_text(qstring, mode, **kwargs)


def upgrade(index: Any, *, compiled: str | os.PathLike[str] | None = None) -> list[str]:
    """Move an open Whoosh index to the installed terms, or to those of a `compiled` file.

    Gives the names of the fields that were analysed again. A field whose text is not stored stays
    as it is, and a KstemError names it once the others are done.
    """
    from kstem.plugins import _whoosh_upgrade

    analysed, _, unstored = _whoosh_upgrade.upgrade(index, compiled)
    if unstored:
        done = f"{', '.join(analysed)} moved to the new terms, but " if analysed else ""
        raise KstemError(
            f"{done}the index does not store the text of {', '.join(unstored)}. Add the documents "
            "to a new index; or, to keep the old terms, give --compiled the file korean.kstem of "
            "the release that made it"
        )
    return analysed


def _restored(state: dict[str, Any]) -> Stemmer:
    stemmer = Stemmer.__new__(Stemmer)
    stemmer.__setstate__(state)
    return stemmer


@lru_cache(maxsize=16)
def _compiled_in(settings: str) -> str | None:
    return json.loads(settings).get("compiled")


@lru_cache(maxsize=16)
def _stemmer_for(settings: str, path: str | None, _identity: str | None) -> Stemmer:
    state = json.loads(settings)
    try:
        return _restored(state | {"compiled": path})
    except (KstemError, OSError) as error:
        if not path:
            raise
        # The file may have been left behind, or be too old. That must not lock the index.
        stemmer = _restored(state | {"compiled": None})
        message = f"cannot use the index's compiled file, so the built-in data is used: {error}"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        return stemmer
