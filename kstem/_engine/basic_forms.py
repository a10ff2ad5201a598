"""Whole basic forms, from the tokens that `Indexing.BASIC_FORMS` gives."""

from collections.abc import Callable

from kstem._engine.token import Token

_NOMINAL = ("noun", "foreign", "number")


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


def stem_of(word: str, tokens: list[Token], is_demonstrative: Callable[[str], bool]) -> str:
    if len(tokens) == 1:
        return tokens[0].text
    from kstem._text.hangul import is_hangul
    from kstem._text.normalise import normalise

    if not tokens:
        return normalise(word)
    stretch = normalise(word[tokens[0].start : tokens[-1].end])
    if is_hangul(stretch):
        # Words run together: the first noun, or else the first predicate, stands for them.
        predicates = [token.text for token in tokens if token.kind == "predicate"]
        return next(iter(nouns_of(tokens, is_demonstrative) + predicates), stretch)
    if all(a.end == b.start for a, b in zip(tokens, tokens[1:], strict=False)):
        return "".join(token.text for token in tokens)
    return stretch
