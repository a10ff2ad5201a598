"""Time and memory at ten times the input, in each mode, on ordinary text and on worst cases.

A figure is the growth from one string to another ten times as long, so 10 is linear. Each run is
a new process without the word cache, which would hide the search. Linux only.
"""

from __future__ import annotations

import gzip
import multiprocessing
import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import kstem
from benchmarks.retrieval import report

_LENGTH = 20_000  # characters, of the shorter string
_TAGGED_LENGTH = 1_000
_MODES = ("terms", "index", "query", "nouns", "pos")
_REPEATED = {
    "one syllable": "가",
    "one compound": "정보검색",
    "digits": "1234567890",
    "a 1 a 1": "a 1 ",
    "a-1-a-1": "a-1-",
    "dotted numbers": "1.",
    "numerals": "1만",
    "spaced numerals": "삼십 만 ",
    "addresses": "a@b.",
    "marks": "!?.,()'-",
    "combining marks": "\u0301\u0316",
    "jamo": "\u1100\u1161\u11a8\u11a8",
    "Hanja": "學校",
}
_MOST_GROWTH = 15  # linear, with room for noise and for the processor's caches
_LEAST_SECONDS, _LEAST_MEGABYTES = 0.001, 1.0  # less is noise


def _texts(data: Path, length: int) -> dict[str, str]:
    with gzip.open(min(data.glob("raw/*.txt.gz")), "rt", encoding="utf-8") as file:
        ordinary = file.read(length)
    syllables = [character for character in ordinary if "가" <= character <= "힣"]
    units = {
        "ordinary text": ordinary,
        "one endless word": "".join(random.Random(0).choices(syllables, k=length)),
        **_REPEATED,
    }
    return {name: (unit * (length // len(unit) + 1))[:length] for name, unit in units.items()}


def _megabytes(field: str) -> float:
    return int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0]) / 1024


def _cost(mode: str, text: str) -> tuple[float, float]:
    stemmer = kstem.Stemmer(cache_size=0)
    calls: dict[str, Callable[[str], object]] = {
        "terms": stemmer.tokenize,
        "index": partial(stemmer.tokenize, mode="index"),
        "query": partial(stemmer.tokenize, mode="query"),
        "nouns": stemmer.nouns,
        "pos": stemmer.pos,
    }
    call = calls[mode]
    call("학교에서 1")
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before, start = _megabytes("VmRSS"), time.process_time()
    call(text)
    return time.process_time() - start, _megabytes("VmHWM") - before


def measure(data: Path) -> dict[str, float]:
    figures = {}
    texts = _texts(data, 10 * _LENGTH)
    # A forked process would fit the shorter string into memory that this one has freed.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for mode in _MODES:
            length = _TAGGED_LENGTH if mode == "pos" else _LENGTH
            for name, text in texts.items():
                short, long = (pool.apply(_cost, (mode, text[: n * length])) for n in (1, 10))
                figures[f"{mode}, {name}: time"] = long[0] / max(short[0], _LEAST_SECONDS)
                figures[f"{mode}, {name}: memory"] = long[1] / max(short[1], _LEAST_MEGABYTES)
    figures["worse than linear"] = sum(growth > _MOST_GROWTH for growth in figures.values())
    return figures


if __name__ == "__main__":
    report(measure, __doc__)
