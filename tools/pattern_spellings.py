"""Add loanwords' spellings with and without a glide to lexicons/spellings.tsv: 챌린져, 챌린저.

    python -m tools.pattern_spellings

After ㅈ and ㅊ the glide is not heard, and the standard never writes it in a loanword.
"""

import gc
from collections.abc import Container, Iterator
from pathlib import Path

from kstem import Stemmer
from kstem._dictionary.resources.bundle import Resources
from kstem._io.atomic import atomic_write
from kstem._text.hangul import from_letters, split_syllable
from tools.corpora import NOUN_TAGS
from tools.import_hanja import is_hanja
from tools.mecab_dictionary import read_mecab

ROOT = Path(__file__).resolve().parents[1]
_GLIDES = {"ㅓ": "ㅕ", "ㅏ": "ㅑ", "ㅗ": "ㅛ", "ㅜ": "ㅠ"}
_PLAIN = {glide: vowel for vowel, glide in _GLIDES.items()}
_RARE = 1450  # a dearer noun is too seldom written for any but 져 and 쳐 to be worth a row


def respelled(word: str, vowels: dict[str, str]) -> Iterator[str]:
    """The word with one vowel after ㅈ or ㅊ changed."""
    for at, syllable in enumerate(word):
        initial, vowel, final = split_syllable(syllable)
        if initial in "ㅈㅊ" and vowel in vowels and final in ("", "ㄴ", "ㄹ"):
            yield word[:at] + from_letters(initial + vowels[vowel] + final) + word[at + 1 :]


def is_loanword(noun: str, sino_korean: Container[str], readings: Container[str]) -> bool:
    """It may also be a native word, whose spelling with a glide is then just never met."""
    is_foreign = any(syllable not in readings for syllable in noun) or noun[-1] in "저처"
    return is_foreign and noun not in sino_korean


def main() -> None:
    gc.disable()  # millions of small objects, and no cycles
    resources = Resources.from_folders(ROOT / "lexicons", ROOT / "ld_tables")
    sino_korean = {entry.reading for entry in read_mecab() if is_hanja(entry.surface)}
    readings = {syllable for word in sino_korean if len(word) > 1 for syllable in word}
    entries = sorted((e for e in resources.entries if e.tag in NOUN_TAGS), key=lambda e: -e.cost)
    nouns = {entry.form: entry for entry in entries}
    standards = {spelling.standard for spelling in resources.spellings.values()}
    stemmer = Stemmer()
    found: dict[str, str] = {}

    def add(variant: str, standard: str) -> None:
        known = resources.spellings.get((standard, "NNG"))
        is_taken = (variant, "NNG") in resources.spellings or variant in standards
        is_predicate = len(variant) < 4 and not stemmer.nouns(variant)  # 부쳐, 가져
        if not (is_taken or is_predicate or (known and len(known.parts) > 1)):
            found.setdefault(variant, known.standard if known else found.get(standard, standard))
            standards.add(found[variant])

    simple = [entry for entry in nouns.values() if len(entry.form) > 1 and not entry.parts]
    for noun in reversed(simple):
        for plain in respelled(noun.form, _PLAIN):
            if plain in sino_korean or len(plain) < 3:
                continue
            if plain in nouns or (plain, "NNG") in resources.spellings:
                add(noun.form, plain)
            else:  # the listed one may be a brand's own, and the other no word at all
                add(plain, noun.form)
    for noun in reversed(simple):
        is_met = noun.cost < _RARE or not set("저처").isdisjoint(noun.form[1:])
        if is_met and is_loanword(noun.form, sino_korean, readings):
            for variant in respelled(noun.form, _GLIDES):
                if variant not in nouns:
                    add(variant, noun.form)
    path = ROOT / "lexicons/spellings.tsv"
    lines = path.read_text("utf-8").splitlines()
    header = [line for line in lines if line.startswith("#")]
    rows = [f"{variant}\t{standard}\tNNG\tpattern" for variant, standard in found.items()]
    with atomic_write(path) as file:
        file.writelines(line + "\n" for line in header + sorted(lines[len(header) :] + rows))


if __name__ == "__main__":
    main()
