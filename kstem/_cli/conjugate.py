"""`kstem conjugate`: the paradigm of a verb or adjective."""

import argparse

from kstem._cli.options import add_stemmer_options, stemmer_from
from kstem._io.terminal import indented_table, print_json
from kstem._morphology.paradigm import Paradigm, paradigms
from kstem._stemmer import runtime_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="+", metavar="WORD", help="a dictionary form, as 돕다")
    parser.add_argument(
        "--tag", type=str.upper, choices=("VV", "VA"), help="only as a verb, or as an adjective"
    )
    parser.add_argument("--all", action="store_true", help="every ending, not just common ones")
    parser.add_argument("--json", action="store_true", help="print a JSON object for each paradigm")
    add_stemmer_options(parser)


def _print_text(paradigm: Paradigm) -> None:
    note = "" if paradigm.listed else " (inferred: the lexicons lack this stem)"
    print(f"{paradigm.stem}, class {paradigm.conjugation}{note}")
    rows = [(str(row.form), row.ending, ", ".join(row.words), row.name) for row in paradigm.rows]
    print(*indented_table([("form", "ending", "word", "use"), *rows]), sep="\n")


def run(args: argparse.Namespace) -> int:
    runtime = runtime_of(stemmer_from(args))
    found = (
        paradigm
        for word in args.words
        for paradigm in paradigms(word, runtime, tag=args.tag, every_ending=args.all)
    )
    for number, paradigm in enumerate(found):
        if args.json:
            print_json({**paradigm._asdict(), "rows": [row._asdict() for row in paradigm.rows]})
            continue
        if number:
            print()
        _print_text(paradigm)
    return 0
