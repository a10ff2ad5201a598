"""The stop list for counting words, which users may ask for."""

from functools import cache
from pathlib import Path

COUNTING_STOP_WORDS = Path(__file__).with_name("counting-stop-words.txt")


@cache
def counting_stop_words() -> frozenset[str]:
    lines = COUNTING_STOP_WORDS.read_text("utf-8").splitlines()
    return frozenset(line for line in lines if line and not line.startswith("#"))
