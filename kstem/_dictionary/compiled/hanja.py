"""The section of Hanja readings: a row for each character or word, in sorted order.

A row has the characters, their reading and a set of finals. A lone character's reading is followed
by its form at the start of a word, which it also takes after those finals.
"""

from __future__ import annotations

import struct
from collections.abc import Mapping

from kstem._text.hangul import FIRST_SYLLABLE, split_syllable
from kstem._text.hanja import LONGEST_HANJA, initial_sound, initial_sound_after

_ROW = struct.Struct(f"<{2 * LONGEST_HANJA}s{2 * LONGEST_HANJA}sI")
_FINALS = [split_syllable(chr(FIRST_SYLLABLE + number))[2] for number in range(28)]


def _row(word: str, reading: str) -> bytes:
    finals = 0
    if len(word) == 1:
        finals = sum(1 << _FINALS.index(final) for final in initial_sound_after(reading))
        reading += initial_sound(reading)
    return _ROW.pack(word.encode("utf-16-le"), reading.encode("utf-16-le"), finals)


def pack_hanja(readings: Mapping[str, str]) -> bytes:
    return b"".join(_row(*item) for item in sorted(readings.items()))


def unpack_hanja(section: memoryview) -> dict[str, str]:
    readings = {}
    for characters, reading, _ in _ROW.iter_unpack(
        section[: len(section) // _ROW.size * _ROW.size]
    ):
        word = characters.decode("utf-16-le", "replace").rstrip("\0")
        readings[word] = reading.decode("utf-16-le", "replace")[: len(word)]
    return readings
