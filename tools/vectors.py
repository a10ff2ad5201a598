"""Rewrite tests/vectors.jsonl, which holds every runtime to the same tokens.

A line has a text, the Stemmer's options and the tokens of each mode, with offsets in code points.
To add a case, add a line with its text and options. The tokens come from the reference engine.
"""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path
from typing import Any

from kstem import Stemmer
from kstem._engine.interface import Engine
from kstem._engine.token import MODES
from kstem._io.atomic import atomic_write
from kstem._stemmer import runtime_of

FILE = Path(__file__).resolve().parents[1] / "tests" / "vectors.jsonl"


def read_vectors() -> list[dict[str, Any]]:
    return [json.loads(line) for line in FILE.read_text("utf-8").split("\n") if line]


@cache
def stemmer_with(options: str) -> Stemmer:
    return Stemmer(**json.loads(options))


def tokens_of(engine: Engine, text: str) -> dict[str, list[list[object]]]:
    return {name: list(map(list, engine.tokenize(text, mode))) for name, mode in MODES.items()}


def main() -> None:
    vectors = read_vectors()
    with atomic_write(FILE) as file:
        for vector in vectors:
            text, options = vector["text"], vector.get("options", {})
            engine = runtime_of(stemmer_with(json.dumps(options))).reference
            line = {"text": text, "options": options, **tokens_of(engine, text)}
            file.write(json.dumps(line, ensure_ascii=False, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
