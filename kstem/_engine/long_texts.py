"""The tokens of a text that is too long to tokenize at once."""

from collections.abc import Callable, Iterator, Sequence

from kstem._engine.token import Token
from kstem._text.stretches import stretches


def tokens_by_stretch(
    tokenize: Callable[[str], Sequence[Token]], text: str
) -> Iterator[Sequence[Token]]:
    """The tokens of each stretch, with the offsets and positions that they have in the text."""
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
