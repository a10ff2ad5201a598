"""Korean analysis for Whoosh: `Schema(body=TEXT(analyzer=KoreanAnalyzer()))`.

Whoosh pickles the analyzer into every index, so the names of this module and its classes, and the
reading of every state version, must never change.
"""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import Any

from kstem import KstemError, Stemmer, Token
from kstem._engine.token import EXTRA_KINDS
from kstem._text.normalise import normalise
from kstem._text.stretches import tokens_by_stretch

try:
    with warnings.catch_warnings(action="ignore", category=SyntaxWarning):  # Whoosh's own
        from whoosh import analysis
        from whoosh.analysis.analyzers import CompositeAnalyzer
except ModuleNotFoundError as error:
    if error.name != "whoosh":
        raise
    raise ModuleNotFoundError(
        "kstem.plugins.whoosh needs Whoosh: pip install 'kstem[whoosh]'", name="whoosh"
    ) from None

__all__ = ["KoreanAnalyzer", "KoreanTokenizer", "StaleIndexWarning"]

_STATE_VERSION = 1
_NAME_WORD = "name word"
_SHARES_POSITION = frozenset({*EXTRA_KINDS, _NAME_WORD})
_SPACE = re.compile(r"\s")
_WORD = re.compile(r"\S+")
_warned_fingerprints: set[str] = set()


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
            if token and token.kind in _SHARES_POSITION:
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

    Takes the arguments of `kstem.Stemmer`, or a ready `stemmer`.
    """

    def __init__(self, *args: Any, stemmer: Stemmer | None = None, **options: Any) -> None:
        if stemmer is None:
            stemmer = Stemmer(*args, **options)
        elif args or options:
            raise TypeError("give either a stemmer or the options to make one, not both")
        self._stemmer = stemmer
        # It outlives an upgrade: adding documents does not renew the terms of the old ones.
        self._index_fingerprint = stemmer.fingerprint
        self._settings: str | None = None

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
        is_highlighting = chars and tokenize and mode == "index" and not removestops
        token_class = _HighlightToken if is_highlighting else analysis.Token
        token = token_class(positions, chars, removestops=removestops, mode=mode, **kwargs)
        tokens = self._tokens(value, tokenize, mode)
        if is_highlighting:
            tokens = token.follow(tokens, start_char)
        for text, start, end, position, kind in tokens:
            token.text = text
            token.kind = kind
            token.boost = 1.0
            token.stopped = False
            if keeporiginal or not tokenize:
                token.original = value[start:end]
            if positions:
                # StopFilter renumbers each token that has `positions`. One that shares a position
                # must not be counted, and keeps the number that the token before it ended with.
                token.positions = kind not in _SHARES_POSITION
                if token.positions:
                    token.pos = start_pos + position
            if chars:
                token.startchar = start_char + start
                token.endchar = start_char + end
            yield token

    def _tokens(self, value: str, tokenize: bool, mode: str) -> Iterable[Token]:
        if not tokenize:  # a prefix, a wildcard pattern or the end of a range
            return [Token(normalise(value), 0, len(value), 0, "other")]
        tokens = chain.from_iterable(tokens_by_stretch(self._stemmer.tokenize, value))
        if mode == "query":  # the parser would take every token for one more word of a phrase
            return [token for token in tokens if token.kind not in EXTRA_KINDS]
        return self._with_name_words(value, tokens) if mode == "index" else tokens

    def _with_name_words(self, value: str, tokens: Iterable[Token]) -> Iterator[Token]:
        """Add the words of each name with spaces: the parser cuts an unquoted query at spaces."""
        for token in tokens:
            yield token
            text, start, end, position, kind = token
            if end - start > len(text) and kind not in EXTRA_KINDS:
                if not _SPACE.search(value, start, end):
                    continue
                for word in _WORD.finditer(value, start, end):
                    at = word.start()
                    for part in self._tokens(word[0], True, "query"):
                        yield Token(part.text, at + part.start, at + part.end, position, _NAME_WORD)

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
        # One string, because Whoosh unpickles its schema several times in a search.
        if self._settings is None:
            self._settings = json.dumps(self._stemmer._state(), ensure_ascii=False, sort_keys=True)
        return {
            "version": _STATE_VERSION,
            "fingerprint": self._index_fingerprint,
            "stemmer": self._settings,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("version") != _STATE_VERSION:
            raise KstemError(
                f"this index's analyzer was saved in format {state.get('version')}, and this kstem "
                f"reads format {_STATE_VERSION}; upgrade kstem, or build the index again"
            )
        self._settings = state["stemmer"]
        self._stemmer = _stemmer_for(state["stemmer"])
        self._index_fingerprint = state["fingerprint"]
        if self._is_stale() and self._index_fingerprint not in _warned_fingerprints:
            warnings.warn(
                "this Whoosh index was built with other kstem data, so a search may miss some "
                "words. To rebuild it, call whoosh.index.create_in() with a schema that has a new "
                "KoreanAnalyzer, and add the documents again",
                StaleIndexWarning,
                stacklevel=1,
            )
            _warned_fingerprints.add(self._index_fingerprint)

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


@lru_cache(maxsize=16)
def _stemmer_for(settings: str) -> Stemmer:
    state = json.loads(settings)
    try:
        return Stemmer._from_state(state)
    except (KstemError, OSError) as error:
        if not state.get("compiled"):
            raise
        # The file may have been left behind, or be too old. That must not lock the index.
        stemmer = Stemmer._from_state({**state, "compiled": None})
        message = f"cannot use the index's compiled file, so the built-in data is used: {error}"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        return stemmer
