"""Whole basic forms, from the tokens that `Indexing.BASIC_FORMS` gives."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from kstem._engine.runtime import Runtime
from kstem._engine.token import TERMS_MODE, Indexing, Token
from kstem._support.lazy import lazy

if TYPE_CHECKING:
    from kstem._dictionary.resources.rules import Rules

_NOMINAL = ("noun", "foreign", "number")
_LOOK_BACK = 80  # characters
_LAST_WORD = re.compile(r"(?<!\S)(\S*[^\s,.;:?!·/]) +\Z")  # a comma or a line break parts a list


def _is_prefix(token: Token, before: Token | None, after: Token | None) -> bool:
    """A determiner written solid with its noun is part of it: 총유권자."""
    leads = before is None or before.end < token.start
    touches = after is not None and after.kind == "noun" and after.start == token.end
    return leads and touches and token.text >= "가"


def nouns_of(tokens: list[Token], is_demonstrative: Callable[[str], bool]) -> list[str]:
    """Tokens that touch are one noun (비타민C), but a number alone is none."""
    nouns = []
    parts: list[str] = []
    end, has_noun = -1, False
    for before, token, after in zip([None, *tokens], tokens, [*tokens[1:], None], strict=False):
        may_lead = token.kind == "other" and _is_prefix(token, before, after)
        if token.kind in _NOMINAL or (may_lead and not is_demonstrative(token.text)):
            if token.start != end:
                if has_noun:
                    nouns.append("".join(parts))
                parts, has_noun = [], False
            parts.append(token.text)
            end = token.end
            has_noun |= token.kind != "number"
    return [*nouns, "".join(parts)] if has_noun else nouns


class BasicForms:
    """What a Stemmer's `stem` and `nouns` give."""

    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime

    def stem(self, word: str) -> str:
        tokens = self._runtime.basic_forms(word)
        if len(tokens) == 1:
            return self._plain(tokens[0].text) if tokens[0].kind == "noun" else tokens[0].text
        from kstem._text.hangul import is_hangul
        from kstem._text.normalise import normalise

        if not tokens:
            return normalise(word)
        stretch = normalise(word[tokens[0].start : tokens[-1].end])
        if is_hangul(stretch):
            # Words run together: the first noun, or else the first predicate, stands for them.
            predicates = [token.text for token in tokens if token.kind == "predicate"]
            return next(iter(self._nouns(tokens) + predicates), stretch)
        if all(a.end == b.start for a, b in zip(tokens, tokens[1:], strict=False)):
            return "".join(token.text for token in tokens)
        return stretch

    def nouns(self, text: str) -> list[str]:
        tokens = self._runtime.basic_forms(text)
        leaning = self._rules["leaning"]
        return self._nouns([t for t in tokens if t.text not in leaning or not self._leans(t, text)])

    def counted(self, text: str) -> list[str]:
        return [noun for noun in self.nouns(text) if noun not in self._uncounted]

    @lazy
    def _uncounted(self) -> frozenset[str]:
        from kstem._engine.counting import counting_stop_words

        return counting_stop_words() | self._runtime.settings.indexing.stop_words

    @lazy
    def _rules(self) -> Rules:
        return self._runtime.dictionary.rules

    def _nouns(self, tokens: list[Token]) -> list[str]:
        nouns = nouns_of(tokens, lambda word: word in self._rules["demonstrative"])
        return list(map(self._plain, nouns))

    def _leans(self, token: Token, text: str) -> bool:
        """Whether a word of its own reads as the end of the one before it: 학생 은, 먹는 게."""
        before = text[max(0, token.start - _LOOK_BACK) : token.start]
        if token.kind != "noun" or text[token.end : token.end + 1].isalnum():
            return False
        if not (found := _LAST_WORD.search(before)):
            return False
        apart, joined = (self._runtime.basic_forms(found[1] + end) for end in ("", token.text))
        return self._nouns(apart) == self._nouns(joined)

    def _plain(self, noun: str) -> str:
        """The noun without an honorific suffix that its terms lack too."""
        if len(noun) < 3 or noun[-1] not in self._rules["honorific"]:
            return noun
        terms = self._with_default_options.engine.tokenize(noun, TERMS_MODE)
        return noun[:-1] if terms and terms[-1].end == len(noun) - 1 else noun

    @lazy
    def _with_default_options(self) -> Runtime:
        runtime = self._runtime
        if runtime.settings.indexing == Indexing():
            return runtime
        return Runtime(runtime.dictionary, runtime.settings._replace(indexing=Indexing()), True)
