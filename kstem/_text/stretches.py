"""Cuts a very long text, so that its words need never be in memory all at once."""

import re
from collections.abc import Iterator

STRETCH_LENGTH = 100_000
# Best first. A user's name with spaces seldom runs over a line or a sentence, and with no white
# space at all, a sign or a new syllable is the least harmful place.
_CUTS = (r"\n", r"[다요][.!?]\s", r"\s", r"[,;!?。]", r"(?=[가-힣\u1100-\u115f])")


def stretches(text: str) -> Iterator[str]:
    """Pieces of at most STRETCH_LENGTH characters that join up to the text."""
    start = 0
    while len(text) - start > STRETCH_LENGTH:
        limit = start + STRETCH_LENGTH
        cuts = (re.compile(cut).search(text, limit - STRETCH_LENGTH // 2, limit) for cut in _CUTS)
        end = next((cut.end() for cut in cuts if cut), limit)
        yield text[start:end]
        start = end
    yield text[start:]
