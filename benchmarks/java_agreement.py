"""Whether Java gives Python's tokens on the raw text: python -m benchmarks.java_agreement DATA

It compares text, offsets, position and kind in every mode: on each distinct word, and on running
text in lines that are longer than Java's window.
"""

from __future__ import annotations

import gzip
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path

from benchmarks.java_build import built
from kstem import Stemmer
from kstem._engine.token import MODES
from kstem._stemmer import runtime_of

_RUNNING_WORDS = 250_000  # of each file
_WORDS_A_LINE = 10_000
_SHOWN = 5


def _as_java_writes(stemmer: Stemmer, text: str, mode: str) -> str:
    in_utf16: Sequence[int] = range(len(text) + 1)
    if max(text) > "\uffff":
        in_utf16 = list(accumulate((1 + (c > "\uffff") for c in text), initial=0))
    return "\t".join(
        f"{term} {in_utf16[start]} {in_utf16[end]} {position} {kind}"
        for term, start, end, position, kind in runtime_of(stemmer).engine.tokenize(
            text, MODES[mode]
        )
    )


def _differing(jar: Path, texts: list[str], mode: str) -> list[str]:
    stemmer = Stemmer()
    command = ["java", "-Xmx128m", "-jar", str(jar), "--mode", mode, "--output", "tokens"]
    with tempfile.TemporaryFile() as source:
        source.write("".join(f"{text}\n" for text in texts).encode())
        source.seek(0)
        with subprocess.Popen(command, stdin=source, stdout=subprocess.PIPE) as java:
            assert java.stdout
            return [
                text
                for text, line in zip(texts, java.stdout, strict=True)
                if line.decode()[:-1] != _as_java_writes(stemmer, text, mode)
            ]


def main(data: Path) -> int:
    distinct: set[str] = set()
    running: list[str] = []
    for path in sorted(data.glob("raw/*.txt.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            words = file.read().split()
        distinct.update(words)
        starts = range(0, min(len(words), _RUNNING_WORDS), _WORDS_A_LINE)
        running += (" ".join(words[start : start + _WORDS_A_LINE]) for start in starts)
    if not distinct:
        sys.exit(f"{data}: no raw/*.txt.gz")
    jar, faults = built("analyzer") / "kstem.jar", 0
    for name, texts in (("distinct words", sorted(distinct)), ("long lines", running)):
        for mode in MODES:
            differing = _differing(jar, texts, mode)
            faults += len(differing)
            shown = " ".join(text[:30] for text in differing[:_SHOWN])
            print(f"{mode}: {len(differing):,} of {len(texts):,} {name} differ {shown}", flush=True)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
