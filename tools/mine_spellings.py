"""Write candidate rows for lexicons/spellings.tsv, to be read and judged one by one.

    python -m tools.mine_spellings ../shared/data candidates.tsv

A `confusion` row is two words that differ by one of the usual slips, with their counts and how
alike their neighbours are. A `linking` row is a noun that may hold a linking ㅅ. Variants that the
lexicon has are left out.
"""

import argparse
import gc
import math
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import takewhile
from pathlib import Path

from kstem._io.atomic import atomic_write
from kstem._text.hangul import from_letters, is_hangul, split_syllable
from tools.import_hanja import is_hanja
from tools.label_raw import LabelledEojeol, Morpheme, label, read_labelled
from tools.mecab_dictionary import read_mecab

ROOT = Path(__file__).resolve().parents[1]
COLUMNS = ("kind", "variant", "standard", "tag", "variant count", "standard count", "similarity")
_TAGS = {"NNG": "NNG", "NNP": "NNG", "MAG": "MAG", "VV": "VV", "VA": "VA"}
_WINDOW = 3
_LEAST_COUNT = 3

# Each group is written for one sound. An initial is marked with a dash after it, a final with a
# dash before it, and a whole syllable stands for its letters.
_CONFUSIONS = """
ㄱ-/ㄲ- ㅋ-/ㄲ- ㄷ-/ㄸ- ㅌ-/ㄸ- ㅂ-/ㅃ- ㅍ-/ㅃ- ㅅ-/ㅆ- ㅈ-/ㅉ- ㅊ-/ㅉ-
ㅐ/ㅔ ㅔ/ㅖ ㅐ/ㅒ ㅙ/ㅚ/ㅞ ㅓ/ㅗ ㅏ/ㅓ ㅏ/ㅐ ㅓ/ㅔ ㅔ/ㅣ ㅓ/ㅡ ㅜ/ㅡ ㅗ/ㅜ ㅡ/ㅣ ㅢ/ㅣ ㅠ/ㅜ ㅕ/ㅠ
자/쟈 저/져 조/죠 차/챠 처/쳐 초/쵸 샤/쇼/셔 시/쉬/슈 셰/쉐/세 지/쥐 치/취 이/히
파/화 피/휘 페/훼 프/후 포/호 ㅔ이/ㅔ ㅗ우/ㅗ 즈/스 츠/쯔/쓰
-ㄱ/크 -ㅂ/프 -ㅅ/트 -ㄱ/그 -ㅂ/브 -ㅅ/드 -ㄹ/르 -ㄹㄹ-/ㄹ- -ㄴㄴ-/ㄴ- -ㅁㅁ-/ㅁ- -ㄴ/-ㅇ/-ㅁ
-ㅅ/-ㅆ/-ㅈ/-ㅊ/-ㅌ/-ㄷ -ㄱ/-ㄲ/-ㅋ -ㅂ/-ㅍ/-ㅄ -ㄴ/-ㄶ/-ㄵ -ㄹ/-ㅀ/-ㄺ/-ㄼ 율/률 열/렬 양/량
"""


def _jamo(written: str) -> str:
    """A member of a confusion group as conjoining jamo, which tell an initial from a final."""
    jamo = []
    for at, letter in enumerate(written):
        if "ㄱ" <= letter <= "ㅎ" and written[:at] == "-":
            jamo.append(unicodedata.normalize("NFD", from_letters("ㅇㅏ" + letter))[2])
        elif letter != "-":
            jamo.append(unicodedata.normalize("NFKD", letter))
    return "".join(jamo)


_SLIPS = [
    (_jamo(one), _jamo(other))
    for group in _CONFUSIONS.split()
    for one in group.split("/")
    for other in group.split("/")
    if one != other
]


def slips(word: str) -> set[str]:
    """Every spelling that is one confusion away from the word."""
    jamo = unicodedata.normalize("NFD", word)
    found = set()
    for one, other in _SLIPS:
        at = jamo.find(one)
        while at >= 0:
            found.add(unicodedata.normalize("NFC", jamo[:at] + other + jamo[at + len(one) :]))
            at = jamo.find(one, at + 1)
    return set(filter(is_hangul, found))


def _content_words(paragraph: list[LabelledEojeol]) -> Iterator[Morpheme]:
    for _, morphemes in paragraph:
        # The labeller cuts up a spelling that it does not know, so take a run of nouns whole too.
        nouns = [form for form, _ in takewhile(lambda m: m[1][:2] in ("NN", "XP"), morphemes)]
        if len(nouns) > 1:
            yield "".join(nouns), "NNG"
        for form, tag in morphemes:
            if tag := _TAGS.get(tag.partition("-")[0], ""):
                yield form, tag


