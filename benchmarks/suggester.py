"""The Suggester on a million phrases: building, the 99th percentile of each call, and accuracy.

The phrases are the commonest runs of one to three nouns in the raw text, weighted by their counts.
Times are CPU time. The peer scans every phrase, or with RapidFuzz every word.
"""

from __future__ import annotations

import gzip
import multiprocessing
import random
import resource
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

from rapidfuzz import process
from rapidfuzz.distance import OSA

import kstem
from benchmarks.retrieval import report
from kstem._suggest.keyboard import built_in_keyboard
from kstem._text.hangul import is_hangul

_PHRASES = 1_000_000
_TRIALS = 2_000
_PEER_TRIALS = 20
_GOALS = {
    "build_seconds": 30,
    "peak_megabytes": 1000,
    "complete_p99_ms": 2,
    "correct_p99_ms": 20,
}
_LEAST_RIGHT = 0.85


def _phrases(data: Path) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for path in sorted(data.glob("raw/*.txt.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            for nouns in map(kstem.nouns, file):
                for size in (1, 2, 3):
                    runs = zip(*(nouns[start:] for start in range(size)), strict=False)
                    counts.update(map(" ".join, runs))
    if len(counts) < _PHRASES:
        raise SystemExit(f"{data / 'raw'} holds too little text")
    # Every noun, however rare, since the number of words is what makes correction hard.
    return {p: counts[p] for p in sorted(counts, key=lambda p: (" " in p, -counts[p]))[:_PHRASES]}


def _slip(word: str, generator: random.Random) -> str:
    """One key missed, doubled, swapped with the next, or hit in place of or with a neighbour."""
    keyboard = built_in_keyboard()
    keys = keyboard.keystrokes(word)
    while True:
        at = generator.randrange(len(keys))
        head, key, rest = keys[:at], keys[at], keys[at + 1 :]
        near = generator.choice(sorted(b for a, b in keyboard.near if a == key != b))
        middles = [rest, key * 2 + rest, rest[:1] + key + rest[1:], near + rest, key + near + rest]
        if (typed := keyboard.compose(head + generator.choice(middles))) != word:
            return typed


def _half_typed(phrase: str, generator: random.Random) -> str:
    keyboard = built_in_keyboard()
    keys = keyboard.keystrokes(phrase)
    typed = keyboard.compose(keys[: generator.randint(1, len(keys))])
    ways = [typed, typed.replace(" ", ""), keyboard.initials(typed), keyboard.in_latin_mode(typed)]
    return generator.choice(ways)


def _milliseconds(call: Callable[[str], object], texts: Iterable[str]) -> list[float]:
    times = []
    for text in texts:
        start = time.process_time()
        call(text)
        times.append(1000 * (time.process_time() - start))
    return sorted(times)


def _share(truths: Iterable[bool]) -> float:
    return sum(truths) / _TRIALS


def _measure(weights: dict[str, int]) -> dict[str, float]:
    start = time.process_time()
    suggester = kstem.Suggester(weights)
    seconds = time.process_time() - start
    peak = _peak_megabytes()

    generator, keyboard = random.Random(0), built_in_keyboard()
    words = [phrase for phrase in weights if " " not in phrase]
    nouns = [word for word in words if len(word) > 2 and is_hangul(word)]
    evenly = generator.sample(nouns, _TRIALS)
    by_use = generator.choices(nouns, [weights[noun] for noun in nouns], k=_TRIALS)
    slips = {
        name: [(_slip(noun, generator), noun) for noun in sample]
        for name, sample in (("right", evenly), ("right_by_use", by_use))
    }
    phrases = generator.sample([p for p in weights if is_hangul(p.replace(" ", ""))], _TRIALS)
    prefixes = [_half_typed(phrase, generator) for phrase in phrases]
    queries = [typed for typed, _ in slips["right"]]
    queries += [_slip(_slip(noun, generator), generator) for noun in by_use]
    for phrase in phrases:
        *others, last = phrase.split()
        queries.append(" ".join([*others, _slip(last, generator)]))

    complete = _milliseconds(suggester.complete, prefixes)
    correct = _milliseconds(suggester.correct, queries)
    keystrokes = [keyboard.keystrokes(word) for word in words]
    scan = _milliseconds(
        lambda typed: [phrase for phrase in weights if typed in phrase], prefixes[:_PEER_TRIALS]
    )
    fuzzy_scan = _milliseconds(
        lambda typed: process.extractOne(
            keyboard.keystrokes(typed), keystrokes, scorer=OSA.distance, score_cutoff=2
        ),
        queries[:_PEER_TRIALS],
    )
    return {
        "words": len(words),
        "build_seconds": seconds,
        "peak_megabytes": peak,
        "complete_p99_ms": complete[len(complete) * 99 // 100],
        "correct_p99_ms": correct[len(correct) * 99 // 100],
        "complete_speed_over_scan": median(scan) / median(complete),
        "correct_speed_over_scan": median(fuzzy_scan) / median(correct),
        **{
            name: _share(suggester.correct(typed) == noun for typed, noun in pairs)
            for name, pairs in slips.items()
        },
    }


def _peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def measure(data: Path) -> dict[str, float]:
    """The phrases are counted in another process, so that the peak is the Suggester's."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        weights = pool.submit(_phrases, data).result()
    return _measure(weights)


if __name__ == "__main__":
    figures = report(measure, __doc__)
    missed = [name for name, most in _GOALS.items() if figures[name] > most]
    missed += [name for name in ("right", "right_by_use") if figures[name] < _LEAST_RIGHT]
    if missed:
        raise SystemExit("Short of the goal: " + ", ".join(missed))
