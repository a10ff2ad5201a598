"""The Suggester."""

import math
from array import array
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from kstem._errors import KstemError
from kstem._suggest.completion import Completer
from kstem._suggest.correction import Corrector
from kstem._suggest.keyboard import built_in_keyboard
from kstem._suggest.language import built_in_language
from kstem._suggest.vocabulary import Vocabulary
from kstem._support.collector import collector_paused

_STATE_FORMAT = 1


class Suggester:
    """Completion and correction for a search box. Safe across threads, fork and pickle.

    Args:
        phrases: Strings, of which a repeated one weighs more; or a mapping from strings to
            weights, such as counts. Of equal weights, the shorter phrase comes first.
    """

    __module__ = "kstem"  # users' pickles name the class by this path

    def __init__(self, phrases: Iterable[str] | Mapping[str, float]) -> None:
        weights = _checked_weights(phrases)
        ranked = sorted(filter(str.strip, weights), key=len)
        ranked.sort(key=weights.__getitem__, reverse=True)
        self._start(ranked, map(weights.__getitem__, ranked))

    @collector_paused()
    def _start(self, ranked: list[str], weights: Iterable[float]) -> None:
        self._phrases, self._weights = ranked, array("d", weights)
        keyboard, language = built_in_keyboard(), built_in_language()
        self._completer = Completer(ranked, keyboard, language)
        vocabulary = Vocabulary(ranked, self._weights, keyboard, language)
        self._corrector = Corrector(vocabulary, self._completer, keyboard, language)

    def complete(self, typed: str, limit: int = 10) -> list[str]:
        """The heaviest phrases with a word that begins as typed: 장바ㄱ, ㅈㅂㄱㄴ, wkdqk.

        After them come those in which a part of a compound begins so.
        """
        if not isinstance(limit, int) or limit < 0:
            raise KstemError(f"limit is a whole number from 0 up, not {limit!r}")
        ranks = self._completer.ranks(typed, min(limit, len(self._phrases)))
        return [self._phrases[rank] for rank in ranks]

    def correct(self, query: str) -> str | None:
        """The query with its mistyped words put right, or None if there is nothing to offer."""
        return self._corrector.correct(query)

    def __repr__(self) -> str:
        return f"<kstem.Suggester of {len(self._phrases):,} phrases>"

    def __getstate__(self) -> dict[str, Any]:
        # The indexes are built again, so that a pickle outlives a change to them or to the data.
        return {"format": _STATE_FORMAT, "phrases": self._phrases, "weights": list(self._weights)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("format") != _STATE_FORMAT:
            raise KstemError(
                f"this Suggester was saved in format {state.get('format')}, and this kstem reads"
                f" format {_STATE_FORMAT}; upgrade kstem"
            )
        self._start(state["phrases"], state["weights"])


def _checked_weights(phrases: Any) -> Mapping[str, float]:
    if isinstance(phrases, str | bytes) or not isinstance(phrases, Iterable):
        raise KstemError(
            f"phrases is an iterable of strings or a mapping, not a {type(phrases).__name__}"
        )
    weights = phrases if isinstance(phrases, Mapping) else Counter(map(_checked_phrase, phrases))
    for phrase, weight in weights.items():
        _checked_phrase(phrase)
        try:
            is_valid = math.isfinite(weight) and weight >= 0
        except (TypeError, OverflowError):
            is_valid = False
        if not is_valid:
            raise KstemError(f"the weight of {phrase!r} is {weight!r}, not a number from 0 up")
    return weights


def _checked_phrase(phrase: object) -> str:
    if not isinstance(phrase, str):
        raise KstemError(f"a phrase is a string, not {phrase!r}")
    return phrase
