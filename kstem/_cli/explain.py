"""`kstem explain`: a text's readings and terms, the reason for each, and how to overrule it."""

import argparse
from collections.abc import Iterator
from typing import Any

from kstem._cli.options import add_stemmer_options, stemmer_from
from kstem._engine.terms import BARE, INNER, JOIN, NOTATION, RIVAL, SYNONYM
from kstem._errors import KstemError
from kstem._io.escaping import printable
from kstem._io.terminal import indented_table, print_json
from kstem._morphology.ambiguity import MEANINGS
from kstem._morphology.explanation import Explained, distinct, explain
from kstem._morphology.holdings import TERM, Holdings, holdings
from kstem._morphology.printing import guesses, morpheme_json
from kstem._stemmer import runtime_of

_SHOWN = 4
_REASONS = {
    TERM: "of the winning reading",
    "compound": "the whole noun, beside its parts",
    "bigram": "a pair of syllables",
    INNER: "a word inside a longer term",
    RIVAL: "of another reading that is nearly as likely",
    BARE: "what a query makes of the noun without its particle",
    JOIN: "neighbours that may be written as one word",
    NOTATION: "by the local grammar",
    SYNONYM: "from your synonyms",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "words", nargs="+", metavar="WORD", help="a word, or text with spaces in quotes"
    )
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
    print(*indented_table([("", "reading", "terms", "class", "why"), *rows]), sep="\n")
    if len(shown) < len(readings):
        print(f"  ({len(readings) - len(shown)} more with --all)")
    for name, meaning in MEANINGS.items():
        if any(analysis.ambiguity == name for analysis, _ in shown):
            print(f"  {name}: {meaning}")
    rivals = [row for analysis, row in shown if row and analysis.ambiguity]
    if rivals:
        print("  To choose another reading, put its row in a file, and pass the file with --ld:")
        print(*(f"    {row}" for row in rivals), sep="\n")


def _holdings_json(found: Holdings) -> dict[str, Any]:
    return {
        "index": [held._asdict() for held in found.indexed],
        "query": [held._asdict() for held in found.query],
        "spellings": [
            {
                "variant": variant,
                "standard": row.standard,
                "tag": tag,
                "file": row.source,
                "line": row.line,
            }
            for variant, tag, row in found.spellings
        ],
        "synonyms": [use._asdict() for use in found.synonyms],
    }


def _holdings_lines(found: Holdings) -> Iterator[str]:
    rows = [
        (
            "",
            held.term,
            "required" if held.required else "-",
            f"{held.reason}: {_REASONS[held.reason]} {held.rule}".rstrip(),
        )
        for held in found.indexed
    ]
    if rows:
        yield from indented_table([("", "the index holds", "a query", "why"), *rows])
    if any(held.reason in (INNER, RIVAL, BARE) for held in found.indexed):
        yield "  An entry in --user-words or a row in --ld has no rivals, and no parts but its own."
    if any(held.rule for held in found.indexed):
        yield "  `kstem compile --export DIR` writes out the local grammars, for you to edit."
    for variant, tag, row in found.spellings:
        yield f"  {variant} is spelled {row.standard} by {row.source}:{row.line}"
        remedy = f"list {variant} in --user-words" if tag == "NNG" else "compile without that row"
        yield f"    To keep it as written, {remedy}, or pass --no-spellings."
    for rule, added in found.synonyms:
        yield printable(f"  The synonyms `{rule}` add {' '.join(added)}")
        yield "    To stop that, take the rule out of your --synonyms file."


def run(args: argparse.Namespace) -> int:
    runtime = runtime_of(stemmer_from(args))
    for number, word in enumerate(args.words):
        if not (readings := explain(runtime, word)):
            raise KstemError(f"there is no word in {word!r}")
        found = holdings(runtime, word)
        if args.json:
            listed = [_as_json(reading) for reading in readings]
            print_json({"word": word, "readings": listed, **_holdings_json(found)})
            continue
        if number:
            print()
        _print_text(" ".join(word.split()), readings, args.all)
        for line in _holdings_lines(found):
            print(line)
    return 0
