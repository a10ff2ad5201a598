"""`kstem explain`: a word's readings, why one won, and how to overrule it."""

from __future__ import annotations

import argparse
from typing import Any

from kstem._cli.options import add_stemmer_options, stemmer_from
from kstem._errors import KstemError
from kstem._io.escaping import printable
from kstem._morphology.explanation import Explained, distinct, explain
from kstem._morphology.printing import aligned, guesses, morpheme_json, print_json
from kstem._stemmer import runtime_of

_SHOWN = 4
_CLASSES = {
    "P1": "one piece is in two lexicons",
    "P2": "the boundary between two pieces may move",
    "P3": "the boundary may move, and the second piece changes its lexicon",
    "P4": "a prefix and a noun, or a noun and a suffix or particle",
    "noun-particle": "a noun, or a shorter one with a particle or suffix",
    "noun-verb": "a noun, or a verb or another kind of word",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="+", metavar="WORD")
    parser.add_argument(
        "--all",
        action="store_true",
        help=f"show every reading (default: the best {_SHOWN} whose terms differ)",
    )
    parser.add_argument(
        "--json", action="store_true", help="print a JSON object for each word, with every reading"
    )
    add_stemmer_options(parser)


def _as_json(reading: Explained) -> dict[str, Any]:
    analysis = reading.analysis
    return {
        "reading": str(analysis),
        "terms": analysis.terms,
        "cost": analysis.cost,
        "reason": analysis.reason,
        "ambiguity": analysis.ambiguity,
        "ld_row": reading.ld_row,
        "morphemes": [morpheme_json(morpheme) for morpheme in analysis.morphemes],
    }


def _print_text(word: str, readings: list[Explained], show_all: bool) -> None:
    shown = readings if show_all else distinct(readings)[:_SHOWN]
    winner = readings[0].analysis
    print(printable(f"{word} -> {' '.join(winner.terms) or '(no terms)'}"))
    rows = [
        (
            f"{number}{'*' * (number == 1)}",
            str(analysis),
            " ".join(analysis.terms) or "-",
            analysis.ambiguity or "-",
            f"{analysis.reason} {guesses(analysis.morphemes)}",
        )
        for number, (analysis, _) in enumerate(shown, 1)
    ]
    print(*aligned([("", "reading", "terms", "class", "why"), *rows]), sep="\n")
    if len(shown) < len(readings):
        print(f"  ({len(readings) - len(shown)} more with --all)")
    for name, meaning in _CLASSES.items():
        if any(analysis.ambiguity == name for analysis, _ in shown):
            print(f"  {name}: {meaning}")
    rivals = [row for analysis, row in shown if row and analysis.ambiguity]
    if rivals:
        print("  To choose another reading, put its row in a file, and pass the file with --ld:")
        print(*(f"    {row}" for row in rivals), sep="\n")


def run(args: argparse.Namespace) -> int:
    stemmer = stemmer_from(args)
    printed = False
    for word in args.words:
        if not (readings := explain(runtime_of(stemmer), word)):
            raise KstemError(f"there is no word in {word!r}")
        if args.json:
            print_json({"word": word, "readings": [_as_json(reading) for reading in readings]})
            continue
        if printed:
            print()
        _print_text(" ".join(word.split()), readings, args.all)
        printed = True
    return 0
