"""Fuzz the kernels and the readers: python -m tools.fuzz [SECONDS] [--seed N] [--only TARGET].

A crash, or any exception but KstemError, is a fault. `make test-sanitizers` runs this under ASan,
and the threads under ThreadSanitizer.
"""

import argparse
import copy
import random
import tempfile
import time
import warnings
from collections import Counter
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, Literal
from unittest import mock

import kstem
from kstem._compile import bake
from kstem._dictionary.compiled.container import BUILT_IN, CompiledFile, pack
from kstem._dictionary.compiler.rules import rule_sections
from kstem._dictionary.opened import Dictionary, open_dictionary
from kstem._dictionary.resources import rules, spellings
from kstem._dictionary.resources.table import Source
from kstem._engine.settings import BAKED
from kstem._stemmer import runtime_of

_MODES: tuple[Literal["terms", "index", "query"], ...] = ("terms", "index", "query")
_KOREAN = (
    "학교 정보 검색 가는 아이 즈믈란 이 가 는 을 들 했다 였다 갔 도와 비 님 ㄴ"
    " 삼 십 만 억 원 년 월 재미 있는 컨텐츠 도서관 나뭇잎"
)
_OTHER = "ㅋ 學校 勞 C ++ # 1 000 . , ' ) 🍎 a Wi - / · @ : com é Ａ ㈜ 2024 12 3.5 99999999999"
_FRAGMENTS = (*_KOREAN.split(), *_OTHER.split(), *"   \t\n\0\u200b\u0301\u1161\u11ab\ud800\uffff")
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


def _synonym_line(chance: random.Random) -> str:
    def entry() -> str:
        return random_text(chance, 1) + chance.choice(_KOREAN.split()) + random_text(chance, 1)

    return entry() + "".join(
        chance.choice((",", ", ", ",", "\t", " => ", "\\,")) + entry()
        for _ in range(chance.randint(1, 3))
    )


_ENTRY_LINES: dict[str, Callable[[random.Random], str]] = {
    "user_words": _user_line,
    "ld": _ld_line,
    "synonyms": _synonym_line,
    "stop_words": lambda chance: random_text(chance, 2),
}
_ENTRIES: dict[str, Any] = {
    "user_words": ["즈믈란", "정보검색 정보 검색", "아이 학교", "C++\tNNP", "Wi 12", "즈믈\tVV"],
    "ld": ["가는\t가늘/VA+은/ETM"],
    "synonyms": ["학교, 도서관", "정보 검색 => 아이"],
    "stop_words": ["재미"],
}


def damaged(sections: Mapping[str, bytes], chance: random.Random) -> dict[str, bytes]:
    """The sections with one of the binary ones cut short or overwritten here and there."""
    name = chance.choice([name for name in sections if "/" not in name and sections[name]])
    content = bytearray(sections[name])
    if chance.random() < 0.15:
        del content[chance.randrange(len(content)) :]
    else:
        for _ in range(min(20_000, 1 + int(len(content) * chance.choice((0, 0.001, 0.05))))):
            content[chance.randrange(len(content))] = chance.choice(
                (0, 1, 127, 128, 255, chance.randrange(256))
            )
    return {**sections, name: bytes(content)}


def _edited(name: str, chance: random.Random) -> Source:
    """The start of a resource file, with a few cells overwritten."""
    rows = [line.split("\t") for line in open_dictionary(None).file.text(name).split("\n")[:500]]
    for cells in chance.sample(rows, chance.choice((0, 1, 1, 1, 2))):
        odd = (random_text(chance, 2), "0", "9999", "", chance.choice(rows)[-1], "가" * 30)
        cells[chance.randrange(len(cells))] = chance.choice(odd)
    if name == rules.FILE:
        rows.append(["number", chance.choice(rules.NUMBERS), chance.choice(("0", "1", "9999"))])
    return Source(name, "\n".join(map("\t".join, rows)))


def _sections(path: str) -> dict[str, bytes]:
    return {name: bytes(view) for name, view in CompiledFile(path).sections.items()}


@cache
def _built_in() -> dict[str, bytes]:
    return _sections(BUILT_IN)


