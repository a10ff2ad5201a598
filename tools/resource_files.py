"""Writing the generated resource files, each under a comment that says what it holds."""

from collections.abc import Iterable
from pathlib import Path

from kstem._dictionary.resources import ld, lexicon
from kstem._dictionary.resources.table import version_line
from kstem._io.atomic import atomic_write

_ABOUT = {
    "SN": "Simple and compound common nouns. Those that take a support verb are in Np.tsv.",
    "Np": "Predicative nouns: 연구 in 연구한다, 가능 in 가능하다. They stand wherever SN does.",
    "PN": "Proper nouns.",
    "PF": "Prefixes. A double prefix (청-녹) is one entry.",
    "SF": "Suffixes. Those marked `inflection` may follow a user's word.",
    "NPP": "Particles and their sequences, in the form used after a consonant.",
    "SV": "Verb stems.",
    "SA": "Adjective stems. Those marked `existential` take 는, as 있다 does.",
    "endings": "Endings, as written after a consonant. Features name the stems that take one.",
    "adverbs": "Adverbs and conjunctions.",
    "closed": "The closed classes: bound nouns, pronouns, determiners, auxiliaries and so on.",
    "connections": "The cost of one class after another. ^ and $ are a word's edges.",
    "guesser": "The cost of an unknown noun is the sum of these rows; * is any other syllable.",
    "split-connections": "As connections.tsv, for the search that splits an unlisted noun.",
    "split-guesser": "As guesser.tsv, for the search that splits an unlisted noun.",
    "context": "What a reading of a query's word costs beside a cue from its neighbours.",
    "cuts": "Where people put a space in a listed noun, and the last syllables that take none.",
    "hanja": "The reading of each character, and of the words that are not read by rule.",
    "common": "The commonest words that need a search, whose tokens are compiled in for speed.",
    "P1": "One piece is in two lexicons: 가 is a suffix and a particle.",
    "P2": "xy-z or x-yz, between the same two lexicons.",
    "P3": "xy-z or x-yz, where the second lexicon differs.",
    "P4": "A prefix and a noun, or a noun and what follows it.",
    "noun-particle": "A listed noun, or a shorter noun with a particle or suffix: 고양이, 고양-이.",
    "noun-verb": "A verb, adverb or other word against a different reading: 가는.",
}
_COLUMNS = {
    **dict.fromkeys(lexicon.LEXICONS, lexicon.COLUMNS),
    **dict.fromkeys(ld.CLASSES, ld.COLUMNS),
    **dict.fromkeys(("connections", "split-connections"), ("left", "right", "cost")),
    **dict.fromkeys(("guesser", "split-guesser"), ("guess", "place", "key", "cost")),
    "common": ("word",),
    "cuts": ("spaced",),
    "context": ("reading", "cue", "cost"),
    "hanja": ("hanja", "reading", "mark"),
}


def write_table(path: Path, rows: Iterable[str]) -> None:
    name = path.stem
    header = [
        version_line(f"{'LD table' if name in ld.CLASSES else 'lexicon'} {name}"),
        f"# {_ABOUT[name]}",
    ]
    if "origin" in _COLUMNS[name]:
        header.append("# A row whose origin is `edited`, or empty, survives regeneration as it is.")
    page = "correcting" if name in ld.CLASSES else "resources"
    header += [f"# The format is in docs/{page}.md, and the sources are in NOTICE.", "#"]
    with atomic_write(path) as file:
        file.writelines(line + "\n" for line in [*header, "# " + "\t".join(_COLUMNS[name]), *rows])


def joined(rows: Iterable[Iterable[object]]) -> list[str]:
    return sorted("\t".join(map(str, row)) for row in rows)