class Usage:
    """How often each word of the labelled text occurs, and among which words."""

    def __init__(self, labelled: Iterable[Path]) -> None:
        self._text: list[Morpheme] = []
        self._places: dict[Morpheme, list[int]] = defaultdict(list)
        for path in labelled:
            for paragraph in read_labelled(path):
                for word in _content_words(paragraph):
                    self._places[word].append(len(self._text))
                    self._text.append(word)
        self.counts = Counter({w: len(at) for w, at in self._places.items() if is_hangul(w[0])})

    def _neighbours(self, word: Morpheme) -> dict[Morpheme, float]:
        """Positive pointwise mutual information, over a sample of the word's occurrences."""
        places = self._places.get(word, [])
        near: Counter[Morpheme] = Counter()
        for at in places[:: len(places) // 500 + 1]:
            near.update(self._text[max(at - _WINDOW, 0) : at + _WINDOW + 1])
        del near[word]
        scale = len(self._text) / max(near.total(), 1)
        return {w: max(math.log(n * scale / len(self._places[w])), 0) for w, n in near.items()}

    def similarity(self, one: Morpheme, other: Morpheme) -> float:
        left, right = self._neighbours(one), self._neighbours(other)
        norm = math.hypot(*left.values()) * math.hypot(*right.values())
        return sum(left[w] * right[w] for w in left.keys() & right.keys()) / (norm or 1)


def confusions(
    counts: Counter[Morpheme], listed: set[Morpheme], sino_korean: set[str]
) -> Iterator[tuple[Morpheme, Morpheme]]:
    """The rarer and the commoner word of each pair. Two Sino-Korean words are never one word."""
    for (form, tag), count in counts.items():
        if count >= _LEAST_COUNT and (len(form) > 1 or tag in ("VV", "VA")):
            for slip in sorted(slips(form) - sino_korean if form in sino_korean else slips(form)):
                rarer = (slip, tag)
                if (rarer in counts or rarer in listed) and (counts[rarer], slip) < (count, form):
                    yield rarer, (form, tag)


def linking_seams(noun: str, nouns: Mapping[str, int]) -> Iterator[str]:
    """전세+값 for 전셋값: both parts are nouns, and the second starts as a linking ㅅ requires."""
    for seam in range(1, len(noun)):
        initial, vowel, final = split_syllable(noun[seam - 1])
        if final == "ㅅ" and split_syllable(noun[seam])[0] in "ㄱㄷㅂㅅㅈㄴㅁㅇ":
            first = noun[: seam - 1] + from_letters(initial + vowel)
            if first in nouns and noun[seam:] in nouns:
                yield f"{first}+{noun[seam:]}"


def _forms(name: str) -> list[list[str]]:
    lines = (ROOT / "lexicons" / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("#")]


def candidates(labelled: Iterable[Path]) -> Iterator[tuple[object, ...]]:
    usage = Usage(labelled)
    counts = usage.counts
    mecab = read_mecab()
    sino_korean = {entry.reading for entry in mecab if is_hanja(entry.surface)}
    words = {(e.surface, e.tag) for e in mecab if e.tag in _TAGS and is_hangul(e.surface)}
    words |= {(row[0], row[1]) for name in ("SN", "Np") for row in _forms(name)}
    listed = {(form, _TAGS[tag]) for form, tag in words}
    for rarer, commoner in confusions(counts, listed, sino_korean):
        similarity = f"{usage.similarity(rarer, commoner):.3f}"
        yield "confusion", rarer[0], *commoner, counts[rarer], counts[commoner], similarity
    nouns = {form: counts[form, tag] for form, tag in words if tag == "NNG"}
    for noun in sorted({*nouns, *(form for form, tag in counts if tag == "NNG")}):
        for parts in linking_seams(noun, nouns):
            plain = counts[parts.replace("+", ""), "NNG"]
            yield "linking", noun, parts, "NNG", counts[noun, "NNG"], plain, ""


def main() -> None:
    parser = argparse.ArgumentParser(description="Write candidates for lexicons/spellings.tsv.")
    parser.add_argument("data", type=Path, help="the folder that holds raw/")
    parser.add_argument("output", type=Path)
    parser.add_argument(
        "--cache", type=Path, default=ROOT / ".cache" / "labels", help="for Kiwi's labels"
    )
    args = parser.parse_args()
    gc.disable()  # millions of small objects, and no cycles
    judged = {(row[0], row[2]) for row in _forms("spellings")}
    rows = [row for row in candidates(label(args.data, args.cache)) if row[1:4:2] not in judged]
    with atomic_write(args.output) as file:
        file.writelines("\t".join(map(str, row)) + "\n" for row in [COLUMNS, *rows])


if __name__ == "__main__":
    main()