@cache
def _baked() -> dict[str, bytes]:
    """What baking a user's entries adds to a file, or changes in it."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "baked.kstem")
        bake(open_dictionary(None), runtime_of(kstem.Stemmer(**_ENTRIES)).given, path)
        sections = _sections(str(path))
    return {name: each for name, each in sections.items() if each != _built_in().get(name)}


def _options(chance: random.Random) -> dict[str, Any]:
    return {
        "compounds": chance.choice(("parts", "whole", "both")),
        "predicates": chance.random() < 0.8,
        "bigrams": chance.random() < 0.3,
        "spellings": chance.random() < 0.7,
        "conventions": chance.choice((1, 2, 2, 2)),
        "cache_size": chance.choice((0, 2, 100, 100_000)),
    }


def _stemmer_on(sections: Mapping[str, bytes], **options: Any) -> kstem.Stemmer:
    """As on a file with a right checksum; but ASan sees an overrun only if sections lie apart."""
    file = copy.copy(open_dictionary(None).file)
    file.sections = {name: memoryview(content) for name, content in sections.items()}
    dictionary = Dictionary("fuzzed.kstem", pack({}))
    dictionary.file = file
    with mock.patch("kstem._stemmer.open_dictionary", return_value=dictionary):
        return kstem.Stemmer(**options)


def _results(stemmer: kstem.Stemmer, text: str) -> list[Any]:
    calls = stemmer.terms, stemmer.index_terms, stemmer.query_terms, stemmer.nouns, stemmer.stem
    return [
        *(call(text) for call in (*calls, runtime_of(stemmer).survey)),
        *(stemmer.tokenize(text, mode) for mode in _MODES),
    ]


def exercise(stemmer: kstem.Stemmer, text: str) -> None:
    _results(stemmer, text)
    stemmer.pos(text)


def _exercise_many(stemmer: kstem.Stemmer, chance: random.Random, words: list[str]) -> None:
    is_tagged = chance.random() < 0.05  # the tagger takes long to start
    for word in words * (20 // len(words)):
        text = random_text(chance) + word + random_text(chance, 2)
        (exercise if is_tagged else _results)(stemmer, text)


def _fuzz_text(chance: random.Random) -> None:
    _exercise_many(_stemmer_on(_built_in(), **_options(chance)), chance, [""])


def _fuzz_entries(chance: random.Random) -> None:
    entries: dict[str, Any] = {
        option: [_ENTRY_LINES[option](chance) for _ in range(chance.randint(1, 3))]
        for option in chance.sample(sorted(_ENTRY_LINES), chance.choice((1, 1, 2)))
    }
    words = [line.partition("\t")[0] for lines in entries.values() for line in lines]
    _exercise_many(kstem.Stemmer(**_options(chance), **entries), chance, words)


def _fuzz_spellings(chance: random.Random) -> None:
    spellings.read_spellings(_edited(name, chance) for name in spellings.FILES)


def _fuzz_rules(chance: random.Random) -> None:
    edited = rule_sections(rules.read_rules(_edited(rules.FILE, chance)))
    _exercise_many(_stemmer_on(_built_in() | edited, **_options(chance)), chance, [""])


def _fuzz_compiled(chance: random.Random) -> None:
    user_words = ["즈믈란"] if chance.random() < 0.1 else None
    stemmer = _stemmer_on(damaged(_built_in(), chance), user_words=user_words, **_options(chance))
    _exercise_many(stemmer, chance, [""])


def _fuzz_shortcuts(chance: random.Random) -> None:
    """They are taken only with the default options, and random text seldom has their words."""
    file = _built_in()
    sections = {name: file[name] for name in file if name.startswith(("shortcut", "trie"))}
    stemmer = _stemmer_on(file | damaged(sections, chance), cache_size=chance.choice((0, 100)))
    common = open_dictionary(None).file.text("lexicons/common.tsv")
    _results(stemmer, " ".join(chance.sample(common.split(), 500)) + " 학교에서 정보검색을")


def _fuzz_baked(chance: random.Random) -> None:
    overlay = dict(_baked())
    if chance.random() < 0.95:  # or the overlay would be made again from the entries, undamaged
        del overlay[BAKED]
    stemmer = _stemmer_on(_built_in() | damaged(overlay, chance), **_options(chance))
    _exercise_many(stemmer, chance, ["즈믈란은 ", "정보 검색 ", "아이 학교", "C++", "가는 재미"])


def _fuzz_threads(chance: random.Random) -> None:
    """Texts long enough to release the GIL, on a cache that is soon full and replaced."""
    options = _options(chance)
    options["cache_size"] = chance.choice((2, 30, 300, 5000))
    if options["conventions"] > 1 and chance.random() < 0.3:
        options |= _ENTRIES
    texts = [" ".join(random_text(chance, 3) for _ in range(100)) for _ in range(8)]
    shared = kstem.Stemmer(**options)
    options["cache_size"] = 0
    alone = kstem.Stemmer(**options)
    expected = [_results(alone, text) for text in texts]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda text: _results(shared, text), texts * 4)) == expected * 4


# Each with its share of the time, and whether it may be refused.
_TARGETS = {
    "text": (_fuzz_text, 4, False),
    "entries": (_fuzz_entries, 4, True),
    "spellings": (_fuzz_spellings, 0.5, True),
    "rules": (_fuzz_rules, 2, True),
    "compiled": (_fuzz_compiled, 6, True),
    "shortcuts": (_fuzz_shortcuts, 2, True),
    "baked": (_fuzz_baked, 3, True),
    "threads": (_fuzz_threads, 1, False),
}


def fuzz(target: str, seconds: float, seed: int) -> Counter[str]:
    run, _, may_be_refused = _TARGETS[target]
    outcomes: Counter[str] = Counter()
    deadline = time.process_time() + seconds
    while time.process_time() < deadline:
        try:
            run(random.Random(seed))
            outcomes["ran"] += 1
        except Exception as error:
            if not (may_be_refused and isinstance(error, kstem.KstemError)):
                error.add_note(f"to see it again: --only {target} --seed {seed}")
                raise
            outcomes["refused"] += 1
        seed += 1
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", type=float, nargs="?", default=30, help="of CPU time")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=_TARGETS, action="append")
    args = parser.parse_args()
    warnings.simplefilter("ignore")  # random entries are often skipped, with a warning
    shares = {target: _TARGETS[target][1] for target in args.only or _TARGETS}
    for target, share in shares.items():
        outcomes = fuzz(target, args.seconds * share / sum(shares.values()), args.seed)
        print(f"{target}: {outcomes['ran']} ran, {outcomes['refused']} refused", flush=True)


if __name__ == "__main__":
    main()
