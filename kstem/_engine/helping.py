"""What a user's words, synonyms and stop words do to a text's terms, under `helping-lists`."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from kstem._dictionary.user.keys import UserKeys
from kstem._engine.additions import merged
from kstem._engine.choice import Chooser
from kstem._engine.key_matcher import KeyMatcher, Keys
from kstem._engine.plain_reading import with_plain_reading
from kstem._engine.stop_words import without_stop_words
from kstem._engine.terms import Term
from kstem._engine.token import INDEX_MODE, QUERY_MODE, TERMS_MODE, Indexing
from kstem._text.hangul import to_units
from kstem._text.normalise import NormalisedText


class HelpingLists:
    def __init__(
        self,
        chooser: Chooser,
        scripts: str,
        indexing: Indexing,
        keys: UserKeys,
        synonyms: Mapping[str, Sequence[Sequence[str]]],
        read_plainly: Callable[[NormalisedText, int], list[Term]] | None,
    ) -> None:
        """`read_plainly` reads without the user's words, if there are any."""
        self._chooser, self._scripts, self._read_plainly = chooser, scripts, read_plainly
        self._is_whole = indexing.compounds == "whole"
        self._user_keys = keys
        self._entries = Keys({key: [terms] for key, terms in keys.terms.items()})
        self._synonyms = Keys(synonyms)
        self._stop_words = Keys(dict.fromkeys(indexing.stop_words, ()))

    def _is_listed(self, hangul: str) -> bool:
        return self._chooser.listed_noun(to_units(hangul)) is not None

    def applied(self, normalised: NormalisedText, terms: list[Term], mode: int) -> Iterator[Term]:
        text = normalised.text
        if mode != TERMS_MODE and self._read_plainly:
            plain, keys = self._read_plainly(normalised, mode), self._user_keys
            terms = with_plain_reading(
                text, terms, plain, keys, self._is_listed, mode == QUERY_MODE
            )
        if mode == INDEX_MODE and self._entries.table:
            matcher = KeyMatcher(text, terms, self._scripts, self._is_listed)
            terms = merged(terms, matcher.entries(self._entries, self._is_whole))
        if mode == INDEX_MODE and self._synonyms.table:
            matcher = KeyMatcher(text, terms, self._scripts, self._is_listed)
            terms = merged(terms, matcher.synonyms(self._synonyms))
        if not self._stop_words.table:
            return iter(terms)
        return without_stop_words(text, terms, self._stop_words, mode == INDEX_MODE)
