"""Fuzz text, user dictionaries, LD rows and the compiled file: python -m tools.fuzz [SECONDS].

A crash, or any exception but KstemError, is a fault. `make test-sanitizers` runs this under ASan.
"""

import random
import sys
import tempfile
import time
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import kstem
from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile, pack
from kstem._stemmer import runtime_of

_KOREAN = "학교 정보 검색 가는 아이 즈믈란 이 가 는 을 들 했다 였다 갔 도와 비 님 ㄴ"
_OTHER = "ㅋ 學校 勞 C ++ # 1 000 . , ' ) 🍎"
_FRAGMENTS = (*_KOREAN.split(), *_OTHER.split(), *" \t\n\0\u200b\u0301\u1161\u11ab\ud800\uffff")
_TAGS = (
    "NNG",
    "NNP",
    "XPN",
    "XSN",
    "NNB",
    "XR",
    "VV",
    "VA",
    "MAG",
    "JKS",
    "VCP",
    "EF",
    "EP",
    "XSA",
)


def random_text(chance: random.Random, most: int = 30) -> str:
    def fragment() -> str:
        if chance.random() < 0.85:
            return chance.choice(_FRAGMENTS) * chance.choice((1,) * 50 + (2, 70))
        return chr(chance.choice((chance.randrange(0xAC00, 0xD7A4), chance.randrange(0x110000))))

    return "".join(fragment() for _ in range(chance.randint(0, most)))


def _user_line(chance: random.Random) -> str:
    parts = [random_text(chance, 2) for _ in range(chance.randint(1, 3))]
    word = "".join(parts)
    return chance.choice(
        (word, " ".join(parts), " ".join([word, *parts]), f"{word}\t{chance.choice(_TAGS)}")
    )


def _ld_line(chance: random.Random) -> str:
    parts = chance.choices(_KOREAN.split(), k=chance.randint(1, 5))
    return "".join(parts) + "\t" + "+".join(f"{part}/{chance.choice(_TAGS)}" for part in parts)


def damaged(sections: dict[str, bytes], chance: random.Random) -> dict[str, bytes]:
    """The sections with one of the binary ones cut short or overwritten here and there."""
    name = chance.choice([name for name in sections if "/" not in name and sections[name]])
    content = bytearray(sections[name])
    if chance.random() < 0.15:
        del content[chance.randrange(len(content)) :]
    else:
        for _ in range(min(20_000, 1 + int(len(content) * chance.choice((0, 0.001, 0.05))))):
            content[chance.randrange(len(content))] = chance.choice(
                (0, 1, 255, chance.randrange(256))
            )
    return sections | {name: bytes(content)}


def exercise(stemmer: kstem.Stemmer, text: str) -> None:
    for call in (
        stemmer.terms,
        stemmer.tokenize,
        stemmer.nouns,
        stemmer.stem,
        runtime_of(stemmer).survey,
        stemmer.pos,
    ):
        call(text)


def _round(target: str, chance: random.Random, sections: dict[str, bytes], path: Path) -> None:
    options: dict[str, Any] = {
        "compounds": chance.choice(("parts", "whole", "both")),
        "bigrams": chance.random() < 0.5,
    }
    lines = [
        (_ld_line if target == "ld" else _user_line)(chance) for _ in range(chance.randint(1, 3))
    ]
    texts = [
        random_text(chance) + line.partition("\t")[0] + random_text(chance, 2)
        for line in lines * 10
    ]
    if target == "compiled":
        path.unlink(missing_ok=True)  # an earlier Stemmer may still map it
        path.write_bytes(pack(damaged(sections, chance)))
    given: Any = {"text": {}, "compiled": {"compiled": path, "user_words": ["즈믈란"]}}.get(
        target, {target: lines}
    )
    stemmer = kstem.Stemmer(cache_size=chance.choice((0, 2, 100)), **options, **given)
    for text in texts:
        exercise(stemmer, text)


def main(seconds: float = 30, seed: int = 0) -> None:
    sections = {name: bytes(view) for name, view in CompiledFile(BUILT_IN).sections.items()}
    warnings.simplefilter("ignore")  # random entries are often skipped, with a warning
    rounds: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for target in ("text", "user_words", "ld", "compiled"):
            deadline, number = time.monotonic() + seconds / 4, seed
            while time.monotonic() < deadline:
                number += 1
                try:
                    _round(target, random.Random(number), sections, Path(folder, "fuzzed.kstem"))
                    rounds[target, "ran"] += 1
                except Exception as error:
                    if target == "text" or not isinstance(error, kstem.KstemError):
                        error.add_note(f"target {target}, seed {number}")
                        raise
                    rounds[target, "refused"] += 1
    print(
        *(f"{target}: {count} {outcome}" for (target, outcome), count in sorted(rounds.items())),
        sep="\n",
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
