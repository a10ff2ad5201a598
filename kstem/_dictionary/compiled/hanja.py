"""The section of Hanja readings: a row for each character or word, in sorted order.

A row has the characters, their reading and a set of finals. A lone character's reading is followed
by its form at the start of a word, which it also takes after those finals.
"""

from __future__ import annotations

import struct

from kstem._text.hangul import FIRST_SYLLABLE, split_syllable
from kstem._text.hanja import LONGEST_HANJA, Readings, initial_sound, initial_sound_after

_ROW = struct.Struct(f"<{2 * LONGEST_HANJA}s{2 * LONGEST_HANJA}sI")
_NEW, _SURNAME = 1 << 28, 1 << 29
_FINALS = [split_syllable(chr(FIRST_SYLLABLE + number))[2] for number in range(28)]


def _row(word: str, flags: int, reading: str) -> bytes:
    if len(word) == 1:
        flags |= sum(1 << _FINALS.index(final) for final in initial_sound_after(reading))
        reading += initial_sound(reading)
    return _ROW.pack(word.encode("utf-16-le"), reading.encode("utf-16-le"), flags)


def pack_hanja(readings: Readings) -> bytes:
    """Of two rows for a word, the new one comes first; a surname's follows the character's own."""
    rows = [
        (word, flags, reading)
        for flags, listed in zip((0, _NEW, _NEW | _SURNAME), readings, strict=True)
        for word, reading in listed.items()
    ]
    return b"".join(_row(*row) for row in sorted(rows, key=lambda r: (r[0], r[1] != _NEW, r[1])))
