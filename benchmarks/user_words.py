"""The cost of 100,000 user entries: their load time, and the speed of `terms` beside none."""

from __future__ import annotations

import gzip
import random
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from statistics import median

from benchmarks.retrieval import report
from kstem import Stemmer

_ENTRIES = 100_000
_LINES_PER_FILE = 5_000
_ROUNDS = 5
_TURN = 1_000  # lines
_FORMATS: dict[str, Callable[[str], str]] = {
    "plain": lambda word: word,
    "nori": lambda word: f"{word} {word[:2]} {word[2:]}",
    "mecab": lambda word: f"{word},,,,NNP,*,F,{word},*,*,*,*",
    "kiwi": lambda word: f"{word}\tNNP\t-1.5",
}


def raw_sample(data: Path, lines_per_file: int = _LINES_PER_FILE) -> list[str]:
    lines: list[str] = []
    for path in sorted(data.glob("raw/*.txt.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            lines += islice(file, lines_per_file)
    if not lines:
        raise SystemExit(f"{data / 'raw'} holds no text")
    return lines


def _words(lines: list[str]) -> list[str]:
    """Nouns of the text itself, so that entries do match, and compounds of them to fill up."""
    generator = random.Random(0)
    found = set(Stemmer().nouns(" ".join(lines)))
    nouns = sorted(noun for noun in found if len(noun) < 8 and min(noun) >= "가")
    words = set(generator.sample(nouns, min(len(nouns), _ENTRIES // 2)))
    while len(words) < _ENTRIES:
        words.add(generator.choice(nouns) + generator.choice(nouns))
    return generator.sample(sorted(words), _ENTRIES)


def _load_seconds(path: Path) -> float:
    start = time.process_time()
    Stemmer(user_words=path).terms("학교에서")
    return time.process_time() - start


def _speed_over_none(entries: list[str], lines: list[str]) -> float:
    """The two stemmers take turns, so that the machine's moods hit both."""
    seconds = {Stemmer(): 0.0, Stemmer(user_words=entries): 0.0}
    for first in range(0, len(lines), _TURN):
        for stemmer in seconds:
            start = time.process_time()
            for line in lines[first : first + _TURN]:
                stemmer.terms(line)
            seconds[stemmer] += time.process_time() - start
    without, with_entries = seconds.values()
    return without / with_entries


def measure(data: Path) -> dict[str, float]:
    """Seconds to load each format, and speed as a share of that with no entries, from cold."""
    lines = raw_sample(data)
    words = _words(lines)
    figures = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, as_line in _FORMATS.items():
            path = Path(folder, name)
            path.write_text("\n".join(map(as_line, words)), "utf-8")
            figures[f"{name}_load_seconds"] = min(_load_seconds(path) for _ in range(_ROUNDS))
    # Latin and spaced names are matched by another route than Hangul words.
    names = [f"{word} x{number}" for number, word in enumerate(words[: _ENTRIES // 10])]
    for name, entries in {"hangul": words, "with_names": names + words[len(names) :]}.items():
        ratios = [_speed_over_none(entries, lines) for _ in range(_ROUNDS)]
        figures[f"{name}_speed_over_none"] = median(ratios)
    return figures


if __name__ == "__main__":
    report(measure, __doc__)
