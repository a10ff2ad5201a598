"""Write what the Java tests compare with: python -m tools.java_fixtures FOLDER

vectors.jsonl is tests/vectors.jsonl with each line's user entries baked into a compiled file.
released.jsonl is the same for each earlier release, on that release's own file.
generated.jsonl is Python's reading of seeded texts, some longer than a Java window, with each kind
of option and with rules that Java lays over by itself. All have offsets in code points.
"""

from __future__ import annotations

import json
import random
import shutil
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from kstem._compile import bake
from kstem._stemmer import runtime_of
from tools.releases import release_vectors
from tools.vectors import read_vectors, stemmer_with, tokens_of

_BAKED_OPTIONS = ("user_words", "ld", "stop_words", "synonyms")
_NORI_RULES = [
    "# a comment",
    "",
    "아이",
    "즈믈란  # a note",
    "란",
    "세종시 세종 시",
    "세종시",
    "헬로키티짱 헬로키티",
    "문자메세지함 문자 메세지 함",
    "가나다라마바사\t가나다\t라마바사",
    "국립중앙 국 립중앙",
    "국립중앙 국립 중앙",
    "반지의 제왕",
    "연차휴가,NNP,1200,a note",
    "국가공무원",
    "담임선생님",
    "대학생",
    "돈까스",
    "카카오뱅크, whole",
    "고기무한리필;NNP;고기 무한리필",
    "코로나19",
    "C#",
    "c++",
    ".NET",
    "Ｋ팝",
    "갤럭시S24 갤럭시 S24",
    "gpt4turbo gpt4",
    "New  York",
    "사랑, 그 후",
    "1,000원숍",
    "大韓商社 大韓 商社",
    "\u1112\u1161\u11ab\u1100\u1173\u11af날개",
    "\U00020000\U00020001사 \U00020000 \U00020001사",
]
_VARIED: list[dict[str, Any]] = [
    {},
    {"compounds": "both", "bigrams": True},
    {"compounds": "whole", "predicates": False},
    {"spellings": False},
    {"conventions": 1},
]
_OVERLAID = {"user_words": _NORI_RULES, "stop_words": ["학교", "메세지", "The", "가다"]}
_OVERLAID["stop_words"] += ["전자", "알려줘", "있\tVA\t0.1", "그 후"]
_SYNONYMS = ["# a comment", "노트북, 랩탑, laptop computer", "스마트폰, 세종시 => 휴대 전화, 학교"]
_SYNONYMS += ["블랙; 검정  # a note", "퍼플 -> 보라", "mg = 밀리그램", "연차휴가，월차"]
_ODD_PIECES = (
    "2024. 1. 5|02) 123-4567|1억 2천만 원|삼만 원|a@b.co.kr|www.example.com|5·18|"
    "연차 휴가|국가공무원법|담임 선생님|대학생활|수제돈까스|코로나-19|전자레인지|"
    "알려줘|검정색|40mg|"
    "iPhone 15 Pro|ab 1|😀|e\u0301|\u200b|㈜|ﬁ|\U0001d400|ㅋㅋ|"
    "new\n york|반지의   제왕|laptop computer|스마트 폰|재미 있는|제10조 제2항|"
    "$ 80|'24.3.5.|수학Ⅱ|getUserName|(주)농심|입·출금|500 밀리그램|역삼 1동|57-12|엘지화학|2단선반"
)
_ENDINGS = ("", "", "", "", "은", "를", "에서", "이다", "의", "들")
_GAPS = (" ", " ", " ", " ", "", ", ", ". ", ")", "-", "\n")
_SHORT_TEXTS = 60
_LONG_TEXT_PIECES = 4000


def _baked(options: dict[str, Any], folder: Path, known: dict[str, str]) -> dict[str, Any]:
    if not options.keys() & {"compiled", *_BAKED_OPTIONS}:
        return options
    key = json.dumps(options)
    if key not in known:
        known[key] = f"baked-{len(known)}.kstem"
        runtime = runtime_of(stemmer_with(key))
        if options.keys() & _BAKED_OPTIONS:
            bake(runtime.dictionary, runtime.given, folder / known[key])
        else:
            shutil.copy(options["compiled"], folder / known[key])
    kept = {name: value for name, value in options.items() if name not in _BAKED_OPTIONS}
    return kept | {"compiled": known[key]}


def _generated(
    vectors: list[dict[str, Any]], folder: Path, known: dict[str, str]
) -> Iterator[dict[str, Any]]:
    chance = random.Random(0)
    words = [word for vector in vectors for word in vector["text"].split()]
    special = [*_ODD_PIECES.split("|"), *(word for rule in _NORI_RULES for word in rule.split())]
    special += _NORI_RULES

    def text(pieces: int) -> str:
        return "".join(
            chance.choice(chance.choice([words, special]))
            + chance.choice(_ENDINGS)
            + chance.choice(_GAPS)
            for _ in range(pieces)
        )

    def cases(options: dict[str, Any], for_java: dict[str, Any]) -> Iterator[dict[str, Any]]:
        engine = runtime_of(stemmer_with(json.dumps(options))).engine
        for sample in [*(text(5) for _ in range(_SHORT_TEXTS)), text(_LONG_TEXT_PIECES)]:
            yield {"text": sample, "options": for_java, **tokens_of(engine, sample)}

    overlaid = [varied | _OVERLAID for varied in _VARIED]
    for options in overlaid[:-1]:  # the old conventions have no synonyms
        options["synonyms"] = _SYNONYMS
    for options in [*_VARIED, *overlaid]:
        yield from cases(options, options)
    for key in list(known):
        yield from cases(json.loads(key), _baked(json.loads(key), folder, known))


def _write(path: Path, lines: Iterable[dict[str, Any]]) -> None:
    path.write_text("".join(json.dumps(line) + "\n" for line in lines), "ascii")


def main() -> None:
    folder, known = Path(sys.argv[1]), dict[str, str]()
    folder.mkdir(parents=True, exist_ok=True)
    vectors = read_vectors()
    baked = [vector | {"options": _baked(vector["options"], folder, known)} for vector in vectors]
    _write(folder / "vectors.jsonl", baked)
    _write(folder / "generated.jsonl", _generated(vectors, folder, known))
    released = (
        old | {"options": _baked(old["options"], folder, known)} for old in release_vectors()
    )
    _write(folder / "released.jsonl", released)


if __name__ == "__main__":
    main()
