"""The tokens of a text that is too long to tokenize at once. The twin of libkstem's tokenizer.c."""

from collections.abc import Callable, Iterator, Sequence

from kstem._engine.runtime import Runtime
from kstem._engine.token import EXTRA_KINDS, Token
from kstem._text.stretches import stretches

_MARGIN = 1024  # characters; more than a token depends on

Tokenize = Callable[[str], Sequence[Token]]


def tokens_by_stretch(tokenize: Tokenize, text: str, runtime: Runtime) -> Iterator[Sequence[Token]]:
    """The tokens of each stretch, with the offsets and positions that they have in the text."""
    read = _with_margins if "stretch-margins" in runtime.dictionary.file.switches else _alone
    return read(tokenize, text)


def _with_margins(tokenize: Tokenize, text: str) -> Iterator[Sequence[Token]]:
    """Each stretch is read with some of its neighbours, so that a cut changes no token."""
    end, position = 0, -1
    for stretch in stretches(text):
        if len(stretch) == len(text):
            yield tokenize(text)
            return
        start, end = end, end + len(stretch)
        offset, tokens = max(start - _MARGIN, 0), []
        for term, first, last, _, kind in tokenize(text[offset : end + _MARGIN]):
            if start <= first + offset < end:
                position += kind not in EXTRA_KINDS
                tokens.append(Token(term, first + offset, last + offset, max(position, 0), kind))
        yield tokens


def _alone(tokenize: Tokenize, text: str) -> Iterator[Sequence[Token]]:
    offset = position = 0
    for stretch in stretches(text):
        tokens = tokenize(stretch)
        if offset:
            tokens = [
                t._replace(
                    start=t.start + offset, end=t.end + offset, position=t.position + position
                )
                for t in tokens
            ]
        yield tokens
        offset += len(stretch)
        if offset < len(text):
            position = max((token.position + 1 for token in tokens), default=position)
